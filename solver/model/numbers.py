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


def exact(value: object) -> Number:
    """The exact value of a number or of its text: 0.7 is 7/10, and "1/3" is a third.

    >>> exact(0.7), exact("1/3"), exact("2.0")
    (Fraction(7, 10), Fraction(1, 3), 2)
    """
    if type(value) is int and -_TOO_LONG < value < _TOO_LONG:
        return value
    if isinstance(value, Fraction):
        # A long one stays a Fraction, or it would be refused when its instance is copied.
        return simplest(value) if abs(value) < _TOO_LONG else value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return _from_decimal(Decimal(int(value)))
    if isinstance(value, float | Decimal | str):
        text = str(value).strip()
        if len(text) > 4 * MAX_DIGITS and (_DECIMAL.fullmatch(text) or _RATIO.fullmatch(text)):
            raise InputError(f"{quote(text)} is past the limit of {MAX_DIGITS} digits")
        if _DECIMAL.fullmatch(text):
            try:
                return _from_decimal(Decimal(text))
            except ArithmeticError:
                raise InputError(f"{quote(text)} is past the exponent limit of ±{MAX_EXPONENT}") from None
        if ratio := _RATIO.fullmatch(text):
            top, bottom = (_from_decimal(Decimal(part)) for part in ratio.groups())
            if bottom == 0:
                raise InputError(f"{quote(text)} divides by zero")
            return simplest(Fraction(top, bottom))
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
    if mixed := re.fullmatch(r"(\d+) +(\d+/\d+)", digits):
        value = exact(mixed[1]) + exact(mixed[2])
    else:
        dotted = digits.replace(",", ".")
        value = exact(dotted if _DECIMAL.fullmatch(dotted) else digits)
    return simplest(Fraction(value, 100) if plain.endswith("%") else value)


def simplest(value: Number) -> Number:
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
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def format_ratio(value: Number) -> str:
    """Like `format_number`, but simple fractions stay fractions, as β is usually written."""
    return str(value) if value.denominator <= 12 else format_number(value)


def to_json(value: Number) -> int | float | str:
    """A JSON value that is still exact after a reader has put it through a double."""
    if value.denominator == 1:
        return value.numerator
    text = format_number(value)
    if "/" not in text and math.isfinite(near := float(text)) and Fraction(repr(near)) == value:
        return near
    return text


def quote(value: object) -> str:
    """A user's value for a one-line message."""
    text = " ".join(str(value).splitlines())
    return f'"{text if len(text) <= 60 else text[:57] + "..."}"'


def _from_decimal(value: Decimal) -> Number:
    if not value:
        return 0
    if len(bytes(value.as_tuple().digits).rstrip(b"\0")) > MAX_DIGITS:
        raise InputError(f"{quote(value)} is past the limit of {MAX_DIGITS} digits")
    if abs(value.adjusted()) > MAX_EXPONENT:
        raise InputError(f"{quote(value)} is past the exponent limit of ±{MAX_EXPONENT}")
    return simplest(Fraction(value))
