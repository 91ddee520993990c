"""Solving with a plan in hand gives what solving afresh does, and keeps the plan while it is cheapest."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import partial

from solver import generate, simulate, solve
from solver.replanning import SolveOptions, prove_or_replace, replay


def nudged(instance, rng):
    arcs = list(instance.arcs)
    place = rng.randrange(len(arcs))
    arc = arcs[place]
    changes = [{"weight": rng.randrange(12)}, {"edit_cost": rng.randint(1, 4)}]
    if not arc.critical:
        changes += [{"locked": not arc.locked}, {"auxiliary": not arc.auxiliary}]
    arcs[place] = replace(arc, **rng.choice(changes))
    beta = Fraction(rng.randint(3, 8), 10)
    beta_range = rng.choice([None, None, (beta, beta + Fraction(1, 10))])
    return replace(instance, arcs=arcs, beta=beta, beta_range=beta_range)


def test_the_answer_is_that_of_a_fresh_solve_and_a_cheapest_plan_is_kept():
    kept = replaced = 0
    for seed in range(40):
        rng = random.Random(seed)
        first = generate("layered", layers=4, width=3, seed=seed)
        plan = solve(first).plan
        if plan is None:
            continue
        for _ in range(4):
            instance = nudged(first, rng)
            options = SolveOptions(edits=rng.choice(["both", "delete"]), budget=rng.choice([None, None, 2]))
            search = partial(solve, edits=options.edits)
            reports = []
            again = prove_or_replace(search, instance, plan, options, reports.append)
            fresh = search(instance, budget=options.budget)
            assert again.cost == fresh.cost, seed
            assert (again.status, again.lower_bound, again.budget) == (
                fresh.status,
                fresh.lower_bound,
                fresh.budget,
            ), seed
            for result in [again, *reports]:
                if result.plan is not None:
                    assert simulate(instance, result.plan).outcome == "complete", seed
                    assert all(instance.arc[key].editable(options.edits) for key in result.plan.edits), seed
                    assert result.lower_bound <= fresh.cost <= result.cost, seed
            held = replay(instance, plan, options)
            if held and held.cost == fresh.cost:
                assert again.plan == held.plan, seed
                kept += 1
            elif again.plan:
                replaced += 1
    assert kept > 10 and replaced > 10
