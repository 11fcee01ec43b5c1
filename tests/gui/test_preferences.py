from buyofu_studio import user_folders
from buyofu_studio.gui.preferences import Preferences


def test_a_preference_is_on_the_disk_at_once_and_written_only_when_it_changes():
    file = user_folders.home() / "preferences.ini"
    Preferences().store("paper", "a4")
    with file.open("a") as text:
        text.write("; writing the file again drops this line\n")
    Preferences().store("paper", "a4")
    assert "drops" in file.read_text()
    Preferences().store("paper", "letter")
    assert "paper=letter" in file.read_text() and "drops" not in file.read_text()
