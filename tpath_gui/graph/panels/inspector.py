"""The selection's properties, for one item or many; with nothing selected, the graph's own."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from itertools import groupby, islice
from operator import attrgetter
from typing import TypeVar

from PySide6.QtCore import Qt, SignalInstance
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QCheckBox, QFormLayout, QPlainTextEdit, QScrollArea, QVBoxLayout, QWidget

from solver import InputError, Instance
from solver.model.numbers import format_number, parse_typed
from tpath_gui.controls.widgets import ElidedLabel, Field, row, set_role
from tpath_gui.graph.document import Document, Selection, edits, marking
from tpath_gui.graph.document.document import Edited
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.workspace import Workspace
from tpath_gui.text import counted, tooltip

Value = TypeVar("Value")
_arc_properties = attrgetter("weight", "label", "edit_cost", *edits.MARKS)
# Name, id and the check boxes: the rows of the vertex form that make no sense for several vertices.
_SINGLE_VERTEX_ROWS = (1, 2, 3)
_FARTHEST_POSITION = 10_000_000


class Inspector(Panel):
    """The Selection panel: a form each for the graph, the selected vertices and the selected arcs."""

    def __init__(self) -> None:
        super().__init__()
        self._fields: list[Field] = []
        self._graph = self._graph_form()
        self._vertices = self._vertex_form()
        self._arcs = self._arc_form()
        content = QWidget()
        column = QVBoxLayout(content)
        column.setContentsMargins(4, 2, 4, 8)
        column.setSpacing(14)
        column.addWidget(self._graph, 1)
        column.addWidget(self._arcs)
        column.addWidget(self._vertices)
        column.addStretch()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setWidget(content)
        self.setLayout(row(scroll))

    @property
    def _document(self) -> Document:
        return self.workspace.document

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.document.changed, workspace.document.selection_changed]

    def leave(self) -> None:
        for field in self._fields:
            field.commit()

    def refresh(self) -> None:
        instance = self._document.instance
        selection = self._document.selection
        self._graph.setVisible(not selection)
        self._vertices.setVisible(bool(selection.vertices))
        self._arcs.setVisible(bool(selection.arcs))
        if not selection:
            self._show_graph(instance)
        if selection.vertices:
            self._show_vertices(instance, selection.vertices)
        if selection.arcs:
            self._show_arcs(instance, selection.arcs)

    def _graph_form(self) -> QWidget:
        self.title = self._field("Title", "Set Title", _with_title, "quiet")
        self.title.setPlaceholderText("Add a title")
        self.title.setObjectName("title")
        self.notes = _Notes(lambda: self._document)
        self.counts = ElidedLabel(role="muted")
        self.counts.setContentsMargins(7, 0, 0, 0)
        form = QWidget()
        column = QVBoxLayout(form)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        for widget in (self.title, self.notes, self.counts):
            column.addWidget(widget)
        return form

    def _vertex_form(self) -> QWidget:
        self._vertex_heading = ElidedLabel(role="heading")
        self.name = self._field("Name", "Rename", _with_name)
        self.id = self._field("Id", "Change Id", _with_id)
        self.id.setToolTip(tooltip("What files and commands call the vertex"))
        self.roles = {
            role: self._check_box(role, tip, partial(self._toggle_role, role))
            for role, tip in (("start", "Where the agent begins"), ("goal", "Where it earns the reward"))
        }
        self.critical = self._check_box(
            "critical", "The agent must come here", partial(self._toggle_mark, "critical")
        )
        self.place = [self._field(axis, "Move", partial(_moved, axis)) for axis in ("x", "y")]
        form, self._vertex_rows = _form(self._vertex_heading)
        self._vertex_rows.addRow("Name", self.name)
        self._vertex_rows.addRow("Id", self.id)
        self._vertex_rows.addRow(" ", row(*self.roles.values(), self.critical, None))
        self._vertex_rows.addRow("Position", row(*self.place))
        return form

    def _arc_form(self) -> QWidget:
        def on_arcs(change: Callable[[Instance, Iterable[str], str], Instance]) -> Callable[..., Instance]:
            return lambda instance, selection, text: change(instance, selection.arcs, text)

        self._arc_heading = ElidedLabel(role="heading")
        self.weight = self._field("Weight", "Set Weight", on_arcs(edits.set_weight))
        self.label = self._field("Label", "Set Label", on_arcs(edits.set_label))
        self.edit_cost = self._field("Edit cost", "Set Edit Cost", on_arcs(edits.set_edit_cost))
        self.edit_cost.setToolTip(tooltip("What deleting or adding the arc counts for in a plan"))
        self.marks = {
            mark: self._check_box(mark, tip, partial(self._toggle_mark, mark))
            for mark, tip in edits.MARKS.items()
        }
        form, rows = _form(self._arc_heading)
        rows.addRow("Weight", self.weight)
        rows.addRow("Label", self.label)
        rows.addRow("Edit cost", self.edit_cost)
        rows.addRow(row(*self.marks.values(), margins=(0, 4, 0, 0)))
        return form

    def _show_graph(self, instance: Instance) -> None:
        self.title.show_value(instance.title)
        self.title.setToolTip(tooltip(instance.title))
        self.notes.show_value(instance.notes)
        vertices = counted(len(instance.vertices), "vertex", "vertices")
        self.counts.setText(f"{vertices}, {counted(len(instance.arcs), 'arc')}")

    def _show_vertices(self, instance: Instance, ids: frozenset[str]) -> None:
        single = len(ids) == 1
        if single:
            self._vertex_heading.setText("Vertex")
        else:
            self._vertex_heading.setText(counted(len(ids), "vertex", "vertices"))
        for place in _SINGLE_VERTEX_ROWS:
            self._vertex_rows.setRowVisible(place, single)
        if single:
            vertex = instance.vertex[min(ids)]
            self.name.show_value(vertex.name)
            self.id.show_value(vertex.id)
            for role, box in self.roles.items():
                box.setChecked(getattr(instance, role) == vertex.id)
            self.critical.setVisible(not self._document.selection.arcs)
            self.critical.setChecked(marking.has_mark(self._document, "critical"))
        for axis, field in zip("xy", self.place, strict=True):
            # Two that differ are enough, however many are selected.
            runs = groupby(getattr(instance.vertex[v], axis) or 0.0 for v in ids)
            _show_shared(field, {value for value, _ in islice(runs, 2)}, lambda value: f"{value:.10g}")

    def _show_arcs(self, instance: Instance, keys: frozenset[str]) -> None:
        # Even many arcs have few combinations of properties, and `map` keeps a large selection quick.
        combinations = set(map(_arc_properties, map(instance.arc.__getitem__, keys)))
        weights, labels, costs, *marks = map(set, zip(*combinations, strict=True))
        if len(keys) == 1:
            self._arc_heading.setText(f"Arc {instance.arc_name(*keys)}")
        else:
            self._arc_heading.setText(counted(len(keys), "arc"))
        _show_shared(self.weight, weights, format_number)
        _show_shared(self.label, {text or "" for text in labels}, str)
        _show_shared(self.edit_cost, costs, str)
        for box, states in zip(self.marks.values(), marks, strict=True):
            box.setCheckState(_check_state(states))

    def _field(
        self, name: str, step: str, change: Callable[[Instance, Selection, str], Edited], role: str = ""
    ) -> Field:
        """A field whose text is given to `change`, as an undo step that is called `step`."""
        field = Field(name, role=role)

        def enter(text: str) -> None:
            try:
                self._document.edit_by(step, change, self._document.selection, text)
            except InputError as error:
                field.refuse(str(error))

        field.entered.connect(enter)
        field.left.connect(lambda: self.workspace.canvas.setFocus())
        self._fields.append(field)
        return field

    def _check_box(self, name: str, tip: str, toggle: Callable[[], object]) -> QCheckBox:
        box = QCheckBox(name.capitalize())
        box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        box.setToolTip(tooltip(tip))
        box.clicked.connect(lambda: toggle())
        # A click that changes nothing must not leave a tick.
        box.clicked.connect(self.invalidate)
        return box

    def _toggle_role(self, role: str) -> None:
        marking.toggle_role(self._document, role)

    def _toggle_mark(self, mark: edits.Mark) -> None:
        self.workspace.toggle_mark(mark)


def _with_title(instance: Instance, _: Selection, text: str) -> Instance:
    return replace(instance, title=text.strip())


def _with_name(instance: Instance, selection: Selection, text: str) -> Instance:
    return edits.rename(instance, min(selection.vertices), text)


def _with_id(instance: Instance, selection: Selection, text: str) -> tuple[Instance, Selection]:
    """The graph with a new id for the selected vertex, and the selection that follows it."""
    new_id = text.strip()
    changed = edits.change_id(instance, min(selection.vertices), new_id)
    return changed, replace(selection, vertices=frozenset([new_id]))


def _moved(axis: str, instance: Instance, selection: Selection, text: str) -> Instance:
    """The graph with one coordinate, "x" or "y", of every selected vertex set to the typed number."""
    value = float(parse_typed(text))
    if abs(value) > _FARTHEST_POSITION:
        raise InputError(f"a position must be within ±{_FARTHEST_POSITION:,}")
    old = edits.positions(instance, selection.vertices)
    if axis == "x":
        return edits.place(instance, {v: (value, y) for v, (_, y) in old.items()})
    return edits.place(instance, {v: (x, value) for v, (x, _) in old.items()})


class _Notes(QPlainTextEdit):
    """The editor of the graph's notes. A run of typing is one step on the document's undo stack."""

    def __init__(self, document: Callable[[], Document]) -> None:
        super().__init__()
        self._document = document
        self._value = ""
        set_role(self, "quiet")
        self.setAccessibleName("Notes")
        self.setPlaceholderText("Add notes, or select a vertex or an arc to see its properties.")
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.setMinimumHeight(48)
        self.document().setDocumentMargin(2)
        self.textChanged.connect(self._store)

    def show_value(self, text: str) -> None:
        if text != self._value:
            self._value = text
            self.blockSignals(True)
            self.setPlainText(text)
            self.blockSignals(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Undo):
            self._document().undo_stack.undo()
        elif event.matches(QKeySequence.StandardKey.Redo):
            self._document().undo_stack.redo()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._document().end_gesture()
        super().focusOutEvent(event)

    def _store(self) -> None:
        self._value = self.toPlainText()
        document = self._document()
        document.edit("Edit Notes", replace(document.instance, notes=self._value), merge="notes")


def _form(heading: QWidget) -> tuple[QWidget, QFormLayout]:
    form = QWidget()
    rows = QFormLayout(form)
    rows.setContentsMargins(8, 4, 8, 0)
    rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    rows.addRow(heading)
    return form, rows


def _show_shared(field: Field, values: set[Value], words: Callable[[Value], str]) -> None:
    """Show the value that all the selected items share, or say that theirs are mixed."""
    if len(values) > 1:
        field.setPlaceholderText("mixed")
        field.show_value("")
    else:
        (value,) = values
        field.setPlaceholderText("")
        field.show_value(words(value))


def _check_state(states: set[bool]) -> Qt.CheckState:
    if len(states) > 1:
        return Qt.CheckState.PartiallyChecked
    if True in states:
        return Qt.CheckState.Checked
    return Qt.CheckState.Unchecked
