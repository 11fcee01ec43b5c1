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
from buyofu_studio.project.document import Document
from buyofu_studio.project.items.blends import BlendSetup, Side, blend_setup, save_blend
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import Alignment, Method, Mix
from buyofu_studio.warm_up import Kernels

if TYPE_CHECKING:
    from buyofu_studio.synthesis.style.differences import Differences
    from buyofu_studio.synthesis.style.pairing import Pair

A_COLOUR, B_COLOUR = "#cc79a7", "#009e73"


@dataclass(frozen=True)
class Study:
    """The slow part of a blend, which no slider changes."""

    sides: tuple[Side, Side]
    stops: tuple[tuple[int, int], ...] | None
    found: "Pair"  # with the stops as they were found
    pair: "Pair"
    differences: "Differences"
    framing: Framing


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

    def catch_up(self) -> None:
        """Follow the document, and study the two performances again if they or their stops have changed."""
        self.setup = setup = blend_setup(self.session.document)
        self.problem = ""
        if self.study and (
            setup is None or (self.study.sides, self.study.pair.method) != (setup.sides, setup.method)
        ):
            self.study = None
        if setup and (self.study is None or self.study.stops != setup.stops):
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
        if self.setup:
            stops = tuple((int(a), int(b)) for a, b in alignment.stops) if alignment else None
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


def _study(document: Document, setup: BlendSetup, earlier: Study | None, progress: Progress) -> Study:
    from buyofu_studio.synthesis.style.differences import differences
    from buyofu_studio.synthesis.style.pairing import pair_up

    if earlier:
        found = earlier.found
    else:
        first, second = (side.motion_in(document) for side in setup.sides)
        found = pair_up(first, second, setup.method, within(progress, 0, 0.7))
    pair = found
    if setup.stops is not None:
        pair = found.realigned(found.alignment.with_stops(setup.stops), within(progress, 0.7, 1))
    return Study(setup.sides, setup.stops, found, pair, differences(pair), framing_of(pair.a))
