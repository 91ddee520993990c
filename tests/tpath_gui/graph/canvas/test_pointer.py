from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QApplication

from solver import Arc, Instance, Vertex, simulate
from solver.generators import generate
from tpath_gui.graph.canvas.tools.gesture import handles
from tpath_gui.graph.document import Selection, edits
from tpath_gui.layout import quick_layout

SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
NONE = Qt.KeyboardModifier.NoModifier


def ends(user):
    return [user.graph.arc_name(arc.key) for arc in user.graph.arcs]


def colour_count(image, colour):
    pixel = bytes.fromhex(colour[1:])[::-1] + b"\xff"
    return bytes(image.constBits()).count(pixel)


def test_drawing_needs_no_mode_switch(open_canvas):
    user = open_canvas()
    user.double_click((200, 200))
    user.drag(user.rim("a"), (400, 203))
    user.enter("2,5")
    user.double_click((300, 400))
    user.drag(user.rim("c"), "b")
    assert ends(user) == ["a → b", "c → b"]
    assert [arc.weight for arc in user.graph.arcs] == [2.5, 1]
    assert user.graph.vertex["b"].y == user.graph.vertex["a"].y
    assert user.pixel("a") == QPoint(200, 200)
    assert user.steps == ["Add Vertex", "Add Arc", "Set Weight", "Add Vertex", "Add Arc"]


def test_a_cycle_is_shown_while_dragging_and_refused(user):
    fault = user.canvas.colours.fault
    user.press(user.rim("f"))
    user.move("t")
    assert colour_count(user.picture(), fault) == 0
    user.move("s")
    assert colour_count(user.picture(), fault) > 300
    user.release("s")
    assert user.messages == ["That arc would close the cycle f → s → b → f."]
    assert user.steps == []


def test_an_arc_dropped_on_its_own_source_is_nothing(user):
    user.press(user.rim("a"))
    user.move((20, 20))
    user.release("a")
    assert user.steps == user.messages == []


def test_a_new_arc_bends_around_a_vertex_in_its_way(open_canvas):
    user = open_canvas(Instance([Vertex(name, x=120 * i, y=0) for i, name in enumerate("abc")]))
    user.drag(user.rim("a"), "c")
    middle = user.canvas.drawing.nodes["b"]
    assert all(middle.distance(point) > 5 for point in user.canvas.drawing.curve("e1").polyline)


def test_click_shift_click_and_rubber_band(user):
    user.click("a")
    user.click(user.canvas.point_on("be"), SHIFT)
    assert user.document.selection == Selection.of("a", ["be"])
    user.click("a", CONTROL)
    assert user.document.selection == Selection.of((), ["be"])
    user.drag((3, 3), (897, 557))
    assert user.document.selection == Selection.of(user.graph.vertex, user.graph.arc)
    user.click("b")
    assert user.document.selection == Selection.of("b")
    user.click(user.canvas.to_widget(user.canvas.drawing.plate("sa").centre))
    assert user.document.selection == Selection.of((), ["sa"])
    user.click((3, 3))
    assert not user.document.selection


@pytest.mark.parametrize("size", [3, 12])
def test_moving_a_selection_is_one_step_and_keeps_it(open_canvas, size):
    user = open_canvas(quick_layout(generate("grid", rows=size, columns=size)))
    before, held = user.graph, user.graph.vertices[4]
    user.drag((2, 2), (898, 558))
    user.drag(held.name, user.pixel(held.name) + QPoint(14, 20))
    shifts = {(v.x - before.vertex[v.id].x, v.y - before.vertex[v.id].y) for v in user.graph.vertices}
    assert len(shifts) == 1
    assert shifts.pop() == pytest.approx((14 / user.canvas.zoom, 20 / user.canvas.zoom), abs=1)
    assert user.steps == ["Move Vertices"]
    assert len(user.document.selection.vertices) == len(before.vertices)


