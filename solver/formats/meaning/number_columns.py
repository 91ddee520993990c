"""A column of amounts as exact numbers. Its decimal mark and its unit are settled for the whole column."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Choices, Report, listing
from solver.formats.meaning import amounts, cells, units
from solver.formats.meaning.amounts import WrittenAmount, possible_marks
from solver.model.numbers import Number, exact, format_number, parse_typed, quote, simplest

_MARK_BY_CHOICE = {"point": ".", "comma": ",", None: None}


class AmountColumn(NamedTuple):
    """The cells of a column, its name, and a function that gives the place of each cell for messages."""

    values: Sequence[Any]
    name: str
    place: Callable[[int], str]


class _Quantity(NamedTuple):
    """A term of a cell, once its numeral is read."""

    number: Number
    unit: str


def read_amounts(
    column: AmountColumn, marks: str, choices: Choices, report: Report
) -> tuple[list[Number | None], str]:
    """The column's numbers, with None for a blank, and their unit if the cells name one.

    `marks` is `RawGraph.decimal_marks`.
    """
    first_rows = _first_rows(column)
    distinct = {row: column.values[row] for row in first_rows.values()}
    quantities = _quantities(column, distinct, marks, choices, report)
    unit, factors = _common_unit(column, quantities, report)
    totals = {}
    for row, parts in quantities.items():
        totals[row] = simplest(sum(part.number * factors.get(part.unit, 1) for part in parts))
        if factors or len(parts) > 1:
            # A sum or a conversion can pass the limit on digits.
            with _naming_cell(column, row):
                totals[row] = exact(format_number(totals[row]))
    return [totals.get(first_rows[type(value), value]) for value in column.values], unit


def _first_rows(column: AmountColumn) -> dict[tuple[type, Any], int]:
    """Where each value first stands, so that it is read only once. Its type tells 1 from True."""
    first_rows: dict[tuple[type, Any], int] = {}
    for row, value in enumerate(column.values):
        if isinstance(value, list | tuple | dict):
            raise InputError(f"{column.place(row)}: {quote(column.name)}: {quote(value)} is not a number")
        first_rows.setdefault((type(value), value), row)
    return first_rows


@contextmanager
def _naming_cell(column: AmountColumn, row: int) -> Iterator[None]:
    """Errors begin with the cell's place and column."""
    try:
        yield
    except Ambiguous as error:
        raise Ambiguous(f"{column.place(row)}: {quote(column.name)}: {error}", *error.choices) from None
    except InputError as error:
        raise InputError(f"{column.place(row)}: {quote(column.name)}: {error}") from None


def _quantities(
    column: AmountColumn, distinct: dict[int, Any], marks: str, choices: Choices, report: Report
) -> dict[int, list[_Quantity]]:
    """By row, the quantities that each cell adds up to. Blank cells are left out."""
    written: dict[int, WrittenAmount] = {}
    for row, value in distinct.items():
        if type(value) is str and not cells.is_digits(value):
            written[row] = amounts.parse(value)
    numerals = [term.numeral for amount in written.values() for term in amount.terms]
    reader = _NumeralReader(numerals, marks, choices, report)
    quantities = {}
    examples: dict[str, int] = {}
    for row, value in distinct.items():
        if cells.is_blank(value):
            continue
        terms, remark = written.get(row, ([], ""))
        with _naming_cell(column, row):
            parts = [_Quantity(term.factor * reader.read(term.numeral, value), term.unit) for term in terms]
            quantities[row] = parts or [_Quantity(exact(value), "")]
        if remark:
            examples.setdefault(remark, row)
    for remark, row in examples.items():
        report.note(f"in {quote(column.name)}, {remark} ({column.place(row)}: {quote(distinct[row])})")
    return quantities


