"""Pay or edit: the least cost of edits as a function of the reward.

The function only falls as the reward grows. Each plan bounds it from above, from the reward that the plan
needs onwards, and each proof bounds it from below. The solver is asked at the corners until the two meet.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

from solver.analysis.bias import needed_reward
from solver.analysis.levels import RewardScale
from solver.analysis.probing import Prober, RefutedAnswer, why_cut
from solver.errors import Cancelled, GaveUp
from solver.model.instance import Edits, Instance, Plan
from solver.model.numbers import Number
from solver.solving import check_options

# One hard corner must not hold up the rest of the curve: it is put off, and tried later for longer.
_FIRST_PATIENCE = 2.0
_PATIENCE_GROWTH = 4


@dataclass(frozen=True)
class RewardedPlan:
    """A plan, its cost, and the least reward at which it works."""

    reward: Number
    cost: int
    plan: Plan


@dataclass(frozen=True)
class CostBound:
    """With a reward under `below` (None: any), every plan costs at least `cost` (None: there is no plan)."""

    below: Number | None
    cost: int | None


@dataclass(frozen=True, kw_only=True)
class Tradeoff:
    """`offers` and `bounds` come by rising reward and falling cost.

    If `complete`, the offers are exactly where the function falls, and no plan works below the first.
    `message` says why the search was cut short.
    """

    offers: tuple[RewardedPlan, ...] = ()
    bounds: tuple[CostBound, ...] = ()
    complete: bool = False
    message: str = ""

    def offer(self, reward: Number | None) -> RewardedPlan | None:
        """The cheapest known plan at a reward."""
        return next((o for o in reversed(self.offers) if reward is None or o.reward <= reward), None)

    def lower_bound(self, reward: Number | None) -> int | None:
        """The least that a plan can cost at a reward; None if there is proved to be no plan."""
        holding = (b for b in self.bounds if b.below is None or (reward is not None and reward < b.below))
        return next((bound.cost for bound in holding), 0)


def tradeoff(
    instance: Instance,
    *,
    edits: Edits = "both",
    time_limit: float | None = None,
    progress: Callable[[Tradeoff], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Tradeoff:
    """The least cost of edits at every reward. `progress` gets the curve each time that more is known.

    It is for the instance's one β, not its range. After `time_limit` seconds, or once `stop()` is true, the
    curve so far is returned.
    """
    check_options("auto", edits, None, time_limit)
    curve = _Curve(replace(instance, beta_range=None), edits, Prober(time_limit, stop), progress)
    try:
        curve.fill()
    except (Cancelled, GaveUp) as error:
        return curve.state(why_cut(error))
    return curve.state()


# A reward's level or a cost: a whole number, or infinity for no limit on the reward and for no plan.
_Extended = int | float


class _Curve:
    def __init__(
        self, instance: Instance, edits: Edits, prober: Prober, progress: Callable[[Tradeoff], None] | None
    ) -> None:
        self._instance, self._prober, self._progress = instance, prober, progress
        self._edits: Edits = edits
        self._scale = RewardScale(instance, edits)
        self._offers: list[tuple[int, int, Plan]] = []
        self._bounds: list[tuple[_Extended, _Extended]] = [(-1, inf)]
        """(level, cost): at that level and below, no plan is cheaper."""

    def state(self, message: str = "") -> Tradeoff:
        reward = self._scale.reward
        return Tradeoff(
            offers=tuple(RewardedPlan(reward(level), cost, plan) for level, cost, plan in self._offers),
            bounds=tuple(
                CostBound(
                    None if level == inf else reward(int(level) + 1), None if cost == inf else int(cost)
                )
                for level, cost in self._bounds
            ),
            complete=not message and not self._open_corners(),
            message=message,
        )

    def fill(self) -> None:
        if (unedited := needed_reward(self._instance)) is not None:
            self._offer(self._scale.level(unedited), 0, Plan())
        floor, _ = self._scale.floor(self._prober)
        self._bound(inf if floor is None else floor - 1, inf)
        patience = _FIRST_PATIENCE
        put_off: set[_Extended] = set()
        if self._instance.reward is not None:
            self._ask(self._scale.level(self._instance.reward), patience)
        if floor is not None:
            self._ask(floor, patience)
        while corners := self._open_corners():
            level = next((level for level in corners if level not in put_off), None)
            if level is None:
                patience *= _PATIENCE_GROWTH
                put_off.clear()
                continue
            cost_above = self._upper(level + 1)
            if not self._ask(level, patience):
                put_off.add(level)
            if cost_above < inf and self._upper(level) == cost_above:
                # That cost holds lower down too. Halve the doubt, or it could creep on level by level.
                known = max(bound for bound, cost in self._bounds if cost > cost_above)
                reached = min(need for need, cost, _ in self._offers if cost <= cost_above)
                self._ask((int(known) + reached) // 2, patience)

    def _upper(self, level: _Extended) -> _Extended:
        return min((cost for need, cost, _ in self._offers if need <= level), default=inf)

    def _lower(self, level: _Extended) -> _Extended:
        return max((cost for bound, cost in self._bounds if bound >= level), default=0)

    def _open_corners(self) -> list[_Extended]:
        corners = [inf, *(need - 1 for need, _, _ in reversed(self._offers))]
        return [level for level in corners if self._lower(level) < self._upper(level)]

    def _ask(self, level: _Extended, patience: float) -> bool:
        """Try to settle the cost at one level."""
        upper = self._upper(level)
        if self._lower(level) >= upper:
            return True
        instance = self._scale.at(None if level == inf else int(level))
        budget = None if upper == inf else int(upper) - 1
        result = self._prober.solve(instance, self._edits, budget, patience=patience)
        if result.plan is not None and result.cost is not None:
            self._offer(self._scale.need(result.plan), result.cost, result.plan)
        self._bound(level, upper if result.lower_bound is None else result.lower_bound)
        return result.status in ("optimal", "infeasible")

    def _offer(self, need: int, cost: int, plan: Plan) -> None:
        others = [offer for offer in self._offers if offer[0] < need or offer[1] < cost]
        self._offers = sorted([*others, (need, cost, plan)], key=lambda offer: offer[0])

    def _bound(self, level: _Extended, cost: _Extended) -> None:
        if cost > self._lower(level):
            self._bounds = sorted([*(b for b in self._bounds if b[0] > level or b[1] > cost), (level, cost)])
        if any(price < self._lower(need) for need, price, _ in self._offers):
            self._bounds = [(-1, inf)]
            raise RefutedAnswer
        if self._progress is not None:
            self._progress(self.state())
