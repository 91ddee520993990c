"""A schedule, and the ways to make a changed copy of one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date, timedelta
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import Any, Literal, get_args

from solver.errors import InputError
from solver.model.numbers import Number, format_number, quote, simplest
from solver.model.settings import BetaRange, exact_range
from solver.schedules.model import checks
from solver.schedules.model.parts import Change, Deadline, Milestone, PartDue, Period, Task

Order = Literal["fixed", "free"]


@dataclass(frozen=True)
class Schedule:
    """Tasks that are all done by the end of the last period.

    In fixed `order` they are worked on as listed, and in free order by what is due first. A reward of None
    means that nobody gives up. A schedule may be one that nobody could keep. Change it with
    `dataclasses.replace`, or with the methods below.
    """

    periods: tuple[Period, ...]
    tasks: tuple[Task, ...] = ()
    beta_range: BetaRange = (Fraction(1, 2), 1)
    reward: Number | None = None
    _: KW_ONLY
    order: Order = "fixed"
    title: str = ""
    notes: str = ""
    start: date | None = None
    """The first day of the first period."""
    period_days: int = 7
    period_name: str = "week"
    unit: str = "hours"
    step: Number | None = None
    """The smallest step of work. None means one unit, or the part of it that the tasks' hours need."""
    reach: int = 2
    """In free order: by how many periods a due date may move, unless its task says otherwise."""
    left_out: tuple[str, ...] = ()
    """The groups that the student does not take. Their tasks stay in the list, and count for nothing."""
    group_hours: Number | None = None
    """The hours of assessed work in a module, from which the `estimated` tasks have theirs."""
    limit: Number | None = None
    """The most hours in one period that the designer accepts."""
    extra: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        self._check_settings()
        self._check_prerequisites()
        self._check_order()
        if self.start is not None:
            object.__setattr__(self, "tasks", tuple(map(self._with_days_in_their_periods, self.tasks)))

    @cached_property
    def ends(self) -> tuple[Number, ...]:
        """The hours done when 0, 1, 2, … tasks are finished."""
        hours = (task.hours if self.takes(task) else 0 for task in self.tasks)
        return (0, *map(simplest, accumulate(hours)))

    @property
    def hours(self) -> Number:
        """The effort of all the tasks that are taken."""
        return self.ends[-1]

    @property
    def even_pace(self) -> Number:
        """The level that every open period is filled to, other commitments included, if none stands out."""
        busy = sorted(period.busy for period in self.periods if not period.closed)
        levels = (Fraction(self.hours + total, count) for count, total in enumerate(accumulate(busy), 1))
        return simplest(min(levels, default=0))

    @cached_property
    def groups(self) -> tuple[str, ...]:
        """The names of the groups, as they first occur. Tasks with no group have the name ""."""
        return tuple(dict.fromkeys(task.group for task in self.tasks))

    @property
    def due_dates(self) -> tuple[Deadline, ...]:
        """The deadlines that are already set."""
        numbered = enumerate(self.tasks, 1)
        return tuple(Deadline(number, task.due) for number, task in numbered if task.due and self.takes(task))

    @property
    def unlocked(self) -> tuple[int, ...]:
        """The tasks that may get a new deadline, or a change."""
        numbered = enumerate(self.tasks, 1)
        return tuple(number for number, task in numbered if not task.locked and self.takes(task))

    @property
    def most_deadlines(self) -> int:
        """In fixed order, more new deadlines than this would repeat a task or a period."""
        return min(len(self.unlocked), sum(period.takes_deadlines for period in self.periods[:-1]))

    def takes(self, task: Task) -> bool:
        """Whether the student takes the task's group."""
        return task.group not in self.left_out

    def task_name(self, task: int) -> str:
        """The task's own name, or else one such as "Task 3"."""
        return self.tasks[task - 1].name or f"Task {task}"

    def days(self, period: int) -> tuple[date, date] | None:
        """The first and the last day of a period, if the schedule has a start."""
        if self.start is None:
            return None
        first = self._shifted(self.start, period - 1)
        return first, first + timedelta(self.period_days - 1)

    def period_of(self, day: date) -> int:
        """The period that a day falls in. It is below 1 for a day before the start, which must be set."""
        assert self.start is not None
        return (day - self.start).days // self.period_days + 1

    def due_day(self, task: int, period: int | None = None) -> date | None:
        """The day on which a task is due, or would be if it were due in this period; None if that is unknown.

        It has the weekday of the task's exact day. For a task that has never had one, it ends the period.
        """
        own = self.tasks[task - 1]
        period = period or own.due
        if period is None:
            return None
        days = self.days(period)
        return self._exact_day(own, period) or (days[1] if days else None)

    def with_periods(self, count: int) -> "Schedule":
        """With periods taken from the end, or plain ones added there."""
        checks.check_counts(count)
        return replace(self, periods=(*self.periods, *[Period()] * count)[:count])

    def with_task(self, task: int, **changes: Any) -> "Schedule":
        """With some fields of one task changed. `locked=True` rejects a deadline on it.

        An exact day, given alone, sets its period too.
        """
        self._check_task(task)
        own = self.tasks[task - 1]
        if self.start is not None and changes.get("due_on") is not None:
            changes.setdefault("due", self._period_for(own, checks.day(changes["due_on"], '"due_on"')))
        if self.start is not None and changes.get("opens_on") is not None:
            changes.setdefault("opens", max(1, self.period_of(checks.day(changes["opens_on"], '"opens_on"'))))
        changed = replace(own, **changes)
        if changed.due is not None and "due_on" not in changes:
            changed = replace(changed, due_on=self._exact_day(own, changed.due))
        return replace(self, tasks=(*self.tasks[: task - 1], changed, *self.tasks[task:]))

    def with_deadlines(self, deadlines: Iterable[tuple[int, int] | Change]) -> "Schedule":
        """With these deadlines or changes applied. Each task keeps the dates that it first had, as `was`.

        In fixed order a due date only comes earlier: of two for one task, the earlier holds.
        """
        tasks = list(self.tasks)
        for change in deadlines:
            self._check_task(change[0])
            task = tasks[change[0] - 1]
            if len(change) == len(Milestone._fields):
                changed = _with_milestone(task, PartDue(*change[1:]))
            else:
                changed = self._with_due(task, change[1])
            tasks[change[0] - 1] = self._remembering(task, changed)
        return replace(self, tasks=tuple(tasks))

    def without_due_dates(self) -> "Schedule":
        """With the due dates cleared, but for those of locked tasks, which could get no other."""
        tasks = list(self.tasks)
        for number in self.unlocked:
            task = tasks[number - 1]
            if task.due is not None:
                tasks[number - 1] = self._remembering(task, replace(task, due=None))
        return replace(self, tasks=tuple(tasks))

    def as_first_set(self) -> "Schedule":
        """With every task's dates as they were before any change was applied."""
        tasks = (replace(t, **vars(t.was), was=None) if t.was else t for t in self.tasks)
        return replace(self, tasks=tuple(tasks))

    def as_taken(self) -> "Schedule":
        """With an empty, locked task in place of each one that is left out, so that no number changes."""
        if not self.left_out:
            return self
        tasks = (t if self.takes(t) else Task(t.name, 0, group=t.group, locked=True) for t in self.tasks)
        return replace(self, tasks=tuple(tasks), left_out=())

    def with_start(self, start: date | None) -> "Schedule":
        """With another first day. Exact days stay as they are, and the periods are found again from them.

        Periods are added if a due date would fall off the end. To move a whole term, days and all, give
        `dataclasses.replace` the new start instead.
        """
        if start is None:
            return replace(self, start=None)
        frame = replace(self, tasks=(), start=start)
        tasks = tuple(map(frame._with_periods_from_days, self.tasks))
        count = len(self.periods)
        for old, new in zip(self.tasks, tasks, strict=True):
            if old.due and new.due and old.due <= len(self.periods):
                count = max(count, new.due)
        return replace(frame.with_periods(count), tasks=tasks)

    def rearranged(self, order: Sequence[int | Task]) -> "Schedule":
        """With the tasks of these numbers, in this order, and the prerequisites renumbered.

        A task that is not named is removed. A `Task` is inserted; its prerequisites use the old numbers.
        """
        new_number = {old: new for new, old in enumerate(order, 1) if isinstance(old, int)}
        for number in new_number:
            self._check_task(number)

        def renumbered(numbers: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(new_number[number] for number in numbers if number in new_number)

        tasks = []
        for entry in order:
            task = self.tasks[entry - 1] if isinstance(entry, int) else entry
            if task.prerequisites:
                task = replace(task, waits_for=renumbered(task.waits_for), after=renumbered(task.after))
            tasks.append(task)
        return replace(self, tasks=tuple(tasks))

    def __repr__(self) -> str:
        size = f"{len(self.tasks)} tasks, {format_number(self.hours)} {self.unit}"
        return f"<Schedule: {size}, {len(self.periods)} periods>"

    def _shifted(self, day: date, periods: int) -> date:
        try:
            return day + timedelta(periods * self.period_days)
        except OverflowError:
            raise InputError(f"a date would fall outside the years 1 to {date.max.year}") from None

    def _exact_day(self, task: Task, period: int) -> date | None:
        """The task's exact day, or else the one that it first had, shifted to this period."""
        for dates in (task, task.was):
            if dates is not None and dates.due is not None and dates.due_on is not None:
                return self._shifted(dates.due_on, period - dates.due)
        return None

    def _period_for(self, task: Task, day: date) -> int:
        period = self.period_of(day)
        if period < 1:
            raise InputError(f"{quote(task.name)} has the date {day}, before the first day, {self.start}")
        return period

    def _with_due(self, task: Task, period: int) -> Task:
        period = checks.whole_number(period, '"due"')
        if self.order == "fixed" and task.due is not None:
            period = min(period, task.due)
        return replace(task, due=period, due_on=self._exact_day(task, period))

    def _remembering(self, task: Task, changed: Task) -> Task:
        """The changed task, with the dates that it first had.

        In fixed order only exact days are worth that: without them, version 1 of the file holds all.
        """
        first = task.was or task.dates
        if first == changed.dates or (self.order == "fixed" and task.was is None and first.due_on is None):
            return replace(changed, was=None)
        return replace(changed, was=first)

    def _with_days_in_their_periods(self, task: Task) -> Task:
        """The periods decide: an exact day that lies elsewhere is shifted by whole periods."""
        if task.due is not None and task.due_on is not None and self.period_of(task.due_on) != task.due:
            task = replace(task, due_on=self._shifted(task.due_on, task.due - self.period_of(task.due_on)))
        # What opened before the first day is open in the first period.
        if task.opens_on is not None and max(1, self.period_of(task.opens_on)) != task.opens:
            shift = task.opens - self.period_of(task.opens_on)
            task = replace(task, opens_on=self._shifted(task.opens_on, shift))
        return task

    def _with_periods_from_days(self, task: Task) -> Task:
        """The days decide. What has no day, such as a milestone, keeps its distance from the due date."""
        changes: dict[str, Any] = {}
        if task.opens_on is not None:
            changes["opens"] = max(1, self.period_of(task.opens_on))
        if task.due is not None and task.due_on is not None:
            changes["due"] = self._period_for(task, task.due_on)
            shift = changes["due"] - task.due
            changes["milestones"] = _later_by(shift, task.milestones)
            if task.opens_on is None and task.opens > 1:
                changes["opens"] = max(1, task.opens + shift)
            for name in ("earliest_due", "latest_due"):
                if getattr(task, name) is not None:
                    changes[name] = max(1, getattr(task, name) + shift)
        was = task.was
        if was is not None and was.due is not None and was.due_on is not None:
            due = self._period_for(task, was.due_on)
            changes["was"] = replace(was, due=due, milestones=_later_by(due - was.due, was.milestones))
        return replace(task, **changes) if changes else task

    def _check_task(self, task: int) -> None:
        if not 1 <= task <= len(self.tasks):
            raise InputError(f"there is no task {task}: they are counted from 1 to {len(self.tasks)}")

    def _check_settings(self) -> None:
        text = checks.text
        checks.check_fields(self, title=text, notes=text, period_name=text, unit=text, left_out=checks.texts)
        object.__setattr__(self, "periods", tuple(self.periods))
        object.__setattr__(self, "tasks", tuple(self.tasks))
        object.__setattr__(self, "beta_range", exact_range(self.beta_range))
        object.__setattr__(self, "reach", checks.whole_number(self.reach, '"reach"', least=0))
        checks.check_fields(self, period_days=checks.whole_number)
        checks.check_optional_fields(self, group_hours=checks.amount, limit=checks.amount)
        checks.check_counts(len(self.periods), len(self.tasks))
        for name in ("reward", "step"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, checks.amount(getattr(self, name), f"the {name}"))
        if self.step == 0:
            raise InputError("the step must be above 0")
        if self.start is not None:
            checks.day(self.start, "the start")
            if len(self.periods) * self.period_days > (date.max - self.start).days:
                raise InputError(f"the last period would end after the year {date.max.year}")

    def _check_prerequisites(self) -> None:
        for number, task in enumerate(self.tasks, 1):
            last = max((*task.waits_for, *task.after), default=0)
            if last < number:
                continue
            exists = last <= len(self.tasks)
            other = quote(self.task_name(last)) if exists else f"task {last}, which does not exist"
            raise InputError(f"task {number}, {quote(self.task_name(number))}, must come after {other}")

    def _check_order(self) -> None:
        """Refuse what belongs to the other order, since it could only be ignored."""
        if self.order not in get_args(Order):
            raise InputError(f'"order" must be "fixed" or "free", not {quote(self.order)}')
        if self.order == "free" and self.reward is not None:
            raise InputError('a "reward" belongs to the fixed order; in free order nobody gives up')
        for number, task in enumerate(self.tasks, 1):
            fault = _foreign_rule(task, self.order)
            if fault:
                raise InputError(f"task {number}, {quote(self.task_name(number))}, {fault}")


def _foreign_rule(task: Task, order: Order) -> str:
    """What a task has that this order cannot honour, as the end of a sentence; empty if nothing."""
    if order == "fixed":
        return 'has "milestones", which belong to the free order' if task.milestones else ""
    if task.whole:
        return 'is "whole", which belongs to the fixed order; in free order, let it open when it is due'
    if task.waits_for:
        return 'has "waits_for", which belongs to the fixed order; in free order, use "after"'
    return ""


def _with_milestone(task: Task, part: PartDue) -> Task:
    """Of two milestones for the same hours, the earlier holds."""
    others = [old for old in task.milestones if old.hours != part.hours]
    period = min([part.period, *(old.period for old in task.milestones if old.hours == part.hours)])
    return replace(task, milestones=(*others, PartDue(period, part.hours)))


def _later_by(periods: int, milestones: tuple[PartDue, ...]) -> tuple[PartDue, ...]:
    return tuple(PartDue(max(1, part.period + periods), part.hours) for part in milestones)