def test_snap_to_grid(user):
    user.canvas.set_snap(True)
    user.drag("a", (333, 47))
    user.double_click((53, 507))
    moved = [user.graph.vertex["a"], user.graph.vertices[-1]]
    assert [(v.x % 20, v.y % 20) for v in moved] == [(0, 0), (0, 0)]
    assert user.steps == ["Move Vertex", "Add Vertex"]


def test_escape_takes_a_drag_back(user):
    user.click("a")
    user.move((3, 3), Qt.MouseButton.NoButton)
    before = user.picture()
    user.press("a")
    user.move((40, 40))
    assert not user.sees(before)
    user.key(Qt.Key.Key_Escape)
    user.release((40, 40))
    user.move((3, 3), Qt.MouseButton.NoButton)
    assert user.sees(before)
    assert user.steps == []


def test_undoing_the_dragged_vertex_ends_the_drag(user):
    user.double_click((40, 40))
    user.press((40, 40))
    user.move((90, 60))
    user.document.undo_stack.undo()
    user.move((120, 60))
    user.release((120, 60))
    assert user.steps == []
    assert user.canvas.drawing.nodes.keys() == user.graph.vertex.keys()


def test_a_bent_arc_follows_the_pointer_and_snaps_back(user):
    middle = user.canvas.point_on("et")
    user.drag(middle, middle + QPoint(0, -50))
    assert user.canvas.point_on("et").y() == pytest.approx(middle.y() - 50, abs=6)
    user.drag(user.canvas.point_on("et"), middle + QPoint(0, 2))
    assert user.graph.arc["et"].bend == 0
    assert user.steps == ["Bend Arc", "Bend Arc"]


def test_reconnecting_either_end(user):
    def handle(index):
        return user.canvas.to_widget(list(handles(user.canvas).values())[index])

    order = list(user.graph.arc)
    user.click(user.canvas.point_on("bf"))
    user.drag(handle(-1), "s")
    assert user.messages == ["That arc would close the cycle b → s → b."]
    user.drag(handle(-1), (5, 5))
    user.drag(handle(-1), "d")
    user.drag(handle(0), "c")
    assert user.graph.arc_name("bf") == "c → d"
    assert list(user.graph.arc) == order
    assert user.steps == ["Reconnect Arc"] * 2


def test_the_rim_draws_another_arc_where_the_selected_one_touches_it(user):
    for end, target in ((0, "d"), (-1, "e")):
        user.click(user.canvas.point_on("bf"))
        user.drag(user.canvas.to_widget(user.canvas.drawing.curve("bf").points[end]), target)
    assert [user.graph.arc_name(arc.key) for arc in user.graph.arcs[-2:]] == ["b → d", "f → e"]
    assert user.steps == ["Add Arc"] * 2


def test_a_tip_shows_under_the_first_vertices_only(open_canvas):
    user, tips = open_canvas(), []
    for x in (100, 300, 500, 700):
        user.double_click((x, 200))
        picture = user.picture()
        tips.append(len({picture.pixel(x + dx, 240) for dx in range(-30, 30)}) > 1)
    assert tips == [True, True, True, False]


