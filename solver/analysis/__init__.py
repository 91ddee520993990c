"""Why an answer is what it is, and what other values of β and the reward would do. All of it is exact."""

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
