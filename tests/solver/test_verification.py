import ast
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise
from pathlib import Path

import pytest

import solver.verification
from solver import InputError, Plan, Result, generate, simulate, solve
from solver.verification import verify
from solver.verification.formula import SatFormula
from solver.verification.graph import PlainGraph
from solver.verification.rules import PlanClauses
from tests.oracle import completes, least_plans, paper_example, random_instance, recorded_cases


def claim(bound, **fields):
    """That any plan costs at least `bound`, or for None that there is no plan."""
    status = "infeasible" if bound is None else "unknown"
    return Result(status=status, plan=None, cost=None, lower_bound=bound, engine="auto", seconds=0, **fields)


def assert_exact(instance, edits, least, works, **fields):
    """The true claim is confirmed, and each way to claim a little more is contradicted by a plan."""
    assert verify(instance, claim(least, **fields), edits=edits).outcome == "confirmed"
    if least is None:
        assert verify(instance, claim(None, budget=10**40, **fields), edits=edits).outcome == "confirmed"
        return
    for false in (claim(least + 1, **fields), claim(None, **fields)):
        check = verify(instance, false, edits=edits)
        arcs = [instance.arc[key] for key in check.plan.edits]
        assert check.outcome == "contradicted" and works(instance, check.plan.edits)
        assert all(arc.editable(edits) for arc in arcs) and check.cost == sum(arc.edit_cost for arc in arcs)
        assert false.lower_bound is None or check.cost == least


def magnified(instance, rng):
    """Long numbers whose last digits decide what were ties."""
    size, dear = (10 ** rng.randint(0, 28) for _ in range(2))
    unit = rng.choice([1, Fraction(1, size)])

    def stretch(value):
        return (value * size + rng.randint(0, 1)) * unit

    arcs = [
        replace(
            arc,
            weight=stretch(arc.weight),
            edit_cost=arc.edit_cost * rng.choice([1, dear]) + rng.randint(0, 1),
        )
        for arc in instance.arcs
    ]
    beta = instance.beta - Fraction(rng.randint(0, 1), 10 ** rng.randint(1, 29))
    return replace(instance, arcs=arcs, beta=beta, reward=instance.reward and stretch(instance.reward))


def serves(ends):
    """Tries every β at which any two paths could look alike, and one between each pair of those."""

    def works(instance, toggled):
        present = [arc for arc in instance.arcs if arc.auxiliary == (arc.key in toggled)]
        distance = {instance.goal: 0}
        for _ in instance.vertices:
            for arc in present:
                if arc.target in distance:
                    length = arc.weight + distance[arc.target]
                    distance[arc.source] = min(length, distance.get(arc.source, length))
        lines = {(a.weight, distance[a.target]) for a in present if a.target in distance}
        lines.add((0, instance.reward or 0))
        crossings = {Fraction(w - x, y - d) for (w, d), (x, y) in combinations(lines, 2) if y != d}
        points = sorted({*ends, *(beta for beta in crossings if ends[0] < beta < ends[1])})
        betas = [*points, *(Fraction(a + b, 2) for a, b in pairwise(points))]
        return all(completes(replace(instance, beta=beta), toggled) for beta in betas)

    return works


def test_it_agrees_with_the_recorded_optima():
    for _, instance, optimum in recorded_cases()[:80]:
        for ties, by_kind in optimum.items():
            for edits, least in by_kind.items():
                assert_exact(replace(instance, ties=ties), edits, least, completes)


def test_it_agrees_with_enumeration_at_every_magnitude():
    for seed in range(150):
        instance = magnified(random_instance(seed, arcs=9), random.Random(seed))
        assert_exact(instance, "both", least_plans(instance)[0], completes)


