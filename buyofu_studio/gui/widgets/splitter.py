"""A splitter that starts at given sizes and remembers where the person leaves it."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from buyofu_studio.gui.preferences import Preferences


class Splitter(QSplitter):
    def __init__(self, name: str, orientation: Qt.Orientation, *parts: tuple[QWidget, int | None]) -> None:
        """Each part comes with its size in pixels; those with None share the rest."""
        super().__init__(orientation, childrenCollapsible=False, handleWidth=8)
        self._key, self._first_sizes = f"splitters/{name}", [size for _, size in parts]
        for place, (widget, size) in enumerate(parts):
            self.addWidget(widget)
            self.setStretchFactor(place, int(size is None))
        self.splitterMoved.connect(lambda: Preferences().setValue(self._key, self.saveState()))

    def showEvent(self, event: QShowEvent) -> None:
        # Only now is there a real size to share out.
        sizes, self._first_sizes = self._first_sizes, []
        if sizes and isinstance(state := Preferences().value(self._key), QByteArray):
            self.restoreState(state)
        elif sizes:
            rest = sum(self.sizes()) - sum(filter(None, sizes))
            self.setSizes([size or max(rest // sizes.count(None), 1) for size in sizes])
