"""The solver's answer: its edits, Before and After, and Apply."""

from collections.abc import Iterable

from PySide6.QtCore import QTimer, SignalInstance
from PySide6.QtWidgets import QProgressBar, QVBoxLayout

from tpath_gui.panels.panel import Panel
from tpath_gui.panels.solution.edit_list import EditList
from tpath_gui.panels.solution.options import OptionsForm, describe
from tpath_gui.text import sentence, tooltip
from tpath_gui.widgets import Segments, button, label, row, tool_button
from tpath_gui.workspace import Workspace
from tpath_gui.workspace.solution import Solution

_INVITATION = "Solve finds the fewest arcs to delete or add so that the agent crosses every critical arc."


class SolutionPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.summary = label(role="title")
        self.detail = label(role="muted")
        self.progress = QProgressBar()
        self.progress.setAccessibleName("Progress of the search")
        self.edits = EditList()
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
        for widget in (self.summary, self.detail, self.progress, self.options):
            column.addWidget(widget)
        column.addWidget(self.edits, 1)
        column.addStretch()
        column.addLayout(row(self.sides, None, self.options_button, self.stop, self.solve, self.apply))
        self.sides.chosen.connect(lambda side: self.workspace.solution.set_after(bool(side)))
        self.edits.chosen.connect(self._point_at)
        self._clock = QTimer(self, interval=500)
        self._clock.timeout.connect(self.invalidate)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.solution.changed, workspace.live.changed]

    def set_workspace(self, workspace: Workspace) -> None:
        self.options.set_workspace(workspace)
        super().set_workspace(workspace)

    def show_options(self, shown: bool = True) -> None:
        self.options_button.setChecked(shown)
        self.invalidate()

    def refresh(self) -> None:
        solution = self.workspace.solution
        choosing = self.options_button.isChecked()
        summary, detail = _words(solution)
        self.summary.setText(summary)
        self.detail.setText("\n".join(filter(None, (detail, describe(solution.options)))))
        self.summary.setVisible(bool(summary) and not choosing)
        self.detail.setVisible(bool(self.detail.text()) and not choosing)
        self.options.setVisible(choosing)
        self.edits.show_plan(self.workspace.document.instance, solution.plan)
        self.edits.setVisible(solution.has_edits and not choosing)
        self.sides.setVisible(solution.has_edits)
        self.sides.set_current(solution.after)
        self.stop.setVisible(solution.running)
        self.apply.setVisible(solution.has_edits and not solution.running)
        self.solve.setVisible(choosing and not solution.running and not solution.has_edits)
        self.solve.setEnabled(not self.workspace.live.faults)
        self._show_progress(solution)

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
        self.workspace.canvas.reveal(arcs=[key])


def _words(solution: Solution) -> tuple[str, str]:
    result = solution.result
    if solution.error:
        return "Could not solve", sentence(solution.error)
    if solution.running:
        activity = f": {result.message}" if result and result.message else ""
        summary = result.summary() if result and result.plan else "Solving…"
        return summary, f"Searching for {solution.elapsed:.0f} s{activity}"
    if solution.stopped and (result is None or result.plan is None):
        return "Stopped", f"{result.summary()}." if result else "No plan had been found yet."
    if result is None:
        if solution.applied:
            return "Edits applied", "Play to watch the agent, or undo to take them back."
        return (
            "",
            "The problem has changed. Solve again for a new plan." if solution.outdated else _INVITATION,
        )
    if solution.stopped:
        return result.summary(), "Stopped. This plan works, but a better one may exist."
    if result.status in ("feasible", "unknown"):
        return result.summary(), sentence(result.message or "the time limit ended the search")
    took = f"{result.seconds * 1000:.0f} ms" if 0.001 <= result.seconds < 1 else f"{result.seconds:.1f} s"
    return result.summary(), f"Solved in {took if result.seconds >= 0.001 else 'under 1 ms'}."
