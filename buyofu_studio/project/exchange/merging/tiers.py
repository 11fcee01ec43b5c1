"""Merging the tiers of one take."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from buyofu_studio.i18n import tr
from buyofu_studio.notation import Codebook, Segment, Status, TierKind
from buyofu_studio.notation.clock_text import clock_text
from buyofu_studio.notation.codes import LONGEST_NAME, joined, new_uid
from buyofu_studio.project.commands.takes import named_apart
from buyofu_studio.project.commands.tiers import as_text
from buyofu_studio.project.document import Take, TierHead
from buyofu_studio.project.exchange.merging.codes import MergedCodes, Side
from buyofu_studio.project.exchange.merging.disagreements import Choice, Disagreement
from buyofu_studio.project.exchange.merging.fields import Merging
from buyofu_studio.project.exchange.merging.pairs import Pair
from buyofu_studio.project.exchange.merging.segments import Version, merged_segments

Filled = tuple[TierHead, Sequence[Segment]]


@dataclass(frozen=True)
class TierMerging:
    merging: Merging
    codes: MergedCodes
    colleague: str
    ids: Iterator[int]  # for new tiers

    def has_work(self, pair: Pair[TierHead]) -> bool:
        """Of a tier that only one side has: it is new, or has been changed by more than a run."""
        side = self.codes.mine if pair.mine else self.codes.theirs
        version = self._version(side, pair.either, pair)
        is_decided_anew = any(segment.is_decided and fact is None for segment, fact in version.items())
        return is_decided_anew or self.merging.is_changed(pair, but=["origin"])

    def merged(self, take: Pair[Take], pairs: Sequence[Pair[TierHead]]) -> list[Filled]:
        staying = list(pairs)
        if take.mine and take.theirs:
            staying = [pair for pair in pairs if self._stays(take, pair)] or staying[:1]
        filled = [each for pair in staying for each in self._filled(take, pair)]
        names = named_apart([head.name for head, _ in filled])
        return [
            (replace(head, name=name), listed) for (head, listed), name in zip(filled, names, strict=True)
        ]

    def _stays(self, take: Pair[Take], pair: Pair[TierHead]) -> bool:
        return self.merging.stays(pair, _subject(take, pair), lambda: self.has_work(pair))

    def _filled(self, take: Pair[Take], pair: Pair[TierHead]) -> Iterator[Filled]:
        fields = self.merging.fields(pair, _subject(take, pair), ["origin", *["name"] * (len(pair.uids) > 1)])
        head = replace(pair.either, id=pair.id, take=take.id, **fields | {"kind": TierKind(fields["kind"])})
        segments, beside = self._segments(take, pair)
        if head.is_text:  # one of us went on coding a tier that the other made text
            codebook = Codebook(self.codes.codes.values())
            segments, beside = (
                [s if s.code is None else as_text(s, codebook) for s in each] for each in (segments, beside)
            )
        yield head, segments
        if beside:
            who = joined((segment.signature.by for segment in beside), ", ") or self.colleague
            name = f"{who}: {head.title}"[: LONGEST_NAME - 10]
            yield replace(head, id=next(self.ids), name=name, uid=new_uid()), beside

    def _segments(
        self, take: Pair[Take], pair: Pair[TierHead]
    ) -> tuple[Sequence[Segment], Sequence[Segment]]:
        sides = [
            (side, h) for side, h in ((self.codes.mine, pair.mine), (self.codes.theirs, pair.theirs)) if h
        ]
        listed = [_recoded(side, head) for side, head in sides]
        if listed[0] == listed[-1]:
            return listed[0], ()
        mine, theirs = (self._version(side, head, pair) for side, head in sides)
        # What both sides have is no change between them, even under another code than the ancestor's.
        shared = {(s.start, s.end) for s in mine if s.is_decided and s in theirs}
        kept = {
            (s.start, s.end)
            for version in (mine, theirs)
            for s, fact in version.items()
            if fact and s.is_decided
        }
        removed = self.merging.ancestor.decided_spans(pair.uids) - shared - kept

        def ask(start: int, end: int, ours: Sequence[Segment], others: Sequence[Segment]) -> Choice:
            fps = take.either.motion.fps
            subject = f"{_subject(take, pair)} · {clock_text(start / fps, 1)}"
            told = (self._told(each, fps) for each in (ours, others))
            key, place = (pair.either.uid, start, end), (take.id, start, end)
            return self.merging.referee.settle(
                Disagreement(key, subject, next(told), next(told), Choice.BOTH, place)
            )

        return merged_segments(len(take.either.motion), mine, theirs, removed, ask)

    def _version(self, side: Side, head: TierHead, pair: Pair[TierHead]) -> Version:
        own = side.document.tiers[head.id].segments
        facts = (self.merging.ancestor.fact_of(pair.uids, side.uids[s.code], s) for s in own)
        return dict(zip(_recoded(side, head), facts, strict=True))

    def _told(self, segments: Sequence[Segment], fps: float) -> str:
        lines = []
        for s in segments:
            name = self.codes.codes[s.code].name if s.code else ""
            what = tr("Rejected") if s.status == Status.REJECTED else name
            times = f"{clock_text(s.start / fps)} – {clock_text(s.end / fps)}"
            lines.append(joined([what or ("" if s.note else tr("No code")), s.note, times], "  "))
        signatures = joined(str(segment.signature) for segment in segments)
        return joined([*lines, signatures]) or tr("No reviewed segment")


def _recoded(side: Side, head: TierHead) -> list[Segment]:
    segments = side.document.tiers[head.id].segments
    return [s if side.codes[s.code] == s.code else replace(s, code=side.codes[s.code]) for s in segments]


def _subject(take: Pair[Take], pair: Pair[TierHead]) -> str:
    return f"{take.either.stem} · {pair.either.title}"
