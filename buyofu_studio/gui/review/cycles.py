"""The actions on a dance's cycle: mark one turn, carry a reviewed turn to the others, forget the cycle."""

from typing import TYPE_CHECKING

from buyofu_studio.errors import BuyofuError
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.actions import Actions
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.gui.session.keys import key_of
from buyofu_studio.i18n import tr
from buyofu_studio.notation.cycles import Cycle
from buyofu_studio.progress import Progress
from buyofu_studio.project.items.cycles import cycles_of, set_cycles
from buyofu_studio.warm_up import Kernels

if TYPE_CHECKING:
    from buyofu_studio.project.commands.turns import Carrying


class CycleActions:
    def __init__(self, session: Session, actions: Actions) -> None:
        self._session = session
        actions.bind(mark_turn=self._mark, carry_turn=self._carry, forget_cycles=self._forget)

    def _mark(self) -> None:
        session, document, tier, turn = (
            self._session,
            self._session.document,
            self._steps_tier(),
            self._session.stretch,
        )
        if turn is None:
            raise BuyofuError(tr("Select the steps of one turn, or drag across it, first."))

        def work(progress: Progress) -> Cycle:
            from buyofu_studio.project.commands.turns import marked_cycle

            return marked_cycle(document, tier, turn, progress)

        def apply(cycle: Cycle) -> None:
            from buyofu_studio.project.commands.turns import add_cycle

            head = session.document.heads.get(tier)
            if len(cycle.turns) < 2:
                session.hint(tr("Nothing else in this take is like that stretch. Mark exactly one turn."))
            elif head and session.apply(add_cycle(session.document, head.take, cycle)):
                words = tr(
                    "Turns: {count}. Review one, and {key} carries it to the others.",
                    count=len(cycle.turns),
                    key=key_of("carry_turn"),
                )
                session.hint(words)

        session.jobs.submit(
            Job(tr("Finding the other turns…"), work, apply, key="turns", kernels=Kernels.TEACHING)
        )

    def _carry(self) -> None:
        session, document, tier, frame = (
            self._session,
            self._session.document,
            self._steps_tier(),
            self._session.clock.frame,
        )
        if not cycles_of(document, document.heads[tier].take):
            raise BuyofuError(
                tr("This take shows no cycle. Select one turn and press {key}.", key=key_of("mark_turn"))
            )

        def work(progress: Progress) -> "Carrying":
            from buyofu_studio.project.commands.turns import carry_turn

            return carry_turn(document, tier, frame, progress)

        def apply(carrying: "Carrying") -> None:
            from buyofu_studio.project.commands.turns import adopt

            if tier not in session.document.tiers:
                return
            if not (change := adopt(session.document, carrying)):
                session.hint(
                    tr("The other turns are reviewed already, and what is reviewed is never replaced.")
                )
            elif session.apply(change):
                left = sum(not segment.is_decided for segment in session.document.tiers[tier].segments)
                session.go_to_first_proposed()
                session.hint(tr("Carried to the other turns. Segments left to review: {count}.", count=left))

        session.jobs.submit(Job(tr("Carrying the turn…"), work, apply, key="turns", kernels=Kernels.TEACHING))

    def _forget(self) -> None:
        if take := self._session.take:
            self._session.apply(set_cycles(self._session.document, take.id, (), marked=True))

    def _steps_tier(self) -> int:
        head = self._session.document.heads.get(self._session.tier_id or 0)
        if head is None or head.is_text:
            raise BuyofuError(tr("Go to a tier of steps first."))
        return head.id
