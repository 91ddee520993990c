from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

from solver import Arc, InputError, Instance, Plan, Vertex, simulate
from solver.analysis import compare_agents, diagnose, why_edit
from solver.analysis.probing import plan_of, with_locks
from tests.oracle import SETTINGS, completes, least_plans, paper_example, random_instance

HAIR = Fraction(1, 10**9)


def graph(text, **settings):
    """Arcs such as "sa3!": the ends, the weight, and ! for critical."""
    arcs = [Arc(w[0], w[1], w.rstrip("!"), int(w[2:].rstrip("!")), critical="!" in w) for w in text.split()]
    names = {"s", "t"} | {v for arc in arcs for v in (arc.source, arc.target)}
    return Instance([Vertex(v) for v in sorted(names)], arcs, "s", "t", **settings)


def test_the_papers_edits_are_explained():
    paper, plan = paper_example(), Plan(("bf",), ("ab",))
    reason = why_edit(paper, plan, "bf")
    assert reason.sentence(paper) == (
        "Without this edit the agent would take b → f, perceived 7 against 15 for b → e, "
        "and so skip that critical arc."
    )
    assert reason.walk.path == ("sb", "bf", "ft")
    assert why_edit(paper, plan, "ab").sentence(paper) == (
        "Without this edit the agent would take a → d, perceived 12, and skip the critical arc b → e. "
        "The added arc is perceived as 11, and the agent takes it."
    )
    assert "also works" in why_edit(paper, Plan(("bf", "cf"), ("ab",)), "cf").sentence(paper)
    with pytest.raises(InputError, match="does not work"):
        why_edit(paper, Plan(("bf",)), "bf")


def test_a_lure_is_called_one():
    paper = paper_example()
    arcs = [replace(a, auxiliary=a.key == "ad") for a in paper.arcs if a.key != "bf"]
    instance = replace(paper, arcs=arcs)
    assert why_edit(instance, Plan(add=("ad",)), "ad").sentence(instance) == (
        "Without this edit the agent would give up at s, where going on feels like 20, above β·r = 18. "
        "The added arc is a lure: never walked, it makes s → a feel like 18."
    )


def test_ties_twins_and_giving_up_are_told():
    twins = graph("st2 st02!")
    assert "take s → t (st2), perceived 2 just like s → t (st02) but earlier" in (
        why_edit(twins, Plan(("st2",)), "st2").sentence(twins)
    )
    twins = replace(twins, ties="any")
    assert "might take" in why_edit(twins, Plan(("st2",)), "st2").sentence(twins)
    late = graph("sa0 at8 st5", reward=10)
    assert "then give up at a, where going on feels like 8, above β·r = 5." in (
        why_edit(late, Plan(("sa0",)), "sa0").sentence(late)
    )


@pytest.mark.parametrize("ties", ["order", "any"])
def test_each_edit_of_a_least_plan_has_a_failing_walk(ties):
    explained = 0
    for seed in range(120):
        instance = replace(random_instance(seed, heaviest=3), ties=ties)
        for keys in least_plans(instance)[1]:
            plan = plan_of(instance, keys)
            for key in keys:
                reason = why_edit(instance, plan, key)
                assert reason.walk == simulate(instance, plan_of(instance, keys - {key}))
                assert reason.walk.outcome != "complete" and reason.step.taken != reason.wanted
                assert instance.arc[reason.wanted].source == reason.step.vertex
                behind = reason.walk.path[: reason.walk.steps.index(reason.step)]
                onward = simulate(replace(instance, start=reason.step.vertex), plan)
                assert onward.outcome != "abandoned" and set(onward.missed) <= set(behind)
                assert reason.wanted in (onward.path[0], *onward.steps[0].tied)
                assert onward.steps[0].options[0].perceived == reason.wanted_perceived
                assert reason.sentence(instance).startswith("Without this edit")
                explained += 1
    assert explained > 50


@pytest.mark.parametrize(
    ("arcs", "cause", "words"),
    [
        ("sa1", "no-path", "No path leads from s to t."),
        ("st1 at1!", "unreachable", "The critical arc a → t cannot be reached from s."),
        ("st1 sa1!", "dead-end", "No path leads from the critical arc s → a to t."),
        ("sa1 at1! sb1 bt1!", "exclusive", "No path joins the critical arcs a → t and b → t"),
        ("st1! st2!", "exclusive", "s → t (weight 1) and s → t (weight 2)"),
        ("st1!", "none", "A plan exists."),
    ],
)
def test_a_fault_of_shape_is_named(arcs, cause, words):
    found = diagnose(instance := graph(arcs))
    assert found.cause == cause and words in found.sentence(instance)


