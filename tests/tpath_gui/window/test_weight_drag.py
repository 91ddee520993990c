"""Dragging an arc's weight."""

from dataclasses import replace
from fractions import Fraction as F

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from solver import Arc, Instance, Vertex
from tests.tpath_gui.window.user import LEFT, PLAIN, User
from tpath_gui.graph.canvas.tools.weighing import PIXELS_PER_NOTCH, notch_for
from tpath_gui.graph.document import document

UP = QPoint(0, -PIXELS_PER_NOTCH)


@pytest.fixture
def user(window):
    vertices = [Vertex("s", x=0, y=0), Vertex("m", x=100, y=80), Vertex("t", x=200, y=0)]
    arcs = [Arc("s", "t", "st", 3), Arc("s", "m", "sm", 1), Arc("m", "t", "mt", 7)]
    window.add_tab(Instance(vertices, arcs, "s", "t", reward=20))
    user = User(window)
    user.press("F")
    return user


def plate(user, key):
    canvas = user.window.canvas
    return canvas.to_widget(canvas.drawing.plate(key).centre)


def card(user):
    return user.window.canvas._pointer.gesture.lines()


def test_everything_follows_the_drag_which_is_one_undo_step(user):
    window, start = user.window, plate(user, "st")
    before = window.document.instance
    QTest.mousePress(window.canvas, LEFT, PLAIN, start)
    QTest.mouseMove(window.canvas, start + UP)
    assert card(user) == ["Weight 4", "Above 4.5, the agent takes s → m"] and user.walk == "s-t"
    QTest.mouseMove(window.canvas, start + UP * 2)
    assert card(user) == ["Weight 5", "At 4.5 or less, the agent takes s → t"] and user.walk == "s-m-t"
    QTest.mouseRelease(window.canvas, LEFT, PLAIN, start + UP * 2)
    assert user.steps == ["Set Weight"]
    user.drag(window.canvas, plate(user, "st"), plate(user, "st") - UP * 9)
    assert window.document.instance.arc["st"].weight == 0
    user.press("Ctrl+Z", "Ctrl+Z")
    assert window.document.instance == before


@pytest.mark.parametrize("key", ["Esc", "Ctrl+Z"])
def test_a_cancelled_drag_leaves_no_trace(user, key):
    before, start = user.window.document.instance, plate(user, "st")
    user.drag(user.window.canvas, start, start + UP * 6, keys=[key])
    assert user.window.document.instance == before and user.window.document.undo_stack.count() == 0
    assert user.window.document.undo_stack.isClean()


def test_only_a_drag_that_changes_the_weight_ends_the_redo_history(user):
    document, canvas = user.window.document, user.window.canvas
    stack, versions = document.undo_stack, [document.instance]
    for reward in (21, 22, 23):
        versions.append(replace(document.instance, reward=reward))
        document.edit(f"Reward {reward}", versions[-1])
        if reward == 22:
            stack.setClean()
    user.press("Ctrl+Z", "Ctrl+Z")
    for _ in range(2):
        user.drag(canvas, plate(user, "st"), plate(user, "st") + UP * 6, keys=["Esc"])
    assert document.instance == versions[1] and not stack.isClean() and stack.redoText() == "Reward 22"
    user.press("Ctrl+Y")
    assert document.instance == versions[2] and stack.isClean()
    user.press("Ctrl+Y")
    assert document.instance == versions[3]
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert document.instance == versions[0]
    user.drag(canvas, plate(user, "st"), plate(user, "st") + UP * 6)
    assert user.steps == ["Set Weight"] and not stack.canRedo()


def test_a_large_graph_changes_at_the_drop(user, qtbot, monkeypatch):
    monkeypatch.setattr(document, "MOST_ITEMS_AT_ONCE", 0)
    window, start = user.window, plate(user, "st")
    QTest.mousePress(window.canvas, LEFT, PLAIN, start)
    QTest.mouseMove(window.canvas, start + UP * 2)
    qtbot.waitUntil(lambda: card(user) == ["Weight 5", "Above 4.5, the agent takes s → m"], timeout=60_000)
    assert not user.steps
    QTest.mouseRelease(window.canvas, LEFT, PLAIN, start + UP * 2)
    qtbot.waitUntil(lambda: user.steps == ["Set Weight"], timeout=60_000)
    assert window.document.instance.arc["st"].weight == 5


def test_a_weight_can_be_dragged_in_an_unfinished_drawing(user):
    window = user.window
    window.document.edit("Goal", replace(window.document.instance, goal=None))
    start = plate(user, "mt")
    QTest.mousePress(window.canvas, LEFT, PLAIN, start)
    QTest.mouseMove(window.canvas, start + UP)
    assert card(user) == ["Weight 8"]
    QTest.mouseRelease(window.canvas, LEFT, PLAIN, start + UP)


@pytest.mark.parametrize(
    ("weight", "notch"), [(3, 1), (99, 1), (2500, 100), ("2.5", "0.1"), ("0.003", "0.001"), ("1/3", "0.01")]
)
def test_a_notch_suits_the_weight(paper, weight, notch):
    assert notch_for(paper, F(weight)) == F(notch)
