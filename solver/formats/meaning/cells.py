"""Numbers and flags as spreadsheets and people write them. A column is read as a whole."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Choices, Report, listing
from solver.formats.meaning import units
from solver.model.numbers import Number, exact, format_number, parse_typed, quote, simplest


class Numeral(str):
    """The text of a cell that the file stores as a number, so that its point is a decimal point."""

    __slots__ = ()


class _Term(NamedTuple):
    """A part of a cell's amount: `share` times the numeral, in the unit."""

    share: Number
    numeral: str
    unit: str


_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:[a-z]{0,4}ber|r?uary|ch|il|ust|[ety])?"
# A spreadsheet would run these as formulas, or turn them into numbers, dates, times or truth values.
RISKY_IN_SPREADSHEET = re.compile(
    r"(?!(?:0|-?[1-9]\d{0,10})$)"
    rf"(?:[=+@-]|(?:true|false|wahr|falsch|vrai|faux|#[\w/]+[!?]|#n/a|{_MONTH}[ ./-]*\d[\d ,/-]*)$"
    rf"|[ ($€£¥.,]*+\d[\d ,./:-]*+(?:e[+-]?\d+|[%$€£¥)]|[ap]m?|{_MONTH}[\d ,/-]*)?$)",
    re.IGNORECASE,
)
_UNSEEN = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_BLANK = frozenset({"", "-", "–", "—", "n/a", "na", "#n/a", "none", "null", "nan"})
_UNKNOWN = frozenset({"?", "??", "tbd", "tba", "tbc", "unknown", "varies", "variable", "var", "ongoing"})
_YES = frozenset("true yes y x 1 1.0 t on ✓ ✔ ☑ ja wahr oui vrai sí si verdadero да истина 是".split())  # noqa: SIM905
_NO = frozenset("false no n 0 0.0 f off ☐ nein falsch non faux falso нет ложь 否".split())  # noqa: SIM905
_CURRENCIES = "$€£¥₽₹"
_QUANTITY = re.compile(
    rf"([+-]?)([{_CURRENCIES}]?) ?([+-]?)([\d.,' ]*\d\.?(?:e[+-]?\d+)?(?: ?/ ?\d+)?)"
    rf" ?([^\W\d_]+|[%{_CURRENCIES}])?[.?]?"
)
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_SPACED_GROUPS = re.compile(r"\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?")
_STYLES = {
    ".": re.compile(r"(?:[1-9]\d{0,2}(?:,\d\d)*(?:,\d{3})+|\d*)(?:\.\d*)?(?:e[+-]?\d+)?", re.ASCII),
    ",": re.compile(r"(?:[1-9]\d{0,2}(?:\.\d{3})+|\d*)(?:,\d+)?(?:e[+-]?\d+)?", re.ASCII),
}
_HEDGES = re.compile(
    r"^(?:[~≈<>≤≥]|ca\.?|approx\.?|about|up to) ?|(?<=\d)\+(?= |$)|(?<=.) ?\([^()]*\)$|(?<=credit) hours?"
    r"|\b(?:working|work|business|calendar|elapsed|man|person|story)[ -](?=\w)"
)
_PART = r"(\d+(?:[.,]\d+)?) ?(?:([^\W\d_]+)\.?)?"
_RANGE = re.compile(rf"{_PART} ?(?:[-–—~]|\.\.| (?:to|or|bis|à|a) ) ?{_PART}")
_THREE_POINTS = re.compile(
    r"[(\[]?" + r"\s*[,;/\n-]\s*".join([r"(\d+(?:\.\d+)?) ?([^\W\d_]*)"] * 3) + r"[)\]]?"
)


def name_in(cell: str) -> str:
    """A name without unseen characters, and without the apostrophe that keeps =1+1 from being a formula."""
    if not cell.isascii():
        cell = _UNSEEN.sub("", unicodedata.normalize("NFC", cell)).replace("\xa0", " ").strip()
    return cell[1:] if cell.startswith("'") and RISKY_IN_SPREADSHEET.match(cell, 1) else str(cell)


