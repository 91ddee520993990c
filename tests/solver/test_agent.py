from dataclasses import replace
from fractions import Fraction

from solver import Arc, Instance, Vertex, simulate
from tests.oracle import completes, paper_example, random_instance


def graph(arcs, **agent):
    names = dict.fromkeys(v for arc in arcs for v in (arc.source, arc.target))
    return Instance([Vertex(name) for name in names], arcs, "s", "t", **agent)


def test_the_papers_example_skips_its_critical_arc():
    walk = simulate(paper_example())
    assert (walk.outcome, walk.path, walk.missed) == ("missed-critical", ("sb", "bf", "ft"), ("be",))
    at_b = walk.steps[1]
    assert [(o.arc, o.weight, o.rest, o.perceived) for o in at_b.options] == [
        ("bf", 2, 10, 7),
        ("be", 10, 10, 15),
    ]
    assert (at_b.lost, walk.limit, walk.intention(1)) == (("be",), 18, ("bf", "ft"))


def test_the_agent_goes_on_at_exactly_its_limit_and_no_further():
    instance = graph([Arc("s", "a", "x", "0.1"), Arc("a", "t", "y", "0.2")], beta=1, reward="0.3")
    assert simulate(instance).outcome == "complete"
    assert simulate(replace(instance, reward=Fraction(3, 10) - Fraction(1, 10**25))).outcome == "abandoned"


def test_a_tie_goes_to_the_earlier_arc_or_under_any_to_a_failing_one():
    instance = graph([Arc("s", "t", "wanted", critical=True), Arc("s", "t", "twin")])
    assert (simulate(instance).path, simulate(instance).steps[0].tied) == (("wanted",), ("twin",))
    assert simulate(replace(instance, ties="any")).path == ("twin",)


def test_a_change_of_plan_is_noted():
    arcs = [
        Arc("s", "a", "go", 0),
        Arc("a", "t", "now", 4),
        Arc("a", "b", "wait", 0),
        Arc("b", "t", "late", 6),
    ]
    walk = simulate(graph(arcs))
    assert (walk.intention(0), walk.steps[1].dropped) == (("go", "now"), "now")
    assert (walk.cost, walk.cheapest) == (6, 4)


def test_the_outcome_matches_the_definition():
    outcomes = set()
    for seed in range(600):
        instance = random_instance(seed, heaviest=3)
        walk = simulate(instance)
        outcomes.add(walk.outcome)
        assert (walk.outcome == "complete") == completes(instance)
        assert tuple(step.taken for step in walk.steps if step.taken) == walk.path
    assert len(outcomes) == 3
