"""The ways in which one cell writes an amount: "$1,200", "1:30", "1d 4h", "4-6", "3+2".

A cell is taken apart into *terms*, which add up to its amount. Their numerals stay text, since only the whole
column can tell whether 1,234 is about one or about a thousand. `number_columns` settles that.
"""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from solver.formats.meaning import units
from solver.formats.meaning.vocabulary import words_in
from solver.model.numbers import Number

CURRENCIES = "$€£¥₽₹"
_LONGEST_AMOUNT = 200
# Elapsed time runs through nights and weekends.
_ELAPSED_DAYS: dict[str, Number] = {"hours": Fraction(1, 24), "days": 1, "weeks": 7}

_QUANTITY = re.compile(
    rf"""
    (?P<sign>[+-]?) (?P<currency>[{CURRENCIES}]?) [ ]? (?P<inner_sign>[+-]?)    # -$5 or $-5
    (?P<numeral> [\d.,' ]*\d\.? (?:e[+-]?\d+)? (?:[ ]?/[ ]?\d+)? )              # 1,200.5 or 1e3 or 1/2
    [ ]? (?P<unit> [^\W\d_]+ | [%{CURRENCIES}] )?
    [.?]?                                                                       # "2 hrs." or "1 day?"
    """,
    re.VERBOSE,
)
# "1:30" or "1:30:15".
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
# "1 200" or "1'200.50".
_SPACED_GROUPS = re.compile(r"\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?")
_NUMERAL_BY_MARK = {
    # "1,234.5", and India's "12,34,567".
    ".": re.compile(r"(?:[1-9]\d{0,2}(?:,\d\d)*(?:,\d{3})+|\d*)(?:\.\d*)?(?:e[+-]?\d+)?", re.ASCII),
    # "1.234,5".
    ",": re.compile(r"(?:[1-9]\d{0,2}(?:\.\d{3})+|\d*)(?:,\d+)?(?:e[+-]?\d+)?", re.ASCII),
}
# Words and signs around an amount that do not change it.
_QUALIFIERS = re.compile(
    r"""
    ^(?:[~≈<>≤≥]|ca\.?|approx\.?|about|up[ ]to)[ ]?     # about 3
    | (?<=\d)\+(?=[ ]|$)                                # 3+
    | (?<=.)[ ]?\([^()]*\)$                             # 3 (in class)
    | (?<=credit)[ ]hours?                              # 3 credit hours
    | \b(?:working|work|business|calendar|elapsed|man|person|story)[ -](?=\w)
    """,
    re.VERBOSE,
)
# A numeral and perhaps its unit: "1.5 hrs."
_PART = r"(\d+(?:[.,]\d+)?) ?(?:([^\W\d_]+)\.?)?"
# "4-6" or "30 min to 2 h".
_RANGE = re.compile(rf"{_PART} ?(?:[-–—~]|\.\.| (?:to|or|bis|à|a) ) ?{_PART}")
# "(1, 2, 4)" or "1d/2d/4d".
_THREE_ESTIMATES = re.compile(
    r"[(\[]?" + r"\s*[,;/\n-]\s*".join([r"(\d+(?:\.\d+)?) ?([^\W\d_]*)"] * 3) + r"[)\]]?"
)
_SUM = re.compile(r"\d+(?: ?\+ ?\d+)+")
# The "30" of "1h30".
_BARE_MINUTES = re.compile(r"(?<=\dh)(\d\d)$")
# The "p" and the "t" of ISO 8601's "p1dt4h".
_ISO_LETTERS = re.compile(r"^p(\d+[dw])?(?:t|$)")
# The place between the two signs of "1½".
_BEFORE_FRACTION = re.compile(r"(?<=\d)(?=[¼-¾⅐-⅞])")


class AmountTerm(NamedTuple):
    """A part of a cell's amount: `factor` times the numeral, in the unit."""

    factor: Number
    numeral: str
    unit: str

    @property
    def is_readable(self) -> bool:
        """Whether the numeral is a fraction, or a number with one of the decimal marks."""
        return "/" in self.numeral or bool(possible_marks(self.numeral))


class WrittenAmount(NamedTuple):
    """The terms that a cell adds up to, and what the user should be told about that reading."""

    terms: list[AmountTerm]
    remark: str = ""


