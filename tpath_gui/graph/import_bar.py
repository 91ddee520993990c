"""The strip above the canvas that says what an import assumed, and repairs a graph in one step."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from solver import Instance
from solver.editing import repairs
from solver.formats.choices import NoteKind
from solver.formats.meaning.ends import joined, with_only_ends
from tpath_gui.background.jobs import Job
from tpath_gui.controls.widgets import set_role, tool_button
from tpath_gui.graph.document import GraphChange, edits
from tpath_gui.graph.workspace import Workspace
from tpath_gui.importing.rows import EndsLine, Line
from tpath_gui.importing.work import Opened, bulleted
from tpath_gui.layout import dot_is_slow, lay_out, place_missing, unplaced, with_layout
from tpath_gui.text import counted, tooltip

if TYPE_CHECKING:
    from tpath_gui.importing.preview import ImportPreview

_MOST_NOTES = 6


class ImportBar(QFrame):
    """The lines of notes and repairs. Each shows only while it has something to offer.

    Every repair is one undo step.
    """

    reread_asked = Signal(object)

    def __init__(self, parent: QWidget, workspace: Workspace, opened: Opened | None) -> None:
        super().__init__(parent)
        set_role(self, "strip")
        self.setAccessibleName("Import notes and repairs")
        self.preview: ImportPreview | None = None
        self._workspace = workspace
        self._document = workspace.document
        self._opened = opened
        self._dismissed = False
        # The keys of the arcs that each line of repairs is about.
        self._arcs: dict[str, tuple[str, ...]] = {"cycle": (), "negative-weight": (), "invisible": ()}
        # The names of the undo steps that were made here.
        self._own_steps: set[str] = set()
        self._layout = Job(self)
        self._layout.finished.connect(self._take_layout)
        self._create_lines()
        self._arrange_lines()
        self._document.changed.connect(self._follow)
        workspace.live.changed.connect(self._show_faults)
        self._show_import()
        self._show_faults()

    def _create_lines(self) -> None:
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
            "Open as Schedule": self._open_as_schedule,
            "Join to a Start": self._join_start,
            "Options…": self._choose_again,
        }
        self.notes = Line("info", offers, wide=True)
        self.notes.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.notes.text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.dismiss = tool_button("close", "Dismiss the import notes", self._dismiss)
        self._lines = (self.cycles, self.negatives, self.invisible, self.ends, self.notes)

    def _arrange_lines(self) -> None:
        column = QVBoxLayout()
        column.setSpacing(0)
        for line in self._lines:
            column.addWidget(line)
        whole = QHBoxLayout(self)
        whole.setContentsMargins(9, 4, 8, 4)
        whole.addLayout(column, 1)
        whole.addWidget(self.dismiss, 0, Qt.AlignmentFlag.AlignTop)
        for line in self._lines:
            line.hide()

    def _repair_line(
        self, kind: str, repairs_by_button: dict[str, tuple[str, Callable[[Instance], Instance]]]
    ) -> Line:
        """A line whose buttons select some arcs or repair them. Each repair has its undo step's name."""
        actions: dict[str, Callable[[], object]] = {
            "Select": lambda: self._document.select((), self._arcs[kind])
        }
        actions |= {text: partial(self._repair, *step) for text, step in repairs_by_button.items()}
        return Line("warning" if kind == "invisible" else "bad", actions)

    def _follow(self, change: GraphChange) -> None:
        self._layout.cancel()
        if change.problem or change.renamed:
            self._show_import()

    def _show_faults(self) -> None:
        live = self._workspace.live
        # A big graph is pending for a moment after each edit, and the bar must not blink.
        if not live.pending:
            faulty: dict[str, tuple[str, ...]] = {
                fault.kind: fault.arcs for fault in live.faults if fault.arcs
            }
            for kind in ("cycle", "negative-weight"):
                self._arcs[kind] = faulty.get(kind, ())
            self.cycles.say(self._count("cycle", "arc closes a cycle.", "arcs close cycles."))
            self.negatives.say(
                self._count("negative-weight", "arc has a negative weight.", "arcs have negative weights.")
            )
        self._fit_lines()

    def _count(self, kind: str, one: str, many: str) -> str:
        """A line's text, which counts its arcs, or "" if it has none."""
        arcs = self._arcs[kind]
        return counted(len(arcs), one, many) if arcs else ""

    def _show_import(self) -> None:
        if self._opened is None or self._dismissed:
            for line in (self.invisible, self.ends, self.notes):
                line.hide()
        else:
            self._show_notes(self._opened)
        self._fit_lines()

    def _show_notes(self, opened: Opened) -> None:
        instance = self._document.instance
        report = opened.report
        invisible = [key for note in report.notes if note.kind == "invisible-arcs" for key in note.arcs]
        self._arcs["invisible"] = tuple(key for key in invisible if key in instance.arc)
        why = "invisible in the file, there only for its layout."
        self.invisible.say(self._count("invisible", f"arc is {why}", f"arcs are {why}"))
        if not report.native:
            self.ends.show_instance(instance)
            # These have lines of their own.
            left_out: list[NoteKind] = ["invisible-arcs", "unset-end"]
            has_new_start = instance.start is not None and instance.start not in opened.instance.vertex
            if has_new_start:
                left_out.append("entry-cost")
            notes = opened.notes_without(*left_out)
            self.notes.say(bulleted(notes, _MOST_NOTES) or f"Imported from {report.format}.")
        self.notes.buttons["Open as Schedule"].setVisible(opened.other is not None)
        self.notes.buttons["Join to a Start"].setVisible(instance.start in report.entry_costs)

    def _fit_lines(self) -> None:
        self.dismiss.setVisible(not self.notes.isHidden())
        self.setVisible(not all(line.isHidden() for line in self._lines))

    def _dismiss(self) -> None:
        self._dismissed = True
        self._show_import()

    def _without(self, kind: str, instance: Instance) -> Instance:
        return repairs.without_arcs(instance, self._arcs[kind])

    def _repair(self, name: str, repair: Callable[[Instance], Instance]) -> None:
        self._edit(name, with_only_ends(repair(self._document.instance)))

    def _pick(self, end: str, vertex: str) -> None:
        name = f"Set {end.title()}"
        self._own_steps.add(name)
        setter = edits.set_start if end == "start" else edits.set_goal
        self._document.edit(name, setter(self._document.instance, vertex))

    def _join(self) -> None:
        self._edit_joined("Join Sources and Sinks", self._document.instance)

    def _join_start(self) -> None:
        """Put a new start ahead of the first task, so that the task's own cost counts."""
        self._edit_joined("Join to a Start", edits.set_start(self._document.instance, None))

    def _edit_joined(self, name: str, instance: Instance) -> None:
        costs = self._opened.report.entry_costs if self._opened else {}
        self._edit(name, joined(instance, costs))
        self._fit_soon()

    def _open_as_schedule(self) -> None:
        if self._opened is not None:
            self.reread_asked.emit(self._opened.other)

    def _choose_again(self) -> None:
        from tpath_gui.importing.preview import ImportPreview

        if self._opened is not None:
            self.preview = ImportPreview(self._opened, self.window(), "Import Again")
            self.preview.confirmed.connect(self._import_again)
            self.preview.open()

    def _import_again(self, opened: Opened) -> None:
        if opened.schedule:
            self.reread_asked.emit(opened)
            return
        self._opened = opened
        self._edit("Import Again", opened.instance, afresh=True)
        self._show_import()
        self._fit_soon()

    def _edit(self, name: str, instance: Instance, *, afresh: bool = False) -> None:
        """Make an undo step. It lays the graph out again, unless the positions are somebody's choice."""
        stack = self._document.undo_stack
        untouched = afresh or all(stack.text(index) in self._own_steps for index in range(stack.index()))

        self._own_steps.add(name)
        self._document.end_gesture()
        self._document.edit(name, place_missing(instance), merge=self)
        if untouched and self._came_without_positions() and not dot_is_slow(instance):
            self._workspace.arranger.cancel()
            self._layout.start(lay_out, self._document.instance)

    def _came_without_positions(self) -> bool:
        if self._opened is None:
            return False
        return unplaced(self._opened.instance) == len(self._opened.instance.vertices)

    def _take_layout(self, laid_out: Instance) -> None:
        stack = self._document.undo_stack
        name = stack.undoText() or "Layout"
        self._document.edit(name, with_layout(self._document.instance, laid_out), merge=self)
        self._fit_soon()

    def _fit_soon(self) -> None:
        """Fit the graph to the canvas, once that has grown into the place of a line that went."""
        QTimer.singleShot(0, self, self._workspace.canvas.fit)