def is_blank(value: object) -> bool:
    if isinstance(value, str):
        return value.strip().casefold() in _BLANK
    return value is None or (isinstance(value, float) and value != value)


def is_unknown(cell: object) -> bool:
    """Whether it is blank, or stands in for a number that nobody knows yet."""
    return is_blank(cell) or str(cell).strip().casefold() in _UNKNOWN


def is_wordy(cell: str) -> bool:
    return not any(map(str.isnumeric, cell))


def is_number(value: object, *, units: bool = True) -> bool:
    """With `units`, a time, credits or an amount of money counts. A percentage never does."""
    if not isinstance(value, str):
        return isinstance(value, int | float | Decimal | Fraction) and not isinstance(value, bool)
    if _is_whole(value):
        return True
    term = _split(_normal(value))
    if term is None or not _is_sound(term) or abs(term.share) != 1:
        return False
    return not term.unit or (units and _is_measure(term.unit))


def is_amount(value: object) -> bool:
    """Like `is_number`, but also with any unit, or written as "1d 4h", as a range or as three estimates."""
    if is_number(value):
        return True
    terms = _terms(value)[0] if isinstance(value, str) else []
    return bool(terms) and all(map(_is_sound, terms))


def flag(value: object, name: str) -> bool | None:
    """None if the value says neither yes nor no."""
    word = str(value).strip().casefold()
    if word in _YES or word == name:
        return True
    return False if word in _NO or is_blank(value) else None


def read_numbers(
    values: Sequence[Any],
    name: str,
    place: Callable[[int], str],
    marks: str,
    choices: Choices,
    report: Report,
) -> list[Number | None]:
    """The column's exact numbers, with None for a blank. `marks` is `RawGraph.decimal_marks`."""
    numbers, unit = read_amounts(values, name, place, marks, choices, report)
    if unit:
        report.note(f"the numbers in {quote(name)} are taken without their unit, {quote(unit)}")
    return numbers


def read_amounts(
    values: Sequence[Any],
    name: str,
    place: Callable[[int], str],
    marks: str,
    choices: Choices,
    report: Report,
) -> tuple[list[Number | None], str]:
    """The numbers, and the unit that they are in if the cells name one."""
    first: dict[tuple[type, Any], int] = {}
    for index, value in enumerate(values):
        if isinstance(value, list | tuple | dict):
            raise InputError(f"{place(index)}: {quote(name)}: {quote(value)} is not a number")
        first.setdefault((type(value), value), index)
    texts = {value: _terms(value) for kind, value in first if kind is str and not _is_whole(value)}
    reader = _Style([term.numeral for terms, _ in texts.values() for term in terms], marks, choices, report)
    parts: dict[tuple[type, Any], list[tuple[Number, str]]] = {}
    remarks: dict[str, str] = {}
    for entry, index in first.items():
        kind, value = entry
        if is_blank(value):
            continue
        terms, remark = texts.get(value, ([], "")) if kind is str else ([], "")
        try:
            parts[entry] = [(t.share * reader.read(t.numeral, value), t.unit) for t in terms]
            parts[entry] = parts[entry] or [(exact(value), "")]
        except Ambiguous as error:
            raise Ambiguous(f"{place(index)}: {quote(name)}: {error}", *error.choices) from None
        except InputError as error:
            raise InputError(f"{place(index)}: {quote(name)}: {error}") from None
        if remark:
            remarks.setdefault(remark, f"in {quote(name)}, {remark} ({place(index)}: {quote(value)})")
    for remark in remarks.values():
        report.note(remark)
    seen: dict[str, int] = {}
    for entry, amounts in parts.items():
        for amount, unit in amounts:
            if amount or unit:
                seen.setdefault(unit, first[entry])
    unit, factors = _conversion(seen, name, lambda index: (place(index), values[index]), report)
    numbers = {}
    for entry, amounts in parts.items():
        total = simplest(sum(amount * factors.get(its, 1) for amount, its in amounts))
        try:
            # A sum or a conversion can pass the limit on digits.
            numbers[entry] = exact(format_number(total)) if factors or amounts[1:] else total
        except InputError as error:
            raise InputError(f"{place(first[entry])}: {quote(name)}: {error}") from None
    return [numbers.get((type(value), value)) for value in values], unit