def parse(cell: str) -> WrittenAmount:
    """The amount in a cell. It has no terms if the cell holds none."""
    text = _normalized(cell)
    term = _quantity(text)
    if term is None:
        text = _QUALIFIERS.sub("", text)
        term = _quantity(text)
    if term and term.is_readable:
        if term.unit in units.SECONDS and units.is_elapsed("".join(words_in(text)[-1:])):
            in_days = term._replace(factor=term.factor * _ELAPSED_DAYS[term.unit], unit="days")
            return WrittenAmount([in_days], "an elapsed day of 24 hours counts as a working day")
        return WrittenAmount([term])
    for notation in (_three_estimates, _range, _sum, _mixed_units):
        if amount := notation(text):
            return amount
    return WrittenAmount([term] if term else [])


def single_quantity(cell: str) -> AmountTerm | None:
    """The term of a cell that holds one number, with or without a unit, and nothing else."""
    return _quantity(_normalized(cell))


def possible_marks(numeral: str) -> str:
    """The decimal marks with which the numeral makes sense.

    >>> possible_marks("1.5"), possible_marks("1,234")
    ('.', '.,')
    """
    return "".join(mark for mark, pattern in _NUMERAL_BY_MARK.items() if pattern.fullmatch(numeral))


def _normalized(text: str) -> str:
    """The text in lower case and plain signs, or nothing if it is too long for an amount."""
    if len(text) > _LONGEST_AMOUNT:
        return ""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _BEFORE_FRACTION.sub(" ", text))
        text = text.replace("−", "-").replace("⁄", "/").replace("’", "'")
    return text.strip().removeprefix("'").casefold()


def _quantity(text: str) -> AmountTerm | None:
    if clock := _CLOCK.fullmatch(text):
        hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return AmountTerm(1, f"{hours * 3600 + minutes * 60 + seconds}/60", "minutes")
    # Accountants write a debt as ($5.00).
    is_debt = text.startswith("(") and text.endswith(")") and any(sign in text for sign in CURRENCIES + ".,")
    if is_debt:
        text = text[1:-1]
    found = _QUANTITY.fullmatch(text)
    if not found or (found["sign"] and found["inner_sign"]):
        return None
    numeral = found["numeral"].strip()
    if _SPACED_GROUPS.fullmatch(numeral):
        numeral = re.sub("[ ']", "", numeral)
    sign = -1 if is_debt or "-" in found.group("sign", "inner_sign") else 1
    unit = found["unit"] or found["currency"]
    if unit == "%":
        return AmountTerm(Fraction(sign, 100), numeral, "")
    return AmountTerm(sign, numeral, units.unit_of(unit))


def _three_estimates(text: str) -> WrittenAmount | None:
    found = _THREE_ESTIMATES.fullmatch(text)
    if not found:
        return None
    low, _, likely, likely_unit, high, high_unit = found.groups()
    if not float(low) <= float(likely) <= float(high):
        return None
    term = AmountTerm(1, likely, units.unit_of(likely_unit or high_unit))
    return WrittenAmount([term], "of three estimates the middle one counts")


def _range(text: str) -> WrittenAmount | None:
    found = _RANGE.fullmatch(text)
    if not found:
        return None
    low, low_unit, high, high_unit = found.groups("")
    first = AmountTerm(Fraction(1, 2), low, units.unit_of(low_unit or high_unit))
    last = AmountTerm(Fraction(1, 2), high, units.unit_of(high_unit))
    if first.unit == last.unit and float(low.replace(",", ".")) > float(high.replace(",", ".")):
        return None
    return WrittenAmount([first, last], "a range counts as its middle")


def _sum(text: str) -> WrittenAmount | None:
    if not _SUM.fullmatch(text):
        return None
    return WrittenAmount([AmountTerm(1, part.strip(), "") for part in text.split("+")], "a sum is added up")


def _mixed_units(text: str) -> WrittenAmount | None:
    """A length of time such as "1d 4h", "1h30" or "PT1H30M"."""
    text = _BARE_MINUTES.sub(r"\1m", text)
    text = _ISO_LETTERS.sub(r"\1", text)
    terms = [AmountTerm(1, numeral, units.unit_of(unit)) for numeral, unit in re.findall(_PART, text)]
    all_times = all(term.unit == "m" or term.unit in units.SECONDS for term in terms)
    if not terms or not all_times or re.sub(rf"{_PART},? ?", "", text):
        return None
    # The zeros of PT8H0M0S would make seconds the unit.
    nonzero = [term for term in terms if term.numeral.strip("0")]
    return WrittenAmount(nonzero or terms[:1])
