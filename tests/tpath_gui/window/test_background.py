"""Solving and layout go on behind the window, and what they return late is never shown."""

from dataclasses import replace
from functools import partial

import pytest

from tests.tpath_gui.window import slow
from tpath_gui.background import jobs
from tpath_gui.graph.workspace import arranger, solution
from tpath_gui.layout import lay_out, quick_layout

PATIENCE = 30_000


@pytest.fixture
def searching(qtbot, user, window, monkeypatch):
    """A solve that has found a plan and does not end by itself."""
    monkeypatch.setattr(solution, "solve", slow.solve)
    user.tool("solve")
    qtbot.waitUntil(lambda: window.workspace.solution.has_edits, timeout=PATIENCE)
    return window.workspace.solution


@pytest.fixture
def laying_out(qtbot, user, window, monkeypatch):
    """A layout that has made its quick placement and does not end by itself."""
    monkeypatch.setattr(arranger, "lay_out_progressively", slow.lay_out)
    user.tool("layout")
    qtbot.waitUntil(lambda: user.steps == ["Layout"], timeout=PATIENCE)
    return window.workspace.arranger


def test_stop_keeps_the_best_plan(user, window, searching):
    panel = window.docks.solution_panel
    assert not window.front_actions["solve"].isEnabled()
    user.click(panel.stop)
    assert (searching.running, panel.summary.text()) == (False, "2 edits; at least 1 is needed")
    user.click(panel.apply)
    assert user.walk == "s-a-b-e-t"


def test_moving_keeps_a_solve_going_and_deleting_the_plans_arc_takes_the_plan_away(user, window, searching):
    user.pick("a")
    user.press("Up")
    assert searching.running
    user.press("Del")
    assert (searching.result, window.canvas.marks.plan) == (None, None)
    assert not window.docks.solution_panel.apply.isVisible()


@pytest.mark.parametrize("keys", ["Ctrl+W", "Ctrl+Q"])
def test_closing_during_a_solve_a_layout_and_playback(qtbot, user, window, searching, laying_out, keys):
    player = window.canvas.player
    user.press("Space")
    assert searching.running and laying_out.running and player.playing
    user.will_answer("Don't Save")
    user.press(keys)
    qtbot.waitUntil(lambda: all(run.isFinished() for run in jobs._threads), timeout=PATIENCE)


def test_options_reach_the_solver(qtbot, user, window):
    panel, answer = window.docks.solution_panel, window.workspace.solution
    user.menu("Solve", "Options")
    user.fill(panel.options.budget, "1")
    user.press("Ctrl+Return")
    qtbot.waitUntil(lambda: answer.result is not None and not answer.running, timeout=PATIENCE)
    assert (answer.result.status, answer.result.budget) == ("infeasible", 1)
    user.menu("Solve", "Options")
    panel.options.ties.setFocus()
    earlier = answer.result
    user.press("Down")
    assert window.document.instance.ties == "any" and answer.result is not earlier


def test_layout_is_one_step_that_keeps_edits_made_meanwhile_and_ends_in_view(qtbot, user, window):
    canvas, before = window.canvas, window.document.instance
    user.press(*["Ctrl+="] * 5)
    window.front_actions["layout-down"].trigger()
    window.document.edit("Set Reward", edited := replace(before, reward=5))
    qtbot.waitUntil(lambda: user.steps == ["Set Reward", "Layout"], timeout=PATIENCE)
    assert window.document.instance == lay_out(edited, "down")
    qtbot.waitUntil(
        lambda: all(canvas.rect().contains(canvas.point_of(v)) for v in before.vertex), timeout=30_000
    )
    user.press("Ctrl+Z")
    assert window.document.instance == edited


def test_cancelling_a_layout_keeps_the_quick_placement(qtbot, user, window, laying_out):
    qtbot.waitUntil(window.page.laying_out.isVisible, timeout=30_000)
    user.click(window.page.laying_out.cancel)
    assert not laying_out.running and not window.page.laying_out.isVisible()
    assert window.document.instance == quick_layout(window.document.instance)


def test_undo_ends_a_layout(user, window, laying_out):
    user.press("Ctrl+Z")
    assert not laying_out.running
    assert window.document.undo_stack.canRedo()


def test_the_layout_on_opening_gives_way_to_the_user(user, window, paper, monkeypatch):
    monkeypatch.setattr(arranger, "lay_out", slow.lay_out)
    unplaced = tuple(replace(vertex, x=None, y=None) for vertex in paper.vertices)
    workspace = window.add_tab(replace(paper, vertices=unplaced))
    assert workspace.arranger.running
    workspace.document.select(["a"])
    user.press("Up")
    assert not workspace.arranger.running


def test_the_stop_key_ends_all_work(user, window, searching, laying_out):
    analysis = window.workspace.analysis.curve
    analysis.want("question", partial(slow.lay_out, window.document.instance))
    user.press("Ctrl+.")
    assert not (searching.running or laying_out.running or analysis.running)
    assert searching.has_edits
