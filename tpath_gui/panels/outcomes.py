"""What the β slider and the map share: the colours of the outcomes, and how a pointer picks β."""

from collections.abc import Iterable
from fractions import Fraction

from solver.agent import Outcome
from solver.numbers import Number, simplest

NOTCHES = 100

# They differ in lightness as well as hue, so they survive grey print.
_LIGHT: dict[Outcome, str] = {"complete": "#1fa37c", "missed-critical": "#f5c860", "abandoned": "#e2e5ea"}
_DARK: dict[Outcome, str] = {"complete": "#3ccba0", "missed-critical": "#94722a", "abandoned": "#383d46"}


def outcome_colours(dark: bool) -> dict[Outcome, str]:
    return _DARK if dark else _LIGHT


def snapped_beta(pointed: Number, breakpoints: Iterable[Number], reach: float) -> Number:
    """The breakpoint within reach of where the pointer is, or else the nearest hundredth."""
    nearest = min(breakpoints, key=lambda beta: abs(Fraction(beta - pointed)), default=None)
    if nearest is not None and abs(Fraction(nearest - pointed)) <= reach:
        return nearest
    return simplest(Fraction(min(NOTCHES, max(1, round(pointed * NOTCHES))), NOTCHES))
