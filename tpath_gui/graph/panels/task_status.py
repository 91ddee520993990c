"""A line that shows background work under way, with a button to stop it or to start it again."""

from typing import Any

from PySide6.QtWidgets import QProgressBar, QWidget

from tpath_gui.background.computation import Computation
from tpath_gui.controls.widgets import ElidedLabel, button, row, set_role
from tpath_gui.text import sentence


class TaskStatus(QWidget):
    """The status of some computations. It is hidden unless one is running, was stopped or has failed."""

    def __init__(self) -> None:
        super().__init__()
        self._tasks: list[Computation[Any]] = []
        self.bar = QProgressBar()
        self.bar.setAccessibleName("Progress")
        self.bar.setFixedWidth(56)
        self.words = ElidedLabel(role="muted")
        self.button = button("Stop", self._toggle, "flat")
        layout = row(self.bar, self.words, self.button)
        layout.setStretchFactor(self.words, 1)
        self.setLayout(layout)
        self.hide()

    def show_tasks(self, doing: str, *tasks: Computation[Any]) -> None:
        """Show how these tasks stand. `doing` is what to say while any of them runs."""
        self._tasks = [task for task in tasks if task.running or task.stopped or task.error]
        self.setVisible(bool(self._tasks))
        running = [task for task in self._tasks if task.running]
        error = next((task.error for task in self._tasks if task.error), "")
        self.bar.setVisible(bool(running))
        fractions = [task.fraction for task in running if task.fraction is not None]
        self.bar.setRange(0, 100 if fractions else 0)
        self.bar.setValue(round(100 * min(fractions, default=0)))
        if running:
            self._say(doing, "muted")
        elif error:
            self._say(sentence(error), "bad")
        else:
            self._say("Stopped before the end.", "muted")
        self.button.setText("Stop" if running else "Start Again")

    def _say(self, text: str, role: str) -> None:
        self.words.setText(text)
        set_role(self.words, role)

    def _toggle(self) -> None:
        running = [task for task in self._tasks if task.running]
        if running:
            for task in running:
                task.stop()
        else:
            for task in self._tasks:
                task.retry()
