import cmath
import random
from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter

from solver import Arc, InputError, Instance, Plan, Vertex, simulate
from solver.generators import generate
from tpath_gui.graph.document import edits
from tpath_gui.layout import lay_out, quick_layout
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.legend import Legend
from tpath_gui.picture.marks import Marks, NamedWalk, line_style_of
from tpath_gui.picture.painting import paint_graph
from tpath_gui.picture.shapes import Node, track, trimmed
from tpath_gui.picture.style import DARK, LIGHT


def named(instance):
    names = ("Write the first draft of the report", "任务", "Review", None)
    return replace(
        instance, vertices=[replace(v, label=names[i % 4]) for i, v in enumerate(instance.vertices)]
    )


@pytest.fixture(scope="module", params=["layered", "k-sum", "course", "series-parallel"])
def drawing(request):
    return Drawing(lay_out(named(generate(request.param))))


def test_arcs_run_from_rim_to_rim(drawing):
    for key, arc in drawing.arcs.items():
        points = drawing.curve(key).points
        assert 0.5 < drawing.nodes[arc.source].distance(points[0]) < 1.2
        assert 0.5 < drawing.nodes[arc.target].distance(points[-1]) < 1.2


def test_every_weight_has_a_place_of_its_own(drawing):
    boxes = [drawing.plate(key).box for key in drawing.arcs] + [node.box for node in drawing.nodes.values()]
    assert not any(a.meets(b) for a, b in combinations(boxes, 2))
    assert all(map(drawing.bounds().contains, boxes))


def test_parallel_arcs_fan_out_whichever_way_they_point():
    arcs = [Arc(*("ab" if i % 3 else "ba"), f"e{i}") for i in range(5)]
    drawing = Drawing(Instance([Vertex("a", x=0, y=0), Vertex("b", x=200, y=0)], arcs))
    heights = [drawing.curve(arc.key).at(0.5)[0].imag for arc in arcs]
    assert all(abs(a - b) > 18 for a, b in combinations(heights, 2))
    assert sum(heights) == pytest.approx(0, abs=1)


def test_a_route_follows_a_small_move_and_straightens_after_a_large_one():
    route = ((0, 0), (50, -80), (150, -80), (200, 0))
    graph = Instance([Vertex("a", x=0, y=0), Vertex("b", x=200, y=0)], [Arc("a", "b", "ab", route=route)])
    near = Drawing(edits.move(graph, ["b"], 30, 10)).tracks["ab"]
    assert near.points[-1] == pytest.approx(230 + 10j)
    assert near.at(0.5)[0].imag == pytest.approx(-55, abs=3)
    assert Drawing(edits.move(graph, ["b"], -250, 200)).tracks["ab"].straight


def test_each_mark_differs_in_shape_and_not_only_in_colour(paper):
    plan = Marks(plan=Plan(("bf",), ("ab",)))
    cases = [("sa", Marks()), ("ab", Marks()), ("be", Marks()), ("bf", plan), ("ab", plan)]
    cases += [("sa", Marks(walk=("sa",))), ("sa", Marks(faults=frozenset({"sa"})))]
    looks = [line_style_of(paper.arc[key], marks, LIGHT) for key, marks in cases]
    assert len({(each.width, each.dashes, each.badge) for each in looks}) == len(cases)


def test_the_legend_lists_only_what_is_there(qapp, paper):
    marks = Marks(plan=Plan(delete=("bf",)), walk=("sb",), walks=(NamedWalk("Naive", ("sb",)),))
    legend = Legend(paper, LIGHT, marks)
    labels = ["Start", "Goal", "Arc", "Auxiliary arc", "Critical arc", "To delete", "Naive"]
    assert [entry.label for entry in legend.entries] == labels
    assert legend.size(300).width() <= 300 < legend.size(2000).width()


