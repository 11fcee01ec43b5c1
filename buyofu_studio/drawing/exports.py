"""The exports that need Qt's painting, for a command that has no display."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSize

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.fonts import font_warning, require_fonts, windowless_application
from buyofu_studio.drawing.png import save_png
from buyofu_studio.drawing.score_sheet import export_score
from buyofu_studio.drawing.stage.camera import Camera
from buyofu_studio.drawing.stage.flat import FlatArtist
from buyofu_studio.drawing.stage.framing import framing_of
from buyofu_studio.drawing.stage.scene import scene_of
from buyofu_studio.drawing.stage.shot import shot_of
from buyofu_studio.drawing.video import export_video
from buyofu_studio.formats.motions.motion_files import format_suffix
from buyofu_studio.i18n import tr
from buyofu_studio.progress import Progress
from buyofu_studio.project.document import Document

_PICTURE = QSize(1280, 960)


def export_drawing(
    document: Document,
    take: int,
    target: Path,
    progress: Progress,
    *,
    project: Path,
    frame: int,
    warn: Callable[[str], None],
) -> None:
    _ = windowless_application()
    if format_suffix(target) != ".png":
        require_fonts()
        names = [document.takes[take].name, *(code.name + code.note for code in document.codes.values())]
        if warning := font_warning([*names, tr("Codebook")]):
            warn(warning)
    match format_suffix(target):
        case ".mp4":
            for warning in export_video(document, take, target, progress, project=project):
                warn(warning)
        case ".png":
            motion = document.takes[take].motion
            scene = scene_of(motion, min(frame, len(motion) - 1), trails=True)
            camera = Camera()
            camera.look_from("corner", scene.heading)
            shot = shot_of(scene, camera, framing_of(motion), _PICTURE, theme.current())
            save_png(FlatArtist("").draw(shot), target)
        case _:
            heads = document.heads_of(take)
            head = next((head for head in heads if document.tiers[head.id].segments), heads[0])
            export_score(document, head.id, target, progress)
