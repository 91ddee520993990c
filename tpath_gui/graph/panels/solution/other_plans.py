"""Browsing the least-cost plans, and turning one edit down."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from solver.analysis import Plans
from tpath_gui.controls.widgets import ElidedLabel, button, row, tool_button
from tpath_gui.graph.panels.task_status import TaskStatus
from tpath_gui.graph.workspace import Workspace
from tpath_gui.text import sentence, tooltip


class OtherPlans(QWidget):
    """The row under the list of edits: Other Plans, the arrows that go through them, and Reject Edit."""

    def __init__(self, workspace: Callable[[], Workspace]) -> None:
        super().__init__()
        self._workspace = workspace
        self.find_button = button("Other Plans", lambda: workspace().solution.find_others(), "flat")
        self.find_button.setToolTip(
            tooltip("List every plan of this cost, and the edits that they all share")
        )
        self.previous = tool_button("previous", "Previous plan", lambda: workspace().solution.browse(-1))
        self.next = tool_button("next", "Next plan", lambda: workspace().solution.browse(1))
        self.place = ElidedLabel()
        self.place.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.reject = button("Reject Edit", lambda: workspace().reject_edit(), "flat")
        self.status = TaskStatus()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(row(self.find_button, self.previous, self.place, self.next, None, self.reject))
        column.addWidget(self.status)

    def refresh(self) -> None:
        solution = self._workspace().solution
        search = solution.others
        found = search.value
        plans = found.plans if found else ()
        self.find_button.setVisible((solution.proved or solution.catching_up) and not search.asked)
        self.find_button.setEnabled(solution.proved)
        self.place.setVisible(bool(plans))
        for arrow in (self.previous, self.next):
            arrow.setVisible(len(plans) > 1)
        if found and solution.plan in plans:
            self._show_place(found, plans.index(solution.plan) + 1)
        chosen = self._workspace().chosen_edit is not None
        self.reject.setEnabled(chosen)
        if chosen:
            self.reject.setToolTip(tooltip("Lock the selected arc and solve again"))
        else:
            self.reject.setToolTip(tooltip("Select an edit in the list first"))
        if found and found.capped:
            self.status.show_tasks("Checking shared edits…", search)
        else:
            self.status.show_tasks("Looking for more…", search)

    def _show_place(self, found: Plans, number: int) -> None:
        """Say which of the plans is on show, as in "2 of 7"."""
        count = len(found.plans)
        if found.complete and count == 1:
            text = widest = "The only such plan"
        else:
            total = f"{count:,}" if found.complete else f"{count:,}+"
            text = f"{number:,} of {total}"
            widest = f"{count:,} of {total}"
        self.place.setText(text)
        # The arrows must stay under the pointer while the number grows.
        self.place.setFixedWidth(self.place.fontMetrics().horizontalAdvance(widest) + 4)
        tip = sentence(found.summary())
        if found.capped:
            tip += f" The list ends at {found.cap:,}."
        self.place.setToolTip(tooltip(tip))
