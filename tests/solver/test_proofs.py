"""A proof must hold at every size of number, and must not survive a plan that refutes it."""

import itertools
import random
import time
from dataclasses import replace
from fractions import Fraction

import pytest
from ortools.sat.python import cp_model

from solver import generate, solve, solving
from solver.engines import ENGINES, auto, methods, supervision, sweep
from solver.engines.auto import tuning
from solver.engines.search import RefutedBound, Search, SearchContext
from solver.engines.shortening import short_rule
from tests.methods import METHODS, check, problem_of
from tests.oracle import completes, least_plans, magnified, medium_instance, paper_example, random_instance


def test_short_numbers_decide_every_comparison_alike():
    rng = random.Random(0)
    for _ in range(150):
        weights = [rng.randint(0, 6) for _ in range(3)]
        below = 10 ** rng.randint(1, 30)
        near = Fraction(rng.randint(0, 6), rng.randint(6, 12))
        beta = min(1, abs(near + Fraction(rng.randint(-2, 2), below))) or Fraction(1, below)
        reward = rng.choice([None, rng.randint(0, 20), Fraction(rng.randrange(20 * below), below), 3 / beta])
        reward = reward and Fraction(reward)
        rule = short_rule(weights, beta, reward, ordered=True)
        p, q, limit = rule.p, rule.q, rule.limit
        assert p <= 12 and q <= 38
        pairs = sorted(
            itertools.product({0, *weights}, range(sum(weights) + 1)), key=lambda a: a[0] + beta * a[1]
        )
        for (w, d), (x, e) in itertools.pairwise(pairs):
            assert q * w + p * d <= q * x + p * e
            assert (w + beta * d == x + beta * e) == (q * w + p * d == q * x + p * e)
        for w, d in pairs:
            assert (reward is None or w + beta * d <= beta * reward) == (q * w + p * d <= limit)


@pytest.fixture(scope="module")
def long_cases():
    instances = [magnified(random_instance(seed, 6, 10, [3, 9][seed % 2]), seed) for seed in range(150)]
    return [(instance, least_plans(instance)[0]) for instance in instances]


@pytest.mark.parametrize("engine", ENGINES)
def test_every_engine_is_right_or_says_that_the_numbers_are_too_long(long_cases, engine):
    refused = 0
    for instance, cost in long_cases:
        result = solve(instance, engine=engine)
        if engine in ("sweep", "cp-sat") and result.status == "unknown" and "64-bit" in result.message:
            refused += 1
            continue
        assert (result.status, result.cost, result.message) == (
            "infeasible" if cost is None else "optimal",
            cost,
            "",
        )
        assert cost is None or completes(instance, result.plan.edits)
    assert refused < 40


@pytest.mark.parametrize("method", METHODS)
def test_every_method_inside_auto_is_right_at_every_magnitude(long_cases, method):
    medium = [magnified(medium_instance(seed), seed) for seed in (2, 3, 6, 7, 10, 11, 14, 15)]
    cases = long_cases + [(instance, solve(instance).cost) for instance in medium]
    assert sum(check(method, instance, cost) for instance, cost in cases) >= 4


def test_a_long_beta_gives_one_answer():
    instance = generate("layered", layers=5, width=4, seed=423, beta="0.3333333333")
    cost = solve(instance, engine="branch").cost
    assert solve(instance, engine="cp-sat").cost == solve(instance, budget=cost).cost == cost
    assert problem_of(instance).rule.q < 100


def test_cp_sat_is_right_on_weights_with_nine_decimals():
    for seed in range(60):
        instance = magnified(random_instance(seed, 7, 12, 20), seed, digits=9)
        result = solve(instance, engine="cp-sat")
        assert result.cost == solve(instance, engine="branch").cost or "64-bit" in result.message


@pytest.mark.parametrize(("seed", "heaviest", "digits"), [(3499, 6, 12), (5809, 6, 12), (17414, 30, None)])
def test_cases_that_cp_sat_gets_wrong_even_without_presolve(seed, heaviest, digits):
    """That is, if it may detect "greater than at least one of"."""
    instance = magnified(random_instance(100 * seed, 7, 10, heaviest), seed, digits)
    result = solve(instance, engine="cp-sat")
    assert (result.cost, result.message) == (least_plans(instance)[0], "")


def test_a_reward_that_is_given_as_a_long_fraction_can_be_copied():
    assert solve(replace(paper_example(), reward=Fraction(10**40 + 1)), ties="any").status == "optimal"


def test_a_bound_above_a_plan_is_never_clamped():
    problem = problem_of(paper_example())
    for first, second in itertools.permutations([lambda s: s.prove(3), lambda s: s.offer([0, 1])]):
        first(search := Search(problem))
        with pytest.raises(RefutedBound):
            second(search)


@pytest.mark.parametrize("budget", [None, 2])
def test_a_false_infeasible_from_cp_sat_is_caught_and_auto_goes_on(monkeypatch, budget):
    monkeypatch.setattr(cp_model.CpSolver, "solve", lambda *_: cp_model.INFEASIBLE)
    result = solve(paper_example(), engine="cp-sat", budget=budget)
    assert (result.status, result.cost) == ("optimal", 2)
    assert "cp-sat claimed a bound" in result.message and "dropped" in result.message


def test_our_own_method_is_dropped_too(monkeypatch):
    instance = generate("grid", rows=3, columns=12, seed=4)
    cost = solve(instance).cost

    def boasting(problem, search):
        search.prove(cost + 1)
        supervision.load_engine("branch")(problem, search)

    monkeypatch.setattr(sweep, "run", boasting)
    monkeypatch.setattr(
        Search, "finished", property(lambda s: s.best is not None and s.lower_bound == s.cutoff <= cost)
    )
    result = solve(instance, engine="sweep")
    assert (result.status, result.cost) == ("optimal", cost) and "sweep claimed a bound" in result.message


def test_auto_goes_on_without_or_tools(monkeypatch):
    monkeypatch.setattr(auto, "_CP_SAT", "no_such_package")
    monkeypatch.setattr(tuning, "BRANCH_ALONE", 0)
    monkeypatch.setattr(tuning, "CP_SAT_BESIDE_SWEEP", tuning.RaceEntry(methods.CP_SAT))
    loaded, load = [], Search.load
    monkeypatch.setattr(Search, "load", lambda search, module: (loaded.append(module), load(search, module)))
    instance = generate("grid", rows=4, columns=30)
    result = solve(instance)
    assert "no_such_package" in loaded
    assert (result.status, result.cost) == ("optimal", solve(instance, engine="sweep").cost)


def test_a_reproducible_answer_does_not_depend_on_how_fast_cp_sat_is(monkeypatch):
    monkeypatch.setattr(tuning, "WIDEST_SWEEP", 0)
    instance, real, calls = generate("layered", layers=8, width=6, seed=5), cp_model.CpSolver.solve, []
    runs = []
    for delay in (0, 0.2):
        monkeypatch.setattr(
            cp_model.CpSolver, "solve", lambda *a, d=delay: (calls.append(time.sleep(d)), real(*a))[1]
        )
        context = SearchContext(reproducible=True)
        monkeypatch.setattr(solving, "SearchContext", lambda *_, context=context, **__: context)
        runs.append((solve(instance, reproducible=True).plan, context.work))
    assert calls and runs[0] == runs[1]
