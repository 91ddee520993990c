import random
from math import dist

import pytest

from solver import Arc, InputError, Instance, Vertex, simulate
from solver.editing import repairs
from solver.formats.meaning.ends import joined
from solver.model.validation import faults

FORKED = "digraph { a -> m -> y; b -> m -> start; lone; b [label=Bee] }"


def test_the_only_source_and_sink(read):
    instance = read("digraph { a -> a -> b; lone }").instance
    assert (instance.start, instance.goal, instance.beta, instance.reward) == ("a", "b", 0.5, None)


def test_several_are_left_to_the_user(read):
    got = read(FORKED)
    assert (got.instance.start, got.instance.goal) == (None, None) and '2 sources: "a", "Bee"' in got.notes
    assert read(FORKED, start="Bee").instance.start == "b"
    with pytest.raises(InputError, match='the goal "z" is not a vertex'):
        read(FORKED, goal="z")


def test_joining(read):
    got = read(FORKED, join=True)
    assert got.arcs[4:] == [
        ("start 2", "a", 0),
        ("start 2", "Bee", 0),
        ("y", "goal", 0),
        ("start", "goal", 0),
    ]
    assert all(arc.locked for arc in got.instance.arcs[4:])
    assert simulate(got.instance).outcome == "complete"
    assert len(read(FORKED, start="a", join=True).arcs) == 6


def test_a_vertex_can_call_itself_the_start(read):
    assert read("digraph { a -> b -> c; b [start=true] }").instance.start == "b"


def test_joined_vertices_lie_outside_the_drawing():
    vertices = [Vertex("a", x=0, y=0), Vertex("b", x=200, y=0), Vertex("c", x=100, y=80)]
    start = joined(Instance(vertices, [Arc("a", "c", "1"), Arc("b", "c", "2")])).vertex["start"]
    assert start.x == 100 and start.y < 0


@pytest.mark.parametrize("seed", range(40))
def test_one_step_mends_every_cycle_and_negative_weight(seed):
    rng = random.Random(seed)
    arcs = [Arc(rng.choice("abcdef"), rng.choice("abcdef"), str(i), rng.randint(-2, 5)) for i in range(12)]
    instance = Instance([Vertex(name) for name in "abcdef"], arcs, "a", "f")
    for mend in (repairs.cycles_cut, repairs.cycles_turned):
        assert not faults(repairs.negatives_zeroed(mend(instance)))
    assert len(repairs.cycles_turned(instance).arcs) == sum(arc.source != arc.target for arc in arcs)


def test_only_cramped_positions_are_spread():
    def square(side):
        return Instance([Vertex(f"{x}{y}", x=x * side, y=y * side) for x in (0, 1) for y in (0, 1)])

    assert repairs.positions_rescaled(square(90)) == square(90)
    first, *_, last = repairs.positions_rescaled(square(0.5)).vertices
    assert dist((first.x, first.y), (last.x, last.y)) > 100
