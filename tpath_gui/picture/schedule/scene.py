"""What a schedule's picture shows, at rest and at each moment of playback. No Qt."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil

from solver.model.numbers import Number
from solver.schedules import Person, Schedule, Spread, simulate, spread, words

Shares = list[dict[int, Number]]
"""For each task, its hours by period."""


@dataclass(frozen=True)
class ScheduleScene:
    """Everyone in the range, and the one `person` whose work is drawn."""

    schedule: Schedule
    spread: Spread
    person: Person

    @property
    def tallest(self) -> float:
        """The most that the hours of any period reach, in plan or in fact."""
        person, periods = self.person, self.schedule.periods
        series = (self.spread.most, person.work, person.ideal, *person.plans[-1:], (0,) * len(periods))
        return float(max(x + p.busy for hours in series for x, p in zip(hours, periods, strict=False)))


def observe(schedule: Schedule, beta: Number | None = None) -> ScheduleScene:
    """Without a β, the person is the one who fares worst."""
    everyone = spread(schedule)
    return ScheduleScene(schedule, everyone, everyone.worst if beta is None else simulate(schedule, beta))


def unobserved(schedule: Schedule) -> ScheduleScene:
    """The tasks and their due dates, with nobody at work."""
    return ScheduleScene(
        schedule, Spread((), (), nobody := Person(1, (), (), (), None, None), None, 1), nobody
    )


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
    def now(self) -> int | None:
        """The period that playback has reached; 0 before the first."""
        return None if self.time is None else ceil(self.time)

    @cached_property
    def done(self) -> Shares:
        return _shares(self.schedule, self.scene.person.work[: self.now])

    @cached_property
    def planned(self) -> Shares:
        """At rest, the plan at the outset. In playback, the present plan for the periods to come."""
        now, person = self.now or 0, self.scene.person
        plan = (person.ideal, *person.plans)[min(now, len(person.plans))]
        return [{p: x for p, x in task.items() if p > now} for task in _shares(self.schedule, plan)]

    def heights(self) -> tuple[Sequence[float], Sequence[float]]:
        """The hours worked and the hours meant, by period, on their way from one period to the next."""
        person, now = self.scene.person, self.now
        if self.time is None or now is None:
            return [*map(float, person.work)], [*map(float, person.ideal)]
        share = self.time - now + 1
        work = [float(x) * (share if p == now else 1) for p, x in enumerate(person.work[:now], 1)]
        plans = zip(_intended(person, now - 1), _intended(person, now), strict=True)
        return work, [float(old) + share * float(new - old) for old, new in plans]


def duration(scene: ScheduleScene) -> int:
    """The periods that there are to play, with that in which the person gives up."""
    person = scene.person
    return (person.gives_up or len(person.work)) if person.ideal and scene.schedule.hours else 0


def caption(scene: ScheduleScene, now: int) -> tuple[str, str]:
    """What the person meant to do and does in a period, and what that leaves."""
    schedule, person = scene.schedule, scene.person
    if not now:
        whole, heaviest = (words.effort(schedule, x) for x in (schedule.hours, max(person.ideal)))
        return (
            "At the outset, they have a plan.",
            f"It spreads {whole}, with at most {heaviest} a {schedule.period_name}.",
        )
    when = words.sentence(words.period(schedule, now))
    left = schedule.hours - sum(person.work[:now])
    if now == person.gives_up:
        return f"{when}: they give up.", f"The {words.effort(schedule, left)} left no longer seem worth it."
    meant, does = person.meant[now - 1], person.work[now - 1]
    if schedule.periods[now - 1].closed:
        text = f"{when} is a break."
    elif meant == does:
        text = f"{when}: they do {words.effort(schedule, does)}, as they meant to."
    else:
        text = f"{when}: they meant to do {words.effort(schedule, meant)}, and do {words.figure(does)}."
    if due := [schedule.task_name(task) for task, period in schedule.due_dates if period == now]:
        text += f" {due[-1]} is due."
    if not left:
        return text, "Everything is done."
    most, first = max(person.plans[now - 1][now:]), max(person.ideal[now:])
    piled = f"; at the outset it was {words.figure(first)}" if most != first else ""
    rest = f"up to {words.figure(most)} a {schedule.period_name}"
    return text, f"That leaves {words.effort(schedule, left)}: {rest}{piled}."


def _intended(person: Person, now: int) -> Sequence[Number]:
    """What they meant to do in each period up to this one, and what they now mean to do in the later ones."""
    now = max(0, min(now, len(person.plans)))
    return (*person.meant[:now], *(person.ideal, *person.plans)[now][now:])


def _shares(schedule: Schedule, work: Sequence[Number]) -> Shares:
    shares: Shares = [{} for _ in schedule.tasks]
    done: Number = 0
    for period, hours in enumerate(work, 1):
        end = done + hours
        while done < end:
            task = bisect_right(schedule.ends, done)
            reached = min(end, schedule.ends[task])
            shares[task - 1][period], done = reached - done, reached
    return shares
