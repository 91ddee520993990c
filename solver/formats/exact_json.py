"""JSON in which no number is rounded: one that a float cannot hold becomes a Decimal."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from solver.errors import InputError
from solver.formats import limits
from solver.model.numbers import MAX_DIGITS, MAX_EXPONENT, quote, to_json

_SURROGATE = re.compile("[\ud800-\udfff]")
# People repeat these names to write comments, which JSON does not have.
_COMMENT_NAMES = frozenset({"comment", "_comment", "//", "#", ""})
# Fields that T-Path does not use may pass the limit on digits, but Python reads no endless integer.
_LONGEST_NUMERAL = 4000
# A float holds any decimal of this many digits.
_FLOAT_DIGITS = 15
# The brace that ends a line of JSON Lines, unless it is the last.
_RECORD_END = re.compile(r"\}(?=[ \t]*+\n\s*+\{)")
_encode_plain = json.JSONEncoder(ensure_ascii=False, check_circular=False, allow_nan=False).encode


def parse(text: str) -> Any:
    """The value of a JSON text, or the list of the records in JSON Lines. Raises InputError."""
    try:
        return json.loads(text, parse_float=real, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and _is_json_lines(text):
            return parse("[" + _RECORD_END.sub("},", text) + "]")
        raise _syntax_error(text, error) from None
    except RecursionError:
        raise limits.too_deep() from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"a number is past the limit of {MAX_DIGITS} digits") from None


def real(text: str) -> float | Decimal:
    """A decimal numeral, as a float if that prints as the same number."""
    near = float(text)
    is_short = len(text) <= _FLOAT_DIGITS and "e" not in text and "E" not in text
    if is_short or repr(near) == text:
        return near
    if len(text) > _LONGEST_NUMERAL:
        raise InputError(f"{quote(text)} is past the limit of {MAX_DIGITS} digits")
    try:
        precise = Decimal(text)
    except ArithmeticError:
        raise InputError(f"{quote(text)} is past the exponent limit of ±{MAX_EXPONENT}") from None
    return near if Decimal(repr(near)) == precise else precise


def encode(value: object) -> str:
    """A value as one line of JSON. Raises InputError for a value that JSON cannot hold."""
    try:
        try:
            text = _encode_plain(value)
        except (TypeError, ValueError):
            text = _encode_slowly(value)
    except RecursionError:
        raise limits.too_deep() from None
    if text.isascii():
        return text
    # Half of a surrogate pair is legal in JSON, but only as an escape.
    return _SURROGATE.sub(lambda half: f"\\u{ord(half[0]):04x}", text)


def check_nesting(fields: Mapping[str, Any]) -> None:
    """Refuse fields whose lists and objects are nested past the limit."""
    level: list[Any] = [fields]
    for _ in range(limits.MAX_NESTING):
        deeper = []
        for outer in level:
            values = outer if isinstance(outer, list | tuple) else outer.values()
            deeper += [value for value in values if isinstance(value, list | tuple | dict)]
        if not deeper:
            return
        level = deeper
    raise limits.too_deep()


def _is_json_lines(text: str) -> bool:
    """Whether there are several lines, with an object on each."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    return len(lines) > 1 and all(line.startswith("{") and line.endswith("}") for line in lines)


def _syntax_error(text: str, error: json.JSONDecodeError) -> InputError:
    if text[error.pos :].strip():
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
    else:
        cause = "it ends too early"
    place = f"line {error.lineno}, column {error.colno}"
    return InputError(f"{place}: broken JSON: {cause[0].lower()}{cause[1:]}")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object's fields. A name with two different values is refused, where `json` keeps the last."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        for name, value in pairs:
            if name not in _COMMENT_NAMES and value is not fields[name] and value != fields[name]:
                start = ", ".join(f"{k}: {v}" for k, v in pairs[:4] if not isinstance(v, list | dict))
                raise InputError(f"the field {quote(name)} has two values in the object {quote(start)}")
    return fields


def _encode_slowly(value: object) -> str:
    """Encode a value with parts that `json` refuses: exact numbers, NaN, infinity, other mappings."""
    if isinstance(value, Mapping):
        fields = (f"{_encode_plain(str(name))}: {_encode_slowly(inner)}" for name, inner in value.items())
        return "{" + ", ".join(fields) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_encode_slowly, value)) + "]"
    if isinstance(value, float | Decimal) and not Decimal(value).is_finite():
        # JSON has no such numbers. Python's float and JavaScript's Number read these words.
        return f'"{Decimal(value)}"'
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, Fraction):
        return _encode_plain(to_json(value))
    if value is None or isinstance(value, str | int | float):
        return _encode_plain(value)
    raise InputError(f"a file cannot hold the {type(value).__name__} {quote(value)}")
