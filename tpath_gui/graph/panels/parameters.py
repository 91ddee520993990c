"""The Structure panel: the graph's parameters, each with its witness on the canvas."""

import re
from functools import partial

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

_MEANINGS = {
    "treewidth": (
        "Widest bag",
        "How far the graph is from a tree: the widest bag of a decomposition, less one.",
    ),
    "vertex_cover": ("Vertex cover", "The fewest vertices that touch every arc."),
    "feedback_vertex_set": ("Feedback vertex set", "The fewest vertices that meet every undirected cycle."),
    "tree_depth": (
        "Deepest branch",
        "The least height of a tree in which each arc joins a vertex to an ancestor.",
    ),
    "longest_path": ("Longest path", "The most arcs on a path."),
    "distinct_weights": ("One arc of each weight", "How many different weights the arcs have."),
    "path_costs": ("", "How many different costs the paths into the goal have."),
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
    def __init__(self) -> None:
        super().__init__()
        self.task: Computation[Structure] = Computation(self)
        self.task.changed.connect(self.invalidate)
        self._revision = 0
        self._thorough = self._editing = False
        self._earlier: Structure | None = None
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
        self.narrow = button("Narrow the Intervals", self._work_harder, "flat")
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
        instance = self.workspace.document.instance
        work = partial(measure, instance, thorough=self._thorough, progress=worker.report)
        small = len(instance.vertices) + len(instance.arcs) <= _QUICK_SIZE
        quick = partial(_measure_quickly, instance) if small else None
        self.task.want((self._revision, self._thorough), work, quick=quick, settle=self._editing)
        structure = self._structure
        for key, item in self.rows.items():
            if key in structure.parameters:
                item.setText(1, str(structure.parameters[key]))
            else:
                item.setText(1, structure.undefined.get(key, "…" if self.task.running else "not measured"))
            item.setToolTip(1, tooltip(item.text(1)))
        self._list_bounds(structure)
        self.status.show_tasks("Measuring…", self.task)
        settled = all(parameter.exact for parameter in structure.parameters.values())
        self.narrow.setVisible(not (settled or self._thorough) and self.status.isHidden())
        self._explain()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if hasattr(self, "workspace") and not event.spontaneous():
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
        """During a second, longer look, the first one's answers stand until they are replaced."""
        now, earlier = self.task.value or Structure({}, {}), self._earlier
        if earlier is None:
            return now
        return Structure(earlier.parameters | now.parameters, earlier.undefined, now.bounds or earlier.bounds)

    @property
    def _chosen(self) -> str | None:
        return next((key for key, item in self.rows.items() if item.isSelected()), None)

    def _follow(self, change: GraphChange) -> None:
        arcs = change.problem and (change.added_arcs or change.removed_arcs or change.altered_arcs)
        if arcs or change.added_vertices or change.removed_vertices or "goal" in change.settings:
            self._mark(None)
            self._start_over(editing=self.isVisible())
        elif change.problem:
            self._marked = None  # The canvas has dropped it.
        else:
            return
        self.invalidate()

    def _start_over(self, editing: bool) -> None:
        self.task.forget()
        self._revision += 1
        self._thorough, self._editing, self._earlier = False, editing, None

    def _work_harder(self) -> None:
        self._thorough, self._editing, self._earlier = True, False, self.task.value
        self.refresh()

    def _list_bounds(self, structure: Structure) -> None:
        parent = self.rows["path_costs"]
        with QSignalBlocker(self.table):
            if parent.childCount() != len(structure.bounds):
                parent.takeChildren()
                parent.addChildren([QTreeWidgetItem() for _ in structure.bounds])
                parent.setExpanded(True)
        for i, bound in enumerate(structure.bounds):
            if (item := parent.child(i)) is not None:
                for column, formula in enumerate((f"≤ {bound.formula}", bound.text)):
                    item.setData(column, Qt.ItemDataRole.AccessibleTextRole, formula)
                    self.table.setItemWidget(item, column, cell := _typeset(formula))
                    item.setSizeHint(column, cell.sizeHint() + _CELL_PADDING)

    def _choose(self) -> None:
        self._explain()
        if self._marked is not None:
            self.workspace.canvas.reveal(self._marked.vertices, self._marked.arcs)

    def _explain(self) -> None:
        key = self._chosen
        parameter = self._structure.parameters.get(key or "")
        if key is not None:
            words = _MEANINGS[key][1]
            if parameter is not None and not parameter.exact:
                words += " The value is proved to lie in this interval."
        elif self.table.selectedItems():
            words = _SYMBOLS
        else:
            words = "Select a row to see it on the canvas."
        self.explanation.setText(words)
        self._mark(parameter if parameter and (parameter.vertices or parameter.arcs) else None)

    def _mark(self, parameter: Parameter | None) -> None:
        if parameter == self._marked:
            return
        self._marked, canvas = parameter, self.workspace.canvas
        if parameter is not None and (key := self._chosen) is not None:
            name = _MEANINGS[key][0] + ("" if parameter.exact else " (best found)")
            canvas.set_highlight(parameter.vertices, parameter.arcs, name)
            self._highlight = canvas.marks.highlight
        elif canvas.marks.highlight == self._highlight:  # Another panel may have taken over.
            canvas.set_highlight()


def _typeset(formula: str) -> QLabel:
    """Powers are raised, and letters slant. A power within a power would be too small, so it is named."""
    formula = re.sub(r"\^\((2\^.*)\)(.*)", r"^k\2, k = \1", formula)
    markup = re.sub(
        r"\^(?:\((.*?)\)|([\w|]+))",
        lambda power: f"<sup><big>{(power[1] or power[2]).replace(' ', '')}</big></sup>",
        formula,
    )
    made = QLabel(re.sub(r"\b[kmpW]\b", r"<i>\g<0></i>", markup), textFormat=Qt.TextFormat.RichText)
    made.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    made.setIndent(3)
    made.setStyleSheet(f"font-size: {1.1 * made.font().pointSizeF():g}pt")
    return made


def _measure_quickly(instance: Instance) -> Structure:
    structure = measure(instance, work=_QUICK_WORK)
    if not all(parameter.exact for parameter in structure.parameters.values()):
        raise Cancelled
    return structure
