"""Every message is translated, and no translation breaks its message."""

import ast
import re
from string import Formatter

import pytest

from buyofu_studio import read_motion
from buyofu_studio.errors import FileError
from buyofu_studio.i18n import use_language
from buyofu_studio.motion.summary import summary_lines
from buyofu_studio.synthesis.gesture.shapes import BUILT_IN, Shape, shape_named
from tests.support import dancers
from tests.translatable import TRANSLATED, calls, catalogue, catalogue_files, filed, messages, unseen

every_language = pytest.mark.parametrize("code", TRANSLATED)


def places(message):
    return sorted(field[1:] for field in Formatter().parse(message) if field[1] is not None)


@every_language
def test_every_message_is_translated(code):
    translated = catalogue(code)
    assert [message for message in messages() if not translated.get(message)] == []


@every_language
def test_no_translation_is_unused(code):
    assert catalogue(code).keys() - messages().keys() == set()


@every_language
def test_the_catalogue_is_filed_by_package_with_one_entry_a_line(code):
    assert {path: path.read_text("utf-8") for path in catalogue_files(code)} == filed(code)


@every_language
def test_a_translation_keeps_places_options_patterns_and_menu_keys(code):
    kept = re.compile(r"--[a-z-]+|\(\*.*?\)|&\w|Ctrl\+[A-Z]\w*|…$")
    for message, wording in catalogue(code).items():
        assert places(wording) == places(message), message
        assert set(kept.findall(message)) <= set(re.findall(kept.pattern, wording, re.ASCII)), message


def test_japanese_wordings_are_not_copies_of_the_english():
    assert [
        m for m, wording in catalogue("ja").items() if wording == m and re.search(r"(?<!\{)\b[a-z]{2}", m)
    ] == []


def test_no_message_spells_out_a_key_that_can_be_rebound():
    assert [message for message in messages() if re.search(r"(Ctrl|Shift|Alt)\+[A-Z]|\bF\d\b", message)] == []


def test_japanese_keeps_apart_the_words_that_are_easily_confused():
    for message, wording in catalogue("ja").items():
        assert not re.search("結合|統合|合成", wording), message
        assert "分割" not in wording or "split" in message.lower(), message


def test_a_call_fills_the_places_of_its_message():
    for file, call in calls():
        given = {keyword.arg for keyword in call.keywords}
        if call.func.id == "tr" and isinstance(call.args[0], ast.Constant) and None not in given:
            assert {name for name, *_ in places(call.args[0].value)} <= given, (file, call.lineno)


def test_tr_is_given_only_literals_and_entries_of_marked_tables():
    assert unseen(calls()) == []


@pytest.mark.parametrize(
    "source", ['tr(f"Take {n}")', 'tr("Take " + n)', "tr(take.name)", "_(title)", "tr(NAMES[n])"]
)
def test_a_message_that_cannot_be_found_is_noticed(source):
    assert unseen([("gui/session/actions.py", ast.parse(source, mode="eval").body)])


def test_a_built_in_shape_is_shown_by_a_japanese_name_that_can_be_typed():
    use_language("ja")
    assert [shape.title for shape in BUILT_IN] == ["グー", "チョキ", "パー", "いち", "さん", "よん"]
    assert tuple(shape_named(shape.title, BUILT_IN) for shape in BUILT_IN) == BUILT_IN
    assert Shape("Open", BUILT_IN[0].fingers, BUILT_IN[0].aliases).title == "Open"


def test_the_system_s_cause_of_a_failure_is_in_japanese(tmp_path):
    use_language("ja")
    with pytest.raises(FileError, match="見つかりません"):
        read_motion(tmp_path / "盆 踊り.bvh")


def test_a_summary_names_the_parts_of_the_body_in_japanese():
    motion = dancers()[0].motion
    use_language("ja")
    assert "  左手首: LeftHand" in summary_lines(motion)
    assert not [line for line in summary_lines(motion) if re.match(r"\s*[a-z]", line)]
