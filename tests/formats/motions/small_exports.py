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

# In every scene, Upper moves 2 along X and turns 90° about Z over three frames, and Lower is 10 up its Y.
ARM = np.array([[[0, 0, 0], [0, 10, 0]], [[1, 0, 0], [1 - 50**0.5, 50**0.5, 0]], [[2, 0, 0], [-8, 0, 0]]])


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


def data_uri(data):
    return "data:;base64," + base64.b64encode(data).decode()


def gltf_scene(nodes, *tracks):
    """A track is a node, a path, times, values and perhaps an interpolation. Each array is a buffer."""
    scene = {"asset": {"version": "2.0"}, "nodes": nodes, "accessors": [], "bufferViews": [], "buffers": []}

    def add(values):
        array, number = np.asarray(values), len(scene["buffers"])
        is_quantised = array.dtype == np.int16
        data = (array if is_quantised else np.float32(array)).tobytes()
        shape = "SCALAR" if array.ndim == 1 else f"VEC{array.shape[1]}"
        kind = {"componentType": 5122, "normalized": True} if is_quantised else {"componentType": 5126}
        scene["accessors"].append({"bufferView": number, "count": len(array), "type": shape} | kind)
        scene["bufferViews"].append({"buffer": number, "byteLength": len(data)})
        scene["buffers"].append({"uri": data_uri(data)})
        return number

    channels, samplers = [], []
    for node, path, times, values, *interpolation in tracks:
        channels.append({"sampler": len(samplers), "target": {"node": node, "path": path}})
        samplers.append({"input": add(times), "output": add(values)})
        samplers[-1].update(("interpolation", kind) for kind in interpolation)
    return scene | {"animations": [{"channels": channels, "samplers": samplers}]}


def gltf(change=lambda scene: None):
    """Half size under a group that doubles it. Its turns are 16-bit, and their middle key is dropped."""
    scene = gltf_scene(
        [
            {"name": "Lower", "translation": [0, 5, 0]},
            {"name": "Upper", "children": [0]},
            {"matrix": np.diag([2, 2, 2, 1]).ravel().tolist(), "children": [1]},
        ],
        (1, "translation", [1, 1.02, 1.04], ARM[:, 0] / 2),
        (1, "rotation", [1, 1.04], np.int16(np.rint(np.multiply(_TURNS[::2], 32767)))),
    )
    change(scene)
    return json.dumps(scene)