def test_each_limit_is_named_with_its_remedy():
    paper = paper_example()
    for instance, options, sentence, action in [
        (
            replace(paper, reward=30),
            {},
            "The reward is too small. The least reward that works is 36.",
            "raise the reward to 36",
        ),
        (
            with_locks(paper, ["ab", "cf"], True),
            {},
            "The reward is too small, or a lock",
            "raise the reward to 40",
        ),
        (paper, {"edits": "add"}, "Only additions are allowed.", "allow both kinds of edit"),
        (paper, {"budget": 1}, "The budget is too small.", "raise the budget to 2"),
        (
            with_locks(replace(paper, reward=1), ["bf", "ft"], True),
            {},
            "The reward is too small and a lock is in the way.",
            "and raise the reward to 36",
        ),
    ]:
        found = diagnose(instance, **options)
        assert found.sentence(instance).startswith(sentence)
        assert found.remedies[0].action(instance).endswith(action)
    assert not diagnose(replace(paper, reward=30), stop=lambda: True).complete


@pytest.mark.parametrize(("ties", "edits"), SETTINGS)
def test_remedies_work_and_are_least(ties, edits):
    def works(instance, edits, budget):
        cost = least_plans(instance, edits)[0]
        return cost is not None and (budget is None or cost <= budget)

    remedies = 0
    for seed in range(45):
        instance = replace(random_instance(seed, arcs=8), ties=ties)
        instance = with_locks(instance, [f"e{i}" for i in range(8 - seed % 4, 8)], True)
        budget = (None, None, 1)[seed % 3]
        found = diagnose(instance, edits=edits, budget=budget)
        assert found.complete and (found.cause == "none") == works(instance, edits, budget)
        free = with_locks(replace(instance, reward=None), instance.arc, False)
        assert (found.cause in ("none", "limits")) == works(free, "both", None)
        assert bool(found.remedies) == (found.cause == "limits")
        for remedy in found.remedies:
            cured, kinds = remedy.applied(instance), "both" if remedy.both_kinds else edits
            allowed = budget if remedy.budget is None else remedy.budget
            assert remedy.least and works(cured, kinds, allowed)
            assert not any(works(with_locks(cured, [key], True), kinds, allowed) for key in remedy.unlock)
            assert remedy.budget is None or not works(cured, kinds, allowed - 1)
            assert remedy.reward is None or not works(
                replace(cured, reward=cured.reward - HAIR), kinds, allowed
            )
            remedies += 1
    assert remedies


def test_the_sophisticated_agent_avoids_the_trap_that_it_foresees():
    naive, unbiased, wise = compare_agents(graph("sa0 at6 ab0 bt10 st4", beta=Fraction(1, 2)))
    assert (naive.path, naive.cost, naive.ratio) == (("sa0", "ab0", "bt10"), 10, Fraction(5, 2))
    assert (unbiased.path, unbiased.ratio) == (("st4",), 1)
    assert (wise.path, wise.ratio) == (("st4",), 1)
    naive, _, wise = compare_agents(graph("sa1 at8", reward=12))
    assert (naive.end, naive.cost, naive.ratio) == ("a", 1, None)
    assert (wise.end, wise.cost, wise.outcome) == ("s", 0, "abandoned")


@pytest.mark.parametrize("ties", ["order", "any"])
def test_the_agents_follow_their_definitions(ties):
    for seed in range(300):
        instance = replace(random_instance(seed, vertices=7, arcs=14, heaviest=4), ties=ties)
        naive, unbiased, wise = compare_agents(instance)
        for journey, beta in ((naive, instance.beta), (unbiased, 1)):
            walk = simulate(replace(instance, beta=beta))
            assert (journey.outcome, journey.path, journey.cost) == (walk.outcome, walk.path, walk.cost)
            assert journey.ratio is None or journey.ratio * walk.cheapest == walk.cost
        assert (unbiased.outcome == "complete") == completes(replace(instance, beta=1))
        walks = sophisticated_walks(instance)
        critical = {arc.key for arc in instance.arcs if arc.critical}
        assert wise.path in (walks or [()]), seed
        assert (wise.outcome == "abandoned") == (not walks)
        assert (wise.outcome == "complete") == (bool(walks) and all(critical <= set(w) for w in walks))
        assert wise.ratio is None or wise.ratio <= 1 / Fraction(instance.beta)


def sophisticated_walks(instance):
    @cache
    def walks(v):
        if v == instance.goal:
            return [()]
        seen = [
            (
                a.weight
                + instance.beta * max(sum(instance.arc[k].weight for k in w) for w in walks(a.target)),
                a,
            )
            for a in instance.arcs
            if a.source == v and not a.auxiliary and walks(a.target)
        ]
        least = min((cost for cost, _ in seen), default=None)
        if least is None or (instance.reward is not None and least > instance.beta * instance.reward):
            return []
        tied = [a for cost, a in seen if cost == least][: None if instance.ties == "any" else 1]
        return [(a.key, *rest) for a in tied for rest in walks(a.target)]

    return walks(instance.start)


def test_names_of_several_words_are_quoted_in_a_sentence():
    paper = paper_example()
    named = replace(
        paper, vertices=[replace(v, label="f and g") if v.id == "f" else v for v in paper.vertices]
    )
    sentence = why_edit(named, Plan(("bf",), ("ab",)), "bf").sentence(named)
    assert "take “b → f and g”, perceived 7 against 15 for b → e," in sentence
