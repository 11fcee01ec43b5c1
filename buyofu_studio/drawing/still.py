"""One frame of a take as a picture, for a command that has no stage of its own."""

from pathlib import Path

from PySide6.QtCore import QSize

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.choices import View
from buyofu_studio.drawing.png import save_png
from buyofu_studio.drawing.stage.artists import artist
from buyofu_studio.drawing.stage.camera import Camera
from buyofu_studio.drawing.stage.framing import framing_of
from buyofu_studio.drawing.stage.scene import scene_of
from buyofu_studio.drawing.stage.shot import shot_of
from buyofu_studio.motion import Motion

_SIZE = QSize(1280, 960)


def export_still(motion: Motion, frame: int, view: View | None, target: Path) -> None:
    """A shorter take shows its last frame."""
    scene, camera = scene_of(motion, min(frame, len(motion) - 1), trails=True), Camera()
    camera.look_from(view or "corner", scene.heading)
    save_png(artist().draw(shot_of(scene, camera, framing_of(motion), _SIZE, theme.current())), target)
