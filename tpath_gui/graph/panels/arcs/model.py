"""A document's arcs as rows. Sorting changes only the view; the first column is the tie order."""

from functools import cached_property, partial
from operator import attrgetter

from PySide6.QtCore import QObject, Qt, Signal

from solver import InputError, Instance
from tpath_gui.controls.tables import ColumnModel, Index
from tpath_gui.graph.document import Document
from tpath_gui.graph.panels.arcs.columns import COLUMNS, NAMES

_ALWAYS_FITS = 4
"""A text of so many characters needs no tooltip."""


class ArcModel(ColumnModel[Instance]):
    """The rows of the table of arcs. `keys` has each row's arc.

    An edit moves no row, unless the rows are in the tie order. If it spoils another order, `unsorted` says
    so. `editing` is true while the document is taking a cell's entry, and `refused` says why it did not.
    """

    refused = Signal(str)
    unsorted = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent, list(COLUMNS.values()))
        self.keys: list[str] = []
        self.editing = False
        self.has_labels = False
        self._document = Document()
        self._instance = Instance()
        self._places: list[int] = []
        """For each row, its arc's place in the tie order."""
        self._sorted_by = COLUMNS["order"]
        self._descending = False

    @cached_property
    def row_of(self) -> dict[str, int]:
        """The row of each arc, by its key."""
        return {key: row for row, key in enumerate(self.keys)}

    def follow(self, document: Document) -> None:
        """Show this document's arcs as they are now."""
        if document is not self._document:
            self._document = document
            self._show(self._sorted_places(), reset=True)
        elif document.instance.arcs is not self._instance.arcs or self._names_changed():
            self._show(self._unmoved_places())

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by = COLUMNS[NAMES[column]]
        self._descending = order == Qt.SortOrder.DescendingOrder
        self._show(self._sorted_places())

    def value(self, index: Index) -> str | bool:
        return self.columns[index.column()].read(self._instance, self._places[index.row()])

    def cell_tip(self, index: Index) -> str:
        text = self.text(index)
        return text if len(text) > _ALWAYS_FITS else ""

    def enter(self, index: Index, entry: str | bool) -> bool:
        column = COLUMNS[NAMES[index.column()]]
        assert column.write is not None
        step = column.untick_step if entry is False else column.step
        # The rows of a large graph follow a moment late, so the arc is found by its key.
        instance = self._document.instance
        place = list(instance.arc).index(self.keys[index.row()])
        self.editing = True
        try:
            self._document.edit(step, column.write(instance, place, entry))
        except InputError as error:
            self.refused.emit(str(error))
            return False
        finally:
            self.editing = False
        return True

    def _names_changed(self) -> bool:
        old_vertices = self._instance.vertices
        new_vertices = self._document.instance.vertices
        if len(old_vertices) != len(new_vertices):
            return True
        pairs = zip(old_vertices, new_vertices, strict=True)
        return any(old is not new and old.label != new.label for old, new in pairs)

    def _sorted_places(self) -> list[int]:
        """The places of the document's arcs, in the order of the sorted column."""
        instance = self._document.instance
        places = range(len(instance.arcs))
        if self._sorted_by.rank is None:
            return sorted(places, reverse=self._descending)
        return sorted(places, key=partial(self._sorted_by.rank, instance), reverse=self._descending)

    def _unmoved_places(self) -> list[int]:
        """The places of the document's arcs, in the order that their rows have now. New arcs come last."""
        places = self._sorted_places()
        if self._sorted_by.rank is None or self._keys_at(places) == self.keys:
            return places
        keys = list(self._document.instance.arc)
        row_of = self.row_of
        unmoved = sorted(places, key=lambda place: row_of.get(keys[place], len(row_of)))
        if unmoved != places:
            self.unsorted.emit()
        return unmoved

    def _keys_at(self, places: list[int]) -> list[str]:
        keys = list(self._document.instance.arc)
        return [keys[place] for place in places]

    def _show(self, places: list[int], reset: bool = False) -> None:
        """Show the document's arcs in this order. A reset closes any open editor."""
        keys = self._keys_at(places)
        # An open editor must not end up on another arc, unless it is the one that is closing.
        if keys != self.keys and not self.editing:
            reset = True
        if reset:
            self.beginResetModel()
        self._instance = self._document.instance
        self._places = places
        self.keys = keys
        self.row_count = len(keys)
        self.has_labels = any(map(attrgetter("label"), self._instance.arcs))
        self.__dict__.pop("row_of", None)
        if reset:
            self.endResetModel()
        else:
            self.announce_all_cells()
