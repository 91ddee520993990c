"""Why an answer is what it is, and what other values of β and the reward would do. All of it is exact.

- With the simulator alone: `agents` compares agents, `bias` tries every β by `beta_sweep`, `reasons` explains
  an edit, and `fit` finds the β of the walks that `observations` and `walk_files` read.
- With many calls of the solver, through `probing`: `plans` lists every plan, `diagnosis` says why there is
  none, and `reward` and `tradeoffs` search over the `levels` of the reward, from the bound of `relaxation`.
"""

from solver.analysis.agents import Journey, compare_agents
from solver.analysis.bias import BiasMap, OutcomeSpan, WalkSpan, beta_ranges, bias_map, needed_reward
from solver.analysis.diagnosis import Diagnosis, Remedy, diagnose
from solver.analysis.fit import Fit, fit_beta
from solver.analysis.plans import Plans, all_plans
from solver.analysis.reasons import Reason, why_edit
from solver.analysis.reward import LeastReward, least_reward
from solver.analysis.tradeoffs import Tradeoff, tradeoff

__all__ = [
    "BiasMap",
    "Diagnosis",
    "Fit",
    "Journey",
    "LeastReward",
    "OutcomeSpan",
    "Plans",
    "Reason",
    "Remedy",
    "Tradeoff",
    "WalkSpan",
    "all_plans",
    "beta_ranges",
    "bias_map",
    "compare_agents",
    "diagnose",
    "fit_beta",
    "least_reward",
    "needed_reward",
    "tradeoff",
    "why_edit",
]
