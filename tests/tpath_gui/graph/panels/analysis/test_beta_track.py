"""The marks and the steps on the β slider."""

from dataclasses import replace
from fractions import Fraction as F

from PySide6.QtCore import QEvent
from PySide6.QtGui import QColor, QHelpEvent
from PySide6.QtWidgets import QApplication, QToolTip

from solver import Arc, Instance, Vertex
from solver.analysis.edit_steps import EditStep
from solver.formats.choices import LISTED_TASK
from tests.tpath_gui.window.user import User
from tpath_gui.controls.beta_track import BetaTrack
from tpath_gui.graph.workspace import analysis
from tpath_gui.layout import place_missing
from tpath_gui.theme import theme


def two_ways(**extra):
    """The agent goes through m below β = 3/7, and straight to the goal from there on."""
    vertices = [Vertex("s"), Vertex("m", extra=extra), Vertex("t")]
    arcs = [Arc("s", "t", "st", 3), Arc("s", "m", "sm", 0), Arc("m", "t", "mt", 7)]
    return place_missing(Instance(vertices, arcs, "s", "t"))


def costs(window):
    return [(step.interval(), step.cost) for step in window.agent_controls.slider.track.steps]


def test_a_change_of_walk_has_an_exact_mark_to_which_the_handle_snaps(window, settle):
    settle(window.add_tab(two_ways()))
    slider = window.agent_controls.slider
    assert [walk.outcome for walk in slider.track.walks] == ["complete", "complete"]
    point = slider.position(F(42, 100)).toPoint()
    QApplication.sendEvent(slider, QHelpEvent(QEvent.Type.ToolTip, point, slider.mapToGlobal(point)))
    assert "β = 3/7\nThe choice changes at s." in QToolTip.text()
    QToolTip.hideText()
    User(window).click(slider, point)
    assert window.document.instance.beta == F(3, 7)


def test_the_track_is_not_green_where_the_walk_skips_listed_tasks(window, settle):
    settle(window.add_tab(two_ways(**{LISTED_TASK: True})))
    slider = window.agent_controls.slider
    picture = slider.grab().toImage()
    seen = [picture.pixelColor(slider.position(beta).toPoint()) for beta in (F(1, 5), F(4, 5))]
    assert seen == [QColor(theme().colours.complete), QColor(theme().colours.missed)]
    assert "3/7 ≤ β ≤ 1: skips 1 task" in slider.accessibleDescription()


def test_the_track_is_not_green_after_a_solve_with_no_critical_arc(window, settle):
    settle(window.add_tab(two_ways()))
    slider, colours = window.agent_controls.slider, theme().colours
    point = slider.position(F(4, 5)).toPoint()
    window.front_actions["solve"].trigger()
    settle(window.workspace)
    assert slider.grab().toImage().pixelColor(point) == QColor(colours.disabled)
    window.workspace.require_cheapest_way()
    settle(window.workspace)
    assert slider.grab().toImage().pixelColor(point) == QColor(colours.complete)


def test_the_steps_come_only_after_solve_and_never_outlive_their_problem(window, settle):
    user, slider = User(window), window.agent_controls.slider
    settle(window.workspace)
    assert slider.track.steps is None and F(5, 8) not in slider.track.marks
    user.press("F5")
    settle(window.workspace)
    steps = [("0 < β < 1/2", None), ("1/2 ≤ β < 7/12", 2), ("7/12 ≤ β < 5/8", None), ("5/8 ≤ β ≤ 1", 2)]
    assert costs(window) == steps
    user.click(slider, slider.position(F(63, 100)).toPoint())
    assert window.document.instance.beta == F(5, 8) and costs(window) == steps
    window.document.edit("Set Reward", replace(window.document.instance, reward=1))
    assert costs(window) == [] and "0 < β ≤ 1: edits not yet known" in slider.accessibleDescription()
    settle(window.workspace)
    assert costs(window) == [("0 < β ≤ 1", None)]
    window.front_actions["clear"].trigger()
    assert slider.track.steps is None


def test_steps_that_ran_out_of_time_go_on_when_beta_moves_to_an_unknown_value(window, settle, monkeypatch):
    user, slider = User(window), window.agent_controls.slider
    with monkeypatch.context() as patch:
        patch.setattr(analysis, "_SECONDS_FOR_STEPS", 0)
        user.press("F5")
        settle(window.workspace)
    assert slider.track.unknown
    user.fill(window.agent_controls.beta, "0.9")
    settle(window.workspace)
    assert not slider.track.unknown


def test_the_steps_give_way_to_the_plan(window, settle):
    user, workspace = User(window), window.workspace
    user.press("F5")
    settle(workspace)
    workspace.analysis.steps.retry()
    window.document.edit("Set β", replace(window.document.instance, beta=F(9, 10)))
    assert workspace.solution.running and not workspace.analysis.steps.running
    settle(workspace)
    assert len(costs(window)) == 4


def test_the_end_of_what_is_known_is_no_mark():
    steps = [EditStep(0, F(1, 3), False, False, 2), EditStep(F(1, 3), F(1, 2), False, True, 1)]
    track = BetaTrack(steps=steps)
    assert [part.interval() for part in track.unknown] == ["β = 1/3", "1/2 < β ≤ 1"]
    assert track.marks == []
