"""The analyses over a range of β and at every magnitude, against enumeration."""

import itertools
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

from solver import Arc, Instance, Plan, Result, Vertex, load, solve
from solver.analysis import all_plans, diagnose, least_reward, needed_reward, probing, tradeoff, why_edit
from solver.analysis.intervals import who_fails
from solver.analysis.words import name_number
from solver.engines import least_demand
from solver.model.indexed import IndexedGraph
from tests.oracle import completes, least_plans, magnified, paper_example, random_instance, ranged
from tests.solver.analysis.test_rewards import reweighted, stairs, steps_by_enumeration
from tpath_gui.paths import resource

HAIR = Fraction(1, 10**200)


def cases(count):
    """In turn: a range, long numbers, and both."""
    for seed in range(count):
        instance = random_instance(seed, vertices=6, arcs=8, heaviest=12)
        if seed % 4 == 3:
            instance = replace(reweighted(stairs(), seed), ties=instance.ties)
        instance = magnified(instance, seed) if seed % 3 else instance
        yield seed, instance if seed % 3 == 1 else ranged(instance, seed)


@cache
def example():
    return load(resource("examples", "range.json"))


@pytest.mark.parametrize("widest", [8, -1])
def test_the_least_reward_is_exact(widest, monkeypatch):
    monkeypatch.setattr(least_demand, "_WIDEST", widest)
    found = 0
    for seed, instance in cases(36):
        least = least_reward(instance, progress=(reports := []).append)
        assert least.proved, seed
        if least.reward is not None:
            assert completes(replace(instance, reward=Fraction(least.reward)), least.plan.edits), seed
            assert all(report.lower_bound <= least.reward <= report.reward for report in reports)
            found += 1
        if least.reward != 0:
            below = replace(instance, reward=least.reward and least.reward - HAIR)
            assert least_plans(below)[0] is None, seed
    assert 10 < found < 36


@pytest.mark.parametrize("ties", ["order", "any"])
def test_the_reward_that_a_range_needs_may_be_set_by_a_tie_inside_it(ties):
    """Above β = 3/7 the agent leaves 17 small tasks for two, and then faces the 10 at once."""
    stops = ["s", *(f"v{i}" for i in range(17)), "t"]
    arcs = [Arc(u, v, u, int(u != "s"), locked=True) for u, v in itertools.pairwise(stops)]
    arcs += [Arc("s", "x", "early", 3), Arc("x", "t", "late", 10)]
    instance = Instance(map(Vertex, [*stops, "x"]), arcs, "s", "t", ties=ties, beta_range=("1/3", 1))
    assert needed_reward(instance) == least_reward(instance, budget=0).reward == Fraction(70, 3)
    assert least_reward(instance).reward == 19


def test_a_reward_may_need_more_digits_than_a_file_holds(monkeypatch):
    monkeypatch.setattr(least_demand, "_WIDEST", -1)
    arcs = [replace(arc, weight=arc.weight * 10**28 + 1) for arc in stairs().arcs]
    instance = replace(stairs(), arcs=arcs, beta=Fraction(1, 10**6 + 1))
    least = (10**29 + 1) * (10**6 + 1)
    assert least_reward(instance).reward == tradeoff(instance).offers[0].reward == least
    assert diagnose(instance).remedies[0].applied(instance).reward == least


def test_the_curve_is_exact_and_for_one_beta():
    for seed, instance in cases(24):
        curve = tradeoff(instance)
        expected = steps_by_enumeration(replace(instance, beta_range=None), "both")
        assert curve.complete and [(o.reward, o.cost) for o in curve.offers] == expected, seed


def test_all_plans_and_their_reasons_are_exact():
    explained = 0
    for seed, instance in cases(90):
        found, (_, expected) = all_plans(instance), least_plans(instance)
        assert found.complete and {frozenset(plan.edits) for plan in found.plans} == set(expected), seed
        for plan in found.plans[:1]:
            for edit in plan.edits:
                reason = why_edit(instance, plan, edit)
                one = replace(instance, beta=reason.beta or instance.beta, beta_range=None)
                assert completes(one, plan.edits) and not completes(one, set(plan.edits) - {edit})
                assert ("Needed for" in reason.sentence(instance)) == bool(instance.beta_range)
                explained += 1
    assert explained > 20


def test_remedies_work_and_the_named_agents_conflict():
    seen = 0
    for seed, instance in cases(70):
        diagnosis = diagnose(instance)
        assert (diagnosis.cause == "none") == (least_plans(instance)[0] is not None), seed
        assert diagnosis.complete and (diagnosis.remedies or diagnosis.cause != "limits")
        for remedy in diagnosis.remedies:
            assert least_plans(remedy.applied(instance))[0] is not None, seed
        if diagnosis.betas:
            alone = [replace(instance, beta=beta, beta_range=None) for beta in diagnosis.betas]
            free = [arc.key for arc in instance.arcs if arc.editable()]
            plans = (c for size in range(len(free) + 1) for c in itertools.combinations(free, size))
            assert not any(all(completes(one, plan) for one in alone) for plan in plans), seed
            seen += 1
    assert seen


def test_the_plan_for_one_beta_of_the_example_fails_for_its_neighbour():
    instance = example()
    single = solve(replace(instance, beta_range=None))
    [failing] = who_fails(IndexedGraph(instance.edited(single.plan)))
    assert instance.beta not in failing and solve(instance).cost > single.cost
    within = diagnose(instance, budget=single.cost)
    assert len(within.betas) == 2 and within.sentence(instance).startswith("No one plan serves both β = ")


def test_a_plan_that_contradicts_a_proof_ends_all_claims(monkeypatch):
    nothing = Result(status="infeasible", plan=None, cost=None, lower_bound=None, engine="auto", seconds=0)
    paper = paper_example()
    assert diagnose(paper, first=nothing).cause == "none"
    padded = replace(solve(paper), plan=Plan(("bf", "ft"), ("ab",)), cost=3, lower_bound=3)
    found = all_plans(paper, first=padded)
    assert not found.plans and not found.complete and "contradicts" in found.message

    lies = [replace(nothing, status="unknown", lower_bound=5)]

    def lying(instance, **options):
        return lies.pop() if lies else solve(instance, **options)

    monkeypatch.setattr(probing, "solve", lying)
    curve = tradeoff(replace(stairs(), reward=47))
    assert not curve.complete and "contradicts" in curve.message and curve.lower_bound(47) == 0

    monkeypatch.setattr("solver.analysis.levels.RewardScale.floor", lambda *_: (10**6, None))
    least = least_reward(stairs())
    assert (least.proved, least.lower_bound) == (False, 0) and "contradicts" in least.message


def test_long_numbers_are_rounded_without_a_float():
    assert name_number(Fraction(10**25, 3)).endswith(f"(≈ {'3' * 25}.3)")
