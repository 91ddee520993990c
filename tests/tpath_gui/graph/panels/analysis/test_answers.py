"""The verdict and the Solution dock, through real events: ranges, Verify, undo, and what a success omits."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from solver import Arc, Instance, Vertex, load
from tests.tpath_gui.graph.panels.analysis import stand_ins
from tests.tpath_gui.window import slow
from tests.tpath_gui.window.user import User
from tpath_gui.graph.workspace import analysis, live, solution
from tpath_gui.layout import place_missing

TASKS = "task,hours,after\nRead,2,\nShort essay,3,Read\nProject,20,Read\nExam,1,Short essay;Project\n"


@pytest.fixture
def essay(make_window):
    return User(make_window("range"))


def become(window, instance):
    window.workspace.document.edit("Replace", place_missing(instance))


def solved_by(user, settle):
    user.press("F5")
    settle(user.window.workspace)
    return user.window.docks.solution_panel


def test_one_click_shows_who_fails_and_the_answer_stays(essay, settle):
    window, panel = essay.window, solved_by(essay, settle)
    assert essay.verdict == "Some in the range fail: 2/5 ≤ β < 5/9 and 3/5 ≤ β ≤ 4/5."
    assert "β = 1/2 alone needs 1 edit: the range costs 1 more." in panel.detail.text()
    result = window.workspace.solution.result
    essay.click(window.page.verdict.offer)
    assert (
        essay.walk == "Essay set-Written in one go-Handed in" and window.workspace.solution.result is result
    )
    assert window.page.verdict.offer.text() == "Show β = 1/2"
    essay.click(panel.edits.viewport(), panel.edits.visualItemRect(panel.edits.item(1)).center())
    assert panel.detail.text().startswith(
        "Needed for 2/5 ≤ β < 5/9. Without it, the agent with β = 1/2 would"
    )
    essay.click(panel.sides.buttons[1])
    assert essay.verdict == "After the edits, everyone with 2/5 ≤ β ≤ 4/5 completes."
    assert window.workspace.live.verdict.tone == "good" and not window.page.verdict.offer.isVisible()


def test_an_impossible_range_names_the_agent_and_the_reward(essay, settle):
    essay.fill(essay.window.agent_controls.beta_controls.range, "0.2 to 0.8")
    panel = solved_by(essay, settle)
    assert panel.detail.text() == (
        "No plan serves even β = 1/5 alone. The reward is too small. The least reward that works is 35."
    )
    essay.click(panel.remedies.buttons[0])
    settle(essay.window.workspace)
    assert essay.window.workspace.solution.result.cost == 2


def test_verify_confirms_and_an_undo_brings_all_of_it_back(window, settle):
    user = User(window)
    panel, state = solved_by(user, settle), window.workspace.solution
    user.click(panel.verify)
    settle(window.workspace)
    assert panel.verified.text().startswith("Confirmed") and not panel.verify.isVisible()
    plan = state.plan
    for change in (lambda: user.click(panel.apply), lambda: user.fill(window.agent_controls.beta, "0.9")):
        change()
        assert not panel.verified.isVisible()
        user.press("Ctrl+Z")
        assert (state.plan, window.canvas.marks.plan, state.running) == (plan, plan, False)
        assert panel.summary.text() == "2 edits, proved fewest" and panel.verified.isVisible()
    user.press("Ctrl+Shift+Z")
    assert state.plan != plan


def test_a_contradicted_proof_is_withdrawn(window, settle, monkeypatch):
    monkeypatch.setattr(solution, "solve", stand_ins.overclaiming)
    panel = solved_by(user := User(window), settle)
    assert panel.detail.text().startswith("The claims of x were dropped.")
    user.click(panel.verify)
    settle(window.workspace)
    assert panel.verified.text() == "Contradicted: a plan that costs 2 works."
    assert "proved" not in panel.summary.text() and panel.edits.count() == 2


def test_verify_can_run_out_of_time_and_be_stopped(window, settle, monkeypatch):
    panel, state = solved_by(user := User(window), settle), window.workspace.solution
    state.options = replace(state.options, time_limit=0)
    user.click(panel.verify)
    settle(window.workspace)
    assert panel.verified.text().startswith("Not verified") and state.proved
    monkeypatch.setattr(solution, "verify", stand_ins.endless)
    user.click(panel.verify)
    user.click(panel.verifying.button)
    assert not state.check.running and panel.verifying.words.text() == "Stopped before the end."


def test_stopping_a_solve_leaves_the_map_its_after_plot(qtbot, window, settle, monkeypatch):
    monkeypatch.setattr(solution, "solve", slow.solve)
    monkeypatch.setattr(analysis, "_MOST_ARCS_INLINE", 0)
    user = User(window)
    user.press("Ctrl+4", "F5")
    panel = window.docks.show_panel("Analysis")
    qtbot.waitUntil(lambda: window.workspace.solution.has_edits, timeout=30_000)
    user.press("Ctrl+.")
    settle(window.workspace)
    assert len(panel.page.view.figure.maps) == 2
    assert QApplication.focusWidget() is panel.choice.buttons[0]
    user.click(panel.choice.buttons[2])
    assert QApplication.focusWidget() is panel.choice.buttons[2]


def test_a_stopped_track_starts_again_when_beta_changes(window, monkeypatch):
    monkeypatch.setattr(analysis, "_MOST_ARCS_INLINE", 0)
    user, task = User(window), window.workspace.analysis.walks
    become(window, replace(window.document.instance, ties="any"))
    user.press("Ctrl+.")
    assert task.stopped
    user.fill(window.agent_controls.beta, "0.9")
    assert task.running


def test_the_first_missed_arc_is_the_first_on_the_way(window):
    arcs = [Arc(f"v{i}", f"v{i + 1}", f"e{i}", 5, critical=True) for i in (2, 0, 1)] + [Arc("v0", "v3", "x")]
    become(window, Instance([Vertex(f"v{i}") for i in range(4)], arcs, "v0", "v3"))
    User(window).fill(window.agent_controls.beta, "0.9")
    assert window.page.verdict.detail.text().startswith("The first is v0 → v1.")


def test_no_edits_with_no_reward_says_that_the_agent_cannot_give_up(make_window, settle):
    user = User(window := make_window("deadline"))
    user.fill(window.agent_controls.reward, "none")
    panel = solved_by(user, settle)
    assert not panel.edits.count() and "cannot give up" in panel.detail.text()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_task_list_gets_no_green_tick_for_skipping_tasks(window, settle, tmp_path):
    (path := tmp_path / "tasks.csv").write_text(TASKS)
    become(window, load(path))
    panel = solved_by(user := User(window), settle)
    assert user.verdict == "The walk skips 1 of 4 tasks." and window.workspace.live.verdict.tone == "warning"
    assert "schedule" in window.page.verdict.detail.text() and "skips 1 of 4" in panel.detail.text()


def test_tied_walks_show_their_least_and_greatest_cost(window):
    arcs = [Arc("s", "a", "x", 1), Arc("a", "t", "y", 4), Arc("s", "t", "z", 3)]
    become(window, Instance(map(Vertex, "sat"), arcs, "s", "t", ties="any"))
    assert window.page.verdict.detail.text() == "Tied walks cost 3 to 5 (ratio 1 to ≈ 1.67)."


@pytest.mark.parametrize("here", [1_000, 0])
def test_a_large_graph_gets_its_verdict_a_moment_later(qtbot, essay, monkeypatch, here):
    monkeypatch.setattr(live, "MOST_ARCS_INLINE", 0)
    monkeypatch.setattr(live, "_MOST_ARCS_HERE", here)
    essay.fill(essay.window.agent_controls.beta_controls.range, "0.56 0.59")
    qtbot.waitUntil(lambda: essay.verdict == "Everyone with 0.56 ≤ β ≤ 0.59 completes.", timeout=30_000)
    assert essay.window.workspace.live.verdict.tone == "warning"  # The agent on show is not one of them.
