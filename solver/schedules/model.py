"""Tasks over periods, as an immutable value. Tasks and periods are counted from 1."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date, datetime, timedelta
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

from solver.errors import InputError
from solver.model.numbers import Number, exact, format_number, quote, simplest
from solver.model.settings import BetaRange, exact_range

MAX_PERIODS = 1000
MAX_TASKS = 10_000


class Deadline(NamedTuple):
    """The task, and all before it, are done by the end of the period."""

    task: int
    period: int


@dataclass(frozen=True)
class Task:
    """`hours` is the effort in the schedule's unit. A `due` past the last period asks for nothing.

    The tasks in `waits_for` must be finished in an earlier period; those in `after` only keep their place
    above this one. A `whole` task is done within one period, and a `locked` one gets no new deadline.
    """

    name: str = ""
    hours: Number = 1
    _: KW_ONLY
    due: int | None = None
    opens: int = 1
    whole: bool = False
    waits_for: tuple[int, ...] = ()
    after: tuple[int, ...] = ()
    locked: bool = False
    extra: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        _check_kinds(self, name=str, whole=bool, locked=bool)
        _set(self, hours=amount(self.hours, '"hours"'), opens=whole_number(self.opens, '"opens"'))
        if self.due is not None:
            _set(self, due=whole_number(self.due, '"due"'))
        for name in ("waits_for", "after"):
            if not isinstance(numbers := getattr(self, name), tuple | list):
                raise InputError(f'"{name}" is a list of task numbers, such as [1, 2], not {quote(numbers)}')
            _set(self, **{name: tuple(whole_number(number, f'a task in "{name}"') for number in numbers)})

    @property
    def prerequisites(self) -> tuple[int, ...]:
        """Every task that must stay above this one."""
        return tuple(sorted({*self.waits_for, *self.after}))


@dataclass(frozen=True)
class Period:
    """`busy` is the other commitments. In a `closed` period no work is done and no new deadline falls."""

    name: str = ""
    busy: Number = 0
    closed: bool = False
    extra: Mapping[str, Any] = field(default_factory=dict, kw_only=True, hash=False)

    def __post_init__(self) -> None:
        _check_kinds(self, name=str, closed=bool)
        _set(self, busy=amount(self.busy, '"busy"'))

    @property
    def takes_deadlines(self) -> bool:
        """Whether a new deadline may fall in the period."""
        return not self.closed


@dataclass(frozen=True)
class Schedule:
    """Tasks that are all done, in the listed order, by the end of the last period.

    A reward of None means that nobody gives up. `start` is the first day of the first period, and
    `period_name` is the word for a period, such as "week" or "term". `step` is the smallest step of work;
    None means one unit, or the part of it that the tasks' hours need. A schedule may be one that nobody could
    keep. Change it with `dataclasses.replace`.
    """

    periods: tuple[Period, ...]
    tasks: tuple[Task, ...] = ()
    beta_range: BetaRange = (Fraction(1, 2), 1)
    reward: Number | None = None
    _: KW_ONLY
    title: str = ""
    notes: str = ""
    start: date | None = None
    period_days: int = 7
    period_name: str = "week"
    unit: str = "hours"
    step: Number | None = None
    extra: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        _check_kinds(self, title=str, notes=str, period_name=str, unit=str)
        _set(self, periods=tuple(self.periods), tasks=tuple(self.tasks))
        _set(self, beta_range=exact_range(self.beta_range))
        _set(self, period_days=whole_number(self.period_days, '"period_days"'))
        check_counts(len(self.periods), len(self.tasks))
        for name in ("reward", "step"):
            if getattr(self, name) is not None:
                _set(self, **{name: amount(getattr(self, name), f"the {name}")})
        if self.step == 0:
            raise InputError("the step must be above 0")
        if self.start is not None:
            if not isinstance(self.start, date) or isinstance(self.start, datetime):
                raise InputError(f"the start must be a date, not {quote(self.start)}")
            if len(self.periods) * self.period_days > (date.max - self.start).days:
                raise InputError(f"the last period would end after the year {date.max.year}")
        for number, task in enumerate(self.tasks, 1):
            if (last := max(task.prerequisites, default=0)) >= number:
                known = last <= len(self.tasks)
                other = quote(self.task_name(last)) if known else f"task {last}, which does not exist"
                raise InputError(f"task {number}, {quote(self.task_name(number))}, must come after {other}")

    @cached_property
    def ends(self) -> tuple[Number, ...]:
        """The hours done when 0, 1, 2, … tasks are finished."""
        return (0, *map(simplest, accumulate(task.hours for task in self.tasks)))

    @property
    def hours(self) -> Number:
        return self.ends[-1]

    @property
    def even_pace(self) -> Number:
        """The level that every open period is filled to, other commitments included, if none stands out."""
        busy = sorted(period.busy for period in self.periods if not period.closed)
        levels = (Fraction(self.hours + total, count) for count, total in enumerate(accumulate(busy), 1))
        return simplest(min(levels, default=0))

    @property
    def due_dates(self) -> tuple[Deadline, ...]:
        """The deadlines that are already set."""
        return tuple(Deadline(number, task.due) for number, task in enumerate(self.tasks, 1) if task.due)

    @property
    def unlocked(self) -> tuple[int, ...]:
        """The tasks that may get a new deadline."""
        return tuple(number for number, task in enumerate(self.tasks, 1) if not task.locked)

    @property
    def most_deadlines(self) -> int:
        """More new deadlines than this would repeat a task or a period."""
        return min(len(self.unlocked), sum(not period.closed for period in self.periods[:-1]))

    def task_name(self, task: int) -> str:
        return self.tasks[task - 1].name or f"Task {task}"

    def days(self, period: int) -> tuple[date, date] | None:
        """The first and the last day of a period, if the schedule has a start."""
        if self.start is None:
            return None
        first = self.start + timedelta((period - 1) * self.period_days)
        return first, first + timedelta(self.period_days - 1)

    def with_periods(self, count: int) -> "Schedule":
        """With periods taken from the end, or plain ones added there."""
        check_counts(count)
        return replace(self, periods=(*self.periods, *[Period()] * count)[:count])

    def with_task(self, task: int, **changes: Any) -> "Schedule":
        """With some fields of one task changed. `locked=True` rejects a deadline on it."""
        self._check_task(task)
        changed = replace(self.tasks[task - 1], **changes)
        return replace(self, tasks=(*self.tasks[: task - 1], changed, *self.tasks[task:]))

    def with_deadlines(self, deadlines: Iterable[tuple[int, int]]) -> "Schedule":
        """With these as due dates too. Of two for one task, the earlier holds."""
        tasks = list(self.tasks)
        for task, period in deadlines:
            self._check_task(task)
            tasks[task - 1] = replace(tasks[task - 1], due=min(period, tasks[task - 1].due or period))
        return replace(self, tasks=tuple(tasks))

    def without_due_dates(self) -> "Schedule":
        """With the due dates cleared, but for those of locked tasks, which could get no other."""
        return replace(
            self, tasks=tuple(replace(t, due=None) if t.due and not t.locked else t for t in self.tasks)
        )

    def rearranged(self, order: Sequence[int | Task]) -> "Schedule":
        """With the tasks of these numbers, in this order, and the prerequisites renumbered.

        A task that is left out is removed. A `Task` is inserted; its prerequisites use the old numbers.
        """
        place = {old: new for new, old in enumerate(order, 1) if isinstance(old, int)}

        def renumbered(numbers: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(place[number] for number in numbers if number in place)

        for number in place:
            self._check_task(number)
        chosen = (self.tasks[entry - 1] if isinstance(entry, int) else entry for entry in order)
        tasks = (replace(t, waits_for=renumbered(t.waits_for), after=renumbered(t.after)) for t in chosen)
        return replace(self, tasks=tuple(tasks))

    def __repr__(self) -> str:
        size = f"{len(self.tasks)} tasks, {format_number(self.hours)} {self.unit}"
        return f"<Schedule: {size}, {len(self.periods)} periods>"

    def _check_task(self, task: int) -> None:
        if not 1 <= task <= len(self.tasks):
            raise InputError(f"there is no task {task}: they are counted from 1 to {len(self.tasks)}")


def check_counts(periods: int, tasks: int = 0) -> None:
    if not 1 <= periods <= MAX_PERIODS:
        raise InputError(f"a schedule has from 1 to {MAX_PERIODS:,} periods, not {periods:,}")
    if tasks > MAX_TASKS:
        raise InputError(f"the schedule is past the limit of {MAX_TASKS:,} tasks")


def amount(value: object, what: str) -> Number:
    try:
        number = exact(value)
    except InputError as error:
        raise InputError(f"{what}: {error}") from None
    if number < 0:
        raise InputError(f"{what} must be at least 0, not {format_number(number)}")
    return number


def whole_number(value: object, what: str, least: int = 1) -> int:
    number = amount(value, what)
    if not isinstance(number, int) or number < least:
        raise InputError(f"{what} must be a whole number from {least}, not {format_number(number)}")
    return number


def _check_kinds(value: object, **kinds: type) -> None:
    for name, kind in kinds.items():
        if not isinstance(given := getattr(value, name), kind):
            wanted = "text" if kind is str else "true or false, without quotes"
            raise InputError(f'"{name}" must be {wanted}, not {quote(given)}')


def _set(value: object, **fields: object) -> None:
    for name, given in fields.items():
        object.__setattr__(value, name, given)
