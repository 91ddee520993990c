"""What the β slider and the map share: the colours of the outcomes, and how a pointer picks β."""

from collections.abc import Iterable
from fractions import Fraction

from solver.agent import Outcome
from solver.model.numbers import Number, simplest
from tpath_gui.picture.style import Style

NOTCHES = 100


def outcome_colours(style: Style) -> dict[Outcome, str]:
    return {"complete": style.complete, "missed-critical": style.missed, "abandoned": style.abandoned}


def snapped_beta(pointed: Number, breakpoints: Iterable[Number], reach: float) -> Number:
    """The breakpoint within reach of where the pointer is, or else the nearest hundredth."""
    nearest = min(breakpoints, key=lambda beta: abs(Fraction(beta - pointed)), default=None)
    if nearest is not None and abs(Fraction(nearest - pointed)) <= reach:
        return nearest
    return simplest(Fraction(min(NOTCHES, max(1, round(pointed * NOTCHES))), NOTCHES))
