"""The solver's answer: its edits and the reason for each, or why there is none."""

from collections.abc import Iterable

from PySide6.QtCore import QTimer, Signal, SignalInstance
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QProgressBar, QVBoxLayout

from solver.analysis import Reason
from solver.analysis.intervals import brief_beta
from tpath_gui.controls.widgets import Segments, button, label, row, set_role, tool_button
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.panels.solution.edit_list import EditList
from tpath_gui.graph.panels.solution.options import OptionsForm, describe
from tpath_gui.graph.panels.solution.other_plans import OtherPlans
from tpath_gui.graph.panels.solution.paragraph import Paragraph
from tpath_gui.graph.panels.solution.remedies import Remedies
from tpath_gui.graph.panels.solution.words import headline, timing
from tpath_gui.graph.panels.task_status import TaskStatus
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.solution import Solution
from tpath_gui.picture.marks import Highlight, NamedWalk
from tpath_gui.text import sentence, tooltip


class SolutionPanel(Panel):
    explaining = Signal(bool)
    """Whether the reason for an edit is on show, which takes room from the list."""

    def __init__(self) -> None:
        super().__init__()
        self.summary = label(role="title")
        self.detail = Paragraph()
        self.progress = QProgressBar()
        self.progress.setAccessibleName("Progress of the search")
        self.edits = EditList()
        self.others = OtherPlans(lambda: self.workspace)
        self.remedies = Remedies(lambda: self.workspace)
        self.try_last = button("Try the Last Plan", lambda: self.workspace.solution.set_after(True), "flat")
        self.try_last.setToolTip(tooltip("Show the agent after those edits, at the new β and reward"))
        self.verify = button("Verify", lambda: self.workspace.solution.verify(), "flat")
        self.verify.setToolTip(
            tooltip("Prove the answer again, by a method that shares no code with the first")
        )
        self.verifying = TaskStatus()
        self.verified = label()
        self._highlight = Highlight()
        self.options = OptionsForm()
        self.options_button = tool_button("options", "Solver options", self.invalidate)
        self.options_button.setCheckable(True)
        self.sides = Segments(["Before", "After"])
        self.sides.setToolTip(tooltip("Show and play the agent without or with the edits"))
        self.stop = button("Stop", lambda: self.workspace.solution.stop(), icon_name="stop")
        self.stop.setToolTip(tooltip("End the search and keep the best plan so far"))
        self.solve = button("Solve", self._solve)
        self.apply = button("Apply", lambda: self.workspace.solution.apply(), "primary")
        self.apply.setToolTip(tooltip("Make these edits, as one undo step"))
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 2, 12, 10)
        column.setSpacing(6)
        for widget in (
            self.summary,
            self.progress,
            self.options,
            self.edits,
            self.detail,
            self.verified,
            self.verifying,
            self.remedies,
            self.others,
        ):
            column.addWidget(widget, widget is self.edits)
        column.addStretch()
        column.addLayout(
            row(
                self.sides,
                self.try_last,
                None,
                self.verify,
                self.options_button,
                self.stop,
                self.solve,
                self.apply,
            )
        )
        self.sides.chosen.connect(lambda side: self.workspace.solution.set_after(bool(side)))
        self.edits.chosen.connect(self._point_at)
        self._clock = QTimer(self, interval=500)
        self._clock.timeout.connect(self.invalidate)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        signals = [workspace.solution.changed, workspace.live.changed, workspace.document.selection_changed]
        return [*signals, *(task.changed for task in workspace.analysis.tasks)]

    def leave(self) -> None:
        self._mark(None)

    def hideEvent(self, event: QHideEvent) -> None:
        if hasattr(self, "workspace"):
            self.leave()

    def showEvent(self, event: QShowEvent) -> None:
        self._stale = True
        super().showEvent(event)

    def set_workspace(self, workspace: Workspace) -> None:
        self.options.set_workspace(workspace)
        super().set_workspace(workspace)

    def show_options(self, shown: bool = True) -> None:
        self.options_button.setChecked(shown)
        self.invalidate()

    def shortfall(self) -> int:
        """The height that it lacks to show the first few edits and all the words under them."""
        return self.edits.shortfall() + max(0, self.detail.sizeHint().height() - self.detail.height())

    def refresh(self) -> None:
        workspace, solution = self.workspace, self.workspace.solution
        instance, edit = workspace.document.instance, workspace.chosen_edit
        choosing = self.options_button.isChecked()
        summary, detail = headline(workspace)
        # Whoever picks an engine is comparing them.
        took = timing(workspace) if solution.options.engine != "auto" else ""
        remarks = " ".join(filter(None, (describe(solution.options), took)))
        detail = "\n".join(filter(None, (detail, remarks)))
        reason = workspace.analysis.why(solution.plan, edit) if solution.plan and edit else None
        # The dock would grow for good if the options and the answer were in it together, even for a moment.
        self.options.setVisible(choosing and not self.options.isHidden())
        self.summary.setText(summary)
        self.summary.setToolTip(tooltip(timing(workspace)))
        self.summary.setVisible(bool(summary) and not choosing)
        explains = reason is not None or solution.diagnosis.asked
        self.detail.show_text(reason.sentence(instance) if reason else detail, "" if explains else "muted")
        self.detail.setVisible(bool(self.detail.text()) and not choosing)
        found = solution.others.value
        self.edits.show_plan(
            instance, solution.plan, found.shared if found and len(found.plans) > 1 else None
        )
        self.edits.show_chosen(edit)
        if self.edits.hasFocus() and not solution.has_edits:
            workspace.canvas.setFocus()  # Qt would pass the keyboard to a button, and Space would press it.
        self.edits.setVisible(solution.has_edits and not choosing)
        self.others.refresh()
        self.others.setVisible(
            solution.has_edits and bool(solution.result) and not (choosing or solution.running)
        )
        self.remedies.refresh()
        self.remedies.setVisible(solution.diagnosis.asked and not choosing)
        self.try_last.setVisible(solution.parked is not None and solution.plan is None)
        self._show_check(solution, reason is None and not choosing)
        self._mark(reason, self._blamed())
        self.sides.setVisible(solution.has_edits)
        self.sides.set_current(solution.after)
        self.stop.setVisible(solution.running)
        self.apply.setVisible(solution.has_edits and not solution.running)
        self.solve.setVisible(choosing and not solution.running and not solution.has_edits)
        self.solve.setEnabled(not self.workspace.live.faults)
        self._show_progress(solution)
        self.options.setVisible(choosing)
        self.explaining.emit(reason is not None and not choosing)

    def _show_check(self, solution: Solution, room: bool) -> None:
        check = solution.check.value
        self.verify.setVisible(
            solution.verifiable and not solution.check.stopped and not self.options_button.isChecked()
        )
        self.verifying.show_tasks("Proving it again…", solution.check)
        self.verified.setVisible(check is not None and room)
        if check is not None:
            self.verified.setText(sentence(check.summary()))
            set_role(
                self.verified, {"confirmed": "good", "contradicted": "bad"}.get(check.outcome, "warning")
            )

    def _blamed(self) -> tuple[str, ...]:
        """The arcs that make the problem impossible."""
        diagnosis = self.workspace.solution.diagnosis.value
        if diagnosis is None:
            return ()
        return (*diagnosis.arcs, *(key for remedy in diagnosis.remedies for key in remedy.unlock))

    def _mark(self, reason: Reason | None, blamed: tuple[str, ...] = ()) -> None:
        """Show on the canvas what the words are about."""
        whose = f", β = {brief_beta(reason.beta)}" if reason and reason.beta else ""
        self.workspace.overlay.show(
            "reason", [NamedWalk(f"Walk without this edit{whose}", reason.walk.path)] if reason else ()
        )
        highlight = Highlight(arcs=frozenset(blamed), label="In the way") if blamed else Highlight()
        if reason and reason.step:
            highlight = Highlight(frozenset([reason.step.vertex]), label="Where it goes wrong")
        canvas = self.workspace.canvas
        # Another panel's highlight is neither cleared nor fought over.
        ours = canvas.marks.highlight == self._highlight
        if highlight != self._highlight and (ours or highlight.label):
            canvas.set_highlight(highlight.vertices, highlight.arcs, highlight.label)
            if blamed:
                canvas.reveal(arcs=blamed)
        self._highlight = highlight

    def _show_progress(self, solution: Solution) -> None:
        self.progress.setVisible(solution.running)
        result = solution.result
        # The bar shows how much of the best plan's cost has been proved necessary.
        known = result is not None and bool(result.cost)
        self.progress.setRange(0, 100 if known else 0)
        if result is not None and result.cost:
            self.progress.setValue(100 * (result.lower_bound or 0) // result.cost)
        if not solution.running:
            self._clock.stop()
        elif not self._clock.isActive():
            self._clock.start()

    def _solve(self) -> None:
        self.options.commit()
        self.workspace.solution.solve()

    def _point_at(self, key: str) -> None:
        self.workspace.document.select(arcs=[key])
        self.workspace.canvas.reveal(self._highlight.vertices, [key])
