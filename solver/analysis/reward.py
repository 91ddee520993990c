"""The least reward at which some plan works.

More edits can break a plan, but more reward cannot: it changes no choice between arcs. So the answer can be
bisected over the levels of a `RewardScale`. Throughout, no plan works below the level `low`, and the best
plan so far needs exactly the level `high`.

The solver gets only so many seconds for a level, its *patience*. A hard level is passed over, so that the
others can narrow the answer, and is tried again later for longer.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from solver.analysis.levels import RewardScale
from solver.analysis.probing import CONTRADICTION, Prober, why_cut_short
from solver.errors import Cancelled, GaveUp
from solver.model.instance import Edits, Instance, Plan
from solver.model.numbers import Number
from solver.model.support import Feature, Support, features_of
from solver.solving import check_options

_SUPPORT = Support("least_reward", "analysis", frozenset({Feature.BETA_RANGE}))

_FIRST_PATIENCE = 0.5
_PATIENCE_PER_ARC = 0.0004
_PATIENCE_GROWTH = 4
_PATIENCES_FOR_LOWEST_BETA = 20
_STRIDE_GROWTH = 4
_MOST_PARTS = 64
"""The climb cuts what is open into at most so many parts, since long decimals make levels very fine."""


@dataclass(frozen=True, kw_only=True)
class LeastReward:
    """The least reward found, with a `plan` that works at it. The plan need not be a cheapest one.

    No plan works below `lower_bound`. If `proved`, `reward` is the least, or None because no reward works.
    `message` says why the search was cut short.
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
    _SUPPORT.require(features_of(instance))
    search = _RewardSearch(instance, edits, budget, Prober(time_limit, stop), progress)
    try:
        return search.run()
    except (Cancelled, GaveUp) as error:
        return replace(search.so_far, message=why_cut_short(error))


class _RewardSearch:
    """The search over levels. `so_far` is the answer to give if it is cut short."""

    def __init__(
        self,
        instance: Instance,
        edits: Edits,
        budget: int | None,
        prober: Prober,
        progress: Callable[[LeastReward], None] | None,
    ) -> None:
        self._instance = instance
        self._edits: Edits = edits
        self._budget = budget
        self._prober = prober
        self._progress = progress
        self._scale = RewardScale(instance, edits)
        self._patience = _FIRST_PATIENCE + _PATIENCE_PER_ARC * len(instance.arcs)
        self.so_far = LeastReward()

    def run(self) -> LeastReward:
        """Find both ends, and narrow them until they meet."""
        scale = self._scale
        low, plan = scale.floor(self._prober)
        if low is None:
            return LeastReward(proved=True)
        self.so_far = LeastReward(lower_bound=scale.bound(low))
        if plan is None or self._budget is not None:
            plan = self._prober.any_plan(scale.instance_at(None), self._edits, self._budget)
        if plan is None:
            return LeastReward(proved=True)
        high = scale.need(plan)
        if self._instance.beta_range and low < high:
            self._record(low, high, plan)
            low = max(low, self._floor_of_lowest_beta())
        return self._narrow(low, high, plan)

    def _record(self, low: int, high: int, plan: Plan) -> None:
        self.so_far = LeastReward(
            reward=self._scale.reward(high), plan=plan, lower_bound=self._scale.bound(low)
        )

    def _floor_of_lowest_beta(self) -> int:
        """The level that the most biased agent needs. It is often the answer, and far quicker to find."""
        lowest, _ = self._instance.agent_settings.served
        alone = least_reward(
            self._instance.without_range(lowest),
            edits=self._edits,
            budget=self._budget,
            time_limit=_PATIENCES_FOR_LOWEST_BETA * self._patience,
            stop=self._prober.stopped,
        )
        return self._scale.level(alone.lower_bound)

    def _narrow(self, low: int, high: int, plan: Plan) -> LeastReward:
        """Ask the solver about levels until `low` and `high` meet.

        Either end is usually close. So a climb from `low`, in growing strides and then by halves, takes turns
        with the top level, `high - 1`, at which a proof that there is no plan would end the search.
        """
        untried = low  # The climb has passed every level below this one, with or without an answer.
        stride = 0
        top_is_worth_trying = True
        at_top = True
        while low < high:
            self._record(low, high, plan)
            if self._progress is not None:
                self._progress(self.so_far)

            climb_is_over = (high - untried) * _MOST_PARTS < high - low
            if climb_is_over:
                untried = low
                stride = 0
                top_is_worth_trying = True
                self._patience *= _PATIENCE_GROWTH

            at_top = top_is_worth_trying and not at_top
            if at_top:
                level = high - 1
            else:
                level = min(untried + stride, (untried + high) // 2)
                stride = max(_STRIDE_GROWTH * stride + 1, (high - untried) // _MOST_PARTS)

            result = self._prober.solve(
                self._scale.instance_at(level),
                self._edits,
                self._budget,
                patience=self._patience,
                any_plan=True,
            )
            if result.plan is not None:
                plan = result.plan
                high = self._scale.need(plan)
                top_is_worth_trying = True
            elif result.status == "infeasible":
                low = untried = level + 1
            elif at_top:
                top_is_worth_trying = False
            else:
                untried = level + 1

        reward = self._scale.reward(high)
        if high < low:
            return LeastReward(reward=reward, plan=plan, message=CONTRADICTION)
        return LeastReward(reward=reward, plan=plan, lower_bound=reward, proved=True)
