"""The lesson page, played in a browser at a phone's size."""

from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio import read_motion
from buyofu_studio.drawing.choices import PageChoices
from buyofu_studio.drawing.lesson.page import export_page
from buyofu_studio.i18n import use_language
from buyofu_studio.notation import Splice
from buyofu_studio.project.commands.codes import describe_codes, rename_code
from buyofu_studio.project.commands.takes import catalogue_takes
from buyofu_studio.project.document import Change
from buyofu_studio.project.items.blends import BlendSetup, Side
from buyofu_studio.project.items.media import Media, set_media
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import Mix
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.drawing.lessons import TOLD, WORDS, blue_lead, prepared
from tests.support import dancers, document_with, short_motion
from tests.synthetic_media import siren, siren_second, write_wav

MARKUP = '</script><img src=x onerror="alert(1)"><!--<script> $title &amp;'
NO_WEBGL = """const canvas = HTMLCanvasElement.prototype, original = canvas.getContext;
canvas.getContext = function (kind) { return kind === "2d" ? original.call(this, kind) : null; }"""
SECOND_STEP = "#steps .step >> nth=1"


@pytest.fixture(scope="module")
def demo_page(tmp_path_factory):
    path = tmp_path_factory.mktemp("lesson") / "盆 踊り.html"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BUYOFU_LANGUAGE", "en")
        export_page(prepared(), 1, path, PageChoices())
    return path


@pytest.fixture
def pupil(open_lesson, demo_page):
    """With the flat figure, since a lit one is slow where there is no graphics card."""
    return open_lesson(demo_page, NO_WEBGL)


@pytest.fixture
def lesson_of(open_lesson, tmp_path):
    def exported(document, **choices):
        assert export_page(document, 1, tmp_path / "a.html", PageChoices(**choices)) == []
        return open_lesson(tmp_path / "a.html", NO_WEBGL)

    return exported


def joint_errors(pupil, motion, frames, truth=None):
    """`(frames, joints)`, in body heights, for the joints that the page names."""
    names = pupil("player.lesson.figure.names")
    played = pupil(
        "([frames, count]) => frames.map((at) => player.dancer.pointsAt(at).slice(0, count).join()).join()",
        [list(frames), 3 * len(names)],
    )
    assert {motion.skeleton.point_names[point] for point in motion.body.roles.values()} <= set(names)
    points = motion.points(np.array(frames)) if truth is None else truth
    wanted = motion.body.to_stage(points)[:, [motion.skeleton.point_names.index(name) for name in names]]
    return np.linalg.norm(np.array(played.split(","), float).reshape(wanted.shape) - wanted, axis=2)


def test_it_plays_to_the_end_and_again(open_lesson, demo_page):
    pupil = open_lesson(demo_page)
    still = pupil.stage()
    pupil.tap("#play")
    pupil.watch("frames.at(-1) > 50")
    pupil.tap("#play")
    assert (abs(pupil.stage() - still).sum(axis=2) > 100).mean() > 0.005
    last = len(dancers()[0].motion) - 1
    pupil.seek(last - 5)
    pupil.tap("#play")
    assert pupil.watch("!player.clock.isPlaying")[-1] == last
    pupil.tap("#play")
    assert pupil("player.clock.frame") < last / 2


def test_a_tapped_step_loops_until_it_is_tapped_again(pupil):
    start, end, name = dancers()[0].steps[1]
    pupil.tap(SECOND_STEP)
    assert pupil.text("#name") == name
    pupil.seek(end - 20)
    frames = pupil.watch("frames.at(-1) < frames.at(-2)")
    assert start <= min(frames) < start + 20 and max(frames) < end
    pupil.tap(SECOND_STEP)
    pupil.seek(end - 5)
    pupil.watch(f"frames.at(-1) > {end}")
    pupil.tap("text=Turn 2")
    assert pupil("[player.clock.loop.start, player.clock.loop.end]") == [
        dancers()[0].steps[6][0],
        dancers()[0].steps[11][1],
    ]


def test_it_slows_down(pupil):
    pupil.page.select_option("#speed", "0.25")
    assert pupil("player.clock.advance(0.2, 1), player.clock.frame") == pytest.approx(0.25 * 0.2 * 60)


@pytest.mark.parametrize(
    ("before", "artist"), [("", "LitArtist"), (NO_WEBGL, "FlatArtist")], ids=["lit", "flat"]
)
def test_the_dancer_is_seen_from_the_front_from_behind_and_mirrored(open_lesson, demo_page, before, artist):
    pupil = open_lesson(demo_page, before)
    assert pupil("player.artist.constructor.name") == artist
    pupil.seek(dancers()[0].steps[16][1] - 5)  # by now she has gone far round the ring
    front = pupil.stage()
    assert blue_lead(front) > 15
    pupil.tap("#mirror")
    assert (abs(pupil.stage()[:, ::-1] - front).sum(axis=2) > 100).mean() < 0.005
    pupil.tap("#mirror", "#behind")
    assert blue_lead(pupil.stage()) < -15


