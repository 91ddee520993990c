"""What each method and heuristic inside `auto` is worth: the suite with one of them switched off at a time.

    python -m tests.benchmarks.ablation [--seeds 2 3] [--limit 3] [--without NAME ...] [--only 'grid*']

A run with no proof counts as twice the limit, and times under 10 ms count as 10 ms.
"""

import argparse
import gc
import statistics
from contextlib import nullcontext
from fnmatch import fnmatch
from functools import partial
from unittest.mock import patch

from solver import solve, solving
from solver.engines import cp_sat, sweep
from solver.engines.auto import coarse
from solver.engines.branch.polishing import Polisher
from solver.engines.search import SearchContext
from tests.benchmarks.suite import LARGE, MIDDLING


def barring(method):
    return lambda: patch.object(
        solving, "SearchContext", lambda *a, **k: SearchContext(*a, **k, barred={method})
    )


def skipping(method):
    return partial(patch.object, Polisher, method, lambda self, temptation, partial, cores, limit: cores)


SWITCHES = {
    "nothing": nullcontext,
    **{method: barring(method) for method in ("annealing", "stages", "branch", "sweep", "cp-sat")},
    "coarse model": partial(patch.object, coarse, "_LEAST_SHRINKAGE", 10**9),
    "beam": partial(patch.object, sweep, "_WORTH_A_BEAM", 10**9),
    "head start for CP-SAT": partial(
        patch.object, cp_sat, "_with_head_start", lambda agent, *_: cp_sat.ModelledAgent(agent)
    ),
    "paths from the goal": skipping("extend"),
    "repacking": skipping("repack"),
    "minimum cuts": skipping("cut"),
    "second thread": lambda: patch.object(
        solving, "SearchContext", lambda limit, **_: SearchContext(limit, reproducible=True)
    ),
}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seeds", type=int, nargs="+", default=[2, 3, 4])
    parser.add_argument("--limit", type=float, default=3)
    parser.add_argument("--without", nargs="+", choices=SWITCHES, default=list(SWITCHES))
    parser.add_argument("--only", help="a pattern, which can also name the large graphs")
    options = parser.parse_args()
    families = {
        name: [make(seed) for seed in options.seeds]
        for name, make in (MIDDLING | LARGE).items()
        if (fnmatch(name, options.only) if options.only else name in MIDDLING)
    }
    gc.freeze()
    print(f"{'without':22} proved   mean   gap  | ms:", *families)
    for name in options.without:
        with SWITCHES[name]():
            results = [[solve(one, time_limit=options.limit) for one in some] for some in families.values()]
        times = [[seconds(result, options.limit) for result in some] for some in results]
        unproved = [r for some in results for r in some if r.status not in ("optimal", "infeasible")]
        gap = sum(1 - (r.lower_bound / r.cost if r.cost else 0) for r in unproved)
        means = [statistics.geometric_mean(some) for some in times]
        proved = sum(map(len, results)) - len(unproved)
        line = f"{name:22} {proved:6} {statistics.geometric_mean(means):6.3f} {gap:5.2f}  |"
        print(line, *(f"{1000 * mean:5.0f}" for mean in means), flush=True)


def seconds(result, limit):
    return max(0.01, result.seconds) if result.status in ("optimal", "infeasible") else 2 * limit


if __name__ == "__main__":
    main()
