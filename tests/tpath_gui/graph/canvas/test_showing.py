from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QRect, Qt

from solver import Plan, generate, simulate
from tpath_gui.graph.document import edits
from tpath_gui.layout import quick_layout
from tpath_gui.picture.drawing import Drawing

PLAN = Plan(("bf",), ("ab",))
NO_BUTTON = Qt.MouseButton.NoButton


@pytest.fixture
def focused(user):
    user.canvas.set_plan(PLAN)
    user.canvas.set_walk(simulate(user.graph))
    user.canvas.focus.set_wanted(True)
    return user


@pytest.fixture
def dense(open_canvas):
    return open_canvas(quick_layout(generate("layered", layers=10, width=10, degree=4)))


def test_focus_changes_nothing_and_gives_the_view_back(user):
    user.drag((30, 30), (90, 60), button=Qt.MouseButton.MiddleButton)
    graph, before = user.graph, user.picture()
    user.canvas.focus.set_wanted(True)
    assert not user.sees(before)
    place = user.pixel("b")
    user.drag(place, place + QPoint(40, 30))
    assert user.pixel("b") == place + QPoint(40, 30)
    user.double_click((20, 20))
    user.key(Qt.Key.Key_Left)
    user.key(Qt.Key.Key_Escape)
    assert user.graph is graph and not user.steps and user.sees(before)


def test_an_edit_narrows_it_until_nothing_is_selected(focused):
    canvas, whole = focused.canvas, focused.canvas.focus.shown
    focused.click(canvas.point_on("bf"))
    assert canvas.focus.edit == "bf" and canvas.focus.shown.marks.highlight.label == "Without this edit"
    focused.click("b")
    assert canvas.focus.edit == "bf" and focused.document.selection.vertices == {"b"}
    focused.key("]")
    assert canvas.focus.edit == "ab"
    focused.click((10, 10))
    assert canvas.focus.shown is whole


def test_a_fold_selects_its_arcs_and_a_hidden_vertex_ends_focus(user):
    canvas = user.canvas
    canvas.focus.set_wanted(True)
    (fold,) = canvas.focus.shown.marks.folded
    user.click(canvas.point_on(fold))
    assert user.document.selection.arcs == {"ad", "dt"}
    canvas.reveal(["d"])
    assert canvas.focus.wanted is False and "d" in canvas.drawing.nodes


def test_a_weight_is_typed_in_focus_and_the_numbers_follow(user):
    user.canvas.focus.set_wanted(True)
    user.click(user.canvas.point_on("bf"))
    user.enter("3")
    assert user.canvas.drawing.plate("bf").text == "3 · feels 8"
    user.document.edit("No Goal", replace(user.graph, goal=None))
    assert not user.canvas.focus.wanted and "goal" in user.messages[-1]


def test_playback_tells_the_whole_story(focused):
    canvas, whole = focused.canvas, focused.canvas.focus.shown
    focused.click(canvas.point_on("bf"))
    pictures = []
    for time in canvas.player.timeline.stops[:5]:
        canvas.player.seek(time)
        assert canvas.focus.shown is whole and not any(map(focused.sees, pictures[-1:]))
        pictures.append(focused.picture())
    focused.key(Qt.Key.Key_Escape)
    assert canvas.focus.shown is not whole


def test_a_large_graph_is_focused_in_the_background(dense, qtbot):
    dense.canvas.focus.set_wanted(True)
    assert dense.canvas.focus.pending
    qtbot.waitUntil(lambda: dense.canvas.focus.shown is not None, timeout=30_000)
    assert len(dense.canvas.drawing.arcs) < 50 and dense.canvas.zoom > 0.6


def test_a_large_drag_leaves_the_legend_alone(dense):
    canvas = dense.canvas
    canvas.set_legend(True)
    dense.document.select(dense.graph.vertex)
    legend = QRect(16, canvas.height() - 38, 220, 22)
    before = dense.picture().copy(legend)
    vertex = dense.graph.vertices[50].name
    dense.press(vertex)
    dense.move(legend.center())
    assert dense.picture().copy(legend) == before
    dense.release(legend.center())
    assert dense.steps == ["Move Vertices"]


def test_weights_recede_until_the_pointer_or_the_selection_is_near(dense):
    canvas = dense.canvas
    arc = next(arc for arc in dense.graph.arcs[150:] if arc.editable("delete"))
    canvas.camera.look(canvas.drawing.curve(arc.key).at(0.5)[0], 1.5)
    dense.picture()
    centre = canvas.to_widget(canvas.drawing.plate(arc.key).centre)

    def darkest():
        picture = dense.picture()
        return min(
            picture.pixelColor(centre + QPoint(x, y)).lightness() for x in range(-6, 7) for y in range(-6, 7)
        )

    assert darkest() > 80
    dense.move(centre + QPoint(0, 25), NO_BUTTON)
    assert darkest() < 60
    dense.move((1, 1), NO_BUTTON)
    assert darkest() > 80
    dense.document.select([arc.source])
    assert darkest() < 60


def test_a_large_edit_shows_a_moment_later(open_canvas):
    user = open_canvas(quick_layout(generate("layered", layers=20, width=20, degree=4)))
    user.picture()
    centre = user.canvas.camera.view.centre
    user.document.edit("Move", edits.move(user.graph, user.graph.vertex, 5000, 0))
    assert user.canvas.behind and not user.canvas.settled
    user.picture()
    assert user.canvas.camera.view.centre == pytest.approx(centre + 5000)
    assert user.canvas.drawing.nodes == Drawing(user.graph).nodes


def test_names_as_mathematics_can_be_turned_on_and_off(user):
    plain = user.picture()
    user.canvas.set_mathematics(True)
    assert not user.sees(plain)
    user.canvas.set_mathematics(False)
    assert user.sees(plain)
