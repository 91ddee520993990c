"""What one tab's views share: the document, the advice, and the picture of what people do."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from solver import InputError
from solver.model.numbers import Number, quote
from solver.schedules import Schedule, words
from tpath_gui.background.computation import Computation
from tpath_gui.document.history import History
from tpath_gui.notices import Notice
from tpath_gui.picture.schedule.scene import ScheduleFrame, ScheduleScene, duration, observe, unobserved
from tpath_gui.schedule import edits
from tpath_gui.schedule.advice import Advice
from tpath_gui.schedule.player import SchedulePlayer
from tpath_gui.text import sentence

_MOST_CELLS_AT_ONCE = 25_000
"""Periods times tasks and periods. Beyond that, what people do is worked out in the background."""


class Planner(QObject):
    """`now` is the document's scene and `proposed` the chosen deadlines'; `frame` has the one that is shown.

    `changed` is for all but the passing of time in playback, and `moved` for every new frame.
    """

    changed = Signal()
    moved = Signal()
    noticed = Signal(object)

    now: ScheduleScene
    proposed: ScheduleScene | None
    frame: ScheduleFrame

    def __init__(self, document: History[Schedule]) -> None:
        super().__init__()
        self.document = document
        document.setParent(self)
        self.beta: Number | None = None
        """Of the person who is shown. None follows whoever fares worst."""
        self.after = True
        self.advice, self.player = Advice(document, self), SchedulePlayer(self)
        self._applied: tuple[Schedule, Schedule] | None = None
        self._observing = Computation[ScheduleScene](self), Computation[ScheduleScene](self)
        for source in (self.advice, *self._observing):
            source.changed.connect(self._refresh)
        self.player.moved.connect(self._advance)
        self.frame = ScheduleFrame(unobserved(document.value))
        self._refresh()

    @property
    def schedule(self) -> Schedule:
        return self.document.value

    @property
    def shown(self) -> Schedule:
        return self.frame.schedule

    @property
    def pending(self) -> bool:
        return any(task.running for task in self._observing)

    @property
    def just_applied(self) -> bool:
        return self._applied is not None and self._applied[1].tasks == self.schedule.tasks

    def edit(self, name: str, change: Callable[[Schedule], Schedule], merge: Hashable = None) -> bool:
        """One undo step, or else a message and False."""
        try:
            changed = change(self.schedule)
        except InputError as error:
            self.noticed.emit(Notice(sentence(str(error))))
            return False
        self.document.edit(name, changed, merge=merge)
        return True

    def edit_deadlines(
        self, name: str, change: Callable[[Schedule], Schedule], merge: Hashable = None
    ) -> bool:
        """Change the deadlines that are in sight. If those are only proposed, that applies them."""
        if not self.frame.before:
            return self.edit(name, change, merge)
        shown = self.shown
        if edited := self.edit(name, lambda _: change(shown), merge):
            self.advice.choose(None)
            self.noticed.emit(Notice("The proposed deadlines are applied, with your change."))
        return edited

    def choose(self, count: int | None) -> None:
        self.after = True
        self.advice.choose(count)

    def choose_next(self, by: int) -> None:
        self.choose(max(0, min((self.advice.count or 0) + by, len(self.advice.rows) - 1)))

    def show_after(self, after: bool) -> None:
        self.after = after
        self._refresh()

    def show_person(self, beta: Number | None) -> None:
        self.beta = beta
        self._refresh()

    def apply(self) -> None:
        if self.proposed:
            self._applied = self.schedule, self.proposed.schedule
            self.document.edit("Apply Deadlines", self.proposed.schedule)
            self.advice.choose(None)

    def reject(self, task: int) -> None:
        """Search again, with no new deadline on this task."""
        self.edit("Reject Deadline", lambda schedule: schedule.with_task(task, locked=True))
        due = self.schedule.tasks[task - 1].due
        keeps = f", and stays due by {words.period(self.schedule, due)}" if due else ""
        self.noticed.emit(Notice(f"{quote(self.schedule.task_name(task))} gets no new deadline{keeps}."))

    def unlock_all(self) -> None:
        self.edit("Unlock All Tasks", lambda s: edits.with_tasks(s, set(edits.numbers(s)), locked=False))

    def before_and_after(self) -> tuple[Schedule, Schedule]:
        """For the chosen deadlines, or those just applied; failing both, without and with the due dates."""
        if self.proposed:
            return self.schedule, self.proposed.schedule
        if self._applied and self.just_applied:
            return replace(self.schedule, tasks=self._applied[0].tasks), self.schedule
        return self.schedule.without_due_dates(), self.schedule

    def stop(self) -> None:
        for task in self.findChildren(Computation):
            task.stop()

    def _refresh(self) -> None:
        proposal = self.advice.proposal
        self.now = self._observe(self._observing[0], self.schedule)
        self.proposed = (
            None
            if proposal is None or proposal == self.schedule
            else self._observe(self._observing[1], proposal)
        )
        scene, before = (self.proposed, self.now) if self.proposed and self.after else (self.now, None)
        self.player.set_duration(duration(scene))
        if self.frame.scene is not scene or self.frame.before is not before:
            self.frame = ScheduleFrame(scene, before)
            self._advance()
        self.changed.emit()

    def _advance(self) -> None:
        if self.frame.time != self.player.time:
            self.frame = replace(self.frame, time=self.player.time)
        self.moved.emit()

    def _observe(self, task: Computation[ScheduleScene], schedule: Schedule) -> ScheduleScene:
        work, periods = partial(observe, schedule, self.beta), len(schedule.periods)
        light = periods * (periods + len(schedule.tasks)) <= _MOST_CELLS_AT_ONCE
        scene = task.want((schedule, self.beta), work, quick=work if light else None, settle=True)
        return scene or unobserved(schedule)
