"""The list of tasks that a schedule was read or pasted from, and reading it again without losing any edit."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand
from PySide6.QtWidgets import QWidget

from solver import InputError
from solver.formats.choices import ScheduleChoices
from solver.schedules import Schedule
from tpath_gui.background.jobs import Job
from tpath_gui.importing import work
from tpath_gui.importing.merging import with_edits_kept
from tpath_gui.importing.opener import Opener
from tpath_gui.importing.work import Opened
from tpath_gui.notices import Notice, Tone
from tpath_gui.schedule import length
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import counted, sentence

_LONGEST_QUICK_PASTE = 5_000
"""A text of up to so many characters is read in less time than a child takes to answer."""


class ScheduleSource(QObject):
    """The source of a tab's tasks. `reading` is the one in force, if any, and follows Undo and Redo."""

    changed = Signal()

    def __init__(self, planner: Planner, opened: Opened | None, parent: QWidget) -> None:
        super().__init__(parent)
        self._planner = planner
        self._widget = parent
        # A schedule's own file leaves nothing to choose.
        self.reading = opened if opened and opened.as_tasks else None
        self._insert: Callable[[Schedule], object] | None = None
        self.pasting = Opener(parent)
        self.pasting.opened.connect(self._take_pasted)
        self.pasting.failed.connect(self._complain)
        self._long_paste = self._job(self.pasting.deliver)
        self._new_first_day = self._job(self._take_first_day)
        self._new_length = self._job(self._take_order)

    def paste(self, text: str, insert: Callable[[Schedule], object]) -> None:
        """Read a pasted table, and hand `insert` the schedule with the new tasks at its end."""
        self._insert = insert
        arguments = (text, ScheduleChoices(), self._planner.schedule)
        if len(text) <= _LONGEST_QUICK_PASTE:
            self._long_paste.cancel()
            self.pasting.deliver(work.read(*arguments))
        else:
            self._long_paste.start(work.read, *arguments, memory_limit=work.MEMORY_LIMIT)

    def show_preview(self) -> None:
        """Show how the source was read, and let that be changed."""
        from tpath_gui.importing.preview import ImportPreview

        if self.reading:
            preview = ImportPreview(self.reading, self._widget.window(), "Import Again")
            preview.confirmed.connect(partial(self._import_again, "Import Again"))
            if self.reading.schedule != self._planner.schedule:
                preview.remark.setText("Your own changes are not shown here, and will be kept.")
            preview.open()

    def set_first_day(self, day: date) -> None:
        """Read the source again from this day, since the number of periods depends on it."""
        self._read_again(self._new_first_day, first_day=day)

    def set_length(self, periods: int) -> None:
        """Change the number of periods. Unedited courses are read again, since their order depends on it."""
        length.set_length(self._planner, periods)
        if self._tasks_are_unedited() and any(task.whole for task in self._planner.schedule.tasks):
            self._read_again(self._new_length, periods=periods)

    def _job(self, take: Callable[[Opened], object]) -> Job:
        job = Job(self)
        job.finished.connect(take)
        job.failed.connect(self._complain)
        return job

    def _read_again(self, job: Job, **changes: Any) -> None:
        reading = self.reading
        if reading:
            choices = ScheduleChoices(**(asdict(reading.choices) | changes))
            job.start(work.read, reading.source, choices, reading.base, memory_limit=work.MEMORY_LIMIT)

    def _tasks_are_unedited(self) -> bool:
        as_read = self.reading.schedule if self.reading else None
        return as_read is not None and as_read.tasks == self._planner.schedule.tasks

    def _take_order(self, opened: Opened) -> None:
        """Use the courses that were read again, unless the schedule has changed in the meantime."""
        reread = opened.schedule
        schedule = self._planner.schedule
        if not (reread and self.reading and self.reading.schedule):
            return
        if len(reread.periods) == len(schedule.periods) and self._tasks_are_unedited():
            self.reading.schedule = replace(self.reading.schedule, tasks=reread.tasks)
            self._planner.document.edit("Set Length", replace(schedule, tasks=reread.tasks), merge="length")

    def _take_first_day(self, opened: Opened) -> None:
        if opened.error:
            self._complain(opened.error)
        elif self.reading:
            opened.other = self.reading.other
            self._import_again("Set First Day", opened)

    def _take_pasted(self, opened: Opened) -> None:
        if self._insert is None or opened.schedule is None or opened.base is None:
            return
        if opened.base != self._planner.schedule:
            # The schedule was edited while the text was being read.
            self.paste(str(opened.source), self._insert)
            return
        count = len(opened.schedule.tasks) - len(opened.base.tasks)
        with self._undo_step(f"Paste {counted(count, 'Task')}", opened):
            self._insert(opened.schedule)

    def _import_again(self, step: str, opened: Opened) -> None:
        """Take another reading, with all that the user has done since the last."""
        if not (opened.schedule and self.reading and self.reading.schedule):
            return
        if opened is self.reading:
            return
        discard = ("Discard My Changes", partial(self._take, step, opened, opened.schedule))
        has_new_first_day = _first_day(opened) != _first_day(self.reading)
        try:
            merged = with_edits_kept(
                self.reading.schedule, self._planner.schedule, opened.schedule, new_start=has_new_first_day
            )
        except InputError as error:
            text = sentence(f"Nothing has changed, since your changes do not fit this reading: {error}")
            self._planner.noticed.emit(Notice(text, "warning", (discard,)))
            return
        self._take(step, opened, merged.schedule)
        if merged.schedule != opened.schedule:
            text = " ".join(["Your own changes are kept.", *merged.warnings])
            tone: Tone = "warning" if merged.warnings else "plain"
            self._planner.noticed.emit(Notice(text, tone, (discard,)))

    def _take(self, step: str, opened: Opened, schedule: Schedule) -> None:
        with self._undo_step(step, opened):
            self._planner.document.edit(step, schedule)

    @contextmanager
    def _undo_step(self, name: str, reading: Opened) -> Iterator[None]:
        """Make the edits inside one undo step, which also puts this reading in force."""
        stack = self._planner.document.undo_stack
        stack.beginMacro(name)
        try:
            yield
            stack.push(_SwapReading(self, reading))
        finally:
            stack.endMacro()

    def _complain(self, reason: str) -> None:
        self._planner.noticed.emit(Notice(sentence(reason), "bad"))


class _SwapReading(QUndoCommand):
    """Part of an undo step. Without it, what Undo takes back would look like the user's own edits."""

    def __init__(self, source: ScheduleSource, reading: Opened | None) -> None:
        super().__init__()
        self._source = source
        self._other = reading

    def redo(self) -> None:
        self._source.reading, self._other = self._other, self._source.reading
        self._source.changed.emit()

    def undo(self) -> None:
        self.redo()


def _first_day(opened: Opened) -> date | None:
    """The first day that the user chose for a reading, if they chose one."""
    return opened.choices.first_day if isinstance(opened.choices, ScheduleChoices) else None
