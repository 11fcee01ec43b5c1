from dataclasses import replace

from buyofu_studio.notation import WHOLE_BODY, Segment, Splice, TierKind
from buyofu_studio.project import examples
from buyofu_studio.project.commands import takes, tiers
from buyofu_studio.project.document import Recording
from tests.support import document_with, short_motion


def archive(codes):
    """A B A C, and then a take with one segment of each of these codes."""
    document = document_with()
    for code in codes:
        addition = takes.add_take(document, "more", Recording(short_motion()))
        splices = {addition.heads.added[0].id: Splice((), (Segment(0, 9, code),))}
        document = document.after(replace(addition, splices=splices))
    return document


def test_text_and_derived_takes_are_no_evidence():
    document = archive([1, 1])
    document = document.after(takes.mark_derived(document, [2], True))
    document = document.after(tiers.set_kind(document, 3, TierKind.TEXT))
    assert {tier for tier, _ in examples.coded(document, WHOLE_BODY)} == {1}
    assert (examples.tally(document).total(), len(examples.occurrences_of(document, 1))) == (4, 2)
    assert tiers.head_for(document, 3, WHOLE_BODY) is None


def test_a_few_takes_stand_for_a_large_archive_with_the_same_dance_and_rare_codes_among_them():
    document = archive([1] * 20 + [2] * 9 + [3])
    document = document.after(takes.remove_take(document, 1))
    document = document.after(takes.catalogue_takes(document, {2: {"dance": "音頭"}, 30: {"dance": "音頭"}}))
    few = examples.from_few_takes(document, examples.coded(document, WHOLE_BODY), 2)
    chosen = {tier for tier, _ in few}
    assert len(chosen) <= examples.FEW_TAKES and {2, 30, 31} <= chosen
    small = archive([1, 2])
    assert len(examples.from_few_takes(small, examples.coded(small, WHOLE_BODY), 1)) == 6
