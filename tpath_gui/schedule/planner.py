"""What one tab's views share: the document, the advice, and the picture of what people do."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from solver import InputError
from solver.model.numbers import Number, quote
from solver.schedules import Schedule, words
from tpath_gui.background.computation import Computation
from tpath_gui.document.history import History
from tpath_gui.notices import Notice
from tpath_gui.picture.schedule.scene import ScheduleFrame, ScheduleScene, observe, unobserved
from tpath_gui.schedule import edits
from tpath_gui.schedule.advice import Advice
from tpath_gui.schedule.player import SchedulePlayer
from tpath_gui.text import sentence

ScheduleChange = Callable[[Schedule], Schedule]
"""An edit. It raises InputError to refuse."""

_MOST_CELLS_AT_ONCE = 25_000
"""Periods times tasks and periods. Beyond that, what people do is worked out in the background."""


class BeforeAndAfter(NamedTuple):
    """Two schedules that differ in their deadlines."""

    before: Schedule
    after: Schedule


class Planner(QObject):
    """The state of one schedule's tab. Views read it, and make every edit through it.

    `current` is the scene of the document's `schedule`. `proposed` is that of the chosen deadlines, if they
    change anything. `frame` has the one in sight, whose schedule is `shown`: the proposed one while
    `showing_after`. `beta` is that of the person who is drawn; None follows whoever fares worst.

    `moved` is sent for every new frame, and `changed` for all but the passing of time in playback.
    """

    changed = Signal()
    moved = Signal()
    noticed = Signal(object)

    current: ScheduleScene
    proposed: ScheduleScene | None
    frame: ScheduleFrame

    def __init__(self, document: History[Schedule]) -> None:
        super().__init__()
        self.document = document
        document.setParent(self)
        self.beta: Number | None = None
        self.showing_after = True
        self.advice = Advice(document, self)
        self.player = SchedulePlayer(self)
        self._last_applied: BeforeAndAfter | None = None
        self._observing_current = Computation[ScheduleScene](self)
        self._observing_proposed = Computation[ScheduleScene](self)
        for source in (self.advice, self._observing_current, self._observing_proposed):
            source.changed.connect(self._refresh)
        self.player.moved.connect(self._follow_player)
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
        """Whether what people do is still being worked out."""
        return self._observing_current.running or self._observing_proposed.running

    @property
    def just_applied(self) -> bool:
        """Whether the tasks are as Apply left them."""
        return self._last_applied is not None and self._last_applied.after.tasks == self.schedule.tasks

    def edit(self, name: str, change: ScheduleChange, merge: Hashable = None) -> bool:
        """Make a change one undo step. If it is refused, tell the user why and return False."""
        try:
            changed = change(self.schedule)
        except InputError as error:
            self.noticed.emit(Notice(sentence(str(error))))
            return False
        self.document.edit(name, changed, merge=merge)
        return True

    def edit_deadlines(self, name: str, change: ScheduleChange, merge: Hashable = None) -> bool:
        """Change the deadlines that are in sight. If those are only proposed, that applies them."""
        if not self.frame.before:
            return self.edit(name, change, merge)
        proposal = self.shown
        if not self.edit(name, lambda _: change(proposal), merge):
            return False
        self.advice.choose(None)
        self.noticed.emit(Notice("The proposed deadlines are applied, with your change."))
        return True

    def choose(self, count: int | None) -> None:
        """Propose this number of deadlines, or with None withdraw the proposal."""
        self.showing_after = True
        self.advice.choose(count)

    def choose_next(self, by: int) -> None:
        """Propose so many more deadlines, within the numbers that were tried."""
        count = (self.advice.count or 0) + by
        self.choose(max(0, min(count, len(self.advice.rows) - 1)))

    def show_after(self, after: bool) -> None:
        self.showing_after = after
        self._refresh()

    def show_person(self, beta: Number | None) -> None:
        self.beta = beta
        self._refresh()

    def apply(self) -> None:
        """Make the proposed deadlines the due dates."""
        if self.proposed:
            self._last_applied = BeforeAndAfter(self.schedule, self.proposed.schedule)
            self.document.edit("Apply Deadlines", self.proposed.schedule)
            self.advice.choose(None)

    def reject(self, task: int) -> None:
        """Search again, with no new deadline on this task."""
        self.edit("Reject Deadline", lambda schedule: schedule.with_task(task, locked=True))
        text = f"{quote(self.schedule.task_name(task))} gets no new deadline"
        due = self.schedule.tasks[task - 1].due
        if due:
            text += f", and stays due by {words.period(self.schedule, due)}"
        self.noticed.emit(Notice(f"{text}."))

    def unlock_all(self) -> None:
        tasks = set(edits.task_numbers(self.schedule))
        self.edit("Unlock All Tasks", partial(edits.with_tasks, tasks=tasks, locked=False))

    def before_and_after(self) -> BeforeAndAfter:
        """The comparison for the chosen deadlines, or those just applied, or else the due dates."""
        if self.proposed:
            return BeforeAndAfter(self.schedule, self.proposed.schedule)
        if self._last_applied and self.just_applied:
            before = replace(self.schedule, tasks=self._last_applied.before.tasks)
            return BeforeAndAfter(before, self.schedule)
        return BeforeAndAfter(self.schedule.without_due_dates(), self.schedule)

    def stop(self) -> None:
        """End all of the tab's computations, and keep what they have found."""
        for computation in self.findChildren(Computation):
            computation.stop()

    def _refresh(self) -> None:
        proposal = self.advice.proposal
        self.current = self._scene(self._observing_current, self.schedule)
        if proposal is None or proposal == self.schedule:
            self.proposed = None
        else:
            self.proposed = self._scene(self._observing_proposed, proposal)
        if self.proposed and self.showing_after:
            self._show(self.proposed, before=self.current)
        else:
            self._show(self.current, before=None)
        self.changed.emit()

    def _show(self, scene: ScheduleScene, before: ScheduleScene | None) -> None:
        self.player.set_duration(scene.duration)
        if self.frame.scene is not scene or self.frame.before is not before:
            self.frame = ScheduleFrame(scene, before)
            self._follow_player()

    def _follow_player(self) -> None:
        if self.frame.time != self.player.time:
            self.frame = replace(self.frame, time=self.player.time)
        self.moved.emit()

    def _scene(self, observing: Computation[ScheduleScene], schedule: Schedule) -> ScheduleScene:
        """What people do in a schedule. A large one has nobody at work until the background answers."""
        work = partial(observe, schedule, self.beta)
        periods = len(schedule.periods)
        is_small = periods * (periods + len(schedule.tasks)) <= _MOST_CELLS_AT_ONCE
        scene = observing.want((schedule, self.beta), work, quick=work if is_small else None, settle=True)
        return scene or unobserved(schedule)
