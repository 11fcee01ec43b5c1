"""Starting OpenGL in small steps while the first take is being read.

Left to the first picture, loading the driver and compiling shaders would stop the window for 0.2 s.
"""

import os
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QSize, QTimer
from PySide6.QtGui import QOffscreenSurface

from buyofu_studio.drawing import theme
from buyofu_studio.drawing.stage.artists import artist, load_opengl
from buyofu_studio.drawing.stage.camera import Camera
from buyofu_studio.drawing.stage.framing import Framing
from buyofu_studio.drawing.stage.scene import Scene
from buyofu_studio.drawing.stage.shot import shot_of
from buyofu_studio.gui.session import Session
from buyofu_studio.gui.session.jobs import Job
from buyofu_studio.motion.figure.solids import TRUNK, ribbon

_BETWEEN_STEPS_MS = 10


def start_stage(session: Session) -> None:
    if os.environ.get("BUYOFU_NO_OPENGL") or artist.cache_info().currsize:
        return
    steps, timer = _steps(), QTimer(session, interval=_BETWEEN_STEPS_MS)

    def go_on() -> None:
        if not next(steps, False):
            timer.stop()

    timer.timeout.connect(go_on)
    # Opening a project cancels the job, which changes nothing here.
    session.quiet_jobs.submit(
        Job("", lambda _: load_opengl(), lambda _: timer.start(), discard=lambda _: timer.start())
    )


def _steps() -> Iterator[bool]:
    QOffscreenSurface().create()  # which loads the driver
    yield True
    artist()
    yield True
    # A driver finishes a shader only when it first draws with it: the floor's, a solid's, then a shadow's.
    solids = ribbon(np.eye(3), 0.1, TRUNK)
    shaded = solids.copy()
    solids["shade"], shaded["shade"] = 0, 1
    for shown in (solids[:0], solids, shaded):
        shot = shot_of(Scene(shown, np.zeros(3), 0), Camera(), Framing(), QSize(32, 32), theme.current())
        for is_moving in (True, False):
            artist().draw(replace(shot, is_moving=is_moving))
            yield True
