from buyofu_studio.gui.session.action_table import SPECS
from tests.gui import key_reference


def test_no_key_has_two_meanings():
    keys = [key for spec in SPECS.values() for key in spec.keys]
    assert len(keys) == len(set(keys))


def test_the_key_reference_is_up_to_date():
    assert key_reference.PAGE.read_text("utf-8") == key_reference.page()
