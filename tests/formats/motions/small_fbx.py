"""Text FBX files of an arm, in which Lower is 10 up the Y of Upper."""

from itertools import count
from typing import NamedTuple

_TICKS = 46_186_158_000  # in a second
_MODELS = {"Upper": 1, "Lower": 2}


class Take(NamedTuple):
    name: str
    curves: list  # of a model, what of it moves, an axis, and values by their times in seconds
    span: tuple = ()


WAVE = Take(
    "Wave", [("Upper", "Translation", "X", {0: 0, 0.04: 2}), ("Upper", "Rotation", "Z", {0: 0, 0.04: 90})]
)


def fbx(*takes, kinds=("LimbNode", "LimbNode"), fps=50):
    objects, links, numbers = [], ['"OO",1,0', '"OO",2,1'], count(10)

    def add(kind, name, inside="", subtype=""):
        objects.append(f'{kind}: {(number := next(numbers))}, "{name}", "{subtype}" {{\n{inside}}}\n')
        return number

    for (name, model), kind, y in zip(_MODELS.items(), kinds, (0, 10), strict=True):
        place = _properties({"Lcl Translation": f"0,{y},0"})
        objects.append(f'Model: {model}, "Model::{name}", "{kind}" {{\n{place}}}\n')
        links.append(f'"OO",{add("NodeAttribute", "NodeAttribute::", subtype=kind)},{model}')
    for take in takes:
        span = {
            key: round(time * _TICKS)
            for key, time in zip(("LocalStart", "LocalStop"), take.span, strict=False)
        }
        stack, layer = (
            add("AnimationStack", f"AnimStack::{take.name}", _properties(span)),
            add("AnimationLayer", "AnimLayer::"),
        )
        links.append(f'"OO",{layer},{stack}')
        nodes = {}
        for model, moved, axis, keys in take.curves:
            if (model, moved) not in nodes:
                rest = _properties({f"d|{each}": int(moved == "Scaling") for each in "XYZ"})
                node = nodes[model, moved] = add("AnimationCurveNode", "AnimCurveNode::", rest)
                links += [f'"OO",{node},{layer}', f'"OP",{node},{_MODELS[model]}, "Lcl {moved}"']
            curve = add("AnimationCurve", "AnimCurve::", _linear_keys(keys))
            links.append(f'"OP",{curve},{nodes[model, moved]}, "d|{axis}"')
    settings = _properties({"TimeMode": 14, "CustomFrameRate": fps})
    connections = "".join(f"C: {link}\n" for link in links)
    return (
        "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n"
        f"GlobalSettings: {{\n{settings}}}\n"
        f"Objects: {{\n{''.join(objects)}}}\nConnections: {{\n{connections}}}\n"
    )


def _properties(values):
    return (
        "Properties70: {\n"
        + "".join(f'P: "{key}", "", "", "A",{value}\n' for key, value in values.items())
        + "}\n"
    )


def _linear_keys(keys):
    arrays = {
        "KeyTime": [round(time * _TICKS) for time in keys],
        "KeyValueFloat": keys.values(),
        "KeyAttrFlags": [4],
        "KeyAttrDataFloat": [0] * 4,
        "KeyAttrRefCount": [len(keys)],
    }
    return "".join(
        f"{name}: *{len(row)} {{\na: {','.join(map(str, row))}\n}}\n" for name, row in arrays.items()
    )


FBX = fbx(WAVE)