def test_one_finger_turns_the_dancer_and_two_zoom(pupil):
    screen = pupil.context.new_cdp_session(pupil.page)

    def touch(*moves):
        for kind, columns in zip(("touchStart", "touchMove", "touchEnd"), (*moves, ()), strict=True):
            points = [{"x": x, "y": 250, "id": finger} for finger, x in enumerate(columns)]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    assert blue_lead(pupil.stage()) > 10
    touch([20], [334])
    assert blue_lead(pupil.stage()) < -10
    touch([150, 200], [125, 225])
    pupil.settle()
    assert pupil("player.camera.zoom") == pytest.approx(2)


def test_name_description_counts_and_words_keep_time(pupil):
    start, end, name = dancers()[0].steps[1]
    pupil.seek(round(start + 0.6 * (end - start)))
    assert [pupil.text(f"#{part}") for part in ("name", "reading", "words")] == [
        name,
        TOLD[name][0],
        WORDS[1],
    ]
    assert pupil.text("#description") == f"{TOLD[name][1]}\nKeep the elbows low."
    assert (pupil.text("#counts").split(), pupil.text("#counts .now")) == (["5", "6", "7", "8"], "7")
    assert pupil.page.is_hidden("#unreviewed")
    pupil.seek(dancers()[0].steps[4][0] + 1)
    assert (pupil.text("#words"), pupil.text("#unreviewed")) == (WORDS[4], "Not yet reviewed")
    assert pupil.text("#score") == f"({' '.join(TOLD)})×4"
    assert "Rights\nMay be copied for teaching" in pupil.text("#credits")
    assert all(pupil.page.is_hidden(part) for part in ("#music", "#blend"))


def test_what_is_not_for_pupils_is_not_in_the_file(demo_page, tmp_path):
    assert "Shelf 12" not in demo_page.read_text("utf-8")
    export_page(prepared(), 1, tmp_path / "a.html", PageChoices(notes=False))
    assert "elbows" not in (tmp_path / "a.html").read_text("utf-8")


def test_it_opens_in_the_teachers_language_and_fits_the_screen_in_both(lesson_of):
    use_language("ja")
    pupil = lesson_of(prepared())
    for language, behind, rights in (("ja", "後ろから", "権利"), ("en", "Behind", "Rights")):
        assert (pupil("document.documentElement.lang"), pupil.text("#behind")) == (language, behind)
        assert rights in pupil.text("#credits")
        cramped = """[...document.querySelectorAll("button, select")].filter((each) => {
            const { width, height, right } = each.getBoundingClientRect();
            return width && (right > innerWidth || height < 44 || each.scrollWidth > width + 1);
        }).map((each) => each.outerHTML)"""
        assert pupil(cramped) == []
        pupil.tap("#language")


def test_it_is_usable_by_keyboard_alone(pupil):
    press, steps = pupil.page.keyboard.press, dancers()[0].steps
    for key in ("ArrowRight", "ArrowRight", "l", "ArrowLeft", "b", "M", ",", "Shift+ArrowUp"):
        press(key)
    state = "[player.clock.loop.start, player.clock.speed, player.camera.isMirrored, player.camera.bearing]"
    assert pupil(state) == [steps[1][0], 0.75, True, pytest.approx(np.pi)]
    press("Space")
    assert pupil("player.clock.isPlaying")
    press("k")
    reached = []
    while "掘って" not in reached and len(reached) < 20:
        press("Tab")
        reached.append(pupil("document.activeElement.ariaLabel ?? document.activeElement.textContent"))
    assert {"Front", "Mirrored", "Play", "Repeat", "Speed", "Place in the dance", "掘って"} <= set(reached)
    press("Space")
    assert pupil("[player.clock.loop.start, player.clock.isPlaying]") == [steps[0][0], True]


def test_markup_in_any_text_is_shown_as_typed(lesson_of):
    document = prepared()
    step, line = document.tiers[1].segments[0], document.tiers[3].segments[0]
    document = document.after(rename_code(document, step.code, MARKUP))
    document = document.after(describe_codes(document, [step.code], description=MARKUP, reading=MARKUP))
    document = document.after(catalogue_takes(document, {1: {"dance": f"</title>{MARKUP}", MARKUP: MARKUP}}))
    document = document.after(Change("", {3: Splice((line,), (replace(line, note=MARKUP),))}))
    pupil = lesson_of(document)
    for part in (
        "#name",
        "#reading",
        "#description",
        "#words",
        "#steps .step",
        "dt >> nth=-1",
        "dd >> nth=-1",
    ):
        assert pupil.text(part) == MARKUP
    assert pupil.page.title() == pupil.text("h1") == f"</title>{MARKUP}"
    assert "</script><img" in pupil.text("#score")
    assert pupil("document.images.length") == 0


