"""The strip above the canvas that says what an import assumed, and mends a graph in one step."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from solver import Instance
from solver.editing import repairs
from solver.formats.choices import Note
from solver.formats.meaning.ends import joined, with_only_ends
from tpath_gui.background.jobs import Job
from tpath_gui.controls.widgets import set_role, tool_button
from tpath_gui.graph.document import GraphChange, edits
from tpath_gui.graph.workspace import Workspace
from tpath_gui.importing.rows import EndsLine, Line
from tpath_gui.importing.work import Opened, listed
from tpath_gui.layout import dot_is_slow, lay_out, place_missing, unplaced, with_layout
from tpath_gui.text import counted, sentence, tooltip

if TYPE_CHECKING:
    from tpath_gui.importing.preview import ImportPreview

_MOST_NOTES = 6


class ImportBar(QFrame):
    """Each line shows only while it has something to offer. Every repair is one undo step."""

    reread_asked = Signal(object)

    def __init__(self, parent: QWidget, workspace: Workspace, opened: Opened | None) -> None:
        super().__init__(parent)
        set_role(self, "strip")
        self.setAccessibleName("Import notes and repairs")
        self.preview: ImportPreview | None = None
        self._workspace, self._document = workspace, workspace.document
        self._opened = opened
        self._dismissed = False
        self._arcs: dict[str, tuple[str, ...]] = {"cycle": (), "negative-weight": (), "invisible": ()}
        self._steps: set[str] = set()
        self._layout = Job(self)
        self._layout.finished.connect(self._take_layout)
        self.cycles = self._repair_line(
            "cycle",
            {
                "Delete": ("Delete Cycle Arcs", repairs.cycles_cut),
                "Reverse": ("Reverse Cycle Arcs", repairs.cycles_turned),
            },
        )
        self.cycles.buttons["Reverse"].setToolTip(tooltip("Turn these arcs around, and delete loops"))
        self.negatives = self._repair_line(
            "negative-weight",
            {
                "Set to 0": ("Set Negative Weights to 0", repairs.negatives_zeroed),
                "Delete": ("Delete Negative Arcs", partial(self._without, "negative-weight")),
            },
        )
        self.invisible = self._repair_line(
            "invisible", {"Delete": ("Delete Invisible Arcs", partial(self._without, "invisible"))}
        )
        self.ends = EndsLine(self._join)
        self.ends.picked.connect(self._pick)
        offers = {
            "Open as Schedule": lambda: self.reread_asked.emit(self._opened and self._opened.other),
            "Join to a Start": self._join_start,
            "Options…": self._choose_again,
        }
        self.notes = Line("info", offers, wide=True)
        self.notes.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.notes.text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.dismiss = tool_button("close", "Dismiss the import notes", self._dismiss)
        self._lines = (self.cycles, self.negatives, self.invisible, self.ends, self.notes)
        column = QVBoxLayout()
        column.setSpacing(0)
        for line in self._lines:
            column.addWidget(line)
        whole = QHBoxLayout(self)
        whole.setContentsMargins(9, 4, 8, 4)
        whole.addLayout(column, 1)
        whole.addWidget(self.dismiss, 0, Qt.AlignmentFlag.AlignTop)
        self._document.changed.connect(self._follow)
        workspace.live.changed.connect(self._show_faults)
        for line in self._lines:
            line.hide()
        self._show_import()
        self._show_faults()

    def _repair_line(self, kind: str, mends: dict[str, tuple[str, Callable[[Instance], Instance]]]) -> Line:
        actions: dict[str, Callable[[], object]] = {
            "Select": lambda: self._document.select((), self._arcs[kind])
        }
        actions |= {text: partial(self._mend, *mend) for text, mend in mends.items()}
        return Line("warning" if kind == "invisible" else "bad", actions)

    def _follow(self, change: GraphChange) -> None:
        self._layout.cancel()
        if change.problem or change.renamed:
            self._show_import()

    def _show_faults(self) -> None:
        live = self._workspace.live
        # A big graph is pending for a moment after each edit, and the bar must not blink.
        if not live.pending:
            self._arcs |= {"cycle": (), "negative-weight": ()} | {
                f.kind: f.arcs for f in live.faults if f.arcs
            }
            closing, negative = len(self._arcs["cycle"]), len(self._arcs["negative-weight"])
            self.cycles.say(counted(closing, "arc closes a cycle.", "arcs close cycles.") if closing else "")
            self.negatives.say(
                counted(negative, "arc has a negative weight.", "arcs have negative weights.")
                if negative
                else ""
            )
        self._fit_lines()

    def _show_import(self) -> None:
        opened, instance = self._opened, self._document.instance
        if opened is None or self._dismissed:
            for line in (self.invisible, self.ends, self.notes):
                line.hide()
        else:
            report = opened.report
            layout_notes = [note for note in report.notes if note.arcs]
            hidden = tuple(key for note in layout_notes for key in note.arcs if key in instance.arc)
            self._arcs["invisible"] = hidden
            words = counted(len(hidden), "arc is", "arcs are")
            self.invisible.say(f"{words} invisible in the file, there only for its layout." if hidden else "")
            if not report.native:
                self.ends.show_instance(instance)
                told = [sentence(note.text) for note in report.notes if self._worth_telling(note)]
                self.notes.say(listed(told, _MOST_NOTES) or f"Imported from {report.format}.")
            self.notes.buttons["Open as Schedule"].setVisible(opened.other is not None)
            self.notes.buttons["Join to a Start"].setVisible(instance.start in report.entry_costs)
        self._fit_lines()

    def _worth_telling(self, note: Note) -> bool:
        """Not if it has a line of its own, or has been dealt with."""
        if note.choice == "join" and self._opened is not None:
            start = self._document.instance.start
            return start is None or start in self._opened.instance.vertex
        return not note.arcs and note.choice not in ("start", "goal")

    def _fit_lines(self) -> None:
        self.dismiss.setVisible(not self.notes.isHidden())
        self.setVisible(not all(line.isHidden() for line in self._lines))

    def _dismiss(self) -> None:
        self._dismissed = True
        self._show_import()

    def _without(self, kind: str, instance: Instance) -> Instance:
        return repairs.without_arcs(instance, self._arcs[kind])

    def _mend(self, name: str, repair: Callable[[Instance], Instance]) -> None:
        self._edit(name, with_only_ends(repair(self._document.instance)))

    def _pick(self, end: str, vertex: str) -> None:
        self._steps.add(name := f"Set {end.title()}")
        setter = edits.set_start if end == "start" else edits.set_goal
        self._document.edit(name, setter(self._document.instance, vertex))

    def _join(self) -> None:
        costs = self._opened.report.entry_costs if self._opened else {}
        self._edit("Join Sources and Sinks", joined(self._document.instance, costs))
        self._fit_soon()

    def _join_start(self) -> None:
        """Put a new start ahead of the first task, so that the task's own cost counts."""
        costs = self._opened.report.entry_costs if self._opened else {}
        self._edit("Join to a Start", joined(edits.set_start(self._document.instance, None), costs))
        self._fit_soon()

    def _choose_again(self) -> None:
        from tpath_gui.importing.preview import ImportPreview

        if self._opened is not None:
            self.preview = ImportPreview(self._opened, self.window(), "Import Again")
            self.preview.confirmed.connect(self._import_again)
            self.preview.open()

    def _import_again(self, opened: Opened) -> None:
        self._opened = opened
        self._edit("Import Again", opened.instance, afresh=True)
        self._show_import()
        self._fit_soon()

    def _edit(self, name: str, instance: Instance, *, afresh: bool = False) -> None:
        """Also lay the graph out again, in the same undo step, unless its positions are somebody's choice."""
        stack = self._document.undo_stack
        untouched = afresh or all(stack.text(index) in self._steps for index in range(stack.index()))
        had_positions = self._opened is None or unplaced(self._opened.instance) < len(
            self._opened.instance.vertices
        )
        self._steps.add(name)
        self._document.end_gesture()
        self._document.edit(name, place_missing(instance), merge=self)
        if untouched and not had_positions and not dot_is_slow(instance):
            self._workspace.arranger.cancel()
            self._layout.start(lay_out, self._document.instance)

    def _take_layout(self, laid_out: Instance) -> None:
        stack = self._document.undo_stack
        name = stack.undoText() or "Layout"
        self._document.edit(name, with_layout(self._document.instance, laid_out), merge=self)
        self._fit_soon()

    def _fit_soon(self) -> None:
        """The canvas grows when a line goes, so wait for that."""
        QTimer.singleShot(0, self, self._workspace.canvas.fit)
