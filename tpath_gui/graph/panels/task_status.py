"""A line that shows background work under way, with a button to stop it or to start it again."""

from typing import Any

from PySide6.QtWidgets import QProgressBar, QWidget

from tpath_gui.background.computation import Computation
from tpath_gui.controls.widgets import ElidedLabel, button, row, set_role
from tpath_gui.text import sentence


class TaskStatus(QWidget):
    """Hidden unless one of its tasks is running, was stopped or has failed."""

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
        self._tasks = [task for task in tasks if task.running or task.stopped or task.error]
        self.setVisible(bool(self._tasks))
        running = [task for task in self._tasks if task.running]
        error = next((task.error for task in self._tasks if task.error), "")
        self.bar.setVisible(bool(running))
        fractions = [task.fraction for task in running if task.fraction is not None]
        self.bar.setRange(0, 100 if fractions else 0)
        self.bar.setValue(round(100 * min(fractions, default=0)))
        self.words.setText(doing if running else sentence(error) if error else "Stopped before the end.")
        set_role(self.words, "bad" if error and not running else "muted")
        self.button.setText("Stop" if running else "Start Again")

    def _toggle(self) -> None:
        running = [task for task in self._tasks if task.running]
        for task in running or list(self._tasks):
            task.stop() if running else task.retry()
