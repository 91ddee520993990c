"""After Solve the plan follows every edit, and so does paused playback."""

from dataclasses import replace
from fractions import Fraction

import pytest

from solver import Arc, Instance, Plan, Vertex, solve
from tests.oracle import completes
from tests.tpath_gui.graph.panels.analysis import stand_ins
from tests.tpath_gui.window.user import User
from tpath_gui.background import jobs, relay
from tpath_gui.graph.document import edits
from tpath_gui.graph.workspace import live, solution
from tpath_gui.layout import place_missing


@pytest.fixture(autouse=True)
def no_hurry(monkeypatch):
    """On a busy machine, neither the words nor the proof may depend on the clock."""
    monkeypatch.setattr(solution, "_BRIEF_MS", 600_000)
    monkeypatch.setattr(solution, "_FOLLOWING_SECONDS", 600)
    monkeypatch.setattr(relay, "_GRACE_MS", 600_000)


def change(window, **settings):
    """An edit, after which no event is handled, so that no search has answered yet."""
    window.document.edit("Change", replace(window.document.instance, **settings))


def test_nothing_is_solved_before_solve_or_after_dismissing(window, settle):
    user, state = User(window), window.workspace.solution
    user.fill(window.agent_controls.beta, "0.55")
    assert not state.running and window.canvas.marks.plan is None
    user.press("F5")
    settle(window.workspace)
    user.click(window.docks.solution_panel.dismiss)
    user.press("Ctrl+Z")
    assert not state.asked and not state.running and window.canvas.marks.plan is None


def test_a_plan_that_is_still_cheapest_stays_and_is_called_so_only_after_its_proof(solved, settle):
    state, panel = solved.workspace.solution, solved.docks.solution_panel
    other = Plan(("ft",), ("ab",))
    state.show_plan(other)
    change(solved, beta=Fraction(11, 20))
    assert (panel.summary.text(), solved.canvas.marks.plan) == ("The last plan still works", other)
    assert not state.proved
    settle(solved.workspace)
    assert (panel.summary.text(), solved.canvas.marks.plan) == ("2 edits, proved fewest", other)


def test_a_plan_that_fails_leaves_at_once_and_after_shows_the_next(solved, settle):
    user, panel = User(solved), solved.docks.solution_panel
    user.click(panel.sides.buttons[1])
    change(solved, beta=Fraction(9, 10))
    assert (panel.summary.text(), solved.canvas.marks.plan) == ("The last plan no longer works", None)
    settle(solved.workspace)
    instance, plan = solved.document.instance, solved.canvas.marks.plan
    assert completes(instance, plan.edits) and len(plan.edits) == solve(instance).cost
    assert user.verdict.startswith("After the edits, the agent reaches t over")


def test_the_plan_outlasts_an_unfinished_graph_and_an_impossible_one(solved, settle):
    panel, plan = solved.docks.solution_panel, solved.canvas.marks.plan
    change(solved, goal=None)
    assert (panel.summary.text(), solved.canvas.marks.plan) == ("No plan for now", None)
    change(solved, goal="t", reward=1)
    settle(solved.workspace)
    assert panel.summary.text() == "No plan exists (proved)"
    change(solved, reward=40)
    assert solved.canvas.marks.plan == plan


def test_a_large_graph_shows_no_plan_until_the_child_has_replayed_it(solved, settle, monkeypatch):
    monkeypatch.setattr(solution, "_MOST_ARCS_REPLAYED_INLINE", 0)
    other = Plan(("ft",), ("ab",))
    solved.workspace.solution.show_plan(other)
    change(solved, reward=40)
    assert solved.canvas.marks.plan is None
    settle(solved.workspace)
    assert solved.canvas.marks.plan == other and solved.workspace.solution.proved


def test_a_hard_graph_stops_with_its_bound_and_goes_on_when_asked(solved, settle, monkeypatch):
    monkeypatch.setattr(solution, "solve", stand_ins.hard)
    panel = solved.docks.solution_panel
    change(solved, reward=40)
    settle(solved.workspace)
    assert panel.summary.text() == "2 edits; at least 1 is needed"
    assert panel.detail.text().startswith("Not proved in a few seconds.")
    User(solved).click(panel.go_on)
    settle(solved.workspace)
    assert panel.summary.text() == "2 edits, proved fewest" and not panel.go_on.isVisible()


def test_a_burst_of_edits_starts_two_searches_and_kills_no_child(solved, settle, monkeypatch):
    monkeypatch.setattr(solution, "solve", stand_ins.until_overtaken)
    earlier = set(jobs._threads)
    for percent in range(45, 56):
        change(solved, beta=Fraction(percent, 100))
    (first,) = jobs._threads - earlier
    settle(solved.workspace)
    assert len(jobs._threads - earlier - {first}) == 1 and not first.stop.is_set()
    assert solved.workspace.solution.proved


def test_with_no_critical_arc_solve_offers_the_cheapest_way(window, settle):
    arcs = [Arc("s", "t", "now", 3), Arc("s", "a", "wait", 0), Arc("a", "t", "late", 5)]
    window.document.edit("Replace", place_missing(Instance(map(Vertex, "sat"), arcs, "s", "t")))
    user, panel = User(window), window.docks.solution_panel
    user.press("F5")
    settle(window.workspace)
    assert panel.summary.text() == "Nothing asked for yet"
    assert "pays 5 where 3 would do" in panel.detail.text() and window.workspace.live.verdict.tone == "plain"
    user.click(panel.require)
    settle(window.workspace)
    assert [arc.key for arc in window.document.instance.arcs if arc.critical] == ["now"]
    assert panel.summary.text() == "1 edit, proved fewest" and not panel.require.isVisible()


def pause_at(player, step, phase):
    player.seek(next(span.still for span in player.timeline.spans if span[:2] == (step, phase)))


@pytest.mark.parametrize("inline", [1_000, 0])
def test_paused_sums_follow_beta_and_a_weight(qtbot, window, monkeypatch, inline):
    monkeypatch.setattr(live, "MOST_ARCS_INLINE", inline)
    user, player = User(window), window.canvas.player

    def sum_on(key):
        qtbot.waitUntil(lambda: not window.workspace.live.pending, timeout=30_000)
        assert (player.frame.vertex, player.frame.phase, player.playing) == ("b", "weigh", False)
        return next(each.text for each in player.frame.sums if each.arc == key)

    pause_at(player, 1, "weigh")
    assert sum_on("bf").endswith("7")
    user.fill(window.agent_controls.beta, "0.6")
    assert sum_on("bf").endswith("8")
    window.document.edit("Weight", edits.set_weight(window.document.instance, ["bf"], 3))
    assert sum_on("bf").endswith("9")


def test_changing_the_weight_of_a_proposed_edit_keeps_playback(solved, settle):
    user, player = User(solved), solved.canvas.player
    pause_at(player, 1, "weigh")
    solved.document.select(arcs=["bf"])
    solved.canvas.setFocus()
    user.type("3")
    settle(solved.workspace)
    assert next(each.text for each in player.frame.sums if each.arc == "bf").endswith("8")


def test_playback_shows_where_the_agent_gives_up_and_comes_back_with_it(window):
    player = window.canvas.player
    pause_at(player, 1, "plan")
    change(window, reward=1)
    assert (player.frame.vertex, player.frame.phase) == ("s", "judge")
    User(window).press("Ctrl+Z")
    assert (player.frame.vertex, player.frame.phase) == ("b", "plan")
    window.document.edit("Delete", edits.remove(window.document.instance, arcs=["cf"]))
    assert not player.active