def _conversion(
    seen: dict[str, int], name: str, cell: Callable[[int], tuple[str, Any]], report: Report
) -> tuple[str, dict[str, Number]]:
    """The smallest of the units, and each one's factor. `seen` has the first cell with each, or with none."""
    meant = {unit: unit for unit in seen if unit}
    heading = units.named_in(name)
    if "m" in meant and any(unit in units.SECONDS for unit in (heading, *meant)):
        meant["m"] = "minutes"
    if "" in seen and heading in units.SECONDS and any(unit in units.SECONDS for unit in meant.values()):
        meant[""] = heading
    kinds = list(dict.fromkeys(meant.values()))
    if len(kinds) < 2:
        return next(iter(kinds), ""), {}
    if odd := [index for unit, index in seen.items() if meant.get(unit) not in units.SECONDS]:
        place, value = cell(odd[0])
        raise InputError(
            f"{place}: {quote(name)} mixes the units {listing(kinds)}, "
            f"and {quote(value)} cannot be converted; write all in one unit"
        )
    smallest = min(kinds, key=units.SECONDS.__getitem__)
    factors = {unit: Fraction(units.SECONDS[unit]) / units.SECONDS[smallest] for unit in kinds}
    rates = ", ".join(f"1 {u[:-1]} = {format_number(f)} {smallest}" for u, f in factors.items() if f != 1)
    report.note(f"{quote(name)} mixes units, which are converted: {rates}")
    return smallest, {unit: factors[kind] for unit, kind in meant.items()}


class _Style:
    """Decides from a whole column whether 1,234 and 1.234 are about one or about a thousand."""

    def __init__(self, numerals: list[str], marks: str, choices: Choices, report: Report) -> None:
        self._chosen = {"point": ".", "comma": ",", None: None}[choices.decimal]
        self._shown = {fits for numeral in numerals if len(fits := _marks(numeral)) == 1}
        self._grouped = any("." in numeral and _marks(numeral) == "," for numeral in numerals)
        self._usual, self._report, self._noted = marks, report, False
        if any("," in numeral for numeral in numerals) or ("," in marks and self._shown) or self._chosen:
            report.offers["decimal"] = ["point", "comma"]

    def read(self, numeral: str, text: str) -> Number:
        if "/" in numeral:
            return parse_typed(numeral)
        fits = _marks(numeral)
        if not fits:
            raise InputError(f"{quote(text)} is not a number")
        if self._chosen and self._chosen not in fits:
            raise InputError(f"{quote(text)} is not a number with {quote(self._chosen)} as the decimal mark")
        if self._chosen or len(fits) == 1 or not ("." in numeral or "," in numeral):
            return _with_mark(numeral, self._chosen or fits[0])
        usually_decimal = "." in numeral and self._usual == "."
        if usually_decimal and self._shown != {","}:
            return _with_mark(numeral, ".")
        if len(self._shown) != 1 or (usually_decimal and not self._grouped):
            self._report.offers["decimal"] = ["point", "comma"]
            readings = sorted(_with_mark(numeral, mark) for mark in ".,")
            raise Ambiguous(
                f"{quote(text)} could mean {' or '.join(map(format_number, readings))}", "decimal"
            )
        (mark,) = self._shown
        number = _with_mark(numeral, mark)
        if not self._noted:
            self._noted = True
            reading = f"{quote(text)} is read as {format_number(number)}"
            self._report.note(f"{reading}, going by the other numbers in its column", "decimal")
        return number


