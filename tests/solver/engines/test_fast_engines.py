"""The engines behind `auto`, against enumeration and against a model that shares no code with them."""

import random
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import islice

import pytest

from solver import Arc, Instance, Vertex, generate, least_reward, simulate, solve
from solver.engines import branch, cp_sat, replay
from solver.engines.auto import coarse, local_search, stages, steps
from solver.engines.branch.polishing import Polisher
from solver.engines.cp_sat.unary import UnaryModel
from solver.indexed import Indexed
from solver.reductions import reduce
from solver.search import Search
from tests.benchmarks.plain_model import solve_plainly
from tests.oracle import SETTINGS, completes, least_plans, paper_example, random_instance, recorded_cases

ENGINES = ["auto", "branch", "sweep", "cp-sat"]
EDITS = ["both", "both", "delete", "add"]


def assert_answer(instance, result, cost):
    assert (result.status, result.cost) == ("infeasible" if cost is None else "optimal", cost)
    if cost is not None:
        assert completes(instance, result.plan.edits)
        assert sum(instance.arc[key].edit_cost for key in result.plan.edits) == cost == result.lower_bound


@pytest.mark.parametrize("engine", ENGINES)
def test_recorded_cases_in_all_six_settings(engine):
    for _, instance, optimum in recorded_cases()[:: 3 if engine == "cp-sat" else 1]:
        for ties, edits in SETTINGS:
            result = solve(instance, engine=engine, ties=ties, edits=edits)
            assert_answer(replace(instance, ties=ties), result, optimum[ties][edits])


@cache
def enumerated():
    instances = [(random_instance(seed, 7, 11, [2, 6, 30][seed % 3]), EDITS[seed % 4]) for seed in range(300)]
    return [(instance, edits, least_plans(instance, edits)[0]) for instance, edits in instances]


@pytest.mark.parametrize("engine", ENGINES)
def test_agrees_with_enumeration_and_respects_a_budget(engine):
    for instance, edits, cost in enumerated():
        assert_answer(instance, solve(instance, engine=engine, edits=edits), cost)
        if cost:
            assert_answer(instance, solve(instance, engine=engine, edits=edits, budget=cost), cost)
            assert_answer(instance, solve(instance, engine=engine, edits=edits, budget=cost - 1), None)


def test_reductions_keep_every_least_cost_plan():
    for instance, edits, cost in enumerated():
        if cost:
            problem = reduce(Indexed(instance), edits)
            number = {instance.arcs[original].key: e for e, original in enumerate(problem.origin)}
            for plan in least_plans(instance, edits)[1]:
                assert replay.works(problem, replay.edited(problem, [number[key] for key in plan]))


def medium_instance(seed):
    """30 to 100 arcs from each family, some with prices and locks."""
    rng = random.Random(seed)
    family, size = [
        ("layered", {"layers": rng.randint(4, 6), "width": 4, "degree": 2}),
        ("grid", {"rows": 3, "columns": rng.randint(7, 12)}),
        ("series-parallel", {"arcs": rng.randint(30, 85)}),
        ("stages", {"stages": rng.randint(6, 12)}),
    ][seed % 4]
    agent = {"beta": rng.choice(["1/2", "1/3", "7/10"]), "ties": rng.choice(["order", "any"])}
    instance = generate(family, seed=seed, heaviest=rng.choice([3, 12]), auxiliary=15, **size, **agent)
    if seed % 3:
        return instance
    arcs = [replace(arc, edit_cost=rng.randint(1, 5), locked=rng.random() < 0.1) for arc in instance.arcs]
    return replace(instance, arcs=arcs)


@cache
def medium_cases():
    """Each instance as it is, with the least reward that any plan allows, and with a little less."""
    cases = []
    for seed in range(20):
        instance = medium_instance(seed)
        cases.append(instance)
        if least := least_reward(instance).reward:
            cases += [replace(instance, reward=least), replace(instance, reward=least - Fraction(1, 10))]
    answers = [solve_plainly(instance) for instance in cases]
    assert all(answer.proved for answer in answers)
    return [(instance, answer.cost) for instance, answer in zip(cases, answers, strict=True)]


def needs_a_lure(instance, plan):
    """Whether the agent would abandon its own walk if that were the whole graph."""
    walk = simulate(instance, plan).path
    bare = [replace(instance.arc[key], auxiliary=False) for key in walk]
    return simulate(replace(instance, arcs=bare)).outcome == "abandoned"


def test_agrees_with_the_plain_model_on_medium_graphs_and_tight_rewards():
    lures = 0
    for instance, cost in medium_cases():
        # Alone, branching is slow to prove that no lure can work, so there it only has to stay honest.
        checks = iter(range(300 if cost is None else 10**9))
        early = solve(instance, engine="branch", stop=lambda checks=checks: next(checks, None) is None)
        if early.status != "unknown":
            assert_answer(instance, early, cost)
        for engine in ("sweep", "cp-sat", "auto"):
            result = solve(instance, engine=engine)
            assert_answer(instance, result, cost)
        lures += cost is not None and needs_a_lure(instance, result.plan)
    assert lures >= 5


