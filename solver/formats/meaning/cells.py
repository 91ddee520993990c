"""What one cell holds, as spreadsheets and people write it: nothing, a name, a number or a flag."""

import math
import re
import unicodedata
from decimal import Decimal
from fractions import Fraction

from solver.formats.meaning import amounts
from solver.formats.meaning.units import KNOWN as KNOWN_UNITS


class Numeral(str):
    """The text of a cell that the file stores as a number, so that its point is a decimal point."""

    __slots__ = ()


# "mar" or "march", "sept" or "september".
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:[a-z]{0,4}ber|r?uary|ch|il|ust|[ety])?"
# A spreadsheet would run these as formulas, or turn them into numbers, dates, times or truth values.
RISKY_IN_SPREADSHEET = re.compile(
    rf"""
    (?! (?:0|-?[1-9]\d{{0,10}})$ )      # A plain whole number comes back as it was.
    (?: [=+@-]                          # a formula
      | (?: true|false|wahr|falsch|vrai|faux
          | \#[\w/]+[!?] | \#n/a        # an error value
          | {_MONTH}[ ./-]*\d[\d ,/-]*  # March 3
        )$
      | [ ($€£¥.,]*+ \d[\d ,./:-]*+     # 007, 1-2, $5, 1e3, 9:30am, 3 March
        (?: e[+-]?\d+ | [%$€£¥)] | [ap]m? | {_MONTH}[\d ,/-]* )?$
    )
    """,
    re.IGNORECASE | re.VERBOSE,
)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_BLANK = frozenset({"", "-", "--", "–", "—", "n/a", "na", "#n/a", "none", "null", "nan"})
_UNKNOWN = frozenset({"?", "??", "tbd", "tba", "tbc", "unknown", "varies", "variable", "var", "ongoing"})
_YES = frozenset("true yes y x 1 1.0 t on ✓ ✔ ☑ ja wahr oui vrai sí si verdadero да истина 是".split())  # noqa: SIM905
_NO = frozenset("false no n 0 0.0 f off ☐ nein falsch non faux falso нет ложь 否".split())  # noqa: SIM905


def name_in(cell: str) -> str:
    """The name in a cell, without invisible characters or the apostrophe that keeps =1+1 from running."""
    if not cell.isascii():
        cell = _INVISIBLE.sub("", unicodedata.normalize("NFC", cell))
        cell = cell.replace("\xa0", " ").strip()
    if cell.startswith("'") and RISKY_IN_SPREADSHEET.match(cell, 1):
        return cell[1:]
    return str(cell)


def is_blank(value: object) -> bool:
    """Whether the value is missing, or is a way to write that, such as "-" or "n/a"."""
    if isinstance(value, str):
        return value.strip().casefold() in _BLANK
    return value is None or (isinstance(value, float) and math.isnan(value))


def is_unknown(cell: object) -> bool:
    """Whether the cell is blank, or stands in for a number that nobody knows yet."""
    return is_blank(cell) or str(cell).strip().casefold() in _UNKNOWN


def is_wordy(cell: str) -> bool:
    """Whether the cell has no digit or other sign for a number."""
    return not any(map(str.isnumeric, cell))


def is_digits(text: str) -> bool:
    """Whether the text is nothing but the digits 0 to 9."""
    return text.isascii() and text.isdigit()


def is_number(value: object, *, units: bool = True) -> bool:
    """Whether the value is one number. With `units`, a time, credits or money count; a percentage never."""
    if not isinstance(value, str):
        return isinstance(value, int | float | Decimal | Fraction) and not isinstance(value, bool)
    if is_digits(value):
        return True
    term = amounts.single_quantity(value)
    if term is None or not term.is_readable or abs(term.factor) != 1:
        return False
    if not term.unit:
        return True
    return units and (term.unit in KNOWN_UNITS or term.unit in amounts.CURRENCIES)


def is_amount(value: object) -> bool:
    """Whether the value is a number in any unit, or is written as "1d 4h", a range or three estimates."""
    if is_number(value):
        return True
    if not isinstance(value, str):
        return False
    terms = amounts.parse(value).terms
    return bool(terms) and all(term.is_readable for term in terms)


def flag(value: object, name: str) -> bool | None:
    """Whether the value says yes or no, or None if it says neither. The flag's own `name` means yes."""
    word = str(value).strip().casefold()
    if word in _YES or word == name:
        return True
    if word in _NO or is_blank(value):
        return False
    return None
