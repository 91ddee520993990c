"""Browsing the least-cost plans, and turning one edit down."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from tpath_gui.controls.widgets import ElidedLabel, button, row, tool_button
from tpath_gui.graph.panels.task_status import TaskStatus
from tpath_gui.graph.workspace import Workspace
from tpath_gui.text import sentence, tooltip


class OtherPlans(QWidget):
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
        task, found = solution.others, solution.others.value
        plans = found.plans if found else ()
        self.find_button.setVisible(solution.proved and not task.asked)
        self.place.setVisible(bool(plans))
        for arrow in (self.previous, self.next):
            arrow.setVisible(len(plans) > 1)
        if found and solution.plan in plans:
            total = f"{len(plans):,}{'' if found.complete else '+'}"
            only = found.complete and len(plans) == 1
            self.place.setText(
                "The only such plan" if only else f"{plans.index(solution.plan) + 1:,} of {total}"
            )
            # The arrows must stay under the pointer while the number grows.
            widest = self.place.fontMetrics().horizontalAdvance(
                self.place.text() if only else f"{len(plans):,} of {total}"
            )
            self.place.setFixedWidth(widest + 4)
            cap = f" The list ends at {found.cap:,}." if found.capped else ""
            self.place.setToolTip(tooltip(sentence(found.summary()) + cap))
        chosen = self._workspace().chosen_edit is not None
        self.reject.setEnabled(chosen)
        self.reject.setToolTip(
            tooltip("Lock the selected arc and solve again" if chosen else "Select an edit in the list first")
        )
        self.status.show_tasks(
            "Checking shared edits…" if found and found.capped else "Looking for more…", task
        )
