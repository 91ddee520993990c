"""What would make an impossible problem possible, each a click away."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from solver.analysis import Remedy
from tpath_gui.controls.widgets import set_role
from tpath_gui.graph.panels.task_status import TaskStatus
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.analysis import LARGEST_REWARD, with_agent
from tpath_gui.text import menu_text, sentence, tooltip

# One for each limit, or for each pair of them.
_MOST_REMEDIES = 6
_PADDING = 30


class Remedies(QWidget):
    def __init__(self, workspace: Callable[[], Workspace]) -> None:
        super().__init__()
        self._workspace = workspace
        self._remedies: tuple[Remedy, ...] = ()
        self.buttons = [_ElidedButton() for _ in range(_MOST_REMEDIES)]
        self.status = TaskStatus()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        for place, each in enumerate(self.buttons):
            each.clicked.connect(partial(self._apply, place))
            column.addWidget(each)
        column.addWidget(self.status)
        set_role(self.buttons[0], "primary")

    def refresh(self) -> None:
        workspace = self._workspace()
        task = workspace.solution.diagnosis
        self._remedies = task.value.remedies if task.value else ()
        for each, remedy in zip(self.buttons, self._remedies, strict=False):
            action = sentence(remedy.action(workspace.document.instance))
            number = "reward" if remedy.reward is not None else "budget" if remedy.budget is not None else ""
            proof = f" No smaller {number} works." if remedy.least else f" A smaller {number} may also work."
            each.show_text(action.removesuffix(".") + ("" if remedy.least else " (less may do)"))
            each.setEnabled((remedy.reward or 0) <= LARGEST_REWARD)
            then = "Then solve again." if each.isEnabled() else "No file can hold so large a number."
            each.setToolTip(tooltip(f"{action}{proof * bool(number)} {then}"))
        for place, each in enumerate(self.buttons):
            each.setVisible(place < len(self._remedies))
        self.status.show_tasks("Looking for remedies…", task)

    def _apply(self, place: int, _checked: bool = False) -> None:
        workspace, remedy = self._workspace(), self._remedies[place]
        options = workspace.solution.options
        cured = remedy.applied(workspace.document.instance)
        if remedy.reward is not None:
            cured = with_agent(cured, cured.beta, cured.reward)
        names = ["Unlock Arcs"] * bool(remedy.unlock) + ["Set Reward"] * (remedy.reward is not None)
        workspace.document.edit(" and ".join(names), cured)
        workspace.solution.set_options(
            replace(
                options,
                edits="both" if remedy.both_kinds else options.edits,
                budget=options.budget if remedy.budget is None else remedy.budget,
            )
        )
        workspace.solution.solve()


class _ElidedButton(QPushButton):
    """Names of any length must not widen the dock."""

    def __init__(self) -> None:
        super().__init__()
        self._text = ""
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def show_text(self, text: str) -> None:
        self._text = " ".join(text.split())
        self.setAccessibleName(self._text)
        self._fit()

    def minimumSizeHint(self) -> QSize:
        return QSize(_PADDING, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        shown = self.fontMetrics().elidedText(
            self._text, Qt.TextElideMode.ElideMiddle, self.width() - _PADDING
        )
        self.setText(menu_text(shown))
