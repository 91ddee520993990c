"""The fields of a file's arcs, vertices or tasks, seen as the columns of a table."""

from collections.abc import Callable, Sequence
from typing import Any

from solver.formats import exact_json
from solver.formats.choices import Choices, Report
from solver.formats.meaning import cells
from solver.formats.meaning.number_columns import AmountColumn, read_amounts
from solver.formats.raw import Fields, RawGraph
from solver.model.numbers import Number, quote

SAMPLE_SIZE = 2000
"""How many of a column's values are looked at to tell what it holds."""


class FieldColumns:
    """The fields of all arcs, or of all vertices, by name.

    `place` words a row's place in the file. `samples` has each field's first values that are not blank.
    """

    def __init__(self, rows: Sequence[Fields], place: Callable[[int], str]) -> None:
        self.rows = rows
        self.place = place
        self.samples: dict[str, list[Any]] = {}
        for row in rows:
            for name, value in row.items():
                sample = self.samples.setdefault(name, [])
                if len(sample) < SAMPLE_SIZE and not cells.is_blank(value):
                    sample.append(value)

    def filled(self) -> list[str]:
        """The fields that have a value somewhere."""
        return [name for name, sample in self.samples.items() if sample]

    def mostly_numbers(self, name: str, *, units: bool = True) -> bool:
        """Whether more than half of the field's values are numbers."""
        sample = self.samples[name]
        return 2 * sum(cells.is_number(value, units=units) for value in sample) > len(sample)

    def take(self, name: str) -> list[Any]:
        """Remove a field from every row, and return its values."""
        return [row.pop(name, None) for row in self.rows]

    def numbers(
        self, name: str, values: Sequence[Any], raw: RawGraph, choices: Choices, report: Report
    ) -> list[Number | None]:
        """The values of a field as exact numbers with no unit. None stands for a blank."""
        column = AmountColumn(values, name, self.place)
        numbers, unit = read_amounts(column, raw.decimal_marks, choices, report)
        if unit:
            report.note(f"the numbers in {quote(name)} are taken without their unit, {quote(unit)}")
        return numbers


def extra_fields(raw: RawGraph, fields: Fields, reserved: frozenset[str]) -> Fields:
    """The fields that were given no meaning, to be kept. One with a `reserved` name is renamed."""
    extra = {}
    for name, value in fields.items():
        if name in raw.cosmetic or value == "":
            continue
        if name in reserved:
            name = f"imported_{name}"
        # A `Numeral` becomes ordinary text.
        extra[name] = str(value) if isinstance(value, str) else value
    if any(isinstance(value, list | tuple | dict) for value in extra.values()):
        exact_json.check_nesting(extra)
    return extra
