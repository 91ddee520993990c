"""The parts of a schedule: its tasks and periods, and the changes that can be made to it."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, time
from typing import Any, NamedTuple

from solver.errors import InputError
from solver.model.numbers import Number, quote
from solver.schedules.model import checks


class Deadline(NamedTuple):
    """A task is done by the end of a period.

    In fixed order that holds for all the tasks before it too. In free order it is a move of the due period.
    """

    task: int
    period: int


class Milestone(NamedTuple):
    """So many hours of a task are done by the end of a period."""

    task: int
    period: int
    hours: Number


Change = Deadline | Milestone


class PartDue(NamedTuple):
    """A milestone that a task already has: so many of its hours are done by the end of a period."""

    period: int
    hours: Number


@dataclass(frozen=True)
class FirstDates:
    """The dates that a task had before any change was applied to it."""

    due: int | None = None
    due_on: date | None = None
    milestones: tuple[PartDue, ...] = ()

    def __post_init__(self) -> None:
        checks.check_optional_fields(self, due=checks.whole_number, due_on=checks.day)
        checks.check_fields(self, milestones=_parts_due)


@dataclass(frozen=True)
class Task:
    """One piece of work. `hours` is its effort in the schedule's unit.

    It can be worked on from the period in which it `opens` to the one in which it is `due`, and only once the
    tasks that it comes `after` are done. A `due` past the last period asks for nothing. A `locked` task gets
    no new deadline or change.
    """

    name: str = ""
    hours: Number = 1
    _: KW_ONLY
    group: str = ""
    """The module, course or workstream."""
    kind: str = ""
    """What the designer calls it, such as "exam". The model does not use it."""
    due: int | None = None
    due_on: date | None = None
    """The exact day, inside the due period. It follows `due`, and keeps its weekday."""
    due_time: time | None = None
    opens: int = 1
    opens_on: date | None = None
    """The exact day, inside the period in which it opens."""
    whole: bool = False
    """In fixed order: it is done within one period."""
    waits_for: tuple[int, ...] = ()
    """In fixed order: the tasks that must be finished in an earlier period."""
    after: tuple[int, ...] = ()
    locked: bool = False
    splits: bool = False
    """In free order: it may be given milestones."""
    earliest_due: int | None = None
    latest_due: int | None = None
    """In free order: how far the due period may move. By default that is the schedule's `reach`."""
    milestones: tuple[PartDue, ...] = ()
    was: FirstDates | None = None
    """None while no change has been applied."""
    share: Number | None = None
    """Its share of the module's mark, in percent."""
    credits: Number | None = None
    """Those of its module."""
    estimated: bool = False
    """Its hours are not given, but shared out from the schedule's `group_hours`."""
    uid: str = ""
    """That of the calendar event which it came from."""
    extra: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        checks.check_fields(
            self,
            name=checks.text,
            whole=checks.flag,
            locked=checks.flag,
            hours=checks.amount,
            opens=checks.whole_number,
            waits_for=checks.task_numbers,
            after=checks.task_numbers,
            group=checks.text,
            kind=checks.text,
            splits=checks.flag,
            milestones=_parts_due,
            estimated=checks.flag,
            uid=checks.text,
        )
        checks.check_optional_fields(
            self,
            due=checks.whole_number,
            due_on=checks.day,
            due_time=checks.time_of_day,
            opens_on=checks.day,
            earliest_due=checks.whole_number,
            latest_due=checks.whole_number,
            was=_first_dates,
            share=checks.amount,
            credits=checks.amount,
        )
        if self.due is None:
            object.__setattr__(self, "due_on", None)

    @property
    def prerequisites(self) -> tuple[int, ...]:
        """Every task that must stay above this one."""
        return tuple(sorted({*self.waits_for, *self.after}))

    @property
    def dates(self) -> FirstDates:
        """Its dates as they are now, in the form in which `was` keeps them."""
        return FirstDates(self.due, self.due_on, self.milestones)


@dataclass(frozen=True)
class Period:
    """A week, or another stretch of time. `busy` is the other commitments in it.

    In a `closed` period no work is done. In one with `no_deadlines`, such as a reading week, people work. No
    new deadline falls in either.
    """

    name: str = ""
    busy: Number = 0
    closed: bool = False
    _: KW_ONLY
    no_deadlines: bool = False
    extra: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        checks.check_fields(
            self, name=checks.text, closed=checks.flag, busy=checks.amount, no_deadlines=checks.flag
        )

    @property
    def takes_deadlines(self) -> bool:
        """Whether a new deadline may fall in the period."""
        return not (self.closed or self.no_deadlines)


def _parts_due(value: object, what: str) -> tuple[PartDue, ...]:
    """Milestones in the order of their hours."""
    if not isinstance(value, tuple | list):
        raise InputError(f"{what} is a list, not {quote(value)}")
    parts = []
    for part in value:
        if not isinstance(part, tuple | list) or len(part) != 2:
            raise InputError(f"a milestone is a period and some hours, not {quote(part)}")
        period = checks.whole_number(part[0], 'the "period" of a milestone')
        parts.append(PartDue(period, checks.amount(part[1], 'the "hours" of a milestone')))
    return tuple(sorted(parts, key=lambda part: (part.hours, part.period)))


def _first_dates(value: object, what: str) -> FirstDates:
    if not isinstance(value, FirstDates):
        raise InputError(f"{what} must be a task's earlier dates, not {quote(value)}")
    return value
