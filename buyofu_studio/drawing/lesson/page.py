"""A lesson as one web page, which holds its player and all that it plays."""

import html
import json
import re
from base64 import b64encode
from hashlib import sha256
from pathlib import Path
from string import Template

from buyofu_studio.assets import resource
from buyofu_studio.drawing.choices import PageChoices
from buyofu_studio.drawing.lesson.blend import blend_layers
from buyofu_studio.drawing.lesson.contents import Lesson, Step, credits_of, lesson_of, seen_from
from buyofu_studio.drawing.lesson.dancer import Dancer, Json
from buyofu_studio.drawing.lesson.music import sound_of
from buyofu_studio.errors import BuyofuError
from buyofu_studio.formats.output import written_bytes
from buyofu_studio.i18n import LANGUAGES, language, tr, wordings
from buyofu_studio.i18n import translatable as _
from buyofu_studio.notation.catalogue import FIELDS
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.project.document import Document, Take
from buyofu_studio.project.items.media import Media

_MODULES = ("track", "dancer", "camera", "artists", "clock", "text", "player")  # each after what it imports
_SHADERS = ("solid.vert", "solid.frag", "floor.vert", "floor.frag")
_NO_CODE = "#a9a59b"
_NO_SCRIPT = _(
    "To see the dancer, open this file in an up-to-date web browser. "
    "The preview in a mail or file app cannot play it."
)
_MESSAGES = {
    "stage": _("The dancer"),
    "play": _("Play"),
    "pause": _("Pause"),
    "previous": _("Previous step"),
    "next": _("Next step"),
    "loop": _("Repeat"),
    "speed": _("Speed"),
    "position": _("Place in the dance"),
    "front": _("Front"),
    "behind": _("Behind"),
    "mirror": _("Mirrored"),
    "follow": _("Turn with the dancer"),
    "music": _("Music"),
    "blend": _("Between the two dancers"),
    "counts": _("Counts"),
    "steps": _("Tap a step to repeat it"),
    "turn": _("Turn {number}"),
    "score": _("The order of the dance"),
    "unnamed": _("Unnamed step"),
    "unreviewed": _("Not yet reviewed"),
    "help": _("How to use this page"),
    "colours": _("Blue is the dancer's left, and orange the right."),
    "touch": _(
        "Drag to turn the dancer, and pinch to zoom. To dance along, choose Behind; "
        "or choose Front and Mirrored, and move as you would before a mirror."
    ),
    "keys": _(
        "Keys: Space or K plays, ← and → go from step to step, L loops, comma slows and full stop quickens. "
        "F is front, B behind and M mirrored. Shift with an arrow turns the dancer, and + and - zoom."
    ),
}


def export_page(
    document: Document,
    take: int,
    target: Path,
    choices: PageChoices,
    progress: Progress = silent,
    project: Path | None = None,
) -> list[str]:
    """Write the page, and return any warnings."""
    lesson = lesson_of(document, take, choices.tier)
    motion, blend = lesson.take.motion, seen_from(lesson.take, choices.blend)
    sound = sound_of(document, take, project, target) if choices.music else None
    warnings = []
    if choices.music and not sound:
        warnings.append(tr("{name} has no music, so its lesson is silent.", name=lesson.take.name))
    dancer = Dancer(motion)
    movements = [dancer.performance(within(progress, 0, 0.2))]
    takes = {take: lesson.take}
    try:
        movements += blend_layers(document, blend, dancer, within(progress, 0.2, 0.7)) if blend else []
    except BuyofuError as error:
        blend = None
        warnings.append(tr("The lesson has no slider. {cause}", cause=error))
    if blend:
        takes |= {other.id: other for side in blend.sides if (other := side.take_in(document))}
    data = _told(lesson, choices.notes) | {
        "credits": [_credits(each, is_named=len(takes) > 1) for each in takes.values()],
        "dancers": [side.name for side in blend.sides] if blend else [],
        "figure": dancer.figure(),
        "movements": movements,
        "music": sound and _music(sound, motion.seconds, within(progress, 0.7, 1)),
    }
    with written_bytes(target) as file:
        file.write(_page(lesson.title, data).encode(errors="replace"))
    return warnings


def _told(lesson: Lesson, notes: bool) -> Json:
    motion = lesson.take.motion
    return {
        "title": lesson.title,
        "language": language(),
        "languages": LANGUAGES,
        "messages": {key: wordings(message) for key, message in _MESSAGES.items()},
        "fps": motion.fps,
        "first": motion.first_danced_frame,
        "end": len(motion),
        "steps": [_step(step, notes) for step in lesson.steps],
        "turns": [
            {"number": number, "start": turn[0].start, "end": turn[-1].end}
            for number, turn in enumerate(lesson.turns, 1)
        ],
        "score": lesson.score,
        "words": [
            [{"start": line.start, "end": line.end, "text": line.note} for line in tier]
            for tier in lesson.words
        ],
    }


def _step(step: Step, notes: bool) -> Json:
    code = step.code
    return {
        "start": step.start,
        "end": step.end,
        "name": code and code.name,
        "reading": code and code.reading,
        "colour": code.colour if code else _NO_CODE,
        "paragraphs": step.paragraphs(notes=notes),
        "isReviewed": step.is_reviewed,
        "turn": step.turn,
        "beats": [round(beat, 1) for beat in step.beats],
        "firstCount": step.first_count,
    }


def _credits(take: Take, *, is_named: bool) -> list[Json]:
    """A field that the archive added has one name in every language."""
    entries = [
        (wordings(FIELDS[key]) if key in FIELDS else dict.fromkeys(LANGUAGES, key), value)
        for key, value in credits_of(take).items()
    ]
    heading = [(wordings(_("Take")), take.stem)] if is_named else []
    return [{"title": title, "value": value} for title, value in heading + entries]


def _music(sound: Media, seconds: float, progress: Progress) -> str:
    from buyofu_studio.formats.media.m4a import m4a_of
    from buyofu_studio.formats.media.sound import stretch_of

    # It outlasts the dance a little, so that a loop of the last step never finds it ended.
    return b64encode(m4a_of(stretch_of(sound.path, sound.offset, seconds + 0.5, progress))).decode()


def _page(title: str, data: Json) -> str:
    style, shaders = _source("lesson", "page.css"), {name: _source("shaders", name) for name in _SHADERS}
    # A page that is opened as a file cannot import, so the modules become one.
    modules = "\n".join(_source("lesson", f"{name}.js") for name in _MODULES)
    script = re.sub(r"(?m)^import .*\n|^export ", "", modules)
    lesson = json.dumps(data | {"shaders": shaders}, ensure_ascii=False, separators=(",", ":"))
    return Template(_source("lesson", "page.html")).substitute(
        language=language(),
        title=html.escape(title),
        advice="".join(
            f'<p lang="{code}">{html.escape(text)}</p>' for code, text in wordings(_NO_SCRIPT).items()
        ),
        policy=f"default-src 'none'; script-src {_digest(script)}; style-src {_digest(style)}; "
        "img-src data:; media-src blob:",
        style=style,
        script=script,
        lesson=lesson.replace("<", r"\u003c"),  # no name can then end the element, or open a comment in it
    )


def _source(folder: str, name: str) -> str:
    return resource(folder, name).read_text("utf-8")


def _digest(source: str) -> str:
    return f"'sha256-{b64encode(sha256(source.encode()).digest()).decode()}'"
