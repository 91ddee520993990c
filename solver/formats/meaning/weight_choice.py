"""Which column is the weight of a graph, or the effort of a list of tasks.

The columns that hold amounts are *offered* to the user. If the user names none, the reader draws up a
`Shortlist`, by the habits of graphs (`weights`) or of task lists (`tables.effort_column`), and `choose` takes
one column from it or asks.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from solver.formats.choices import NO_WEIGHT, Ambiguous, Report, listing
from solver.formats.meaning import cells
from solver.formats.raw import Fields
from solver.model.numbers import quote

WeightChoice = Literal["weight", "vertex_weight"]
"""The field of `Choices` by which the user names the column."""


@dataclass(frozen=True)
class Shortlist:
    """The columns with an equally good claim to be the weight, and the words with which to ask about them."""

    rivals: list[str]
    choice: WeightChoice = "weight"
    noun: Literal["weight", "effort"] = "weight"


def choose(shortlist: Shortlist, rows: Sequence[Fields]) -> str | None:
    """The first of the rivals, or None if there are none. If their values differ, the user is asked."""
    if not shortlist.rivals:
        return None
    first, *others = shortlist.rivals
    if all(_same_value(row.get(first), row.get(other)) for other in others for row in rows):
        return first
    raise Ambiguous(f"the {shortlist.noun} could be any of {listing(shortlist.rivals)}", shortlist.choice)


def is_named(choice: str | None) -> bool:
    """Whether the user's choice is a column, rather than "none" or left to the reader."""
    return choice not in (None, NO_WEIGHT)


def record(report: Report, *, on_arcs: str | None = None, on_vertices: str | None = None) -> None:
    """Put the columns in use into the report, and offer them even if they did not look like amounts."""
    for choice, name in (("weight", on_arcs), ("vertex_weight", on_vertices)):
        report.chosen[choice] = name or NO_WEIGHT
        if name is not None and name not in report.offers[choice]:
            report.offers[choice].append(name)


def note_unreadable(names: Iterable[str], samples: Mapping[str, Sequence[Any]], report: Report) -> None:
    """Say why these columns, which are named for effort, are not used."""
    for name in names:
        unreadable = [value for value in samples[name] if not cells.is_amount(value)]
        if unreadable:
            example = quote(unreadable[0])
            report.note(f"{quote(name)} is not used, since it holds values such as {example}", "weight")


def _same_value(one: object, other: object) -> bool:
    try:
        return one == other or float(str(one)) == float(str(other))
    except ValueError:
        return False
