"""Edits of a large graph are worked out on another thread. Here every graph counts as large."""

import threading

import pytest

from tpath_gui.graph.document import document, edits
from tpath_gui.graph.document.changes import GraphChange
from tpath_gui.picture.drawing import Drawing


@pytest.fixture(autouse=True)
def all_large(monkeypatch):
    monkeypatch.setattr(document, "MOST_ITEMS_AT_ONCE", 0)


@pytest.fixture
def before_comparing(monkeypatch):
    """Has a function called in the middle of each edit."""
    change = GraphChange.between
    return lambda call: monkeypatch.setattr(
        GraphChange, "between", lambda *given: (call(), change(*given))[1]
    )


def settle(qtbot, window):
    qtbot.waitUntil(lambda: not window.document.backlog.busy, timeout=30_000)
    return window.document.instance


@pytest.mark.parametrize("keys", ["L", "R", "Shift+Down", "Del", "Ctrl+V", "Ctrl+D", "Ctrl+X"])
def test_an_edit_comes_from_another_thread_and_its_undo_takes_no_work(
    qtbot, user, window, before_comparing, keys
):
    before, threads = window.document.instance, []
    before_comparing(lambda: threads.append(threading.current_thread()))
    user.press("Ctrl+A", "Ctrl+C", keys)
    after = settle(qtbot, window)
    assert after != before and window.canvas.drawing.tracks.keys() == Drawing(after).tracks.keys()
    user.press("Ctrl+Z")
    assert settle(qtbot, window) == before
    user.press("Ctrl+Y")
    assert settle(qtbot, window) == after
    assert len(threads) == 1 and threading.main_thread() not in threads


def test_keys_in_quick_succession_keep_their_order(qtbot, user, window):
    user.press("Ctrl+A", "L", "R", "Ctrl+Z", "Del", "Ctrl+Z", "A")
    assert all(arc.locked and arc.auxiliary for arc in settle(qtbot, window).arcs)
    assert user.steps == ["Mark Locked", "Mark Auxiliary"]


def test_an_edit_that_arrives_meanwhile_is_kept(qtbot, user, window, before_comparing):
    begun, go_on = threading.Event(), threading.Event()
    before_comparing(lambda: begun.is_set() or (begun.set(), go_on.wait(30)))
    user.press("Ctrl+A")
    user.strike("L")
    qtbot.waitUntil(begun.is_set, timeout=30_000)
    window.document.edit("Rename", edits.rename(window.document.instance, "a", "Essay"))
    go_on.set()
    after = settle(qtbot, window)
    assert after.vertex["a"].name == "Essay" and all(arc.locked for arc in after.arcs)


def test_a_refusal_is_told(qtbot, user, window):
    user.pick("sb")
    user.press("R")
    settle(qtbot, window)
    assert "Cannot reverse" in user.message and user.steps == []


def test_a_typed_weight_goes_to_its_own_graph_when_another_tab_comes_to_the_front(qtbot, user, window):
    first = window.document
    user.pick("sb")
    weight = window.docks.show_panel("Selection").weight
    qtbot.waitUntil(weight.isVisible, timeout=30_000)
    user.click(weight)
    qtbot.keyClicks(weight, "7")
    window.open_example("tie")
    first.backlog.finish()
    assert first.instance.arc["sb"].weight == 107
