from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest

from solver import Arc, Instance, Plan, Vertex, simulate
from solver.analysis import beta_ranges, bias_map, needed_reward
from solver.errors import Cancelled
from tests.oracle import completes, paper_example, random_instance

HAIR = Fraction(1, 10**9)
GRID = sorted({Fraction(p, q) for q in range(1, 8) for p in range(1, q + 1)})


def varied(seed):
    instance = random_instance(seed, vertices=7, arcs=14, heaviest=(3, 9)[seed % 2])
    if seed % 5 == 0:
        thirds = [replace(arc, weight=Fraction(arc.weight, 3)) for arc in instance.arcs]
        instance = replace(instance, arcs=thirds, reward=Fraction(seed % 23, 4))
    return instance


def around(spans):
    near = {end + step for span in spans for end in (span.low, span.high) for step in (-HAIR, 0, HAIR)}
    return sorted(beta for beta in {*near, *GRID} if 0 < beta <= 1)


def assert_partition(spans):
    assert (spans[0].low, spans[0].low_closed, spans[-1].high, spans[-1].high_closed) == (0, False, 1, True)
    assert all(a.high == b.low and a.high_closed != b.low_closed for a, b in pairwise(spans))
    assert all(s.low < s.high or (s.low == s.high and s.low_closed and s.high_closed) for s in spans)


@pytest.mark.parametrize("ties", ["order", "any"])
def test_ranges_match_the_agent_at_and_beside_every_breakpoint(ties):
    points = 0
    for seed in range(150):
        instance = replace(varied(seed), ties=ties)
        ranges = beta_ranges(instance)
        assert_partition(ranges)
        assert all((a.outcome, a.path) != (b.outcome, b.path) for a, b in pairwise(ranges))
        points += sum(r.low == r.high for r in ranges)
        for beta in around(ranges):
            [found] = [r for r in ranges if beta in r]
            walk = simulate(there := replace(instance, beta=beta))
            assert (found.outcome, found.path) == (walk.outcome, walk.path), (seed, beta)
            assert (found.outcome == "complete") == completes(there)
    assert points


@pytest.mark.parametrize("ties", ["order", "any"])
def test_map_matches_the_agent_on_and_beside_every_boundary(ties):
    for seed in range(80):
        instance = replace(varied(seed), ties=ties)
        found = bias_map(instance)
        assert_partition(found.bands)
        for beta in around(found.bands):
            need = found.band(beta).needed_reward(beta)
            for reward in (None, need, max(0, need - HAIR)):
                there = replace(instance, beta=beta, reward=reward)
                assert found.outcome(beta, reward) == simulate(there).outcome, (seed, beta, reward)
            assert found.least_reward(beta) == needed_reward(there)


def test_a_slice_of_the_map_gives_the_outcomes_of_the_ranges():
    for seed in range(150):
        instance = varied(seed)
        spans, ranges = bias_map(instance).spans(instance.reward), beta_ranges(instance)
        assert_partition(spans)
        assert all(a.outcome != b.outcome for a, b in pairwise(spans))
        for beta in around([*spans, *ranges]):
            assert [s.outcome for s in spans if beta in s] == [r.outcome for r in ranges if beta in r]


def test_the_papers_plan_holds_over_an_exact_range():
    paper, plan = paper_example(), Plan(delete=("bf",), add=("ab",))
    [held] = [s for s in bias_map(paper, plan).spans(paper.reward) if s.outcome == "complete"]
    assert held.interval() == "1/2 ≤ β < 7/12"
    assert needed_reward(paper, plan) == 36
    assert needed_reward(paper) is None


def test_a_start_that_is_the_goal_needs_nothing():
    instance = Instance([Vertex("s"), Vertex("x")], [Arc("s", "x", "e")], "s", "s", reward=0)
    assert [(r.interval(), r.outcome, r.path) for r in beta_ranges(instance)] == [
        ("0 < β ≤ 1", "complete", ())
    ]
    assert needed_reward(instance) == 0


def test_breakpoints_that_no_double_tells_apart():
    big = 10**25
    arcs = [
        Arc("s", "a", "sa", 0),
        Arc("a", "t", "at", 4 * big),
        Arc("s", "b", "sb", big - 1, critical=True),
        Arc("b", "t", "bt", 2 * big),
        Arc("s", "t", "st", 2 * big),
    ]
    ranges = beta_ranges(Instance([Vertex(v) for v in "sabt"], arcs, "s", "t"))
    [good] = [r for r in ranges if r.outcome == "complete"]
    assert (good.low, good.high) == (Fraction(big - 1, 2 * big), Fraction(big + 1, 2 * big))
    assert (good.low_closed, good.high_closed) == (False, True)


def test_a_sweep_reports_progress_and_can_be_stopped():
    reached = []
    bias_map(paper_example(), Plan(("bf",), ("ab",)), progress=reached.append)
    assert reached == sorted(reached) and reached[-1] == 1 and len(reached) > 1
    with pytest.raises(Cancelled):
        bias_map(paper_example(), stop=lambda: True)
