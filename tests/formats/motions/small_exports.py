"""Small synthetic files as capture systems and animation programs export them."""

import base64
import json

import numpy as np

# Each holds `small_takes.PLACES` at 50 frames a second, with the first point hidden in the second frame.
ROWS = ["1.5,2,3,4,5,6", ",,,5,5,6", "3.5,2,3,6,5,6"]
AXES = "頭.x,頭.y,頭.z,右手首.x,右手首.y,右手首.z"


def table(header, *leads):
    return "\n".join([header, *(f"{lead}{row}" for lead, row in zip(leads, ROWS, strict=True))]) + "\n"


QUALISYS = "NO_OF_FRAMES,3\nFREQUENCY,50\nTIME_STAMP,2026-01-01 10:00:00,1.5\nMARKER_NAMES,頭,右手首"
TABLES = {
    "vicon": "Devices\n1000\n,,Plate - Force,,\nFrame,Sub Frame,Fx,Fy,Fz\n,,N,N,N\n"
    + "1,0,0,0,0\n" * 120
    + table(
        "\nTrajectories\n50\n,,頭,,,右手首,,\nFrame,Sub Frame,X,Y,Z,X,Y,Z\n,,mm,mm,mm,mm,mm,mm",
        "7,0,", "8,0,", "9,0,",
    )
    + "\nJoints\n50\n,,Hip\nFrame,Sub Frame,RX\n1,0,4\n",
    "motive": table(
        "Format Version,1.23,Capture Frame Rate,100,Export Frame Rate,50\n\n,Type" + ",Marker" * 6
        + "\n,Name,頭,頭,頭,右手首,右手首,右手首\n,ID,1,1,1,2,2,2\n,"
        + ",Position" * 6 + "\nFrame,Time (Seconds),X,Y,Z,X,Y,Z",
        "0,0,", "2,0.02,", "4,0.04,",
    ),
    "qualisys": table(QUALISYS, "", "", "").replace(",,,", "0,0,0,").replace(",", "\t"),
    "qualisys with times": table(QUALISYS, "1,0,", "2,0.02,", "3,0.04,").replace(",", "\t"),
    "ms": table(f"Timestamp,{AXES}", "1700000000000,", "1700000000020,", "1700000000040,"),
    "us": table(f"t,{AXES}", "0,", "20000,", "40000,"),
    "ns": table(f"time_ns,{AXES}", "1700000000000000000,", "1700000000020000000,", "1700000000040000000,"),
    "ticks": table(f"time,{AXES}", "0,", "200000,", "400000,"),
    "clock": table(f"時刻,{AXES}", "10:59:59.98,", "11:00:00.00,", "11:00:00.02,"),
    "timecode": table(f"timecode,{AXES}", "00:00:00:48,", "00:00:00:49,", "00:00:01:00,"),
    "dates": table(f"timestamp,{AXES}", *(f"2026-01-01T10:00:00.0{n}," for n in "024")),
    "a row for each joint": "frame,time,model,keypoint,x,y,z,visibility\n"
    "0,0,body,頭,1.5,2,3,1\n0,0,body,右手首,4,5,6,1\n"
    "0,0,face,7,0,1,2,1\n1,0.02,body,右手首,5,5,6,1\n2,0.04,body,右手首,6,5,6,1\n2,0.04,body,頭,3.5,2,3,1\n",
}  # fmt: skip

# In each of these Upper moves 2 along X and turns 90° about Z over three frames, and Lower is 10 up its Y.
ARM = np.array([[[0, 0, 0], [0, 10, 0]], [[1, 0, 0], [1 - 50**0.5, 50**0.5, 0]], [[2, 0, 0], [-8, 0, 0]]])


def _fbx_curve(number, prop, axis, last):
    return (
        f'AnimationCurveNode: {number}, "AnimCurveNode::", "" {{\n Properties70: {{\n'
        + "".join(f'P: "d|{each}", "Number", "", "A",0\n' for each in "XYZ")
        + f'}}\n}}\nAnimationCurve: {number + 1}, "AnimCurve::", "" {{\nKeyTime: *2 {{\na: 0,1847446320\n}}\n'
        f"KeyValueFloat: *2 {{\na: 0,{last}\n}}\nKeyAttrFlags: *1 {{\na: 4\n}}\n"
        f"KeyAttrDataFloat: *4 {{\na: 0,0,0,0\n}}\n"
        "KeyAttrRefCount: *1 {\na: 2\n}\n}\n",
        f'C: "OO",{number},21\nC: "OP",{number},1, "{prop}"\nC: "OP",{number + 1},{number}, "d|{axis}"\n',
    )


