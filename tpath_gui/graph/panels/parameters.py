"""The Structure panel: the graph's parameters, each with its witness on the canvas."""

import re
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QLabel, QTreeWidget, QTreeWidgetItem, QVBoxLayout

from solver import Instance
from solver.errors import Cancelled
from solver.parameters.measuring import measure
from solver.parameters.structure import LABELS, Parameter, Structure
from solver.runtime import worker
from tpath_gui.background.computation import Computation
from tpath_gui.controls.widgets import button, label, row
from tpath_gui.graph.document import GraphChange
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.panels.task_status import TaskStatus
from tpath_gui.graph.workspace import Workspace
from tpath_gui.text import tooltip


class _Meaning(NamedTuple):
    """The words for a parameter: the legend of its witness on the canvas, and its definition."""

    witness: str
    definition: str


_MEANINGS = {
    "treewidth": _Meaning(
        "Widest bag", "How far the graph is from a tree: the widest bag of a decomposition, less one."
    ),
    "vertex_cover": _Meaning("Vertex cover", "The fewest vertices that touch every arc."),
    "feedback_vertex_set": _Meaning(
        "Feedback vertex set", "The fewest vertices that meet every undirected cycle."
    ),
    "tree_depth": _Meaning(
        "Deepest branch", "The least height of a tree in which each arc joins a vertex to an ancestor."
    ),
    "longest_path": _Meaning("Longest path", "The most arcs on a path."),
    "distinct_weights": _Meaning("One arc of each weight", "How many different weights the arcs have."),
    "path_costs": _Meaning("", "How many different costs the paths into the goal have."),
}
_SYMBOLS = (
    "The paper's bound on |L|: m counts the arcs, p is the longest path, W the weights made whole, and vc, "
    "td and fvs are the parameters above."
)
_CELL_PADDING = QSize(10, 8)
# Together these keep the try on the window's own thread to a few milliseconds.
_QUICK_SIZE = 80
_QUICK_WORK = 3000


