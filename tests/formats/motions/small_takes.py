"""Small synthetic files in each motion format other than BVH."""

import io
import warnings

import c3d
import numpy as np

HTR = """# a synthetic arm
[Header]
FileType htr  # a comment
NumFrames 3
DataFrameRate 60
EulerRotationOrder ZYX
RotationUnits Degrees
BoneLengthAxis Y
[SegmentNames&Hierarchy]
Lower\tUpper
Upper\tGLOBAL
[BasePosition]
Upper\t1 2 3 0 0 90 10
Lower\t0 10 0 0 0 0 -5
[Upper]
1 0 0 0 0 0 0 1
2 1 0 0 90 0 0 1
3 2 0 0 90 90 0 1
[Lower]
1 0 0 0 0 0 0 1
2 0 0 0 0 0 0 2
3 0 1 0 0 0 0 1
[EndOfFile]
"""
ASF = """:version 1.10
:units
  angle deg
:root
  order TX TY TZ RX RY RZ
  axis XYZ
  position 0 0 0
  orientation 0 0 0
:bonedata
  begin
    name upper
    direction 0 1 0
    length 10
    axis 0 0 90 XYZ
    dof rx ry
    limits (-180 180)
           (-180 180)
  end
  begin
    name lower
    direction 1 0 0
    length 5
    axis 0 0 0 XYZ
  end
:hierarchy
  begin
    root upper
    upper lower
  end
"""
AMC = """#!OML:ASF C:\\takes\\Hana.ASF
:FULLY-SPECIFIED
:DEGREES
1
root 1 2 3 0 0 0
upper 0 0
2
root 1 2 3 0 0 0
upper 90 0
3
root 1 2 3 0 0 0
upper 90 90
"""
TRC = """PathFileType\t4\t(X/Y/Z)\ttake.trc
DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits
50\t50\t3\t2\tmm
Frame#\tTime\t頭\t\t\t右手首\t\t
\t\tX1\tY1\tZ1\tX2\tY2\tZ2

1\t0.00\t1.5\t2\t3\t4\t5\t6
2\t0.02\t\t\t\t5\t5\t6
3\t0.04\t3.5\t2\t3\t6\t5\t6
"""
CSV = """time,頭.x,頭.y,頭.z,右手首.x,右手首.y,右手首.z
0.00,1.5,2,3,4,5,6
0.02,,,,5,5,6
0.04,3.5,2,3,6,5,6
"""
PLACES = np.array([[[1.5 + frame, 2, 3], [4 + frame, 5, 6]] for frame in range(3)])


def c3d_bytes(places=PLACES, labels=("頭", "右手首"), hidden=((1, 0),), **parameters):
    points = np.pad(places, [(0, 0), (0, 0), (0, 2)]).astype(np.float32)
    for frame, marker in hidden:
        points[frame, marker] = [99, 99, 99, -1, 0]
    writer, file = c3d.Writer(point_rate=50), io.BytesIO()
    writer.add_frames([(frame, np.zeros((0, 0))) for frame in points])
    for name, texts in ({"LABELS": labels} | parameters).items():
        padded = b"".join(text.encode("cp932").ljust(8) for text in texts)
        writer.point_group.add(name, "", -1, None, padded, 8, len(texts))
    with warnings.catch_warnings(action="ignore"):
        writer.write(file)
    return file.getvalue()
