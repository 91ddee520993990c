"""The warning for a float, such as 1/3, that is not the fraction that its writer probably meant.

A float counts as the decimal that Python prints for it. So 0.7 is exactly 7/10, but 1/3 is a little less
than a third, and an agent with that β may settle a tie the other way.
"""

import inspect
import math
import warnings
from fractions import Fraction

_SHORT_DENOMINATOR = 1_000
_SHORT_NUMERATOR = 1_000_000
# A few operations, as in 1 - 0.9 or 3 * 0.1, stay within this share of their true result.
_RELATIVE_ROUNDING = 1e-15
# A float that is printed in fewer characters was not rounded to fit.
_SHORTEST_ROUNDED_TEXT = 15
_CALLS_ON_THE_WAY = ("solver", "tpath_gui", "dataclasses", "functools")


def warn_if_rounded(value: object, name: str) -> None:
    """Warn of a float that is within rounding of a short fraction, and not equal to it.

    `name` says whose value it is. The ends of a range are looked at one by one.
    """
    if isinstance(value, tuple | list):
        for end in value:
            warn_if_rounded(end, name)
    elif isinstance(value, float):
        meant = _nearby_fraction(value)
        if meant is not None:
            message = (
                f"{name}: the float {value} is not exactly {meant}, so ties may go another way; "
                f'write "{meant}", in quotes, if that is meant'
            )
            warnings.warn(message, UserWarning, stacklevel=_level_of_caller())


def _nearby_fraction(value: float) -> Fraction | None:
    """The short fraction that the float just misses, if there is one."""
    text = str(value)
    if len(text) < _SHORTEST_ROUNDED_TEXT:
        return None
    printed = Fraction(text)
    short = printed.limit_denominator(_SHORT_DENOMINATOR)
    if short == printed or abs(short.numerator) > _SHORT_NUMERATOR:
        return None
    return short if math.isclose(short, value, rel_tol=_RELATIVE_ROUNDING) else None


def _level_of_caller() -> int:
    """The `stacklevel` of the user's own line, for a warning from the function that asks."""
    level = 0
    frame = inspect.currentframe()
    while frame is not None:
        package, _, _ = frame.f_globals.get("__name__", "").partition(".")
        if package not in _CALLS_ON_THE_WAY:
            break
        frame = frame.f_back
        level += 1
    return level
