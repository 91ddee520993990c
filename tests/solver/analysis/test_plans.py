import itertools
from dataclasses import replace

import pytest

from solver import Arc, InputError, Instance, Plan, Vertex, solve
from solver.analysis import all_plans
from tests.oracle import SETTINGS, completes, least_plans, paper_example, random_instance


def detours(stages):
    """Each stage has a tempting two-arc detour to cut in either place, and the last a twin to delete."""
    arcs = []
    for i in range(stages):
        arcs += [
            Arc(f"v{i}", f"v{i + 1}", f"work{i}", 5, critical=True),
            Arc(f"v{i}", f"x{i}", f"out{i}", 1),
            Arc(f"x{i}", f"v{i + 1}", f"back{i}", 1),
        ]
    arcs.append(Arc("v0", "v1", "twin", 1))
    return Instance([Vertex(v) for v in {a.source for a in arcs} | {f"v{stages}"}], arcs, "v0", f"v{stages}")


def test_the_papers_example_has_two_plans_that_share_the_addition():
    found = all_plans(paper_example())
    assert set(found.plans) == {Plan(("bf",), ("ab",)), Plan(("ft",), ("ab",))}
    assert (found.shared, found.complete, found.capped) == (("ab",), True, False)
    assert found.summary() == "2 least-cost plans; all share 1 edit"


@pytest.mark.parametrize(("ties", "edits"), SETTINGS)
def test_plans_and_shared_edits_agree_with_enumeration(ties, edits):
    several = 0
    for seed in range(60):
        instance = replace(random_instance(seed, vertices=8, arcs=12), ties=ties)
        _, expected = least_plans(instance, edits)
        found = all_plans(instance, edits=edits)
        assert found.complete and not found.capped and not found.undecided
        assert sorted(sorted(p.edits) for p in found.plans) == sorted(map(sorted, expected)), seed
        assert set(found.shared) == (frozenset.intersection(*expected) if expected else set())
        several += len(expected) > 1
    assert several or edits == "add"


@pytest.mark.parametrize(("cap", "capped"), [(1, True), (15, True), (16, False)])
def test_the_cap_is_stated_and_shared_edits_hold_past_it(cap, capped):
    found = all_plans(detours(4), cap=cap)
    assert (len(set(found.plans)), found.capped, found.complete) == (cap, capped, not capped)
    assert found.shared == ("twin",) and not found.undecided
    assert found.to_json()["plans_capped"] is capped


def test_a_thousand_plans_by_default():
    instance = detours(11)
    found = all_plans(instance)
    assert len(set(found.plans)) == 1000 and found.summary().startswith("More than 1,000")
    assert all(completes(instance, plan.edits) and len(plan.edits) == 12 for plan in found.plans[::20])


@pytest.mark.parametrize("checks", [0, 3, 12])
def test_a_stopped_search_claims_only_what_it_proved(checks):
    instance, calls = detours(5), itertools.count()
    first = solve(instance)
    found = all_plans(instance, first=first, stop=lambda: next(calls) >= checks)
    assert found.plans[0] == first.plan and found.message
    assert not found.complete and not found.capped and found.summary().startswith("At least")
    assert set(found.shared) <= {"twin"} <= {*found.shared, *found.undecided}


def test_an_unproved_plan_is_not_listed_as_least():
    paper = paper_example()
    found = all_plans(paper, first=replace(solve(paper), status="feasible"))
    assert (found.plans, found.complete) == ((), False)
    with pytest.raises(InputError, match="cap"):
        all_plans(paper, cap=0)
