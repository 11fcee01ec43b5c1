"""The peer for the window's benchmarks: a plain pyqtgraph window with one mesh and one curve."""

import sys

import numpy as np
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

# isort: split
import pyqtgraph
from pyqtgraph import opengl


class PlainWindow(QWidget):
    def __init__(self, size=(1400, 880), triangles=4000, samples=1000):
        super().__init__()
        side = round((triangles / 2) ** 0.5)
        ball = opengl.MeshData.sphere(side, side, radius=2.5)
        self._vertices, self._faces = ball.vertexes(), ball.faces()
        self._mesh, view, plot = (
            opengl.GLMeshItem(meshdata=ball, shader="shaded"),
            opengl.GLViewWidget(),
            pyqtgraph.PlotWidget(),
        )
        view.addItem(self._mesh)
        view.addItem(opengl.GLGridItem())
        plot.plot(np.sin(np.arange(samples) / 9))
        self._playhead = plot.addLine(x=0)
        layout = QVBoxLayout(self)
        layout.addWidget(view, 5)
        layout.addWidget(plot, 2)
        self.resize(*size)

    def show_frame(self, frame):
        self._mesh.setMeshData(vertexes=self._vertices * (1 + 0.1 * np.sin(frame)), faces=self._faces)
        self._playhead.setValue(frame)


if __name__ == "__main__":
    application = QApplication(sys.argv)
    window = PlainWindow()
    window.show()
    application.processEvents()
    print("shown", flush=True)
