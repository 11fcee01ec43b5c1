"""Every command, with its line in `buyofu --help`. Only the one that is run is imported: that takes time."""

from collections.abc import Callable

import typer

Command = Callable[..., None] | typer.Typer


def _info() -> Command:
    from buyofu_studio.cli.motions import info

    return info


def _convert() -> Command:
    from buyofu_studio.cli.motions import convert

    return convert


def _segment() -> Command:
    from buyofu_studio.cli.segments import segment

    return segment


def _export() -> Command:
    from buyofu_studio.cli.exports import export

    return export


def _doctor() -> Command:
    from buyofu_studio.cli.doctor import doctor

    return doctor


def _annotate() -> Command:
    from buyofu_studio.cli.annotations import annotate

    return annotate


def _codebook() -> Command:
    from buyofu_studio.cli.annotations import codebook

    return codebook


def _find() -> Command:
    from buyofu_studio.cli.finding import find

    return find


def _index() -> Command:
    from buyofu_studio.cli.library import index

    return index


def _search() -> Command:
    from buyofu_studio.cli.library import search

    return search


def _blend() -> Command:
    from buyofu_studio.cli.blending import blend

    return blend


def _compose() -> Command:
    from buyofu_studio.cli.composing import compose

    return compose


def _gesture() -> Command:
    from buyofu_studio.cli.gestures import app

    return app


COMMANDS: dict[str, tuple[Callable[[], Command], str]] = {
    "info": (_info, "Show a motion's frames, rate, joints, body map and warnings."),
    "convert": (_convert, "Write a motion in the format of OUT's suffix: .bvh, or .csv for world positions."),
    "segment": (_segment, "Cut motions into segments, and give repeats one code."),
    "export": (_export, "Write a project's segments, motions, score or video."),
    "doctor": (_doctor, "Check versions, the display, OpenGL, fonts, media and the cache."),
    "annotate": (
        _annotate,
        "Make a project of a motion and its labels from ELAN, Audacity or a spreadsheet.",
    ),
    "codebook": (_codebook, "Write a project's codes as a table."),
    "find": (_find, "Find where else a stretch of motion is danced, at any tempo and facing."),
    "index": (_index, "Make a library of motions and projects. Run again, it reads only what has changed."),
    "search": (_search, "Rank a library's takes by how like each query they are."),
    "blend": (_blend, "Blend two performances of one dance, on A's skeleton and at A's rate."),
    "compose": (_compose, "Make a new dance by putting a project's codes in order."),
    "gesture": (_gesture, "Learn hand shapes, and generate gestures that were never recorded."),
}
