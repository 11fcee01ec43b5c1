"""Drawing solids, their shadow and the floor with OpenGL 3.3."""

import ctypes

import numpy as np
from OpenGL import GL
from OpenGL.GL import shaders
from PySide6.QtGui import QColor

from buyofu_studio.assets import resource
from buyofu_studio.drawing.stage.camera import Lens
from buyofu_studio.drawing.stage.shot import FLOOR_LEVEL
from buyofu_studio.motion.figure.solids import SOLID, Solids, capsule_mesh
from buyofu_studio.numerics.arrays import Floats, unit

_UPSIDE_DOWN = np.array(
    [[1], [-1], [1], [1]]
)  # an image's rows run from the top, and OpenGL's from the bottom
_FINE_FROM, _PLAIN_FROM = 9, 2.5  # radii in pixels


class Renderer:
    """Made, and used, only while its context is current."""

    def __init__(self) -> None:
        self._solid, self._floor = _Program("solid"), _Program("floor")
        self._fine, self._plain, self._coarse = _Mesh(20, rings=5), _Mesh(10, rings=3), _Mesh(5, rings=1)
        GL.glFrontFace(GL.GL_CW)
        self._no_vertices = GL.glGenVertexArrays(1)

    def clear(self, area: tuple[int, int, int, int], colour: str) -> None:
        """Start a picture in `area`: x, y from the upper left, width and height."""
        GL.glViewport(*area)
        GL.glScissor(*area)
        GL.glEnable(GL.GL_SCISSOR_TEST)
        red, green, blue = _rgb(colour)
        GL.glClearColor(red, green, blue, 1)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        GL.glDisable(GL.GL_SCISSOR_TEST)

    def draw_floor(
        self, lens: Lens, solids: Solids, centre: Floats, radius: float, colour: str, sky: str, detail: float
    ) -> None:
        GL.glDisable(GL.GL_DEPTH_TEST)
        GL.glDisable(GL.GL_CULL_FACE)
        middle = np.array([centre[0], FLOOR_LEVEL, centre[2]])
        self._floor.use(lens, centre=middle, radius=radius, colour=_rgb(colour), sky=_rgb(sky))
        GL.glBindVertexArray(self._no_vertices)
        GL.glDrawArrays(GL.GL_TRIANGLE_STRIP, 0, 4)
        # Taking the darker of floor and shadow means that overlapping limbs do not darken it twice.
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendEquation(GL.GL_MIN)
        GL.glEnable(GL.GL_CULL_FACE)
        self._solid.use(lens, is_shadow=1.0, floor_level=FLOOR_LEVEL, shadow=0.68 * _rgb(colour))
        self._draw_by_size(lens, solids[solids["shade"] > 0], detail / 2)
        GL.glBlendEquation(GL.GL_FUNC_ADD)
        GL.glDisable(GL.GL_BLEND)

    def draw_solids(self, lens: Lens, solids: Solids, detail: float) -> None:
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glEnable(GL.GL_CULL_FACE)
        light = unit(np.array([-0.45, 0.65, 0.65]) @ lens.axes)
        self._solid.use(lens, is_shadow=0.0, eye=lens.eye, light=light)
        self._draw_by_size(lens, solids, detail)

    def _draw_by_size(self, lens: Lens, solids: Solids, detail: float) -> None:
        """`detail` is the picture's height in pixels, or less to save triangles."""
        pixels = solids["start_radius"] * solids["breadth"] * (detail / 2 / lens.radius)
        self._fine.draw(solids[pixels >= _FINE_FROM])
        self._plain.draw(solids[(pixels < _FINE_FROM) & (pixels >= _PLAIN_FROM)])
        self._coarse.draw(solids[pixels < _PLAIN_FROM])


class _Program:
    def __init__(self, name: str) -> None:
        stages = ((GL.GL_VERTEX_SHADER, "vert"), (GL.GL_FRAGMENT_SHADER, "frag"))
        compiled = [
            shaders.compileShader(resource("shaders", f"{name}.{suffix}").read_text("utf-8"), kind)
            for kind, suffix in stages
        ]
        self._id = shaders.compileProgram(*compiled, validate=False)

    def use(self, lens: Lens, **uniforms: Floats | float) -> None:
        GL.glUseProgram(self._id)
        GL.glUniformMatrix4fv(
            GL.glGetUniformLocation(self._id, "to_clip"),
            1,
            True,
            (_UPSIDE_DOWN * lens.matrix).astype(np.float32),
        )
        for name, value in uniforms.items():
            location = GL.glGetUniformLocation(self._id, name)
            if isinstance(value, np.ndarray):
                GL.glUniform3f(location, *value.tolist())
            else:
                GL.glUniform1f(location, value)


class _Mesh:
    """A capsule that is drawn once for each solid, in one call."""

    def __init__(self, around: int, rings: int) -> None:
        vertices, corners = capsule_mesh(around, rings)
        self._corner_count = len(corners)
        self._array = GL.glGenVertexArrays(1)
        vertex_buffer, corner_buffer, self._solid_buffer = GL.glGenBuffers(3)
        GL.glBindVertexArray(self._array)
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, corner_buffer)
        GL.glBufferData(GL.GL_ELEMENT_ARRAY_BUFFER, corners, GL.GL_STATIC_DRAW)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, vertex_buffer)
        GL.glBufferData(GL.GL_ARRAY_BUFFER, vertices, GL.GL_STATIC_DRAW)
        GL.glEnableVertexAttribArray(0)
        GL.glVertexAttribPointer(0, 4, GL.GL_FLOAT, False, 0, None)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._solid_buffer)
        for number in range(SOLID.itemsize // 16):
            GL.glEnableVertexAttribArray(number + 1)
            GL.glVertexAttribPointer(
                number + 1, 4, GL.GL_FLOAT, False, SOLID.itemsize, ctypes.c_void_p(16 * number)
            )
            GL.glVertexAttribDivisor(number + 1, 1)

    def draw(self, solids: Solids) -> None:
        if len(solids):
            GL.glBindVertexArray(self._array)
            GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._solid_buffer)
            GL.glBufferData(GL.GL_ARRAY_BUFFER, solids.view(np.float32), GL.GL_STREAM_DRAW)
            GL.glDrawElementsInstanced(
                GL.GL_TRIANGLES, self._corner_count, GL.GL_UNSIGNED_SHORT, None, len(solids)
            )


def _rgb(colour: str) -> Floats:
    parsed = QColor(colour)
    return np.array([parsed.redF(), parsed.greenF(), parsed.blueF()])
