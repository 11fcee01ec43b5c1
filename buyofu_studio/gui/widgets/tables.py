"""A read-only table over a sequence, described by its columns."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QItemSelection, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QTableView, QWidget

from buyofu_studio.drawing import theme
from buyofu_studio.gui.widgets import appearance
from buyofu_studio.gui.widgets.controls import plain_tip

Row = TypeVar("Row")
Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole


@dataclass(frozen=True)
class Column(Generic[Row]):
    title: str
    text: Callable[[Row], str]
    widest: str | None = None  # a sample that sets the width; the column without one takes the rest
    colour: Callable[[Row], str | None] | None = None  # of a swatch before the text


class _Model(QAbstractTableModel, Generic[Row]):
    def __init__(self, columns: Sequence[Column[Row]], tip: Callable[[Row], str]) -> None:
        super().__init__()
        self._columns, self._tip = columns, tip
        self.rows: Sequence[Row] = ()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self._columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> object:
        is_title = orientation == Qt.Orientation.Horizontal and role == _Role.DisplayRole
        return self._columns[section].title if is_title else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        if role == _Role.DisplayRole:
            return self._columns[index.column()].text(self.rows[index.row()])
        if role == _Role.DecorationRole and (colour_of := self._columns[index.column()].colour):
            colour = colour_of(self.rows[index.row()])
            return appearance.swatch(colour) if colour else None
        return plain_tip(self._tip(self.rows[index.row()])) if role == _Role.ToolTipRole else None


class Table(QTableView, Generic[Row]):
    """Draws only the rows in view, so ten thousand cost no more than ten."""

    picked = Signal()  # the person, not the program, changed the selection

    def __init__(
        self, name: str, columns: Sequence[Column[Row]], tip: Callable[[Row], str], when_empty: str = ""
    ) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(name)
        self.when_empty = when_empty
        self._is_refreshing = False
        self._model = _Model(columns, tip)
        self.setModel(self._model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setSectionsClickable(False)
        for number, column in enumerate(columns):
            if column.widest is None:
                header.setSectionResizeMode(number, QHeaderView.ResizeMode.Stretch)
            else:
                header.resizeSection(
                    number, 18 + max(map(self.fontMetrics().horizontalAdvance, (column.widest, column.title)))
                )
        self.selectionModel().selectionChanged.connect(self._report_pick)

    @property
    def rows(self) -> Sequence[Row]:
        return self._model.rows

    @property
    def selected(self) -> list[Row]:
        ranges = self.selectionModel().selection()
        numbers = (
            n for part in map(ranges.at, range(ranges.count())) for n in range(part.top(), part.bottom() + 1)
        )
        return [self.rows[number] for number in dict.fromkeys(numbers)]

    def set_menu(self, menu: QMenu) -> None:
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda point: menu.popup(self.viewport().mapToGlobal(point)))

    def show_rows(self, rows: Sequence[Row]) -> None:
        if len(rows) == len(self.rows):
            self._model.rows = rows
            self.viewport().update()
        else:
            self._model.beginResetModel()
            self._model.rows = rows
            self._model.endResetModel()

    def show_selection(self, numbers: Iterable[int]) -> None:
        if self._is_refreshing:
            return
        model, selection = self._model, QItemSelection()
        wanted = sorted(number for number in numbers if number < len(self.rows))
        for _, run in groupby(enumerate(wanted), key=lambda pair: pair[1] - pair[0]):
            run_numbers = [number for _, number in run]
            selection.select(
                model.index(run_numbers[0], 0), model.index(run_numbers[-1], model.columnCount() - 1)
            )
        flag = self.selectionModel().SelectionFlag
        self._is_refreshing = True
        self.selectionModel().select(selection, flag.ClearAndSelect)
        if wanted:
            self.selectionModel().setCurrentIndex(model.index(wanted[0], 0), flag.NoUpdate)
        self._is_refreshing = False

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows:
            paint_when_empty(self.viewport(), self.when_empty)

    def _report_pick(self) -> None:
        if not self._is_refreshing:
            self._is_refreshing = True
            self.picked.emit()
            self._is_refreshing = False


def paint_when_empty(widget: QWidget, advice: str) -> None:
    """An empty view says what to do next."""
    with QPainter(widget) as painter:
        painter.setPen(QColor(theme.current().faint))
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(widget.rect().adjusted(16, 0, -16, 0), flags, advice)
