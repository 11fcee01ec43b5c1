"""A splitter that starts at given sizes and remembers where the person leaves it."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from buyofu_studio.gui.preferences import Preferences


class Splitter(QSplitter):
    def __init__(self, name: str, orientation: Qt.Orientation, *parts: tuple[QWidget, int | None]) -> None:
        """Each part comes with its size in pixels; those with None share the rest."""
        super().__init__(orientation, childrenCollapsible=False, handleWidth=8)
        self._name, self._usual_orientation = name, orientation
        self._first_sizes, self._is_placed = [size for _, size in parts], False
        for place, (widget, size) in enumerate(parts):
            self.addWidget(widget)
            self.setStretchFactor(place, int(size is None))
        self.splitterMoved.connect(lambda: Preferences().setValue(self._key, self.saveState()))

    def turn(self, orientation: Qt.Orientation) -> None:
        """Each way round is remembered by itself."""
        if orientation != self.orientation():
            self.setOrientation(orientation)
            self._is_placed = False
            if self.isVisible():
                self._place()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._is_placed:  # only now is there a real size to share out
            self._place()

    @property
    def _key(self) -> str:
        return f"splitters/{self._name}{'' if self.orientation() == self._usual_orientation else '_turned'}"

    def _place(self) -> None:
        sizes, self._is_placed = self._first_sizes, True
        if isinstance(state := Preferences().value(self._key), QByteArray):
            self.restoreState(state)
        else:
            rest = sum(self.sizes()) - sum(filter(None, sizes))
            self.setSizes([size or max(rest // sizes.count(None), 1) for size in sizes])
