"""The least reward at which some plan works.

More edits can break a plan, but more reward cannot: it changes no choice between arcs. So the answer can be
bisected, between a relaxation's bound and the reward that the best plan so far really needs.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from solver.analysis.levels import RewardScale
from solver.analysis.probing import CONTRADICTION, Prober, why_cut
from solver.errors import Cancelled, GaveUp
from solver.model.instance import Edits, Instance, Plan
from solver.model.numbers import Number
from solver.solving import check_options

# A hard level is passed over, so that the others can narrow the answer, and is tried later for longer.
_FIRST_PATIENCE = 0.5
_PATIENCE_PER_ARC = 0.0004
_PATIENCE_GROWTH = 4
_PATIENCE_FOR_LOWEST = 20
# Weights with many decimals make levels far too fine to climb from a stride of one.
_FINEST_SHARE = 64


@dataclass(frozen=True, kw_only=True)
class LeastReward:
    """`plan` works at `reward`, and none works below `lower_bound`. The plan need not be a cheapest one.

    If `proved`, `reward` is the least, or None because no reward works. `message` says why the search was
    cut short.
    """

    reward: Number | None = None
    plan: Plan | None = None
    lower_bound: Number = 0
    proved: bool = False
    message: str = ""


def least_reward(
    instance: Instance,
    *,
    edits: Edits = "both",
    budget: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[LeastReward], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> LeastReward:
    """The least reward at which the agent completes after suitable edits. Its own reward is ignored.

    With a range of β, one plan must serve all of it. `budget=0` asks about the unedited graph. After
    `time_limit` seconds, or once `stop()` is true, the best so far is returned.
    """
    check_options("auto", edits, budget, time_limit)
    prober = Prober(time_limit, stop)
    scale = RewardScale(instance, edits)
    best = LeastReward()
    try:
        low, plan = scale.floor(prober)
        if low is None:
            return LeastReward(proved=True)
        best = LeastReward(lower_bound=scale.bound(low))
        if plan is None or budget is not None:
            plan = prober.any_plan(scale.at(None), edits, budget)
        if plan is None:
            return LeastReward(proved=True)
        high, patience = scale.need(plan), _FIRST_PATIENCE + _PATIENCE_PER_ARC * len(instance.arcs)
        if instance.beta_range and low < high:
            # The most biased agent usually sets the answer, and alone it has far fewer levels to try.
            best = LeastReward(reward=scale.reward(high), plan=plan, lower_bound=scale.bound(low))
            lowest = replace(instance, beta=instance.beta_range[0], beta_range=None)
            limit = _PATIENCE_FOR_LOWEST * patience
            alone = least_reward(lowest, edits=edits, budget=budget, time_limit=limit, stop=prober.stopped)
            low = max(low, scale.level(alone.lower_bound))
        untried, stride, promising, on_top = low, 0, True, True
        while low < high:
            best = LeastReward(reward=scale.reward(high), plan=plan, lower_bound=scale.bound(low))
            if progress is not None:
                progress(best)
            if (high - untried) * _FINEST_SHARE < high - low:
                untried, stride, patience, promising = low, 0, patience * _PATIENCE_GROWTH, True
            # Either end is usually close. So turns alternate between a climb from the bound, in growing
            # strides and then by halves, and the level whose refutation would end the search.
            if on_top := promising and not on_top:
                level = high - 1
            else:
                level = min(untried + stride, (untried + high) // 2)
                stride = max(4 * stride + 1, (high - untried) // _FINEST_SHARE)
            settled, better = prober.decide(scale.at(level), edits, budget, patience)
            if better is not None:
                plan, high, promising = better, scale.need(better), True
            elif on_top and not settled:
                promising = False
            else:
                untried = level + 1
                low = untried if settled else low
    except (Cancelled, GaveUp) as error:
        return replace(best, message=why_cut(error))
    if high < low:
        return LeastReward(reward=scale.reward(high), plan=plan, message=CONTRADICTION)
    return LeastReward(reward=scale.reward(high), plan=plan, lower_bound=scale.reward(high), proved=True)
