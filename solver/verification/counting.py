"""Is there a model within a cost? The core-guided method OLL, with the prices kept outside the SAT solver."""

from collections import Counter
from collections.abc import Callable, Mapping

from solver.verification.formula import Assignment, SatFormula

_CONFLICTS_TO_SHRINK = 100
_LARGEST_TO_SHRINK = 300
_PRICE_STRIDE = 8


def model_within(
    formula: SatFormula, prices: Mapping[int, int], most: int, refute: Callable[[Assignment], bool]
) -> Assignment | None:
    """A model that `refute` lets stand, whose true literals cost at most `most`; None if there is none.

    Throughout, a model costs at least `bound` plus the `unpaid` prices of its true literals.
    """
    bound, unpaid = 0, Counter(prices)
    # Counters that wait to be priced, and those that are: "at least so many of these literals".
    waiting: list[tuple[int, tuple[int, ...], int]] = []
    counters: dict[int, tuple[int, tuple[int, ...]]] = {}
    # Dear literals go first, or the bound would creep up by the cheap ones.
    floor = max(prices.values(), default=0) // _PRICE_STRIDE
    while bound <= most:
        if formula.satisfiable([-literal for literal, price in unpaid.items() if price > floor]):
            holds = formula.model()
            if refute(holds):
                continue
            if sum(price for literal, price in prices.items() if holds(literal)) <= most:
                return holds
            if not waiting:
                floor = max(price for price in unpaid.values() if price <= floor) // _PRICE_STRIDE
            for count, literals, price in waiting:
                if count <= len(literals):
                    counter = formula.at_least(count, literals)
                    unpaid[counter] += price
                    counters[counter] = count, literals
            waiting.clear()
        elif core := tuple(-literal for literal in _shrunk(formula)):
            # One of these holds, which adds the least of their prices. So does each further one.
            price = min(unpaid[literal] for literal in core)
            bound += price
            formula.add(*core)
            waiting.append((2, core, price))
            for literal in core:
                unpaid[literal] -= price
                if literal in counters:
                    count, literals = counters[literal]
                    waiting.append((count + 1, literals, price))
        else:
            break
    return None


def _shrunk(formula: SatFormula) -> list[int]:
    """The last core, less the literals that it quickly proves to do without."""
    core = formula.core()
    for literal in core if len(core) <= _LARGEST_TO_SHRINK else ():
        if (
            literal in core
            and formula.attempt([x for x in core if x != literal], _CONFLICTS_TO_SHRINK) is False
        ):
            core = formula.core()
    return core
