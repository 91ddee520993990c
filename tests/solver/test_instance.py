import pickle
from dataclasses import replace

import pytest

from solver import Arc, InputError, Instance, Plan, Vertex, simulate, solve
from solver.model.validation import faults
from tests.oracle import paper_example


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"beta": 0}, "β must be above 0 and at most 1, not 0"),
        ({"beta": "3/2"}, "not 1.5"),
        ({"reward": -1}, "reward must be at least 0"),
        ({"start": "x"}, 'the start "x" is not a vertex'),
        ({"arcs": [Arc("s", "x", "k")]}, 'arc "k" ends at the unknown vertex "x"'),
        ({"arcs": [Arc("s", "t", "k"), Arc("s", "a", "k")]}, 'two arcs have the key "k"'),
        ({"vertices": [Vertex("s"), Vertex("s")]}, 'two vertices have the id "s"'),
    ],
)
def test_a_value_that_no_drawing_can_have_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        replace(paper_example(), **change)


@pytest.mark.parametrize(
    ("marks", "words"),
    [
        ({"auxiliary": True, "critical": True}, "cannot be critical"),
        ({"edit_cost": 0}, "positive whole number"),
        ({"weight": "heavy"}, 'the weight of arc "k"'),
    ],
)
def test_a_bad_arc_is_named(marks, words):
    with pytest.raises(InputError, match=words):
        Arc("s", "t", "k", **marks)


@pytest.mark.parametrize("use", [simulate, solve])
@pytest.mark.parametrize(
    ("extra", "change", "words"),
    [
        ([Arc("e", "s", "back")], {}, "cycle: s → a → .* → e → s"),
        ([Arc("e", "s", "back", auxiliary=True)], {}, "cycle"),
        ([Arc("s", "t", "gift", -2)], {}, r'arc "gift" \(s → t\) has the negative weight -2'),
        ([], {"goal": None}, "no goal"),
    ],
)
def test_an_unfinished_drawing_exists_but_cannot_be_used(use, extra, change, words):
    instance = paper_example()
    unfinished = replace(instance, arcs=[*instance.arcs, *extra], **change)
    with pytest.raises(InputError, match=words):
        use(unfinished)


def test_removing_the_blamed_arcs_ends_every_cycle():
    names = "abcd"
    tangle = Instance([Vertex(v) for v in names], [Arc(u, v, u + v) for u in names for v in names], "a", "d")
    (fault,) = faults(tangle)
    assert not faults(tangle.edited(Plan(delete=fault.arcs)))


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        (Plan(delete=("x",)), "no such arc"),
        (Plan(add=["bf"]), "it is not auxiliary"),
        (Plan(["be"]), "it is critical"),
    ],
)
def test_a_plan_that_does_not_fit_is_refused(plan, words):
    with pytest.raises(InputError, match=words):
        paper_example().edited(plan)


@pytest.mark.parametrize("make", [lambda: Arc("s", "t", 3), lambda: Vertex(0), lambda: Plan("bf")])
def test_a_likely_slip_is_not_misread(make):
    with pytest.raises(InputError, match=r"string|list of keys"):
        make()


def test_an_instance_survives_pickling():
    assert pickle.loads(pickle.dumps(paper_example())) == paper_example()
