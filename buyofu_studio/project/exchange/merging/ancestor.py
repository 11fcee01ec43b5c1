"""The document that two copies last had in common, as far as its facts tell.

A record is asked about under all its uids, since two that were made apart may have been paired.
"""

from collections import defaultdict
from collections.abc import Collection

from buyofu_studio.notation import Segment
from buyofu_studio.project.storage import history
from buyofu_studio.project.storage.history import FACT, Fact

Uids = Collection[str]


class Ancestor:
    def __init__(self, facts: set[Fact]) -> None:
        self._facts = facts
        self._by_subject: defaultdict[bytes, list[Fact]] = defaultdict(list)
        for fact in facts:
            self._by_subject[FACT.unpack(fact)[0]].append(fact)

    def knows(self, uids: Uids) -> bool:
        return not self.had(uids, "name", None)

    def had(self, uids: Uids, name: str, value: object) -> bool:
        """None stands for a field or an item that is not there."""
        if value is None:
            return not any(history.subject(uid, name) in self._by_subject for uid in uids)
        return any(history.field_fact(uid, name, value) in self._facts for uid in uids)

    def fact_of(self, tier: Uids, code: Uids, segment: Segment) -> Fact | None:
        """None if the segment is new."""
        facts = (history.segment_fact(one, other, segment) for one in tier for other in code)
        return next((fact for fact in facts if fact in self._facts), None)

    def decided_spans(self, tier: Uids) -> set[tuple[int, int]]:
        subjects = (history.subject(uid, history.DECIDED) for uid in tier)
        return {FACT.unpack(fact)[1:3] for subject in subjects for fact in self._by_subject.get(subject, ())}
