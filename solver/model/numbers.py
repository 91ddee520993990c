"""Exact numbers: reading them from files and keyboards, and writing them back."""

import math
import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from numbers import Integral

from solver.errors import InputError

Number = int | Fraction
MAX_DIGITS = 30
MAX_EXPONENT = 30

_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+)\s*/\s*(\d+)", re.ASCII)
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_TOO_LONG = 10**MAX_DIGITS
_LONGEST_QUOTE = 60


def exact(value: object) -> Number:
    """The exact value of a number or of its text: 0.7 is 7/10, and "1/3" is a third.

    >>> exact(0.7), exact("1/3"), exact("2.0")
    (Fraction(7, 10), Fraction(1, 3), 2)
    """
    if type(value) is int and -_TOO_LONG < value < _TOO_LONG:
        return value
    if isinstance(value, Fraction):
        # Only an int is held to the limit on digits. So a long whole Fraction stays a Fraction, or it would
        # be refused when its instance is copied.
        return simplest(value) if abs(value) < _TOO_LONG else value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return _from_decimal(Decimal(int(value)))
    if isinstance(value, float | Decimal | str):
        number = _from_text(str(value).strip())
        if number is not None:
            return number
    raise InputError(f"{quote(value)} is not a number")


def exact_named(value: object, name: str) -> Number:
    """Like `exact`, with an error that begins by saying whose value it is."""
    try:
        return exact(value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def parse_typed(text: str) -> Number:
    """A number as people type it, with a decimal comma, a fraction or a percent sign.

    >>> parse_typed("0,5") == parse_typed("50%") == parse_typed("½")
    True
    """
    spaced = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)
    plain = unicodedata.normalize("NFKC", spaced).replace("−", "-").replace("⁄", "/").strip()
    digits = plain.removesuffix("%").strip()
    if _COMMA_OR_THOUSANDS.fullmatch(digits):
        choices = f"{digits.replace(',', '.')} or {digits.replace(',', '')}"
        raise InputError(f"{quote(text)} could mean {choices}; write one of those")
    mixed = re.fullmatch(r"(\d+) +(\d+/\d+)", digits)  # Such as "1 1/2".
    if mixed:
        value = exact(mixed[1]) + exact(mixed[2])
    else:
        dotted = digits.replace(",", ".")
        value = exact(dotted if _DECIMAL.fullmatch(dotted) else digits)
    if plain.endswith("%"):
        value = Fraction(value, 100)
    return simplest(value)


def simplest(value: Number) -> Number:
    """The same number, as an int if it is whole."""
    return value.numerator if value.denominator == 1 else value


def format_number(value: Number) -> str:
    """Exact text: a decimal if one is exact and within the limits, else a fraction.

    >>> format_number(Fraction(5, 2)), format_number(Fraction(1, 3))
    ('2.5', '1/3')
    """
    if value.denominator == 1:
        return str(value.numerator)
    places = MAX_DIGITS + MAX_EXPONENT
    shifted, remainder = divmod(abs(value.numerator) * 10**places, value.denominator)
    if remainder or len(str(shifted).rstrip("0")) > MAX_DIGITS:
        return str(value)
    digits = str(shifted).rjust(places + 1, "0")
    sign = "-" if value < 0 else ""
    return f"{sign}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def format_ratio(value: Number) -> str:
    """Like `format_number`, but simple fractions stay fractions, as β is usually written."""
    return str(value) if value.denominator <= 12 else format_number(value)


def to_json(value: Number) -> int | float | str:
    """A JSON value that is still exact after a reader has put it through a double."""
    if value.denominator == 1:
        return value.numerator
    text = format_number(value)
    if "/" in text:
        return text
    double = float(text)
    is_exact = math.isfinite(double) and Fraction(repr(double)) == value
    return double if is_exact else text


def quote(value: object) -> str:
    """A user's value for a one-line message."""
    text = " ".join(str(value).splitlines())
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 3] + "..."
    return f'"{text}"'


def _from_text(text: str) -> Number | None:
    """The value of a decimal or of a ratio; None for any other text."""
    ratio = _RATIO.fullmatch(text)
    if ratio is None and not _DECIMAL.fullmatch(text):
        return None
    if len(text) > 4 * MAX_DIGITS:
        raise InputError(f"{quote(text)} is past the limit of {MAX_DIGITS} digits")
    if ratio is None:
        try:
            return _from_decimal(Decimal(text))
        except ArithmeticError:
            raise InputError(f"{quote(text)} is past the exponent limit of ±{MAX_EXPONENT}") from None
    numerator, denominator = (_from_decimal(Decimal(part)) for part in ratio.groups())
    if denominator == 0:
        raise InputError(f"{quote(text)} divides by zero")
    return simplest(Fraction(numerator, denominator))


def _from_decimal(value: Decimal) -> Number:
    if not value:
        return 0
    significant_digits = bytes(value.as_tuple().digits).rstrip(b"\0")
    if len(significant_digits) > MAX_DIGITS:
        raise InputError(f"{quote(value)} is past the limit of {MAX_DIGITS} digits")
    if abs(value.adjusted()) > MAX_EXPONENT:
        raise InputError(f"{quote(value)} is past the exponent limit of ±{MAX_EXPONENT}")
    return simplest(Fraction(value))