def test_its_joints_are_the_takes_in_every_frame(pupil):
    motion = dancers()[0].motion
    assert joint_errors(pupil, motion, range(len(motion))).max() < 0.005


def test_a_jittery_take_with_a_leap_in_it_is_as_exact(lesson_of):
    motion, chance = short_motion(300), np.random.default_rng(0)
    shifts = chance.normal(0, 0.004, motion.translations.shape) + 900 * (np.arange(300) > 200)[:, None, None]
    rough = motion.translations + (shifts * motion.body.height).astype(np.float32)
    motion = replace(motion, fps=119.88, translations=rough)
    assert joint_errors(lesson_of(document_with("AB", motion)), motion, range(300)).max() < 0.005


@pytest.mark.parametrize("name", ["cycles/cheo_SoiBong.bvh.gz", "kata/taikyoku1_athlete1.csv.gz"])
def test_real_takes_are_as_exact(lesson_of, data, name):
    motion = read_motion(data / name)
    assert joint_errors(lesson_of(document_with("AB", motion)), motion, range(len(motion))).max() < 0.005


def test_one_frame_with_no_steps_is_still_a_page(lesson_of):
    document = document_with("A", short_motion(1))
    pupil = lesson_of(document.after(Change("", {1: Splice(document.tiers[1].segments, ())})))
    pupil.tap("#play", "#loop", "#play")
    assert blue_lead(pupil.stage()) > 10
    assert pupil.page.is_hidden("#steps-section")


def test_three_minutes_are_under_two_megabytes(tmp_path):
    motion = dancers()[0].motion
    long = motion.at(np.arange(180 * motion.fps) % len(motion), motion.fps)
    export_page(document_with("ABCDEF" * 15, long), 1, tmp_path / "a.html", PageChoices())
    assert (tmp_path / "a.html").stat().st_size < 2e6


def test_the_slider_goes_from_this_dancer_to_the_other(lesson_of):
    document, (woman, man) = prepared(), dancers()
    (start, end), (his_start, his_end) = ((each.steps[1][0], each.steps[3][1]) for each in (woman, man))
    hers = replace(Side.of(document.takes[1]), start=start, end=end)
    his = replace(Side.of(document.takes[2]), start=his_start, end=his_end)
    pupil = lesson_of(document, blend=BlendSetup((his, hers)))
    assert pupil.text("#blend").split("\n") == [woman.name, man.name]
    pair, frames = pair_up(hers.motion_in(document), his.motion_in(document)), range(start, end, 3)
    for ratio, tolerance in ((0, 0.005), (0.5, 0.03), (1, 0.02)):
        pupil.page.fill("#ratio", str(ratio))
        blend = Blend(pair, Mix(ratio))
        truth = blend.at(blend.frame_of(np.array(frames, float) - start)).points()
        assert joint_errors(pupil, woman.motion, frames, truth).max() < tolerance
    assert joint_errors(pupil, woman.motion, frames).max() > 0.1
    assert joint_errors(pupil, woman.motion, [0, end + 50]).max() < 0.005
    taken = sum(
        1 / pace for pace in pupil("(all) => all.map((at) => player.dancer.paceAt(at))", [*range(start, end)])
    )
    assert taken == pytest.approx(his_end - his_start, rel=0.015)


def test_the_music_is_the_takes_own_stretch_and_the_dancer_keeps_to_it(lesson_of, tmp_path):
    document = document_with("AB", short_motion(480))
    document = document.after(set_media(document, 1, Media(write_wav(tmp_path / "a.wav", siren(12)), 3)))
    assert lesson_of(document)("player.lesson.music") is None
    pupil = lesson_of(document, music=True)
    samples = pupil("""async () => {
        const bytes = Uint8Array.from(atob(player.lesson.music), (letter) => letter.charCodeAt(0));
        const sound = await new OfflineAudioContext(1, 1, 48000).decodeAudioData(bytes.buffer);
        return sound.getChannelData(0).slice(45600, 50400).join();
    }""")
    assert siren_second(np.array(samples.split(","), float)) == pytest.approx(4, abs=0.01)
    pupil.page.select_option("#speed", "0.5")
    pupil.tap(SECOND_STEP)
    pupil.watch("frames.at(-1) > 250")
    assert pupil("[player.clock.music.paused, player.clock.music.playbackRate]") == [False, 0.5]
    assert pupil("player.clock.music.currentTime") > 4
    pupil("player.clock.music.currentTime = 7.8")
    pupil.watch("frames.at(-1) < frames.at(-2)")
    assert 4 <= pupil("player.clock.music.currentTime") < 7
    pupil.tap("#music")
    assert pupil("[player.clock.music.paused, player.clock.isPlaying]") == [True, True]


def test_a_preview_that_runs_no_script_says_what_to_do(open_lesson, demo_page, pupil):
    assert "web browser" not in pupil.text("body")
    preview = open_lesson(demo_page, java_script_enabled=False).page
    assert "web browser" in preview.inner_text("body") and "ブラウザー" in preview.inner_text("body")
