"""The command that dances a score."""

from pathlib import Path
from typing import Annotated

import typer

from buyofu_studio.cli.terminal import progress_bar
from buyofu_studio.errors import FileError
from buyofu_studio.formats.output import check_target
from buyofu_studio.i18n import tr
from buyofu_studio.notation.score import parse_score
from buyofu_studio.progress import within
from buyofu_studio.project.exchange.segment_exports import table_beside
from buyofu_studio.project.items.scores import saved_score
from buyofu_studio.project.making.compositions import export_composition, perform
from buyofu_studio.project.making.generated_dance import generate_dance
from buyofu_studio.project.project import read_document

_SCORE_HELP = (
    'Codes in order, such as "A B A C"; else the score saved in the project. Quote a name with spaces. '
    "After a name: *3 repeats, ~ mirrors, >1.5 is the tempo, #2 picks an occurrence and @2 a take."
)


def compose(
    project: Path,
    output: Annotated[
        Path, typer.Option("--output", "-o", help=".bvh or .csv; its segment table is written beside it.")
    ],
    score: Annotated[str | None, typer.Option(help=_SCORE_HELP)] = None,
    generate: Annotated[
        bool, typer.Option("--generate", help="Dance each code from a model of its accepted occurrences.")
    ] = False,
) -> None:
    for target in (output, table_beside(output)):
        check_target(target, [project])
    with progress_bar(tr("Composing")) as progress:
        document = read_document(project, within(progress, 0, 0.1))
        entries = saved_score(document) if score is None else parse_score(score, document.codes)
        if score is None and not entries:
            raise FileError(project, tr("it has no saved score; give one with --score"))
        play = generate_dance if generate else perform
        composition = play(document, entries, within(progress, 0.1, 0.7))
        export_composition(document, composition, output, within(progress, 0.7, 1))