_CURVES = _fbx_curve(30, "Lcl Translation", "X", 2), _fbx_curve(40, "Lcl Rotation", "Z", 90)
FBX = (
    '; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n'
    'GlobalSettings: {\nProperties70: {\n'
    'P: "TimeMode", "enum", "", "",4\n}\n}\nObjects: {\nModel: 1, "Model::Upper", "LimbNode" {\n}\n'
    'Model: 2, "Model::Lower", "LimbNode" {\nProperties70: {\n'
    'P: "Lcl Translation", "Lcl Translation", "", "A",0,10,0\n}\n}\n'
    'NodeAttribute: 11, "NodeAttribute::", "LimbNode" {\n}\n'
    'NodeAttribute: 12, "NodeAttribute::", "LimbNode" {\n}\n'
    'AnimationStack: 20, "AnimStack::Wave", "" {\n}\nAnimationLayer: 21, "AnimLayer::Base", "" {\n}\n'
    + "".join(objects for objects, _ in _CURVES)
    + '}\nConnections: {\nC: "OO",1,0\nC: "OO",2,1\nC: "OO",11,1\nC: "OO",12,2\nC: "OO",21,20\n'
    + "".join(links for _, links in _CURVES)
    + "}\n"
)  # fmt: skip

_TURNS = [[0, 0, np.sin(angle), np.cos(angle)] for angle in np.radians([0, 22.5, 45])]
MVNX = (
    '<mvnx xmlns="http://www.xsens.com/mvn/mvnx"><subject frameRate="50"><segments><segment label="Upper"/>\n'
    '<segment label="Lower"><points>'
    '<point label="pTip"><pos_b>0 3 0</pos_b></point></points></segment></segments>\n'
    "<joints><joint><connector1>Upper/j</connector1><connector2>Lower/j</connector2></joint></joints><frames>\n"
    '<frame type="tpose"><orientation>1 0 0 0 1 0 0 0</orientation><position>9 9 9 9 9 9</position></frame>\n'
    + "".join(
        f'<frame type="normal" index="{index}">'
        f"<orientation>{f'{w} {x} {y} {z} ' * 2}</orientation>\n"
        f"<position>{' '.join(map(str, places.ravel()))}</position></frame>\n"
        for index, ((x, y, z, w), places) in enumerate(zip(_TURNS, ARM, strict=True))
    )
    + "</frames></subject></mvnx>\n"
)


def gltf(change=lambda scene: None):
    """Half size under a group that doubles it. Its turns are 16-bit, and their middle key is dropped."""
    arrays = [
        (np.float32([0, 0.02, 0.04]) + 1, "SCALAR", 5126),
        (np.float32(ARM[:, 0] / 2), "VEC3", 5126),
        (np.float32([0, 0.04]) + 1, "SCALAR", 5126),
        (np.int16(np.rint(np.multiply(_TURNS[::2], 32767))), "VEC4", 5122),
    ]
    channels = [
        {"sampler": n, "target": {"node": 1, "path": path}}
        for n, path in enumerate(["translation", "rotation"])
    ]
    scene = {
        "asset": {"version": "2.0"},
        "nodes": [
            {"name": "Lower", "translation": [0, 5, 0]},
            {"name": "Upper", "children": [0]},
            {"matrix": np.diag([2, 2, 2, 1]).ravel().tolist(), "children": [1]},
        ],
        "animations": [
            {
                "name": "Wave",
                "channels": channels,
                "samplers": [{"input": 0, "output": 1}, {"input": 2, "output": 3}],
            }
        ],
        "accessors": [
            {
                "bufferView": n,
                "count": len(array),
                "type": shape,
                "componentType": kind,
                "normalized": kind == 5122,
            }
            for n, (array, shape, kind) in enumerate(arrays)
        ],
        "bufferViews": [{"buffer": n, "byteLength": array.nbytes} for n, (array, *_) in enumerate(arrays)],
        "buffers": [
            {"uri": "data:;base64," + base64.b64encode(array.tobytes()).decode()} for array, *_ in arrays
        ],
    }
    change(scene)
    return json.dumps(scene)
