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
from tpath_gui.graph.workspace.analysis import LARGEST_REWARD, with_beta_and_reward
from tpath_gui.text import menu_text, sentence, tooltip

# One for each limit, or for each pair of them.
_MOST_REMEDIES = 6
_PADDING = 30


class Remedies(QWidget):
    """A button for each remedy of the diagnosis. A click makes that change, and the answer follows."""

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
        diagnosing = workspace.solution.diagnosis
        self._remedies = diagnosing.value.remedies if diagnosing.value else ()
        for each, remedy in zip(self.buttons, self._remedies, strict=False):
            _show_remedy(each, remedy, sentence(remedy.action(workspace.document.instance)))
        for place, each in enumerate(self.buttons):
            each.setVisible(place < len(self._remedies))
        self.status.show_tasks("Looking for remedies…", diagnosing)

    def _apply(self, place: int, _checked: bool = False) -> None:
        workspace = self._workspace()
        remedy = self._remedies[place]
        options = workspace.solution.options
        changed = remedy.applied(workspace.document.instance)
        step_names = []
        if remedy.unlock:
            step_names.append("Unlock Arcs")
        if remedy.reward is not None:
            step_names.append("Set Reward")
            changed = with_beta_and_reward(changed, changed.beta, changed.reward)
        if remedy.both_kinds:
            options = replace(options, edits="both")
        if remedy.budget is not None:
            options = replace(options, budget=remedy.budget)
        workspace.document.edit(" and ".join(step_names), changed)
        workspace.solution.set_options(options)


def _show_remedy(button: "_ElidedButton", remedy: Remedy, action: str) -> None:
    text = action.removesuffix(".")
    if not remedy.least:
        text += " (less may do)"
    button.show_text(text)
    button.setEnabled(remedy.reward is None or remedy.reward <= LARGEST_REWARD)
    then = "The plan follows."
    if not button.isEnabled():
        then = "No file can hold so large a number."
    sentences = (action, _whether_least(remedy), then)
    button.setToolTip(tooltip(" ".join(each for each in sentences if each)))


def _whether_least(remedy: Remedy) -> str:
    """A sentence on whether a smaller number would do. Empty for a remedy that sets no number."""
    if remedy.reward is not None:
        number = "reward"
    elif remedy.budget is not None:
        number = "budget"
    else:
        return ""
    if remedy.least:
        return f"No smaller {number} works."
    return f"A smaller {number} may also work."


class _ElidedButton(QPushButton):
    """A button that shortens its text to fit, so that long names do not widen the dock."""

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
