import pytest
from PySide6.QtCore import QPoint

from tpath_gui.graph.document import Selection

SPACE = QPoint(120, 60)


def names(window):
    return [vertex.name for vertex in window.document.instance.vertices]


def draw_to_space(user):
    canvas = user.window.canvas
    rim = canvas.point_of("s") - QPoint(0, round(canvas.zoom * canvas.drawing.nodes["s"].box.height / 2))
    user.drag(canvas, rim, SPACE)


def use_the_vertex_tool(user):
    user.tool("tool-vertex")
    user.click(user.window.canvas, SPACE)


@pytest.mark.parametrize("name", ["essay", "Class 1"])
@pytest.mark.parametrize(
    ("draw", "step"),
    [
        (lambda user: user.double_click(user.window.canvas, SPACE), "Add Vertex"),
        (use_the_vertex_tool, "Add Vertex"),
        (draw_to_space, "Add Arc"),
    ],
)
def test_typing_names_the_vertex_that_was_just_drawn(user, window, draw, step, name):
    before = window.document.instance
    draw(user)
    user.type(name)
    after = window.document.instance
    assert (names(window)[8:], after.start, user.steps) == ([name], "s", [step])
    assert after.arcs[:11] == before.arcs and len(after.arcs) == 11 + (step == "Add Arc")
    user.press("Ctrl+Z")
    assert window.document.instance == before


def test_a_number_is_still_the_weight_of_the_new_arc(user, window):
    draw_to_space(user)
    user.type("25")
    assert (names(window)[-1], window.document.instance.arcs[-1].weight) == ("g", 25)


def test_a_new_vertex_needs_no_name(user, window):
    user.double_click(window.canvas, SPACE)
    user.drag(window.canvas, SPACE, SPACE + QPoint(60, 0))
    assert user.steps == ["Add Vertex", "Move Vertex"]
    user.double_click(window.canvas, SPACE)
    user.press("Ctrl+Z")
    assert (len(user.steps), window.canvas.hasFocus()) == (2, True)


def test_a_name_that_is_taken_brings_a_warning_and_a_way_out(user, window):
    user.pick("b")
    user.press("F2")
    user.type("a")
    assert 'also called "a"' in user.message
    user.press("Ctrl+Z")
    assert user.message == ""
    user.fill(window.docks.show_panel("Selection").name, "a")
    user.click(window.page.message.buttons[0])
    assert (window.document.instance.arc_name("ab"), user.message) == ("a → a (2)", "")


def test_copies_get_names_of_their_own(user, window):
    window.open_example("deadline")
    user.press("Ctrl+A", "Ctrl+D", "Ctrl+C", "Ctrl+V")
    assert len(user.steps) == 2 and len(set(names(window))) == len(names(window))


@pytest.mark.parametrize("keys", ["Ctrl+Z", "Ctrl+Y"])
def test_undo_or_redo_during_a_drag_ends_only_the_drag(user, window, keys):
    user.pick("a")
    user.press("Down", "S", "Ctrl+Z")
    before, start = window.document.instance, window.canvas.point_of("a")
    user.drag(window.canvas, start, start + QPoint(50, 40), [keys])
    assert (window.document.instance, window.document.selection) == (before, Selection.of(["a"]))
    assert (user.steps, window.canvas.point_of("a")) == (["Nudge"], start)