def partial_searches(cases):
    for instance, cost in cases:
        problem = reduce(Indexed(instance))
        if problem is not None and cost != 0:
            yield problem, Search(problem), cost


def assert_sound(problem, search, cost):
    assert cost is None or search.lower_bound <= cost
    assert search.best is None or replay.works(problem, replay.edited(problem, search.best))


def test_the_coarse_model_gives_true_bounds_and_plans(monkeypatch):
    monkeypatch.setattr(coarse, "_LEAST_SHRINKAGE", 0)
    settled = 0
    small = [(instance, cost) for instance, edits, cost in enumerated() if edits == "both"]
    for problem, search, cost in partial_searches(medium_cases() + small):
        search.follow(coarse.steps(problem, search, []))
        assert_sound(problem, search, cost)
        settled += search.finished
    assert settled >= 80


def test_the_unary_model_finds_the_optimum():
    small = [(instance, cost) for instance, edits, cost in enumerated() if edits == "both"]
    for problem, search, cost in partial_searches(medium_cases()[::5] + small):
        search.follow(cp_sat.minimise(UnaryModel(problem), search))
        assert_sound(problem, search, cost)
        assert (search.best and search.cutoff) == cost


def test_courses_handed_to_cp_sat_give_the_optimum(monkeypatch):
    monkeypatch.setattr(branch, "_MOST_NODES", 0)
    monkeypatch.setattr(Polisher, "_try", lambda *_: False)
    # Small weights make ties, by which a walk under "any" can leave its course and still succeed.
    tied = [replace(random_instance(seed, 7, 14, 1), ties="any") for seed in range(150)]
    cases = medium_cases()[::4] + [(instance, solve(instance, engine="sweep").cost) for instance in tied]
    for problem, search, cost in partial_searches(cases):
        search.follow(branch.steps(problem, search, partial(cp_sat.finish, problem, search)))
        assert_sound(problem, search, cost)
        assert (search.best and search.cutoff) == cost


def test_stages_give_true_bounds_and_plans():
    settled = 0
    for problem, search, cost in partial_searches(medium_cases()):
        if spans := stages.stages(problem):
            search.follow(stages.steps(problem, search, spans, lambda *part: steps(*part, split=False)))
            assert_sound(problem, search, cost)
            settled += search.finished
    assert settled >= 5


def test_local_search_offers_only_plans_that_work():
    offered = []

    def check(search):
        offered.append(replay.works(search.problem, replay.edited(search.problem, search.best)))

    for problem, _, _ in partial_searches(medium_cases()):
        search = Search(problem, changed=check)
        local_search.first_plan(problem, search)
        with closing(local_search.steps(problem, search, [])) as improving:
            list(islice(improving, 100))
    assert len(offered) >= 30 and all(offered)


def test_auto_settles_a_long_narrow_graph_at_and_below_its_least_reward():
    instance = generate("stages", stages=60, critical=15, auxiliary=10)
    least, reports = least_reward(instance).reward, []
    assert solve(replace(instance, reward=least - Fraction(1, 2))).status == "infeasible"
    tight = replace(instance, reward=least)
    result = solve(tight, progress=reports.append, stop=lambda: any(report.plan for report in reports))
    assert completes(tight, result.plan.edits)


def test_annealing_copes_with_a_common_denominator_past_any_float():
    instance, rng = generate("grid", rows=5, columns=9), random.Random(0)
    arcs = [
        replace(arc, weight=arc.weight + Fraction(1, rng.randrange(10**8, 10**9))) for arc in instance.arcs
    ]
    problem = reduce(Indexed(replace(instance, arcs=arcs, reward=instance.reward * 8 // 10)))
    search = Search(problem)
    assert len(list(islice(local_search.steps(problem, search, []), 300))) == 300 and problem.far > 10**308


def huge_numbers():
    instance, factor = paper_example(), 10**25 + 1
    arcs = [replace(arc, weight=arc.weight * factor, edit_cost=10**20) for arc in instance.arcs]
    return replace(instance, arcs=arcs, reward=instance.reward * factor)


def test_numbers_past_64_bits_are_solved_exactly():
    assert_answer(huge_numbers(), solve(huge_numbers()), 2 * 10**20)


@pytest.mark.parametrize("engine", ["sweep", "cp-sat"])
def test_an_engine_limited_to_64_bits_says_so(engine):
    result = solve(huge_numbers(), engine=engine)
    assert result.status == "unknown" and "64-bit" in result.message


def test_the_sweep_stops_at_its_memory_cap():
    result = solve(generate("layered", layers=8, width=6), engine="sweep", memory_limit=100_000)
    assert result.status == "unknown" and "states" in result.message


@pytest.mark.parametrize("engine", ["auto", "branch", "sweep"])
def test_nothing_recurses_on_a_long_graph(engine):
    chain = [Arc(str(i), str(i + 1), f"a{i}", critical=i == 1500) for i in range(3000)]
    instance = Instance(
        [Vertex(str(i)) for i in range(3001)], [*chain, Arc("1", "2999", "skip")], "0", "3000"
    )
    assert solve(instance, engine=engine).delete == ("skip",)
