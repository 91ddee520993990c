"""The solver's answer: its edits and the reason for each, or why there is none."""

from collections.abc import Iterable

from PySide6.QtCore import QTimer, Signal, SignalInstance
from PySide6.QtWidgets import QProgressBar, QVBoxLayout

from solver.analysis import Reason
from solver.analysis.intervals import brief_beta
from tpath_gui.controls.widgets import Segments, button, label, row, set_role, tool_button
from tpath_gui.graph.panels.panel import MarkingPanel
from tpath_gui.graph.panels.solution.edit_list import EditList
from tpath_gui.graph.panels.solution.options import OptionsForm, describe
from tpath_gui.graph.panels.solution.other_plans import OtherPlans
from tpath_gui.graph.panels.solution.paragraph import Paragraph
from tpath_gui.graph.panels.solution.remedies import Remedies
from tpath_gui.graph.panels.solution.words import headline, join_lines, timing
from tpath_gui.graph.panels.task_status import TaskStatus
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.solution import Solution
from tpath_gui.picture.marks import Highlight, NamedWalk
from tpath_gui.text import sentence, tooltip

_CHECK_ROLES = {"confirmed": "good", "contradicted": "bad"}


class SolutionPanel(MarkingPanel):
    """The Solution panel. It shows either the answer or the solver's options, above a row of buttons."""

    explaining = Signal(bool)
    """Whether the reason for an edit is on show, which takes room from the list."""

    def __init__(self) -> None:
        super().__init__()
        self._highlight = Highlight()
        self.summary = label(role="title")
        self.detail = Paragraph()
        self.progress = QProgressBar()
        self.progress.setAccessibleName("Progress of the search")
        self.options = OptionsForm()
        self.edits = EditList()
        self.edits.chosen.connect(self._select_edit)
        self.others = OtherPlans(lambda: self.workspace)
        self.remedies = Remedies(lambda: self.workspace)
        self.verifying = TaskStatus()
        self.verified = label()
        self._make_buttons()
        self._lay_out()
        # The words count the seconds of a search.
        self._clock = QTimer(self, interval=500)
        self._clock.timeout.connect(self.invalidate)

    def _make_buttons(self) -> None:
        self.dismiss = button("Clear", lambda: self.workspace.solution.clear(), "flat")
        self.dismiss.setToolTip(tooltip("Take the answer away, and solve nothing until asked again"))
        self.require = button(
            "Make the Cheapest Way Critical", lambda: self.workspace.require_cheapest_way(), "primary"
        )
        self.require.setToolTip(tooltip("Ask for the edits that keep the agent on a path of least cost"))
        self.go_on = button("Go On", lambda: self.workspace.solution.go_on())
        self.go_on.setToolTip(tooltip("Search on from the best plan so far"))
        self.verify = button("Verify", lambda: self.workspace.solution.verify(), "flat")
        self.verify.setToolTip(
            tooltip("Prove the answer again, by a method that shares no code with the first")
        )
        self.options_button = tool_button("options", "Solver options", self.invalidate)
        self.options_button.setCheckable(True)
        self.sides = Segments(["Before", "After"])
        self.sides.setToolTip(tooltip("Show and play the agent without or with the edits"))
        self.sides.chosen.connect(lambda side: self.workspace.solution.set_after(side == 1))
        self.stop = button("Stop", lambda: self.workspace.solution.stop(), icon_name="stop")
        self.stop.setToolTip(tooltip("End the search and keep the best plan so far"))
        self.solve = button("Solve", self._solve)
        self.apply = button("Apply", lambda: self.workspace.solution.apply(), "primary")
        self.apply.setToolTip(tooltip("Make these edits, as one undo step"))

    def _lay_out(self) -> None:
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 2, 12, 10)
        column.setSpacing(6)
        heading = row(self.summary, self.dismiss)
        heading.setStretchFactor(self.summary, 1)
        column.addLayout(heading)
        for widget in (
            self.progress,
            self.options,
            self.edits,
            self.detail,
            self.verified,
            self.verifying,
            self.remedies,
            self.require,
            self.others,
        ):
            column.addWidget(widget)
        column.setStretchFactor(self.edits, 1)
        column.addStretch()
        on_the_right = (self.verify, self.options_button, self.stop, self.go_on, self.solve, self.apply)
        column.addLayout(row(self.sides, None, *on_the_right))

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        signals = [workspace.solution.changed, workspace.live.changed, workspace.document.selection_changed]
        signals.append(workspace.player.state_changed)
        return [*signals, *(task.changed for task in workspace.analysis.tasks)]

    def leave(self) -> None:
        self._mark(None)

    def set_workspace(self, workspace: Workspace) -> None:
        self.options.set_workspace(workspace)
        super().set_workspace(workspace)

    def show_options(self, shown: bool = True) -> None:
        self.options_button.setChecked(shown)
        self.invalidate()

    def missing_height(self) -> int:
        """The height that it lacks to show the first few edits and all the words under them."""
        return self.edits.missing_height() + max(0, self.detail.sizeHint().height() - self.detail.height())

    def refresh(self) -> None:
        solution = self.workspace.solution
        reason = self._reason_for_chosen_edit()
        # The dock would grow for good if the options and the answer were in it together, even for a moment.
        # So the options are hidden first, and shown last.
        if not self._shows_options:
            self.options.hide()
        self._show_words(solution, reason)
        self._show_edits(solution)
        self.remedies.refresh()
        self.remedies.setVisible(solution.diagnosis.asked and not self._shows_options)
        self._show_check(solution, has_room=reason is None and not self._shows_options)
        self._mark(reason, self._blocking_arcs())
        self._show_buttons(solution)
        self._show_progress(solution)
        self.options.setVisible(self._shows_options)
        self.explaining.emit(reason is not None and not self._shows_options)

    @property
    def _shows_options(self) -> bool:
        return self.options_button.isChecked()

    def _reason_for_chosen_edit(self) -> Reason | None:
        plan = self.workspace.solution.plan
        edit = self.workspace.chosen_edit
        if plan and edit:
            return self.workspace.analysis.why(plan, edit)
        return None

    def _show_words(self, solution: Solution, reason: Reason | None) -> None:
        title, detail = headline(self.workspace)
        self.summary.setText(title)
        self.summary.setToolTip(tooltip(timing(self.workspace)))
        self.summary.setVisible(bool(title) and not self._shows_options)
        if reason:
            self.detail.show_text(reason.sentence(self.workspace.document.instance))
        else:
            role = "" if solution.diagnosis.asked else "muted"
            self.detail.show_text(join_lines(detail, self._remark_on_options(solution)), role)
        self.detail.setVisible(bool(self.detail.text()) and not self._shows_options)

    def _remark_on_options(self, solution: Solution) -> str:
        remark = describe(solution.options)
        if solution.options.engine == "auto":
            return remark
        # Whoever picks an engine is comparing them.
        return f"{remark} {timing(self.workspace)}".strip()

    def _show_edits(self, solution: Solution) -> None:
        found = solution.others.value
        shared = None
        if found and len(found.plans) > 1:
            shared = found.shared
        self.edits.show_plan(self.workspace.document.instance, solution.plan, shared)
        self.edits.show_chosen(self.workspace.chosen_edit)
        if self.edits.hasFocus() and not solution.has_edits:
            # Qt would pass the keyboard to a button, and Space would press it.
            self.workspace.canvas.setFocus()
        listed = solution.has_edits and not self._shows_options
        self.edits.setVisible(listed)
        self.others.refresh()
        self.others.setVisible(listed and not solution.searching)

    def _show_buttons(self, solution: Solution) -> None:
        answer_in_sight = not self._shows_options
        self.dismiss.setVisible(solution.asked and answer_in_sight)
        self.require.setVisible(solution.nothing_required and answer_in_sight)
        self.go_on.setVisible(solution.can_go_on and answer_in_sight)
        # The row has no room for both. The menu still has Verify.
        offers_verify = solution.verifiable and not solution.can_go_on and not solution.nothing_required
        self.verify.setVisible(offers_verify and not solution.check.stopped and answer_in_sight)
        self.sides.setVisible(solution.has_edits)
        self.sides.set_current(1 if solution.after else 0)
        self.stop.setVisible(solution.searching)
        self.apply.setVisible(solution.has_edits and not solution.searching)
        self.solve.setVisible(self._shows_options and not solution.running and not solution.has_edits)
        self.solve.setEnabled(not self.workspace.live.faults)

    def _show_check(self, solution: Solution, has_room: bool) -> None:
        """Show the progress of Verify, or what it has found."""
        check = solution.check.value
        self.verifying.show_tasks("Proving it again…", solution.check)
        self.verified.setVisible(check is not None and has_room)
        if check is not None:
            self.verified.setText(sentence(check.summary()))
            set_role(self.verified, _CHECK_ROLES.get(check.outcome, "warning"))

    def _blocking_arcs(self) -> tuple[str, ...]:
        """The arcs that make the problem impossible."""
        diagnosis = self.workspace.solution.diagnosis.value
        if diagnosis is None:
            return ()
        locked = [key for remedy in diagnosis.remedies for key in remedy.unlock]
        return (*diagnosis.arcs, *locked)

    def _mark(self, reason: Reason | None, blocking: tuple[str, ...] = ()) -> None:
        """Show on the canvas what the words are about."""
        # A walk on the canvas would end playback, and the arc may be selected only to change its weight.
        walks = [] if self.workspace.player.active else _walks_for(reason)
        self.workspace.overlay.show("reason", walks)
        highlight = _highlight_for(reason, blocking)
        canvas = self.workspace.canvas
        # Another panel's highlight is neither cleared nor fought over.
        canvas_shows_ours = canvas.marks.highlight == self._highlight
        if highlight != self._highlight and (canvas_shows_ours or highlight.label):
            canvas.set_highlight(highlight.vertices, highlight.arcs, highlight.label)
            if blocking:
                canvas.reveal(arcs=blocking)
        self._highlight = highlight

    def _show_progress(self, solution: Solution) -> None:
        """The bar shows how much of the best plan's cost has been proved necessary."""
        self.progress.setVisible(solution.searching)
        result = solution.result
        if result is not None and result.cost:
            self.progress.setRange(0, 100)
            self.progress.setValue(100 * (result.lower_bound or 0) // result.cost)
        else:
            self.progress.setRange(0, 0)
        if not solution.searching:
            self._clock.stop()
        elif not self._clock.isActive():
            self._clock.start()

    def _solve(self) -> None:
        self.options.commit()
        self.workspace.solution.solve()

    def _select_edit(self, key: str) -> None:
        self.workspace.player.stop()
        self.workspace.document.select(arcs=[key])
        self.workspace.canvas.reveal(self._highlight.vertices, [key])


def _walks_for(reason: Reason | None) -> list[NamedWalk]:
    if reason is None:
        return []
    name = "Walk without this edit"
    if reason.beta:
        name += f", β = {brief_beta(reason.beta)}"
    return [NamedWalk(name, reason.walk.path)]


def _highlight_for(reason: Reason | None, blocking: tuple[str, ...]) -> Highlight:
    if reason and reason.step:
        return Highlight(frozenset([reason.step.vertex]), label="Where it goes wrong")
    if blocking:
        return Highlight(arcs=frozenset(blocking), label="In the way")
    return Highlight()