def _common_unit(
    column: AmountColumn, quantities: dict[int, list[_Quantity]], report: Report
) -> tuple[str, dict[str, Number]]:
    """The smallest of the column's units and, if there are several, the factor that converts each to it."""
    first_rows: dict[str, int] = {}
    for row, parts in quantities.items():
        for number, unit in parts:
            if number or unit:
                first_rows.setdefault(unit, row)
    meanings = _unit_meanings(list(first_rows), column.name)
    used = list(dict.fromkeys(meanings.values()))
    if len(used) < 2:
        return next(iter(used), ""), {}
    for unit, row in first_rows.items():
        if meanings.get(unit) not in units.SECONDS:
            raise InputError(
                f"{column.place(row)}: {quote(column.name)} mixes the units {listing(used)}, "
                f"and {quote(column.values[row])} cannot be converted; write all in one unit"
            )
    smallest = min(used, key=lambda unit: units.SECONDS[unit])
    factors = {unit: Fraction(units.SECONDS[unit]) / units.SECONDS[smallest] for unit in used}
    rates = [
        f"1 {unit[:-1]} = {format_number(factors[unit])} {smallest}" for unit in used if unit != smallest
    ]
    report.note(f"{quote(column.name)} mixes units, which are converted: {', '.join(rates)}")
    return smallest, {unit: factors[meaning] for unit, meaning in meanings.items()}


def _unit_meanings(written: list[str], column_name: str) -> dict[str, str]:
    """What each written unit stands for. Among times, "m" is minutes, and "" is the unit in the heading."""
    meanings = {unit: unit for unit in written if unit}
    heading = units.named_in(column_name)
    if "m" in meanings and any(unit in units.SECONDS for unit in (heading, *meanings)):
        meanings["m"] = "minutes"
    has_times = any(unit in units.SECONDS for unit in meanings.values())
    if "" in written and heading in units.SECONDS and has_times:
        meanings[""] = heading
    return meanings


class _NumeralReader:
    """Reads a column's numerals, deciding from them all whether 1,234 is about one or about a thousand."""

    def __init__(self, numerals: list[str], usual_marks: str, choices: Choices, report: Report) -> None:
        self._chosen_mark = _MARK_BY_CHOICE[choices.decimal]
        self._usual_marks = usual_marks
        self._report = report
        self._has_noted = False
        # The marks of the numerals that can be read in only one way.
        self._proven_marks = {marks for marks in map(possible_marks, numerals) if len(marks) == 1}
        self._points_group_digits = any("." in each and possible_marks(each) == "," for each in numerals)
        has_commas = any("," in numeral for numeral in numerals)
        if has_commas or ("," in usual_marks and self._proven_marks) or self._chosen_mark:
            self._offer_choice()

    def read(self, numeral: str, cell: str) -> Number:
        """The value of a numeral. Messages quote the `cell` that it is part of."""
        if "/" in numeral:
            return parse_typed(numeral)
        marks = possible_marks(numeral)
        if not marks:
            raise InputError(f"{quote(cell)} is not a number")
        if chosen := self._chosen_mark:
            if chosen not in marks:
                raise InputError(f"{quote(cell)} is not a number with {quote(chosen)} as the decimal mark")
            return _with_mark(numeral, chosen)
        if len(marks) == 1 or not ("." in numeral or "," in numeral):
            return _with_mark(numeral, marks[0])
        return self._read_ambiguous(numeral, cell)

    def _read_ambiguous(self, numeral: str, cell: str) -> Number:
        usually_decimal = "." in numeral and self._usual_marks == "."
        if usually_decimal and self._proven_marks != {","}:
            return _with_mark(numeral, ".")
        if len(self._proven_marks) != 1 or (usually_decimal and not self._points_group_digits):
            self._offer_choice()
            low, high = sorted(_with_mark(numeral, mark) for mark in ".,")
            raise Ambiguous(
                f"{quote(cell)} could mean {format_number(low)} or {format_number(high)}", "decimal"
            )
        (mark,) = self._proven_marks
        number = _with_mark(numeral, mark)
        if not self._has_noted:
            self._has_noted = True
            reading = f"{quote(cell)} is read as {format_number(number)}"
            self._report.note(f"{reading}, going by the other numbers in its column", "decimal")
        return number

    def _offer_choice(self) -> None:
        self._report.offers["decimal"] = ["point", "comma"]


def _with_mark(numeral: str, decimal_mark: str) -> Number:
    grouping_mark = "," if decimal_mark == "." else "."
    return exact(numeral.replace(grouping_mark, "").replace(",", "."))
