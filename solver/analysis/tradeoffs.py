"""Pay or edit: the least cost of edits as a function of the reward.

The function only falls as the reward grows. Each plan bounds it from above, from the reward that the plan
needs onwards, and each proof bounds it from below. A *corner* is the level just below one that a known plan
needs, or no limit on the reward at all. The solver is asked at the corners until the two bounds meet.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from solver.analysis.bias import needed_reward
from solver.analysis.levels import RewardScale
from solver.analysis.probing import Prober, RefutedAnswer, why_cut_short
from solver.errors import Cancelled, GaveUp
from solver.model.instance import Edits, Instance, Plan
from solver.model.numbers import Number
from solver.model.support import Support, features_of
from solver.solving import check_options

_SUPPORT = Support("tradeoff", "analysis")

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
    """A proof that every plan costs at least `cost` while the reward is under `below`.

    A `below` of None means at any reward, and a `cost` of None that there is no plan.
    """

    below: Number | None
    cost: int | None


@dataclass(frozen=True, kw_only=True)
class Tradeoff:
    """The curve of cost against reward, as plans (`offers`) and proofs (`bounds`), each by rising reward.

    If `complete`, the offers are exactly where the function falls, and no plan works below the first.
    `message` says why the search was cut short.
    """

    offers: tuple[RewardedPlan, ...] = ()
    bounds: tuple[CostBound, ...] = ()
    complete: bool = False
    message: str = ""

    def offer(self, reward: Number | None) -> RewardedPlan | None:
        """The cheapest known plan at a reward."""
        for offer in reversed(self.offers):
            if reward is None or offer.reward <= reward:
                return offer
        return None

    def lower_bound(self, reward: Number | None) -> int | None:
        """The least that a plan can cost at a reward; None if there is proved to be no plan."""
        for bound in self.bounds:
            if bound.below is None or (reward is not None and reward < bound.below):
                return bound.cost
        return 0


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
    instance = instance.without_range()
    _SUPPORT.require(features_of(instance))
    curve = _Curve(instance, edits, Prober(time_limit, stop), progress)
    try:
        curve.fill()
    except (Cancelled, GaveUp) as error:
        return curve.state(why_cut_short(error))
    return curve.state()


_WholeOrInfinite = int | float
"""A level or a cost. An infinite level is no limit on the reward, and an infinite cost is no plan."""


class _Offer(NamedTuple):
    """A plan with its cost, and the lowest level at which it works."""

    level: int
    cost: int
    plan: Plan


class _Proof(NamedTuple):
    """A proof that no plan costs less than `cost`, at this level or below."""

    level: _WholeOrInfinite
    cost: _WholeOrInfinite


_NO_PLAN_BELOW_ZERO = _Proof(-1, inf)


class _Curve:
    """The curve while it is computed. Both lists rise in level and fall in cost."""

    def __init__(
        self, instance: Instance, edits: Edits, prober: Prober, progress: Callable[[Tradeoff], None] | None
    ) -> None:
        self._instance = instance
        self._edits: Edits = edits
        self._prober = prober
        self._progress = progress
        self._scale = RewardScale(instance, edits)
        self._patience = _FIRST_PATIENCE
        self._offers: list[_Offer] = []
        self._proofs = [_NO_PLAN_BELOW_ZERO]

    def state(self, message: str = "") -> Tradeoff:
        """What is known so far, in the user's units."""
        offers = (RewardedPlan(self._scale.reward(level), cost, plan) for level, cost, plan in self._offers)
        return Tradeoff(
            offers=tuple(offers),
            bounds=tuple(self._cost_bound(proof) for proof in self._proofs),
            complete=not message and not self._open_corners(),
            message=message,
        )

    def fill(self) -> None:
        """Ask the solver until the two bounds meet everywhere."""
        self._begin()
        put_off: set[_WholeOrInfinite] = set()
        while corners := self._open_corners():
            level = next((corner for corner in corners if corner not in put_off), None)
            if level is None:
                self._patience *= _PATIENCE_GROWTH
                put_off.clear()
                continue
            cost_above = self._best_cost(level + 1)
            if not self._settle(level):
                put_off.add(level)
            if cost_above < inf and self._best_cost(level) == cost_above:
                self._bisect_for(cost_above)

    def _begin(self) -> None:
        """Take in the unedited graph and the floor, and ask first about the instance's own reward."""
        unedited = needed_reward(self._instance)
        if unedited is not None:
            self._add_offer(_Offer(self._scale.level(unedited), 0, Plan()))
        floor, _ = self._scale.floor(self._prober)
        if floor is None:
            self._add_proof(_Proof(inf, inf))
            return
        self._add_proof(_Proof(floor - 1, inf))
        if self._instance.reward is not None:
            self._settle(self._scale.level(self._instance.reward))
        self._settle(floor)

    def _bisect_for(self, cost: _WholeOrInfinite) -> None:
        """Halve the doubt about where the curve falls to this cost, which could creep down level by level."""
        too_low = max(proof.level for proof in self._proofs if proof.cost > cost)
        enough = min(offer.level for offer in self._offers if offer.cost <= cost)
        self._settle((int(too_low) + enough) // 2)

    def _cost_bound(self, proof: _Proof) -> CostBound:
        cost = _finite(proof.cost)
        if proof.level == inf:
            return CostBound(None, cost)
        return CostBound(self._scale.reward(int(proof.level) + 1), cost)

    def _best_cost(self, level: _WholeOrInfinite) -> _WholeOrInfinite:
        return min((offer.cost for offer in self._offers if offer.level <= level), default=inf)

    def _proved_cost(self, level: _WholeOrInfinite) -> _WholeOrInfinite:
        return max((proof.cost for proof in self._proofs if proof.level >= level), default=0)

    def _open_corners(self) -> list[_WholeOrInfinite]:
        """The corners at which the bounds have not met, the highest first."""
        corners = [inf, *(offer.level - 1 for offer in reversed(self._offers))]
        return [level for level in corners if self._proved_cost(level) < self._best_cost(level)]

    def _settle(self, level: _WholeOrInfinite) -> bool:
        """Ask for a cheaper plan at one level. Returns whether the cost there is now proved."""
        best = self._best_cost(level)
        if self._proved_cost(level) >= best:
            return True
        instance = self._scale.instance_at(_finite(level))
        result = self._prober.solve(instance, self._edits, _finite(best - 1), patience=self._patience)
        if result.plan is not None and result.cost is not None:
            self._add_offer(_Offer(self._scale.need(result.plan), result.cost, result.plan))
        if result.lower_bound is None:  # No plan is cheaper than the best.
            self._add_proof(_Proof(level, best))
        else:
            self._add_proof(_Proof(level, result.lower_bound))
        return result.status in ("optimal", "infeasible")

    def _add_offer(self, new: _Offer) -> None:
        unbeaten = [offer for offer in self._offers if offer.level < new.level or offer.cost < new.cost]
        self._offers = sorted([*unbeaten, new], key=lambda offer: offer.level)

    def _add_proof(self, new: _Proof) -> None:
        """Take in a proof and report the curve. Raises RefutedAnswer if a known plan beats some proof."""
        if new.cost > self._proved_cost(new.level):
            unbeaten = [proof for proof in self._proofs if proof.level > new.level or proof.cost > new.cost]
            self._proofs = sorted([*unbeaten, new])
        if any(offer.cost < self._proved_cost(offer.level) for offer in self._offers):
            self._proofs = [_NO_PLAN_BELOW_ZERO]
            raise RefutedAnswer
        if self._progress is not None:
            self._progress(self.state())


def _finite(value: _WholeOrInfinite) -> int | None:
    """The whole number, or None for infinity."""
    if value == inf:
        return None
    return int(value)
