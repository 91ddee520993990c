"""The steps of the least cost over β, and the marks where the walk changes."""

from dataclasses import replace
from fractions import Fraction as F
from itertools import combinations, count, pairwise

import pytest

from solver import beta_ranges, solve
from solver.analysis import beta_cells
from solver.analysis.edit_steps import edit_steps
from solver.analysis.probing import plan_of
from solver.analysis.walk_changes import walks_by_beta
from tests.oracle import least_plans, magnified, paper_example, random_instance


def turning_points(instance, edits):
    """Each β at which the walk changes under some plan, and one between each two."""
    keys = [arc.key for arc in instance.arcs if arc.editable(edits)]
    plans = [
        plan_of(instance, chosen) for size in range(len(keys) + 1) for chosen in combinations(keys, size)
    ]
    ends = sorted({0, *(span.high for plan in plans for span in beta_ranges(instance, plan))})
    return ends[1:] + [F(low + high, 2) for low, high in pairwise(ends)]


def costs_at(steps, beta):
    return [step.cost for step in steps if beta in step]


@pytest.mark.parametrize("seed", range(60))
def test_the_steps_agree_with_enumeration_at_every_beta(seed, monkeypatch):
    instance = replace(random_instance(seed, vertices=5, arcs=8), ties=("order", "any")[seed % 2])
    edits = ("both", "both", "both", "delete", "add")[seed % 5]
    if seed % 3 == 0:
        monkeypatch.setattr(beta_cells, "_MOST_RUNS_OF_RESTS", 1)
    elif seed % 3 == 1:
        instance = magnified(instance, seed)
    steps = edit_steps(instance, edits=edits)
    assert all(lower.cost != upper.cost for lower, upper in pairwise(steps))
    for beta in turning_points(instance, edits) + [step.high for step in steps]:
        assert costs_at(steps, beta) == [least_plans(replace(instance, beta=beta), edits)[0]]


def test_work_that_is_cut_short_leaves_out_what_is_not_proved():
    paper = replace(paper_example(), reward=60)
    whole = edit_steps(paper)
    assert costs_at(whole, paper.beta) == [solve(paper).cost]
    sizes = set()
    for patience in (0, 20, 40, 80):
        calls = count()
        steps = edit_steps(paper, stop=lambda calls=calls, patience=patience: next(calls) >= patience)
        assert edit_steps(paper, known=steps) == whole
        sizes.add(sum(step.high - step.low for step in steps))
        for step in steps:
            assert any(
                step.cost == full.cost and full.ends[0] <= step.ends[0] and step.ends[1] <= full.ends[1]
                for full in whole
            )
    assert any(0 < size < 1 for size in sizes)


@pytest.mark.parametrize("ties", ["order", "any"])
def test_a_mark_stands_wherever_the_walk_changes(ties):
    for seed in range(100):
        instance = replace(random_instance(seed), ties=ties)
        expected = [(span.ends, span.outcome) for span in beta_ranges(instance)]
        assert [(span.ends, span.outcome) for span in walks_by_beta(instance)] == expected