def test_it_agrees_with_enumeration_for_a_range():
    for seed in range(60):
        rng = random.Random(seed)
        ends = tuple(sorted(Fraction(rng.randint(2, 10), 10) for _ in range(2)))
        instance, works = random_instance(seed, arcs=8, heaviest=12), serves(ends)
        free = [arc for arc in instance.arcs if arc.editable()]
        plans = [plan for size in range(len(free) + 1) for plan in combinations(free, size)]
        priced = sorted((sum(arc.edit_cost for arc in plan), [arc.key for arc in plan]) for plan in plans)
        least = next((cost for cost, keys in priced if works(instance, keys)), None)
        # A hint from outside the range must not count.
        assert_exact(instance, "both", least, works, beta_range=ends, betas=(Fraction(1, 100), ends[1]))


def test_the_clauses_that_refute_other_plans_spare_every_plan_that_works():
    def stands(keys):
        assumed = [literal if arc.key in keys else -literal for literal, arc in rules.edits.items()]
        while formula.satisfiable(assumed):
            if not rules.refute(formula.model()):
                return True
        return False

    for seed in range(60):
        instance, rng = random_instance(seed, arcs=16, heaviest=3), random.Random(seed)
        formula, beta = SatFormula(lambda: False), instance.beta
        rules = PlanClauses(PlainGraph(instance, "both"), formula, (beta, beta), [beta])
        plans = [{arc.key for arc in rules.edits.values() if rng.random() < 0.5} for _ in range(80)]
        for works, keys in sorted(((completes(instance, keys), keys) for keys in plans), key=lambda x: x[0]):
            assert stands(keys) == works


def test_a_plan_that_fails_only_inside_the_range_is_contradicted():
    arcs = [("s", "a", 0), ("a", "m", 20), ("s", "b", 4), ("b", "t", 10), ("s", "m", 11), ("m", "t", 0)]
    instance = solver.Instance(
        [solver.Vertex(name) for name in "sabmt"],
        [solver.Arc(u, v, u + v, weight, critical=u == "m") for u, v, weight in arcs],
        "s",
        "t",
    )
    ends = (Fraction(1, 5), 1)
    assert all(completes(replace(instance, beta=beta)) for beta in ends)
    no_edits = replace(claim(0, beta_range=ends), status="optimal", plan=Plan(), cost=0)
    assert verify(instance, no_edits).outcome == "contradicted"
    assert verify(instance, claim(1, beta_range=ends)).outcome == "confirmed"


def test_a_false_proof_on_a_mid_sized_graph_gives_way_to_a_plan():
    instance = generate("layered", layers=8, width=7, seed=423, beta="0.3333333333")
    assert verify(instance, claim(None, budget=10)).outcome == "confirmed"
    check = verify(instance, false := claim(None, budget=11))
    assert simulate(instance, check.plan).outcome == "complete"
    amended = check.amend(false)
    assert (amended.status, amended.cost, amended.verification) == ("feasible", 11, "contradicted")


def test_the_results_own_plan_is_checked():
    result = solve(instance := paper_example())
    assert "the plan works, and that none is cheaper" in verify(instance, result).summary()
    for wrong in (replace(result, cost=1), replace(result, plan=Plan(result.delete), cost=1)):
        check = verify(instance, wrong)
        assert (check.outcome, check.plan, check.amend(wrong).status) == ("contradicted", None, "unknown")
    assert verify(instance, result, edits="delete").outcome == "contradicted"


@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"stop": lambda: True}])
def test_an_unfinished_proof_confirms_nothing(limit):
    assert verify(paper_example(), claim(2), **limit).outcome == "out-of-time"


def test_an_unfinished_instance_is_refused():
    with pytest.raises(InputError, match="no goal"):
        verify(replace(paper_example(), goal=None), claim(1))


def test_it_shares_no_code_with_the_first_proof():
    trees = [ast.parse(path.read_bytes()) for path in Path(solver.verification.__file__).parent.glob("*.py")]
    sources = {node.module for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    used = {
        name.removeprefix("solver.").removeprefix("model.").split(".")[0]
        for name in sources
        if name.startswith("solver.")
    }
    assert used == {
        "errors",
        "instance",
        "numbers",
        "result",
        "settings",
        "support",
        "validation",
        "verification",
    }
