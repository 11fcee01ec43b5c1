import pytest

from tests.formats.annotations.eaf.documents import aligned, document, tier, value, vocabulary

BOW = "bow", value("礼", "jpn", DESCRIPTION="深く"), value("bow", "eng", DESCRIPTION="deeply")
GREETING = "greeting", value("挨拶", "jpn"), value("bow", "eng")
TURN = "turn", value("回り", "jpn", DESCRIPTION="回り"), value("turn", "eng"), value("", "fra")
HOP = "hop", value("hop", "eng", DESCRIPTION="hop")


@pytest.fixture
def read(labels):
    """The codes' notes by name, and the labels, where these `texts` use the vocabulary."""

    def read(entries, texts, kind="v", **link):
        used = (aligned(f"a{number}", "t1", "t2", text, **link) for number, text in enumerate(texts))
        found = labels(document(tier("Steps", *used, kind=kind), vocabulary(*entries)))
        return {code.name: code.note for code in found.codes}, [
            each.text for each in found.tiers[0].annotations
        ]

    return read


def test_codes_are_named_in_the_language_used_most_with_the_other_names_in_their_notes(read):
    assert read([BOW, TURN, HOP], ["bow", "回り", "turn", "other"]) == (
        {"bow": "deeply\n礼\n深く", "turn": "回り", "hop": "hop"},
        ["bow", "turn", "turn", "other"],
    )


def test_the_first_language_counts_where_the_vocabulary_is_not_used(read):
    assert read([BOW, TURN], ["bow"], kind="default") == (
        {"礼": "深く\nbow\ndeeply", "回り": "turn"},
        ["bow"],
    )


@pytest.mark.parametrize(("link", "name"), [("greeting", "挨拶"), ("turn", "礼"), ("gone", "礼")])
def test_a_word_that_two_entries_share_follows_its_link_if_that_still_fits(read, link, name):
    _, texts = read([BOW, GREETING, TURN], ["bow", "回り", "回り"], CVE_REF=link)
    assert texts == [name, "回り", "回り"]
