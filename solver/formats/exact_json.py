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
_COMMENTS = frozenset({"comment", "_comment", "//", "#", ""})
# Fields that T-Path does not use may pass the limit on digits, but Python reads no endless integer.
_LONGEST_NUMERAL = 4000
_plain = json.JSONEncoder(ensure_ascii=False, check_circular=False, allow_nan=False).encode


def parse(text: str) -> Any:
    try:
        return json.loads(text, parse_float=real, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        lines = [line.strip() for line in text.split("\n")] if error.msg == "Extra data" else []
        if sum(map(bool, lines)) > 1 and all(line[0] + line[-1] == "{}" for line in lines if line):
            # JSON Lines has a record on each line.
            return parse("[" + re.sub(r"\}(?=[ \t]*+\n\s*+\{)", "},", text) + "]")
        ended = not text[error.pos :].strip()
        cause = "it ends too early" if ended else error.msg.removesuffix(" at").removesuffix(" starting")
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: broken JSON: {cause[0].lower()}{cause[1:]}") from None
    except RecursionError:
        raise limits.too_deep() from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"a number is past the limit of {MAX_DIGITS} digits") from None


def real(text: str) -> float | Decimal:
    """A decimal numeral, as a float if that prints as the same number."""
    near = float(text)
    if (len(text) <= 15 and "e" not in text and "E" not in text) or repr(near) == text:
        return near
    if len(text) > _LONGEST_NUMERAL:
        raise InputError(f"{quote(text)} is past the limit of {MAX_DIGITS} digits")
    try:
        precise = Decimal(text)
    except ArithmeticError:
        raise InputError(f"{quote(text)} is past the exponent limit of ±{MAX_EXPONENT}") from None
    return near if Decimal(repr(near)) == precise else precise


def encode(value: object) -> str:
    """One line. Raises InputError for a value that JSON cannot hold."""
    try:
        try:
            text = _plain(value)
        except (TypeError, ValueError):
            text = _encode_slowly(value)
    except RecursionError:
        raise limits.too_deep() from None
    # Half of a surrogate pair is legal in JSON, but only as an escape.
    return text if text.isascii() else _SURROGATE.sub(lambda half: f"\\u{ord(half[0]):04x}", text)


def check_nesting(fields: Mapping[str, Any]) -> None:
    level: list[Any] = [fields]
    for _ in range(limits.MAX_NESTING):
        level = [
            inner
            for outer in level
            for inner in (outer if isinstance(outer, list | tuple) else outer.values())
            if isinstance(inner, list | tuple | dict)
        ]
        if not level:
            return
    raise limits.too_deep()


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        for name, value in pairs:
            if name not in _COMMENTS and value is not fields[name] and value != fields[name]:
                start = ", ".join(f"{k}: {v}" for k, v in pairs[:4] if not isinstance(v, list | dict))
                raise InputError(f"the field {quote(name)} has two values in the object {quote(start)}")
    return fields


def _encode_slowly(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_plain(str(k))}: {_encode_slowly(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_encode_slowly, value)) + "]"
    if isinstance(value, float | Decimal) and not Decimal(value).is_finite():
        # JSON has no such numbers. Python's float and JavaScript's Number read these words.
        return f'"{Decimal(value)}"'
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, Fraction):
        return _plain(to_json(value))
    if value is None or isinstance(value, str | int | float):
        return _plain(value)
    raise InputError(f"a file cannot hold the {type(value).__name__} {quote(value)}")
