"""The blend that the panel, the lanes and the stage all look at."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from buyofu_studio.drawing.stage.framing import Framing, framing_of
from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress, within
from buyofu_studio.project.commands.blend_steps import reviewed_steps, steps_of
from buyofu_studio.project.document import Document
from buyofu_studio.project.items.blends import BlendSetup, Side, blend_setup, named_apart, save_blend
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import Alignment, Method, Mix, Steps
from buyofu_studio.warm_up import Kernels

if TYPE_CHECKING:
    from buyofu_studio.synthesis.style.differences import Differences
    from buyofu_studio.synthesis.style.pairing import Pair
    from buyofu_studio.synthesis.style.remarks import Remark

A_COLOUR, B_COLOUR = "#cc79a7", "#009e73"


@dataclass(frozen=True)
class Study:
    """The slow part of a blend, which no slider changes."""

    sides: tuple[Side, Side]
    stops: tuple[tuple[int, int], ...] | None
    steps: Steps
    found: "Pair"  # with the stops as they were found
    pair: "Pair"
    differences: "Differences"
    remarks: list["Remark"]
    named_steps: list[tuple[int, int, str]]  # of the first dancer, which the remarks are about
    framing: Framing

    def is_of(self, document: Document, setup: BlendSetup) -> bool:
        return (self.stops, self.steps, self.named_steps) == (setup.stops, *_steps(document, setup))


class BlendState(QObject):
    changed = Signal()  # the set-up or the study
    mixed = Signal()  # also at every step of a drag

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session
        self.setup: BlendSetup | None = None
        self.study: Study | None = None
        self.blend: Blend | None = None
        self.mix = Mix()
        self.problem = ""
        self.part: str | None = None  # whose ratios by stop are shown and edited; None is the whole body

    @property
    def names(self) -> tuple[str, str]:
        """Short enough to tell apart."""
        first, second = named_apart(*self.setup.sides) if self.setup else (None, None)
        return (first.name, second.name) if first and second else ("", "")

    def catch_up(self) -> None:
        """Follow the document, and study the two performances again if they or their stops have changed."""
        self.setup = setup = blend_setup(self.session.document)
        self.problem = ""
        if self.study and (
            setup is None or (self.study.sides, self.study.pair.method) != (setup.sides, setup.method)
        ):
            self.study = None
        if setup and not (self.study and self.study.is_of(self.session.document, setup)):
            self._start_study(setup)
        self.try_mix(setup.mix if setup else Mix())
        self.changed.emit()

    def try_mix(self, mix: Mix) -> None:
        self.mix = mix
        self.blend = Blend(self.study.pair, mix) if self.study else None
        self.mixed.emit()

    def keep_mix(self) -> None:
        if self.setup:
            self.save(tr("Change the blend"), replace(self.setup, mix=self.mix))

    def keep_stops(self, alignment: Alignment | None, moved: tuple[int, int] | None = None) -> None:
        """`moved` is a stop's old and new frame in A, so that its own ratio goes with it."""
        if self.setup and self.study:
            stops = self.study.pair.recorded(alignment) if alignment else None
            moves = {frame: frame for frame, _ in stops or ()} | dict([moved] if moved else [])
            changed = replace(self.setup, mix=self.mix.following(moves), stops=stops)
            self.save(tr("Change the matched stops"), changed)

    def keep_method(self, method: Method) -> None:
        """The stops are found anew, so corrections to them and their ratios go."""
        if self.setup and method != self.setup.method:
            changed = BlendSetup(self.setup.sides, self.mix.following({}), None, method)
            self.save(tr("Change how the dancers are matched"), changed)

    def show_ratios_of(self, part: str | None) -> None:
        self.part = part
        self.changed.emit()

    def save(self, label: str, setup: BlendSetup) -> None:
        if not self.session.apply(save_blend(self.session.document, label, setup)):
            self.catch_up()

    def _start_study(self, setup: BlendSetup) -> None:
        document, earlier = self.session.document, self.study

        def work(progress: Progress) -> Study | str:
            try:
                return _study(document, setup, earlier, progress)
            except BuyofuError as error:
                return str(error)

        def done(outcome: Study | str) -> None:
            if self.setup and replace(self.setup, mix=setup.mix) == setup:
                self.study, self.problem = (None, outcome) if isinstance(outcome, str) else (outcome, "")
                self.try_mix(self.mix)
                self.changed.emit()

        self.session.jobs.submit(
            Job(tr("Matching the two performances…"), work, done, key="blend", kernels=Kernels.BLENDING)
        )


def _steps(document: Document, setup: BlendSetup) -> tuple[Steps, list[tuple[int, int, str]]]:
    a, b = setup.sides
    named = [(step.start, step.end, document.codes.name_of(step.code)) for step in steps_of(document, a)]
    return (reviewed_steps(document, a), reviewed_steps(document, b)), named


def _study(document: Document, setup: BlendSetup, earlier: Study | None, progress: Progress) -> Study:
    from buyofu_studio.project.making.blending import corrected, found_pair
    from buyofu_studio.synthesis.style.differences import differences
    from buyofu_studio.synthesis.style.remarks import remarks

    steps, named = _steps(document, setup)
    if earlier and earlier.steps == steps:
        found = earlier.found
    else:
        found = found_pair(document, setup, within(progress, 0, 0.7))
    pair = corrected(found, setup, within(progress, 0.7, 1))
    return Study(
        setup.sides,
        setup.stops,
        steps,
        found,
        pair,
        differences(pair),
        remarks(pair, named),
        named,
        framing_of(pair.a),
    )