@pytest.mark.parametrize("style", [LIGHT, DARK])
def test_odd_graphs_are_painted_within_their_bounds(qapp, style):
    vertices = [Vertex("a", "x" * 900, 0, 0), Vertex("b", "\n", 0, 0), Vertex("c", "<b>\t任务", 160, 5)]
    arcs = [Arc("a", "b", "stacked", 10**29), Arc("c", "c", "loop", "1/3", critical=True)]
    arcs += [Arc("c", "a", "back", -1, locked=True, label="y" * 99, bend=90, route=((0, 0),) * 4)]
    drawing = Drawing(Instance(vertices, arcs, "c", "c"))
    box = drawing.bounds()
    image = QImage(int(box.width) + 42, int(box.height) + 42, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.translate(21 - box.left, 21 - box.top)
        paint_graph(painter, drawing, style, Marks(faults=frozenset({"loop", "back"})))

    def ink(picture):
        return sum(map(bool, picture.constBits()[3::4]))

    assert ink(image) == ink(image.copy(image.rect().adjusted(20, 20, -20, -20))) > 2000


def test_a_whole_graph_arrives_and_leaves_in_one_edit(open_canvas, paper):
    user = open_canvas()
    empty = user.picture()
    user.document.edit("Paste", paper)
    assert user.canvas.drawing.nodes == Drawing(paper).nodes
    assert not user.sees(empty)
    user.document.undo_stack.undo()
    assert user.sees(empty)


def random_edit(chance, graph):
    vertex, other = (v.id for v in chance.sample(graph.vertices, 2))
    key = chance.choice(graph.arcs).key
    return chance.choice(
        [
            lambda: edits.move(graph, [vertex], chance.randint(-90, 90), chance.randint(-90, 90)),
            lambda: edits.add_arc(graph, vertex, other)[0],
            lambda: edits.add_arc(graph, graph.arc[key].source, graph.arc[key].target)[0],
            lambda: edits.add_vertex(graph, chance.randint(0, 900), chance.randint(-200, 200))[0],
            lambda: edits.remove(graph, [vertex]),
            lambda: edits.remove(graph, (), [key]),
            lambda: edits.reverse(graph, [key]),
            lambda: edits.reconnect(graph, key, vertex, other),
            lambda: edits.reorder(graph, [key], 0),
            lambda: edits.rename(graph, vertex, "A much longer name"),
            lambda: edits.change_id(graph, vertex, vertex + "'"),
            lambda: edits.set_start(graph, vertex),
            lambda: edits.set_start(*edits.add_vertex(graph, -100, chance.randint(-200, 200))),
            lambda: edits.set_goal(graph, vertex),
            lambda: edits.toggle_mark(graph, [key], chance.choice(["critical", "auxiliary", "locked"])),
            lambda: edits.set_weight(graph, [key], chance.randint(0, 10**6)),
        ]
    )()


@pytest.mark.parametrize(("rows", "seed"), [(3, 1), (6, 2)])
def test_the_canvas_matches_the_document_after_any_edits(open_canvas, rows, seed):
    chance, user = random.Random(seed), open_canvas(quick_layout(generate("grid", rows=rows, columns=7)))
    canvas = user.canvas
    canvas.set_walk(simulate(user.graph))
    canvas.actual_size()  # Below this, Qt begins a dashed line anew wherever it is clipped.
    for _ in range(40):
        try:
            user.document.edit("Edit", random_edit(chance, user.graph))
        except InputError:
            user.document.undo_stack.undo()
        user.document.select([chance.choice(user.graph.vertices).id], [chance.choice(user.graph.arcs).key])
        if chance.random() < 0.3:
            canvas.camera.pan(complex(chance.randint(-40, 40), chance.randint(-40, 40)))
        patched, fresh = user.picture(), Drawing(user.graph)
        assert (canvas.drawing.nodes, canvas.drawing.arcs) == (fresh.nodes, fresh.arcs)
        assert all(canvas.drawing.curve(key).points == fresh.curve(key).points for key in fresh.arcs)
        canvas.set_snap(False)  # Has everything painted afresh.
        assert user.sees(patched)
    boxes = [plate.box for key in user.graph.arc if (plate := canvas.drawing.plate(key))]
    assert not any(a.meets(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize("name", ["a", "A long name", "two\nlines\nand more"])
@pytest.mark.parametrize("goal", [False, True])
def test_a_straight_arc_ends_on_the_rim_from_every_side(name, goal):
    node = Node.named(name, 0, goal=goal)
    for way in (1, 1j, *(cmath.rect(1, turn / 10) for turn in range(63))):
        tip = trimmed(track(300 * way, 0), Node.dot(300 * way), node).points[-1]
        assert node.distance(tip) == pytest.approx(0.8)


@pytest.mark.parametrize("change", [{"weight": 1234, "locked": True}, {"bend": 30.0}])
def test_altering_every_arc_draws_as_from_scratch(paper, change):
    drawing, altered = Drawing(paper), edits.alter_arcs(paper, list(paper.arc), **change)
    drawing.bounds()
    drawing.update(altered, (), list(paper.arc))
    assert list(map(drawing.plate, paper.arc)) == list(map(Drawing(altered).plate, paper.arc))
