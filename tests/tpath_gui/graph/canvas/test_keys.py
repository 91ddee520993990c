from fractions import Fraction

from PySide6.QtCore import Qt

from solver import Instance, Vertex
from tpath_gui.graph.document import Selection, edits

Key, ALT = Qt.Key, Qt.KeyboardModifier.AltModifier


def test_a_graph_is_built_with_keys_alone(open_canvas, paper):
    user = open_canvas()
    user.canvas.add_vertex()
    user.enter("s")
    for arc in paper.arcs:
        user.document.select([arc.source])
        user.canvas.add_arc()
        user.enter(arc.target)
        user.enter(str(arc.weight))
    assert [(a.source, a.target, a.weight) for a in user.graph.arcs] == [
        (a.source, a.target, a.weight) for a in paper.arcs
    ]
    boxes = [node.box for node in user.canvas.drawing.nodes.values()]
    assert not any(a.meets(b) for i, a in enumerate(boxes) for b in boxes[:i])
    assert user.canvas.hasFocus()


def test_an_arc_goes_on_from_the_selected_arc(user):
    user.document.select((), ["sa"])
    user.canvas.add_arc()
    user.enter("s")
    assert user.messages == ["That arc would close the cycle a → s → a."]
    assert user.canvas.editor.isVisible()
    user.enter("e")
    assert user.graph.arc_name(user.graph.arcs[-1].key) == "a → e"


def test_an_ambiguous_name_is_refused(open_canvas):
    user = open_canvas(Instance([Vertex("a", None, 0, 0), Vertex("b", "x", 99, 0), Vertex("c", "x", 99, 99)]))
    user.click("a")
    user.canvas.add_arc()
    user.enter("x")
    user.enter("c")
    assert "several vertices" in user.messages[0].lower()
    assert [arc.target for arc in user.graph.arcs] == ["c"]


def test_every_vertex_and_arc_can_be_reached(user):
    user.key(Key.Key_Right, ALT)
    assert user.document.selection == Selection.of("s")
    seen, waiting, arcs = {"s"}, ["s"], set()
    while waiting:
        vertex = waiting.pop()
        for key in (Key.Key_Left, Key.Key_Right, Key.Key_Up, Key.Key_Down):
            user.document.select([vertex])
            user.key(key, ALT)
            waiting += user.document.selection.vertices - seen
            seen.update(waiting)
        user.document.select([vertex])
        user.key("]")
        while user.document.selection.arcs:
            arcs |= user.document.selection.arcs
            user.key("]")
        assert user.document.selection == Selection.of([vertex])
    assert (seen, arcs) == (set(user.graph.vertex), set(user.graph.arc))


def test_typing_sets_every_selected_weight(user):
    user.document.select((), ["sa", "sb"])
    user.enter("1/3")
    assert [arc.weight for arc in user.graph.arcs[:3]] == [Fraction(1, 3), Fraction(1, 3), 10]
    assert user.steps == ["Set Weight"]


def test_a_bad_weight_stays_to_be_mended_and_escape_drops_it(user):
    user.document.select((), ["sa"])
    user.enter("1x")
    assert user.messages == ['"1x" is not a number.']
    assert user.canvas.editor.hasFocus()
    user.key(Key.Key_Escape)
    assert (user.steps, user.canvas.editor.isVisible(), user.canvas.hasFocus()) == ([], False, True)
    assert user.document.selection == Selection.of((), ["sa"])


def test_renaming_in_place_ends_with_a_click_elsewhere(user):
    user.double_click("a")
    for letter in "<b>Draft":
        user.key(letter)
    user.key(Key.Key_Up)
    user.click((4, 4))
    assert user.graph.vertex["a"].label == "<b>Draft"
    assert user.steps == ["Rename Vertex"]


def test_an_edit_from_elsewhere_closes_the_editor(user):
    user.double_click("a")
    user.key("x")
    user.document.edit("Delete", edits.remove(user.graph, ["a"]))
    user.key(Key.Key_Return)
    assert user.steps == ["Delete"]


def test_nudges_make_one_step_and_arrows_pan_without_a_selection(user):
    before = user.graph.vertex["a"]
    user.click("a")
    user.key(Key.Key_Right)
    user.key(Key.Key_Down, Qt.KeyboardModifier.ShiftModifier)
    assert (user.graph.vertex["a"].x, user.graph.vertex["a"].y) == (before.x + 2, before.y + 20)
    assert user.steps == ["Nudge"]
    user.key(Key.Key_Escape)
    x = user.pixel("a").x()
    user.key(Key.Key_Left)
    assert user.pixel("a").x() == x + 60
