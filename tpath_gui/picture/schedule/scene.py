"""What a schedule's picture shows, at rest and at each moment of playback. No Qt."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from math import ceil
from typing import NamedTuple

from solver.model.numbers import Number
from solver.schedules import Person, Schedule, Spread, Task, simulate, spread
from solver.schedules.answers import hours_by_task
from tpath_gui.picture.schedule.rows import TaskOrGroup, taken_rows

HoursByTask = list[dict[int, Number]]
"""For each task in the list's order, its hours in each period that has any. Periods count from 1."""


@dataclass(frozen=True)
class ScheduleScene:
    """A schedule with what everyone in its range of β does, and the one `person` whose work is drawn."""

    schedule: Schedule
    spread: Spread
    person: Person
    hours_by_task: HoursByTask = field(compare=False)
    """All the work that the person does."""

    @property
    def has_work(self) -> bool:
        """Whether there is any work to draw. There is none if nobody could keep the schedule."""
        return bool(self.person.ideal and self.schedule.hours)

    @property
    def duration(self) -> int:
        """The number of periods that there are to play, with that in which the person gives up."""
        if not self.has_work:
            return 0
        return self.person.gives_up or len(self.person.work)

    @property
    def tallest(self) -> float:
        """The most that the hours of any period reach, in plan or in fact, or else the limit."""
        person = self.person
        busy = [period.busy for period in self.schedule.periods]
        loads = [*busy, self.schedule.limit or 0]
        for series in (self.spread.most, person.work, person.ideal, *person.plans[-1:]):
            loads += [hours + other for hours, other in zip(series, busy, strict=False)]
        return float(max(loads))

    @cached_property
    def busiest_group_hours(self) -> Number:
        """The most hours that one group takes in one period."""
        totals: dict[tuple[str, int], Number] = defaultdict(int)
        for task, hours_by_period in zip(self.schedule.tasks, self.hours_by_task, strict=True):
            for period, hours in hours_by_period.items():
                totals[task.group, period] += hours
        return max(totals.values(), default=0)

    def periods_above(self, limit: Number | None) -> list[int]:
        """The periods in which someone works more than the limit, other commitments included."""
        if limit is None:
            return []
        loads = zip(self.spread.most, self.schedule.periods, strict=False)
        return [number for number, (hours, period) in enumerate(loads, 1) if hours + period.busy > limit]


@lru_cache(maxsize=2)
def observe(schedule: Schedule, beta: Number | None = None) -> ScheduleScene:
    """Work out a schedule's scene. Without a β, the person is the one who fares worst.

    The last scenes are remembered: when a date is moved, the one that was in sight becomes the "before".
    """
    everyone = spread(schedule)
    person = everyone.worst if beta is None else simulate(schedule, beta)
    return ScheduleScene(schedule, everyone, person, _hours_by_task(schedule, person.work))


def unobserved(schedule: Schedule) -> ScheduleScene:
    """A scene of the tasks and their due dates, with nobody at work."""
    nobody = Person(1, (), (), (), None, None)
    return ScheduleScene(schedule, Spread((), (), nobody, None, 1), nobody, _hours_by_task(schedule, ()))


class BarHeights(NamedTuple):
    """The hours that the chart draws for each period, from the first: those worked, and those meant."""

    worked: Sequence[float]
    meant: Sequence[float]


@dataclass(frozen=True)
class ScheduleFrame:
    """A scene at rest, or at a `time` in periods. `before` is the scene that it is compared with."""

    scene: ScheduleScene
    before: ScheduleScene | None = None
    time: float | None = None

    @property
    def schedule(self) -> Schedule:
        return self.scene.schedule

    @property
    def earlier_schedule(self) -> Schedule:
        """The schedule against which deadlines count as new or dropped. With no `before`, none does."""
        return (self.before or self.scene).schedule

    @cached_property
    def rows(self) -> list[TaskOrGroup]:
        """The rows of the whole picture: the groups that are taken, and their tasks."""
        return taken_rows(self.schedule)

    def earlier_task(self, task: int) -> Task:
        """A task as it is in the scene that this one is compared with."""
        return self.earlier_schedule.tasks[task - 1]

    @property
    def at_rest(self) -> bool:
        return self.time is None

    @property
    def now(self) -> int | None:
        """The period that playback has reached: 0 before the first, and None at rest."""
        return None if self.time is None else ceil(self.time)

    @cached_property
    def done(self) -> HoursByTask:
        """The work that the person does: at rest all of it, and in playback that done so far."""
        if self.at_rest:
            return self.scene.hours_by_task
        return _hours_by_task(self.schedule, self.scene.person.work[: self.now])

    @cached_property
    def done_by_group(self) -> dict[str, dict[int, Number]]:
        """The same work for each group, by period."""
        by_group: dict[str, dict[int, Number]] = {group: {} for group in self.schedule.groups}
        for task, hours_by_period in zip(self.schedule.tasks, self.done, strict=True):
            totals = by_group[task.group]
            for period, hours in hours_by_period.items():
                totals[period] = totals.get(period, 0) + hours
        return by_group

    @cached_property
    def planned(self) -> HoursByTask:
        """At rest, the plan at the outset. In playback, the present plan for the periods to come."""
        now = self.now or 0
        whole_plan = _hours_by_task(self.schedule, _plan_after(self.scene.person, now))
        return [{period: hours for period, hours in task.items() if period > now} for task in whole_plan]

    def heights(self) -> BarHeights:
        """The chart's bars. In playback, they are on their way from one period's end to the next."""
        person = self.scene.person
        if self.time is None:
            return BarHeights(list(map(float, person.work)), list(map(float, person.ideal)))
        now = ceil(self.time)
        share_passed = self.time - now + 1
        worked = list(map(float, person.work[:now]))
        if 0 < now <= len(worked):
            worked[now - 1] *= share_passed
        old_and_new = zip(_intentions(person, now - 1), _intentions(person, now), strict=True)
        meant = [float(old) + share_passed * float(new - old) for old, new in old_and_new]
        return BarHeights(worked, meant)


def _plan_after(person: Person, period: int) -> Sequence[Number]:
    """The hours of every period, as planned at the end of this one. Period 0 is the outset."""
    plans = (person.ideal, *person.plans)
    return plans[min(period, len(person.plans))]


def _intentions(person: Person, now: int) -> Sequence[Number]:
    """What they meant to do in each period up to this one, and what they now mean to do in the later ones."""
    now = max(0, min(now, len(person.plans)))
    return (*person.meant[:now], *_plan_after(person, now)[now:])


def _hours_by_task(schedule: Schedule, work: Sequence[Number]) -> HoursByTask:
    """Share each period's work out among the tasks. With no work, that need not wait for the solver."""
    if not work:
        return [{} for _ in schedule.tasks]
    return hours_by_task(schedule, work)
