"""The strip that asks for what a list of tasks does not say, and tells how it was read."""

from dataclasses import asdict, replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout

from solver.formats.choices import ScheduleChoices
from solver.schedules import Schedule
from tpath_gui.background.jobs import Job
from tpath_gui.controls.widgets import set_role, tool_button
from tpath_gui.importing import work
from tpath_gui.importing.rows import Line
from tpath_gui.importing.work import Opened, bulleted
from tpath_gui.schedule.planner import Planner
from tpath_gui.schedule.toolbar import PeriodCountBox
from tpath_gui.text import tooltip

_MOST_NOTES = 3


class ImportStrip(QFrame):
    """The questions and notes of an import. A guess is in place, so each may be left unanswered."""

    graph_asked = Signal(object)
    effort_asked = Signal()

    def __init__(self, planner: Planner, opened: Opened | None) -> None:
        super().__init__()
        self._planner = planner
        # Only a list of tasks has another reading. A schedule's own file needs no strip.
        self.opened = opened if opened and opened.other else None
        self._as_read = planner.schedule
        self._job = Job(self)
        self._job.finished.connect(self._take_order)
        set_role(self, "strip")
        self.setAccessibleName("How the file was read")
        self.length = PeriodCountBox()
        self.length.valueChanged.connect(self.set_length)
        self.periods = Line("warning", {"OK": self._accept_length})
        self.length.lineEdit().returnPressed.connect(self._accept_length)
        self.periods.line.insertWidget(2, self.length)
        self.effort = Line("warning", {"Type Them In": self._ask_effort})
        self.notes = Line(
            "info", {"Read as Graph": self.read_as_graph, "Options…": self._choose_again}, wide=True
        )
        self.notes.buttons["Read as Graph"].setToolTip(
            tooltip("Take the tasks as alternatives, of which one route is done")
        )
        lines = QVBoxLayout()
        lines.setSpacing(3)
        for line in (self.periods, self.effort, self.notes):
            lines.addWidget(line)
        whole = QHBoxLayout(self)
        whole.setContentsMargins(9, 3, 8, 3)
        whole.addLayout(lines, 1)
        self.dismiss = tool_button("close", "Dismiss the import notes", self.hide)
        whole.addWidget(self.dismiss, 0, Qt.AlignmentFlag.AlignTop)
        planner.document.changed.connect(self._show_length)
        self._show()

    def set_length(self, periods: int) -> None:
        """Change the number of periods. Unedited courses are read again, since their order depends on it."""
        self._planner.edit("Set Length", lambda schedule: schedule.with_periods(periods), merge="length")
        has_courses = any(task.whole for task in self._as_read.tasks)
        if self.opened and has_courses and self._tasks_are_unedited():
            choices = replace(ScheduleChoices(**asdict(self.opened.choices)), periods=periods)
            self._job.start(work.read, self.opened.source, choices)

    def read_as_graph(self) -> None:
        """Ask for the same list to be opened as a graph."""
        if self.opened:
            self.graph_asked.emit(self.opened.other)

    def _tasks_are_unedited(self) -> bool:
        return self._planner.schedule.tasks == self._as_read.tasks

    def _take_order(self, opened: Opened) -> None:
        """Use the courses that were read again, unless the schedule has changed in the meantime."""
        reread = opened.schedule
        schedule = self._planner.schedule
        if reread and len(reread.periods) == len(schedule.periods) and self._tasks_are_unedited():
            self._as_read = reread
            self._planner.document.edit("Set Length", replace(schedule, tasks=reread.tasks), merge="length")

    def _show(self) -> None:
        opened = self.opened
        if opened is None:
            self.hide()
            return
        questions = {
            "periods": f"How many {self._planner.schedule.period_name}s are there? The file does not say.",
            "effort": "How much work is each task? The file does not say, so each counts 1.",
        }
        asked = {what: questions[what] for what in opened.missing}
        self.periods.say(asked.get("periods", ""))
        self.effort.say(asked.get("effort", ""))
        notes = bulleted(opened.notes_without("no-effort"), _MOST_NOTES)
        self.notes.say(notes or f"{opened.title} is read as tasks that must all be done.")
        self._show_length()

    def _show_length(self) -> None:
        self.length.show_schedule(self._planner.schedule)

    def _accept_length(self) -> None:
        self.length.interpretText()
        self.periods.hide()

    def _ask_effort(self) -> None:
        self.effort.hide()
        self.effort_asked.emit()

    def _choose_again(self) -> None:
        from tpath_gui.importing.preview import ImportPreview

        if self.opened:
            preview = ImportPreview(self.opened, self.window(), "Import Again")
            preview.confirmed.connect(self._import_again)
            preview.open()

    def _import_again(self, opened: Opened) -> None:
        if isinstance(opened.content, Schedule):
            self.opened = opened
            self._as_read = opened.content
            self._planner.document.edit("Import Again", opened.content)
            self._show()
        else:
            self.graph_asked.emit(opened)
