"""A splitter that starts at given sizes and remembers where the person leaves it."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from buyofu_studio.gui.preferences import Preferences


class Splitter(QSplitter):
    def __init__(self, name: str, orientation: Qt.Orientation, *parts: tuple[QWidget, int | None]) -> None:
        """Each part comes with its size in pixels; those with None share the rest."""
        super().__init__(orientation, childrenCollapsible=False, handleWidth=8)
        self._name, self._arrangement = name, ""
        self._first_sizes, self._is_placed = [size for _, size in parts], False
        for place, (widget, size) in enumerate(parts):
            self.addWidget(widget)
            self.setStretchFactor(place, int(size is None))
        self.splitterMoved.connect(lambda: Preferences().setValue(self._key, self.saveState()))

    def arrange(
        self, arrangement: str, *sizes: int | None, orientation: Qt.Orientation | None = None
    ) -> None:
        """Change to other first sizes. Each arrangement is remembered by itself; the usual one is ""."""
        if arrangement != self._arrangement:
            self._arrangement, self._first_sizes, self._is_placed = arrangement, list(sizes), False
            self.setOrientation(orientation or self.orientation())
            if self.isVisible():
                self._place()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._is_placed:  # only now is there a real size to share out
            self._place()

    @property
    def _key(self) -> str:
        return "_".join(filter(None, (f"splitters/{self._name}", self._arrangement)))

    def _place(self) -> None:
        sizes, self._is_placed = self._first_sizes, True
        if isinstance(state := Preferences().value(self._key), QByteArray):
            self.restoreState(state)
        else:
            rest = sum(self.sizes()) - sum(filter(None, sizes))
            self.setSizes([size or max(rest // sizes.count(None), 1) for size in sizes])
