"""What the β slider and the map share: the colours of the outcomes, and how a pointer picks β."""

from collections.abc import Iterable
from fractions import Fraction

from solver.agent import Outcome
from solver.model.numbers import Number, simplest
from tpath_gui.picture.style import Style

NOTCHES = 100
"""The number of steps in which the pointer and the keys move β from 0 to 1."""


def outcome_colours(style: Style) -> dict[Outcome, str]:
    """The colour of each outcome in a style."""
    return {"complete": style.complete, "missed-critical": style.missed, "abandoned": style.abandoned}


def nearest_notch(beta: Number) -> Number:
    """The nearest hundredth that is above 0 and at most 1."""
    notch = min(NOTCHES, max(1, round(beta * NOTCHES)))
    return simplest(Fraction(notch, NOTCHES))


def snapped_beta(pointed: Number, breakpoints: Iterable[Number], reach: float) -> Number:
    """The breakpoint within reach of where the pointer is, or else the nearest hundredth."""
    nearest = min(breakpoints, key=lambda beta: abs(Fraction(beta - pointed)), default=None)
    if nearest is not None and abs(Fraction(nearest - pointed)) <= reach:
        return nearest
    return nearest_notch(pointed)
