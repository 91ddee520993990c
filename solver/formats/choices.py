"""What the user may decide about an import, and what the import tells the user."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Literal

from solver.errors import InputError
from solver.model.numbers import Number, quote

NO_WEIGHT = NO_COLUMN = "none"
# A vertex has this field, set to True, if it is a task of a list, all of which are meant to be done.
LISTED_TASK = "listed_task"
PREVIEW_ROWS = 50
# The most characters of a cell, and cells of a row, that a preview gets.
PREVIEW_LENGTH = 200

NoteKind = Literal[
    "general", "no-effort", "unused-dates", "one-date", "invisible-arcs", "unset-end", "entry-cost"
]
"""What a note is about, for a view that has a control of its own for it.

No column gives the effort; a column or cell holds dates and is not used; one date does not say when the work
begins; layout arcs were kept; the start or the goal is unset; no arc enters a vertex that has a cost.
"""

ROLE_CHOICES = {
    "task": "task",
    "module": "module",
    "kind": "kind",
    "hours": "weight",
    "share": "share",
    "credits": "credits",
    "opens": "opens",
    "due": "due",
    "prerequisites": "predecessors",
}
"""The roles that a user can give a column of a list of tasks, each with its field of `ScheduleChoices`."""


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What the user has decided about reading a file.

    None leaves a choice to the reader. A column is given by its name or by its number from 1.
    """

    weight: str | None = None
    vertex_weight: str | None = None
    source: str | None = None
    target: str | None = None
    task: str | None = None
    predecessors: str | None = None
    header: bool | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    reverse: bool = False
    skip_invisible: bool = False
    start: str | None = None
    goal: str | None = None
    join: bool = False


@dataclass(frozen=True, kw_only=True)
class ScheduleChoices(Choices):
    """The choices for reading a list of tasks as a schedule.

    The fields in `ROLE_CHOICES` name a column, or are "none". `module_hours` is the assessed work in a
    module, for a list that gives no effort. `dates` says whether 03/04/2026 has the day or the month first.
    `classes` says whether a calendar's repeating classes count as other commitments.
    """

    periods: int | None = None
    module: str | None = None
    kind: str | None = None
    share: str | None = None
    credits: str | None = None
    opens: str | None = None
    due: str | None = None
    module_hours: Number | None = None
    first_day: date | None = None
    dates: Literal["dmy", "mdy"] | None = None
    order: Literal["fixed", "free"] | None = None
    classes: Literal["count", "skip"] | None = None

    def with_role(self, column: str, role: str | None, report: "Report") -> "ScheduleChoices":
        """With a column given one of `ROLE_CHOICES`, or None for unused. `report` is the present reading.

        The role that the column had is left to no column, except that some column must name the tasks.
        """
        changes: dict[str, Any] = {}
        old_role = report.roles.get(column)
        if old_role in ROLE_CHOICES:
            changes[ROLE_CHOICES[old_role]] = None if old_role == "task" else NO_COLUMN
        if role is not None:
            changes[ROLE_CHOICES[role]] = column
        return replace(self, **changes)


@dataclass(frozen=True)
class Note:
    """Something assumed or dropped. `choice` names the field of `Choices` that would change it."""

    text: str
    choice: str = ""
    arcs: tuple[str, ...] = ()
    kind: NoteKind = "general"


@dataclass
class Report:
    """How a file was read. It is filled in on the way, so it serves a preview even if the reading fails.

    By field of `Choices`, `offers` has the values that the user could pick and `chosen` the one in use.
    `columns` and `rows` are the top of the table, and `roles` has one of `ROLE_CHOICES` for each column that
    a schedule uses, or "other" for one such as the ids. `entry_costs` holds the vertex costs that found no
    incoming arc to go on. `task_list` says that the file could be read as a schedule.
    """

    format: str = ""
    native: bool = False
    task_list: bool = False
    notes: list[Note] = field(default_factory=list)
    offers: dict[str, list[str]] = field(default_factory=dict)
    chosen: dict[str, Any] = field(default_factory=dict)
    columns: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    roles: dict[str, str] = field(default_factory=dict)
    entry_costs: dict[str, Number] = field(default_factory=dict)

    def note(
        self, text: str, choice: str = "", arcs: Iterable[str] = (), *, kind: NoteKind = "general"
    ) -> None:
        """Add a `Note`."""
        self.notes.append(Note(text, choice, tuple(arcs), kind))


class Ambiguous(InputError):
    """The file can be read in several ways. `choices` names the fields of `Choices` that settle it."""

    def __init__(self, message: str, *choices: str) -> None:
        super().__init__(message)
        self.choices = choices

    def __reduce__(self) -> tuple[Any, ...]:
        return Ambiguous, (str(self), *self.choices)


def listing(names: Sequence[object], most: int = 12) -> str:
    """The first `most` names in quotation marks, and a count of the rest."""
    text = ", ".join(map(quote, names[:most]))
    if len(names) > most:
        text += f" and {len(names) - most:,} more"
    return text


def some(number: int, one: str, many: str) -> str:
    """A count with words that agree with it: some(3, "arc has", "arcs have")."""
    return f"{number:,} {one if number == 1 else many}"
