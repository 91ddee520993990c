from dataclasses import replace
from fractions import Fraction

import pytest

from solver import Arc, InputError, Instance
from tpath_gui.graph.document import Document, GraphChange, Selection, cycles, edits, fragments


@pytest.fixture
def document(qapp, paper):
    return Document(paper)


def change_of(document, instance):
    heard = []
    document.changed.connect(heard.append)
    document.edit("Edit", instance)
    return heard[0]


def test_a_move_leaves_the_problem_alone(document, paper):
    assert change_of(document, edits.move(paper, ["a"], 3, 4)) == GraphChange(altered_vertices={"a"})
    assert document.problem_version == 0


def test_removing_a_vertex_reports_its_arcs_and_the_goal(document, paper):
    assert change_of(document, edits.remove(paper, ["t"])) == GraphChange(
        removed_vertices={"t"}, removed_arcs={"dt", "et", "ft"}, settings={"goal"}, problem=True
    )


def test_a_new_tie_order_changes_the_problem(document, paper):
    assert change_of(document, edits.reorder(paper, ["sc", "ab"], 0)) == GraphChange(
        reordered=True, problem=True
    )
    assert [arc.key for arc in document.instance.arcs[:3]] == ["sc", "ab", "sa"]


def test_undo_restores_the_instance_and_the_selection(document, paper):
    document.select(["a"], ["bf"])
    document.edit("Delete", edits.remove(paper, ["a"]))
    assert document.selection == Selection.of(arcs=["bf"])
    document.undo_stack.undo()
    assert (document.instance, document.selection) == (paper, Selection.of(["a"], ["bf"]))


def test_a_gesture_is_one_step_and_none_if_it_ends_where_it_began(document, paper):
    for reward in (1, 2, 3):
        document.edit("Reward", replace(paper, reward=reward), merge="reward")
    document.end_gesture()
    for reward in (4, 3):
        document.edit("Reward", replace(paper, reward=reward), merge="reward")
    assert document.undo_stack.count() == 1
    document.undo_stack.undo()
    assert document.instance == paper


def test_cycles_are_found_from_either_end(paper):
    assert cycles.cycle_closed_by(paper, "e", "a") == ("ab", "be")
    assert cycles.CycleGuard(paper, "a", fixed_is_source=False).cycle("e") == ("ab", "be")
    assert cycles.cycle_closed_by(paper, "e", "a", ignoring="ab") is None
    with pytest.raises(InputError, match="e → a → b → e"):
        edits.add_arc(paper, "e", "a")
    with pytest.raises(InputError, match="cycle"):
        edits.reverse(paper, ["sb"])


def test_the_quick_copy_of_an_arc_is_checked_like_any_other():
    arc = Arc("a", "b", "k", 2, critical=True, label="x", bend=3.0, extra={"colour": "red"})
    assert edits.altered(arc, weight=0.5, locked=True) == replace(arc, weight=0.5, locked=True)
    assert type(edits.altered(arc, weight=0.5).weight) is Fraction
    with pytest.raises(InputError, match="cannot be critical"):
        edits.altered(arc, auxiliary=True)


def test_a_change_knows_when_it_is_only_to_some_settings(paper):
    rewarded = replace(paper, reward=99)
    assert GraphChange.between(paper, rewarded).is_only_to(["beta", "reward"])
    assert not GraphChange.between(paper, rewarded).is_only_to(["beta"])
    assert not GraphChange.between(paper, edits.set_weight(rewarded, ["ab"], 77)).is_only_to(["reward"])


def test_a_part_brings_its_agent_to_an_empty_graph_but_not_its_range(paper):
    source = replace(paper, beta=Fraction(2, 7), reward=99, ties="any", beta_range=(0.25, 0.75))
    part = fragments.extract(source, Selection.of(["a", "b"]))
    pasted, _ = fragments.insert(Instance(), part)
    assert pasted.agent_settings == source.without_range().agent_settings
    assert fragments.insert(paper, part)[0].agent_settings == paper.agent_settings
