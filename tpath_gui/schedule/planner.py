"""What one tab's views share: the document, the advice, and the picture of what people do."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from solver import InputError
from solver.model.numbers import Number, quote
from solver.schedules import Schedule, words
from solver.schedules.free.changes import applied_changes, with_rejected
from solver.schedules.model import Change
from tpath_gui.background.computation import Computation
from tpath_gui.document.history import History
from tpath_gui.notices import Notice
from tpath_gui.picture.schedule.scene import ScheduleFrame, ScheduleScene, observe, unobserved
from tpath_gui.schedule import edits
from tpath_gui.schedule.advice import Advice
from tpath_gui.schedule.cost import is_quick
from tpath_gui.schedule.decisions import Rejection, without_applied
from tpath_gui.schedule.player import SchedulePlayer
from tpath_gui.text import sentence

ScheduleChange = Callable[[Schedule], Schedule]
"""An edit. It raises InputError to refuse."""


class BeforeAndAfter(NamedTuple):
    """Two schedules that differ in their deadlines."""

    before: Schedule
    after: Schedule


class Planner(QObject):
    """The state of one schedule's tab. Views read it, and make every edit through it.

    `current` is the scene of the document's `schedule`. `proposed` is that of the chosen deadlines or
    changes, if they change anything. While none are chosen, `first` is that of the dates as they first were,
    if changes were applied in free order. Either makes a before and an after with the current scene, and
    `showing_after` says which of the two is in `frame`. Its schedule is `shown`. `beta` is that of the person
    who is drawn; None follows whoever fares worst.

    `moved` is sent for every new frame, and `changed` for all but the passing of time in playback.
    """

    changed = Signal()
    moved = Signal()
    noticed = Signal(object)

    current: ScheduleScene
    proposed: ScheduleScene | None
    first: ScheduleScene | None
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
        self._observing_other = Computation[ScheduleScene](self)
        for source in (self.advice, self._observing_current, self._observing_other):
            source.changed.connect(self._refresh)
        document.changed.connect(self._leave_first_dates)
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
    def scenes(self) -> list[ScheduleScene]:
        """The before and the after, or the current scene alone if there is nothing to compare."""
        return [scene for scene in (self.first, self.current, self.proposed) if scene]

    @property
    def showing_proposal(self) -> bool:
        """Whether what is in sight is only proposed."""
        return self.proposed is not None and self.showing_after

    @property
    def changes(self) -> tuple[Change, ...]:
        """The proposed deadlines or changes, accepted or not."""
        return self.advice.changes

    @property
    def has_first_dates(self) -> bool:
        """Whether changes were applied in free order, so that there are earlier dates to go back to."""
        return self.schedule.order == "free" and bool(applied_changes(self.schedule))

    @property
    def pending(self) -> bool:
        """Whether what people do is still being worked out."""
        return self._observing_current.running or self._observing_other.running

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
        if not self.showing_proposal:
            return self.edit(name, change, merge)
        proposal = self.shown

        def change_proposal(_: Schedule) -> Schedule:
            changed = change(proposal)
            self.advice.withdraw()
            return changed

        if not self.edit(name, change_proposal, merge):
            return False
        self.noticed.emit(
            Notice(f"The proposed {words.proposal_noun(proposal)}s are applied, with your edit.")
        )
        return True

    def set_limit(self, hours: Number | None, merge: Hashable = None) -> None:
        """Set the most hours in a period that the designer accepts, or with None remove that line."""
        name = "Remove Limit" if hours is None else "Set Limit"
        self.edit(name, partial(replace, limit=hours), merge)

    def seek_limit(self) -> None:
        """Propose the fewest deadlines or changes that keep the limit."""
        self.showing_after = True
        self.advice.seek_limit()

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
        """Make the proposed deadlines or changes part of the schedule, as one undo step."""
        if self.proposed is None:
            return
        after = self.proposed.schedule
        self._last_applied = BeforeAndAfter(self.schedule, after)
        self.advice.withdraw()
        self.document.edit(f"Apply {words.proposal_noun(after).title()}s", after)

    def apply_accepted(self) -> None:
        """Apply the accepted changes, and none of those that are only proposed."""
        if self.advice.accepted:
            self.choose(None)
            self.apply()

    def reject(self, change: Change) -> None:
        """Search again without this deadline or change, or its like. The schedule keeps that."""
        if self.schedule.order == "fixed":
            self._lock(change.task)
            return
        self.advice.note_rejection(Rejection.of(self.schedule, change))
        self.edit("Reject Change", partial(with_rejected, change=change))

    def allow_again(self, rejection: Rejection) -> None:
        self.edit("Take Back Rejection", rejection.taken_back)

    def take_back_applied(self, change: Change) -> None:
        self.edit("Take Back Change", partial(without_applied, change=change))

    def restore_first_dates(self) -> None:
        """Take back every change that was applied."""
        self.advice.withdraw()
        self.edit("Restore First Dates", Schedule.as_first_set)

    def unlock_all(self) -> None:
        tasks = set(edits.task_numbers(self.schedule))
        self.edit("Unlock All Tasks", partial(edits.with_tasks, tasks=tasks, locked=False))

    def before_and_after(self) -> BeforeAndAfter:
        """The comparison for the chosen deadlines, or those just applied, or else the due dates.

        In free order it always starts from the dates as they first were.
        """
        if self.schedule.order == "free":
            return BeforeAndAfter(self.schedule.as_first_set(), (self.proposed or self.current).schedule)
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

    def _lock(self, task: int) -> None:
        self.edit("Reject Deadline", lambda schedule: schedule.with_task(task, locked=True))
        text = f"{quote(self.schedule.task_name(task))} gets no new deadline"
        due = self.schedule.tasks[task - 1].due
        if due:
            text += f", and stays due by {words.period(self.schedule, due)}"
        self.noticed.emit(Notice(f"{text}."))

    def _refresh(self) -> None:
        proposal = self.advice.proposal
        self.current = self._scene(self._observing_current, self.schedule)
        self.proposed = None
        self.first = None
        if proposal is not None and proposal != self.schedule:
            self.proposed = self._scene(self._observing_other, proposal)
        elif self.has_first_dates:
            self.first = self._scene(self._observing_other, self.schedule.as_first_set())
        before, *after = self.scenes
        if after and self.showing_after:
            self._show(after[0], before=before)
        else:
            self._show(before, before=None)
        self.changed.emit()

    def _leave_first_dates(self) -> None:
        """An edit is made to the schedule as it stands, so that must come into sight."""
        if self.proposed is None and not self.showing_after:
            self.show_after(True)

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
        """What people do in a schedule. A slow one has nobody at work until the background answers."""
        work = partial(observe, schedule, self.beta)
        quick = work if is_quick(schedule) else None
        scene = observing.want((schedule, self.beta), work, quick=quick, settle=True)
        return scene or unobserved(schedule)
