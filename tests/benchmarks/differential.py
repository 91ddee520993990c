"""A long hunt for a false claim, over all sizes of number.

    python -m tests.benchmarks.differential [--small 50000] [--medium 2000] [--first-seed 0]

A small case (up to 12 arcs) needs an edit, and is judged by enumeration. In a medium one (30 to 170 arcs) no
bound may be above another engine's plan, and Verify must not contradict `auto`. Three cases in four have long
numbers, and one in five has a range of β. Exits with 1 at any fault.
"""

import argparse
import sys
from collections import Counter
from dataclasses import replace
from itertools import count

from solver import generate, solve
from solver.engines.methods import engines_for
from solver.model.support import features_of
from solver.verification import verify
from tests.methods import METHODS, check
from tests.oracle import completes, least_plans, magnified, medium_instance, random_instance, ranged

_EDITS = ["both", "both", "both", "delete", "add", "both", "both"]
_SECONDS = 1.0


def varied(instance, seed):
    if seed % 4:
        # Half of the long ones lie between where CP-SAT's presolve began to fail and where it is refused.
        instance = magnified(instance, seed, digits=6 + seed % 7 if seed % 8 < 4 else None)
    return ranged(instance, seed) if seed % 5 == 0 else instance


def judge(instance, edits, engines, known, tally):
    """Runs the engines. `known` is the least cost, None for no plan, or ... if that is not known."""
    results = [solve(instance, engine=name, edits=edits, time_limit=_SECONDS) for name in engines]
    costs = [result.cost for result in results if result.plan is not None]
    least = min(costs, default=None) if known is ... else known
    for result in results:
        assert "dropped" not in result.message, result
        assert result.plan is None or completes(instance, result.plan.edits), result
        assert least is None or (result.status != "infeasible" and result.lower_bound <= least), result
        proved = result.status in ("optimal", "infeasible")
        tally[result.engine, "proved" if proved else "refused" if result.message else "out of time"] += 1
    return results[0]


def force(method, instance, cost, edits, tally):
    if not (instance.beta_range and method in ("coarse model", "beam")):
        tally[method, "proved"] += check(method, instance, cost, edits)


def small_case(seed, tally):
    shapes = (random_instance(100 * seed + i, 7, 9 + seed % 11 % 4, [2, 6, 30][seed % 3]) for i in count())
    instance = next(one for shape in shapes if not completes(one := varied(shape, seed)))
    edits, names = _EDITS[seed % 7], engines_for(features_of(instance))
    cost = least_plans(instance, edits)[0]
    judge(instance, edits, names, cost, tally)
    force(list(METHODS)[seed // 7 % len(METHODS)], instance, cost, edits, tally)


def medium_case(seed, tally):
    instance = medium_instance(seed // 4 * 4 + seed // 13 % 4 + 1000 * (seed % 4))
    if seed % 11 == 0:
        instance = generate("layered", layers=8, width=7, seed=seed, beta="1/3")
    if seed % 3 == 0:
        instance = replace(instance, reward=instance.reward * (80 + seed % 19) // 100)
    instance, edits = varied(instance, seed), "delete" if seed % 7 == 3 else "both"
    names = ["auto", "branch", "cp-sat"] + ["sweep"] * (not instance.beta_range)
    result = judge(instance, edits, names, ..., tally)
    outcome = verify(instance, result, edits=edits, time_limit=_SECONDS).outcome
    assert outcome != "contradicted", result
    tally["verify", outcome] += 1
    if result.status in ("optimal", "infeasible"):
        for method in ("coarse model", "stages", "paths from the goal"):
            force(method, instance, result.cost, edits, tally)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--small", type=int, default=50_000)
    parser.add_argument("--medium", type=int, default=2_000)
    parser.add_argument("--first-seed", type=int, default=0)
    options, faults = parser.parse_args(), 0
    for case, many in ((small_case, options.small), (medium_case, options.medium)):
        tally = Counter()
        for seed in range(options.first_seed, options.first_seed + many):
            try:
                case(seed, tally)
            except Exception as fault:
                faults += 1
                print(f"FAULT in {case.__name__}({seed}): {fault!r}", flush=True)
        print(
            f"{many:,} of {case.__name__}:",
            *(f"{a} {b} {n:,};" for (a, b), n in sorted(tally.items())),
            flush=True,
        )
    print(f"{faults} faults")
    sys.exit(faults > 0)


if __name__ == "__main__":
    main()