def _is_whole(text: str) -> bool:
    return text.isascii() and text.isdigit()


def _with_mark(numeral: str, mark: str) -> Number:
    return exact(numeral.replace("," if mark == "." else ".", "").replace(",", "."))


def _marks(numeral: str) -> str:
    """The decimal marks with which the numeral makes sense."""
    return "".join(mark for mark, style in _STYLES.items() if style.fullmatch(numeral))


def _is_sound(term: _Term) -> bool:
    return "/" in term.numeral or bool(_marks(term.numeral))


def _is_measure(unit: str) -> bool:
    return unit in units.KNOWN or unit in _CURRENCIES


def _normal(text: str) -> str:
    """Nothing, if it is too long for an amount."""
    if len(text) > 200:
        return ""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text))
        text = text.replace("−", "-").replace("⁄", "/").replace("’", "'")
    return text.strip().removeprefix("'").casefold()


def _terms(cell: str) -> tuple[list[_Term], str]:
    """What the cell adds up to, and any remark on how it is read."""
    text = _normal(cell)
    if not (term := _split(text)):
        term = _split(text := _HEDGES.sub("", text))
    if term and _is_sound(term):
        elapsed = term.unit in units.SECONDS and units.is_elapsed(re.sub(r"[\W\d]", "", text))
        return [term], "elapsed time counts as working time" * elapsed
    if three := _THREE_POINTS.fullmatch(text):
        low, likely, high = map(float, three.groups()[::2])
        if low <= likely <= high:
            unit = units.unit_of(three[4] or three[6])
            return [_Term(1, three[3], unit)], "of three estimates the middle one counts"
    if span := _RANGE.fullmatch(text):
        ends = [_Term(Fraction(1, 2), span[i], units.unit_of(span[i + 1] or span[4] or "")) for i in (1, 3)]
        low, high = (float(end.numeral.replace(",", ".")) for end in ends)
        if low <= high or ends[0].unit != ends[1].unit:
            return ends, "a range counts as its middle"
    if re.fullmatch(r"\d+(?: ?\+ ?\d+)+", text):
        return [_Term(1, part.strip(), "") for part in text.split("+")], "a sum is added up"
    # ISO 8601 has PT1H30M, and people write 1h30.
    text = re.sub(r"^p(\d+[dw])?(?:t|$)", r"\1", re.sub(r"(?<=\dh)(\d\d)$", r"\1m", text))
    found = [_Term(1, numeral, units.unit_of(unit)) for numeral, unit in re.findall(_PART, text)]
    timed = all(part.unit == "m" or part.unit in units.SECONDS for part in found)
    if found and timed and not re.sub(rf"{_PART},? ?", "", text):
        # The zeros of PT8H0M0S would make seconds the unit.
        return [part for part in found if part.numeral.strip("0")] or found[:1], ""
    return [term] if term else [], ""


def _split(text: str) -> _Term | None:
    """A single quantity, from normal text."""
    if clock := _CLOCK.fullmatch(text):
        hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return _Term(1, f"{hours * 3600 + minutes * 60 + seconds}/60", "minutes")
    owed = text.startswith("(") and text.endswith(")") and any(sign in text for sign in _CURRENCIES + ".,")
    found = _QUANTITY.fullmatch(text[1:-1] if owed else text)
    if not found or (found[1] and found[3]):
        return None
    numeral, unit = found[4].strip(), found[5] or found[2]
    if _SPACED_GROUPS.fullmatch(numeral):
        numeral = re.sub("[ ']", "", numeral)
    sign = -1 if owed or "-" in (found[1], found[3]) else 1
    return (
        _Term(Fraction(sign, 100), numeral, "") if unit == "%" else _Term(sign, numeral, units.unit_of(unit))
    )
