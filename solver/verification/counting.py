"""Is there a model within a cost? The core-guided method OLL, with the prices kept outside the SAT solver.

The solver is asked for a model in which no priced literal holds. If there is none, it names a *core*: some of
those literals, of which at least one must hold. The least of their prices then moves from each of them into
the *bound*. A *counter*, which is a literal for "at least two of them hold", is priced in their place, and
when a counter is itself in a core, the one for the next higher count is.

Throughout, a model costs at least the bound, plus the unpaid prices of its true literals.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

from solver.verification.formula import Assignment, SatFormula

_CONFLICTS_TO_SHRINK = 100
_LARGEST_TO_SHRINK = 300
_PRICE_STRIDE = 8


def model_within(
    formula: SatFormula, prices: Mapping[int, int], most: int, refute: Callable[[Assignment], bool]
) -> Assignment | None:
    """A model that `refute` lets stand, whose true literals cost at most `most`; None if there is none."""
    account = _Account(formula, prices)
    while account.bound <= most:
        if formula.satisfiable(account.assumptions()):
            holds = formula.model()
            if refute(holds):
                continue
            if sum(price for literal, price in prices.items() if holds(literal)) <= most:
                return holds
            account.demand_more()
        else:
            core = tuple(-assumption for assumption in _shrunk_core(formula))
            if not core:  # The clauses have no model at any cost.
                return None
            account.pay_for(core)
    return None


class _AtLeast(NamedTuple):
    """What a counter says: that `least` or more of these literals hold."""

    least: int
    literals: tuple[int, ...]


class _Account:
    """The `bound`, and the prices that are not yet paid into it."""

    def __init__(self, formula: SatFormula, prices: Mapping[int, int]) -> None:
        self.bound = 0
        self._formula = formula
        self._unpaid = Counter(prices)
        self._counters: dict[int, _AtLeast] = {}
        self._waiting: list[tuple[_AtLeast, int]] = []
        """Counters with their prices. They are made only once the literals so far yield no more cores."""
        self._ignored_price = max(prices.values(), default=0) // _PRICE_STRIDE
        """Literals up to this price wait too, or the bound would creep up by the cheap ones."""

    def assumptions(self) -> list[int]:
        """The negation of each literal whose price counts for now."""
        return [-literal for literal, price in self._unpaid.items() if price > self._ignored_price]

    def pay_for(self, core: tuple[int, ...]) -> None:
        """Raise the bound, as one of these literals holds. Each further one will add the same price."""
        price = min(self._unpaid[literal] for literal in core)
        self.bound += price
        self._formula.add(*core)
        self._waiting.append((_AtLeast(2, core), price))
        for literal in core:
            self._unpaid[literal] -= price
            if literal in self._counters:
                least, literals = self._counters[literal]
                self._waiting.append((_AtLeast(least + 1, literals), price))

    def demand_more(self) -> None:
        """After a model that costs too much: price the waiting counters, or else count cheaper literals."""
        if not self._waiting:
            greatest_ignored = max(price for price in self._unpaid.values() if price <= self._ignored_price)
            self._ignored_price = greatest_ignored // _PRICE_STRIDE
        for meaning, price in self._waiting:
            if meaning.least <= len(meaning.literals):
                counter = self._formula.at_least(meaning.least, meaning.literals)
                self._unpaid[counter] += price
                self._counters[counter] = meaning
        self._waiting.clear()


def _shrunk_core(formula: SatFormula) -> list[int]:
    """The assumptions that last failed together, less those that the solver quickly proves to do without."""
    core = formula.core()
    if len(core) > _LARGEST_TO_SHRINK:
        return core
    for literal in tuple(core):
        if literal not in core:
            continue
        others = [other for other in core if other != literal]
        if formula.attempt(others, _CONFLICTS_TO_SHRINK) is False:
            core = formula.core()
    return core