class ParametersPanel(Panel):
    """A table of the graph's parameters, measured in the background while the panel is on show.

    A parameter that is too hard to find exactly is an interval, which a thorough measurement may narrow.
    """

    def __init__(self) -> None:
        super().__init__()
        self.task: Computation[Structure] = Computation(self)
        self.task.changed.connect(self.invalidate)
        self._revision = 0
        """Counts the changes that call for a new measurement."""
        self._thorough = False
        self._user_is_editing = False
        self._first_measurement: Structure | None = None
        self._marked: Parameter | None = None
        self._highlight: object = None

        self.table = QTreeWidget(columnCount=2)
        self.table.setHeaderHidden(True)
        self.table.setRootIsDecorated(False)
        self.table.setIndentation(12)
        self.table.setAccessibleName("Graph parameters")
        self.table.setToolTip(tooltip("Auxiliary arcs count too."))
        self.table.setExpandsOnDoubleClick(False)
        self.table.setAllColumnsShowFocus(True)
        self.table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.table.installEventFilter(self)
        self.rows = {key: QTreeWidgetItem(self.table, [name]) for key, name in LABELS.items()}
        self.table.itemSelectionChanged.connect(self._choose)
        self.explanation = label(role="muted")
        self.status = TaskStatus()
        self.narrow = button("Narrow the Intervals", self._measure_thoroughly, "flat")
        self.narrow.setToolTip(tooltip("Work ten times as long."))

        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 2, 10, 8)
        layout.setSpacing(4)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.explanation)
        layout.addWidget(self.status)
        layout.addLayout(row(None, self.narrow))

    def watched(self, workspace: Workspace) -> tuple[()]:
        return ()

    def set_workspace(self, workspace: Workspace) -> None:
        super().set_workspace(workspace)
        workspace.document.changed.connect(self._follow)

    def leave(self) -> None:
        self.workspace.document.changed.disconnect(self._follow)
        self._mark(None)
        self._start_over(editing=False)

    def refresh(self) -> None:
        self._measure()
        structure = self._structure
        for key, item in self.rows.items():
            item.setText(1, self._value_text(structure, key))
            item.setToolTip(1, tooltip(item.text(1)))
        self._list_bounds(structure)
        self.status.show_tasks("Measuring…", self.task)
        can_narrow = not self._thorough and not _all_exact(structure)
        self.narrow.setVisible(can_narrow and self.status.isHidden())
        self._explain()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if self.has_workspace and not event.spontaneous():
            self._mark(None)
            if self.task.running:
                self.task.forget()
            self.invalidate()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape and self.table.selectedItems():
            if event.type() == QEvent.Type.KeyPress:
                self.table.clearSelection()
            event.accept()
            return True
        return super().eventFilter(watched, event)

    @property
    def _structure(self) -> Structure:
        """What is known so far. During a thorough measurement, the first one fills the gaps."""
        latest = self.task.value or Structure({}, {})
        first = self._first_measurement
        if first is None:
            return latest
        return Structure(first.parameters | latest.parameters, first.undefined, latest.bounds or first.bounds)

    @property
    def _chosen(self) -> str | None:
        """The key of the parameter whose row is selected."""
        return next((key for key, item in self.rows.items() if item.isSelected()), None)

    def _value_text(self, structure: Structure, key: str) -> str:
        if key in structure.parameters:
            return str(structure.parameters[key])
        if key in structure.undefined:
            return structure.undefined[key]
        if self.task.running:
            return "…"
        return "not measured"

    def _measure(self) -> None:
        instance = self.workspace.document.instance
        work = partial(measure, instance, thorough=self._thorough, progress=worker.report)
        quick = None
        if len(instance.vertices) + len(instance.arcs) <= _QUICK_SIZE:
            quick = partial(_measure_quickly, instance)
        self.task.want((self._revision, self._thorough), work, quick=quick, settle=self._user_is_editing)

    def _follow(self, change: GraphChange) -> None:
        if _may_change_parameters(change):
            self._mark(None)
            self._start_over(editing=self.isVisible())
            self.invalidate()
        elif change.problem:
            self._marked = None  # The canvas has dropped it.
            self.invalidate()

    def _start_over(self, editing: bool) -> None:
        self.task.forget()
        self._revision += 1
        self._thorough = False
        self._user_is_editing = editing
        self._first_measurement = None

    def _measure_thoroughly(self) -> None:
        self._thorough = True
        self._user_is_editing = False
        self._first_measurement = self.task.value
        self.refresh()

    def _list_bounds(self, structure: Structure) -> None:
        """Show the paper's bounds on the number of path costs, as rows under that number."""
        parent = self.rows["path_costs"]
        with QSignalBlocker(self.table):
            if parent.childCount() != len(structure.bounds):
                parent.takeChildren()
                parent.addChildren([QTreeWidgetItem() for _ in structure.bounds])
                parent.setExpanded(True)
        for place, bound in enumerate(structure.bounds):
            item = parent.child(place)
            if item is not None:
                self._show_formula(item, 0, f"≤ {bound.formula}")
                self._show_formula(item, 1, bound.text)

    def _show_formula(self, item: QTreeWidgetItem, column: int, formula: str) -> None:
        cell = _typeset(formula)
        item.setData(column, Qt.ItemDataRole.AccessibleTextRole, formula)
        self.table.setItemWidget(item, column, cell)
        item.setSizeHint(column, cell.sizeHint() + _CELL_PADDING)

    def _choose(self) -> None:
        self._explain()
        if self._marked is not None:
            self.workspace.canvas.reveal(self._marked.vertices, self._marked.arcs)

    def _explain(self) -> None:
        """Define the selected row under the table, and mark its witness on the canvas."""
        key = self._chosen
        parameter = None
        if key is not None:
            parameter = self._structure.parameters.get(key)
            words = _MEANINGS[key].definition
            if parameter is not None and not parameter.exact:
                words += " The value is proved to lie in this interval."
        elif self.table.selectedItems():
            words = _SYMBOLS
        else:
            words = "Select a row to see it on the canvas."
        self.explanation.setText(words)
        if parameter is not None and (parameter.vertices or parameter.arcs):
            self._mark(parameter)
        else:
            self._mark(None)

    def _mark(self, parameter: Parameter | None) -> None:
        if parameter == self._marked:
            return
        self._marked = parameter
        canvas = self.workspace.canvas
        key = self._chosen
        if parameter is not None and key is not None:
            name = _MEANINGS[key].witness
            if not parameter.exact:
                name += " (best found)"
            canvas.set_highlight(parameter.vertices, parameter.arcs, name)
            self._highlight = canvas.marks.highlight
        elif canvas.marks.highlight == self._highlight:  # Another panel may have taken over.
            canvas.set_highlight()


def _may_change_parameters(change: GraphChange) -> bool:
    if change.added_vertices or change.removed_vertices or "goal" in change.settings:
        return True
    return change.problem and bool(change.added_arcs or change.removed_arcs or change.altered_arcs)


def _typeset(formula: str) -> QLabel:
    """A label that shows a formula with raised powers and slanted letters."""
    # A power within a power would be too small, so it is named k.
    markup = re.sub(r"\^\((2\^.*)\)(.*)", r"^k\2, k = \1", formula)
    markup = re.sub(r"\^(?:\((.*?)\)|([\w|]+))", _superscript, markup)
    markup = re.sub(r"\b[kmpW]\b", r"<i>\g<0></i>", markup)
    made = QLabel(markup, textFormat=Qt.TextFormat.RichText)
    made.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    made.setIndent(3)
    made.setStyleSheet(f"font-size: {1.1 * made.font().pointSizeF():g}pt")
    return made


def _superscript(power: re.Match[str]) -> str:
    bracketed, bare = power.groups()
    exponent = (bracketed or bare).replace(" ", "")
    return f"<sup><big>{exponent}</big></sup>"


def _all_exact(structure: Structure) -> bool:
    return all(parameter.exact for parameter in structure.parameters.values())


def _measure_quickly(instance: Instance) -> Structure:
    """The exact parameters, if a little work finds them. Otherwise this raises Cancelled."""
    structure = measure(instance, work=_QUICK_WORK)
    if not _all_exact(structure):
        raise Cancelled
    return structure
