"""The option `--frames A:B`."""

import re
import unicodedata

import typer

from buyofu_studio.i18n import tr


def frame_range(frames: str) -> tuple[int, int]:
    edges = re.fullmatch(r"\s*(\d{1,18})\s*:\s*(\d{1,18})\s*", unicodedata.normalize("NFKC", frames))
    if not edges or int(edges[1]) >= int(edges[2]):
        raise typer.BadParameter(
            tr("write two frame numbers, the smaller first, as in 120:240"), param_hint="--frames"
        )
    return int(edges[1]), int(edges[2])
