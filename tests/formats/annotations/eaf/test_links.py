from pathlib import Path

import pytest

from buyofu_studio.formats.annotations.eaf.curve_warning import curve_warning
from buyofu_studio.formats.annotations.eaf.links import locate, media_type, relative_url_of, url_of
from tests.formats.text.files import saved


def test_urls_have_no_percent_escapes(tmp_path):
    song = tmp_path / "music" / "盆 踊り.wav"
    assert url_of(song).startswith("file:///") and url_of(song).endswith("/music/盆 踊り.wav")
    assert relative_url_of(song, tmp_path / "a.eaf") == "./music/盆 踊り.wav"
    assert relative_url_of(song, tmp_path / "notes" / "a.eaf") == "../music/盆 踊り.wav"


def test_media_types_are_those_that_elan_knows():
    types = {
        "a.WAV": "audio/x-wav",
        "a.mp4": "video/mp4",
        "a.mp3": "audio/*",
        "a.avi": "video/*",
        "a.txt": "unknown",
        "a": "unknown",
    }
    assert {name: media_type(Path(name)) for name in types} == types


def test_a_file_is_looked_for_by_its_relative_link_then_its_own_then_beside_the_document(tmp_path):
    places = [tmp_path / folder / "a b.wav" for folder in ("near", "far", "notes")]
    for place in places:
        place.parent.mkdir()
        saved(place, "")
    links = places[1].as_uri(), "file:..\\near\\a b.wav", tmp_path / "notes" / "take.eaf"
    for place in places:
        assert locate(*links) == (place, True)
        place.unlink()


def test_a_file_that_is_missing_keeps_its_place(tmp_path):
    song = tmp_path / "music" / "a.wav"
    assert locate(url_of(song), "", tmp_path / "take.eaf") == (song, False)


@pytest.mark.parametrize("url", ["file://studio.invalid/music/a.wav", "rtsp://studio.invalid/a.wav"])
def test_a_file_on_another_machine_is_looked_for_only_beside_the_document(tmp_path, url):
    assert locate(url, "", tmp_path / "take.eaf") == (tmp_path / "a.wav", False)


@pytest.mark.parametrize(
    ("name", "parts", "warns"),
    [("/盆/a.EAF", [], True), ("/a.eaf", ["盆"], True), ("/a.eaf", ["b"], False), ("/盆.csv", [], False)],
)
def test_elan_needs_a_plain_path_to_show_the_curve(name, parts, warns):
    assert bool(curve_warning(Path(name), parts)) is warns