def test_the_toolbar_tools(open_canvas):
    user = open_canvas()
    user.canvas.set_tool("vertex")
    for x in (100, 300, 500):
        user.click((x, 200 + x // 4))
    user.canvas.set_tool("arc")
    user.click("a")
    user.click("b")
    user.canvas.set_tool("auxiliary")
    user.drag("b", "c")
    user.canvas.set_tool("critical")
    user.click(user.canvas.point_on("e1"))
    assert ends(user) == ["a → b", "b → c"]
    assert [(arc.critical, arc.auxiliary) for arc in user.graph.arcs] == [(True, False), (False, True)]
    with user.qtbot.waitSignal(user.canvas.tool_changed, check_params_cb=lambda name: name == "select"):
        user.key(Qt.Key.Key_Escape)


def test_the_context_menu_selects_and_remembers_its_place(user):
    def ask(pixel):
        with user.qtbot.waitSignal(user.canvas.menu_requested):
            event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, pixel, user.canvas.mapToGlobal(pixel))
            QApplication.sendEvent(user.canvas, event)

    ask(user.pixel("b"))
    assert user.document.selection == Selection.of("b")
    ask(QPoint(60, 50))
    user.canvas.add_vertex()
    user.enter("here")
    assert (user.pixel("here") - QPoint(60, 50)).manhattanLength() <= 30


def scroll(user, at, angle, pixels=(0, 0), phase=Qt.ScrollPhase.NoScrollPhase, keys=NONE):
    at = QPointF(at)
    event = QWheelEvent(at, at, QPoint(*pixels), QPoint(*angle), Qt.MouseButton.NoButton, keys, phase, False)
    QApplication.sendEvent(user.canvas, event)


def test_wheel_and_pinch_zoom_about_the_pointer(user):
    at, zoom = user.pixel("a"), user.canvas.zoom
    scroll(user, at, (0, 120))
    scroll(user, at, (0, 60), keys=CONTROL)
    kind, device, point = (
        Qt.NativeGestureType.ZoomNativeGesture,
        QPointingDevice.primaryPointingDevice(),
        QPointF(at),
    )
    QApplication.sendEvent(
        user.canvas, QNativeGestureEvent(kind, device, 2, point, point, point, 0.5, QPointF())
    )
    assert user.canvas.zoom == pytest.approx(zoom * 1.2**1.5 * 1.5)
    assert (user.pixel("a") - at).manhattanLength() <= 2


def test_trackpad_and_middle_button_pan(user):
    at, zoom = user.pixel("a"), user.canvas.zoom
    scroll(user, at, (0, 120), (7, -30), Qt.ScrollPhase.ScrollUpdate)
    assert user.pixel("a") == at + QPoint(7, -30)
    user.drag((100, 100), (130, 150), button=Qt.MouseButton.MiddleButton)
    assert (user.pixel("a"), user.canvas.zoom) == (at + QPoint(37, 20), zoom)
    user.canvas.fit()
    assert user.pixel("a") == at


def test_dragging_past_the_edge_scrolls(user):
    before = user.pixel("s").x()
    user.press("t")
    user.move((950, 300))
    user.qtbot.waitUntil(lambda: user.pixel("s").x() < before - 30)
    user.release((950, 300))
    assert user.steps == ["Move Vertex"]


def test_reveal_zooms_in_on_a_far_vertex(open_canvas):
    user = open_canvas(Instance([Vertex("a", x=0, y=0), Vertex("b", x=90_000, y=0)], [Arc("a", "b", "ab")]))
    user.canvas.reveal(["b", "gone"], ["gone"])
    assert user.pixel("b") == QPoint(450, 280)
    assert user.canvas.zoom > 0.5


def test_overlays_of_the_old_problem_go_with_it(user):
    user.canvas.set_walk(simulate(user.graph))
    user.canvas.set_highlight(["a"], ["ad", "gone"], "A witness")
    band = user.canvas.colours.highlight_band
    user.document.edit("Move", edits.move(user.graph, ["a"], 5, 5))
    assert colour_count(user.picture(), band) > 500
    user.canvas.player.seek(3)
    user.document.edit("β", replace(user.graph, beta=1))
    assert colour_count(user.picture(), band) == 0
    assert not user.canvas.player.active
    assert not user.canvas.player.available


def test_reveal_brings_a_vertex_out_from_under_the_legend(user):
    canvas = user.canvas
    canvas.set_legend(True)
    canvas.camera.look(canvas.drawing.nodes["c"].centre - 1j * (canvas.height() / 2 - 25), 1.0)
    canvas.reveal(["c"])
    assert canvas.point_of("c").y() < canvas.height() - 60
