"""The Solution dock's explanations and the β slider, through the pointer and the keyboard."""

from dataclasses import replace
from fractions import Fraction

from PySide6.QtCore import Qt

from solver import Plan
from solver.formats import native
from solver.replanning import SolveOptions
from tpath_gui.graph.document import edits
from tpath_gui.graph.workspace import analysis

LEFT = Qt.MouseButton.LeftButton
PLAN = Plan(("bf",), ("ab",))


def click_edit(qtbot, panel, row):
    qtbot.mouseClick(
        panel.edits.viewport(), LEFT, pos=panel.edits.visualItemRect(panel.edits.item(row)).center()
    )


def test_selecting_an_edit_says_why_and_shows_that_walk(qtbot, solved):
    workspace, panel = solved.workspace, solved.docks.solution_panel
    workspace.solution.show_plan(PLAN)
    assert panel.detail.text() == "The plan works for 1/2 ≤ β < 7/12."
    click_edit(qtbot, panel, 0)
    assert "would take b → f, perceived 7 against 15" in panel.detail.text()
    assert [walk.path for walk in workspace.canvas.marks.walks] == [("sb", "bf", "ft")]
    assert workspace.canvas.marks.highlight.vertices == {"b"}
    workspace.document.select(arcs=["ab"])
    assert panel.edits.key == "ab" and "would take a → d" in panel.detail.text()
    workspace.document.edit("Rename", edits.rename(workspace.document.instance, "d", "<b>"))
    assert "would take a → <b>" in panel.detail.text()
    workspace.document.select()
    assert not workspace.canvas.marks.walks and not workspace.canvas.marks.highlight.vertices


def test_large_graphs_are_explained_in_the_background(qtbot, solved, settle, monkeypatch):
    monkeypatch.setattr(analysis, "_MOST_ARCS_INLINE", 0)
    panel = solved.docks.solution_panel
    click_edit(qtbot, panel, 1)
    assert solved.workspace.analysis.reason.running
    settle(solved.workspace)
    assert panel.detail.text().startswith("Without this edit")


def test_stepping_through_the_plans_marks_the_shared_edit(qtbot, solved, settle):
    workspace, panel = solved.workspace, solved.docks.solution_panel
    qtbot.mouseClick(panel.others.find_button, LEFT)
    settle(workspace)
    seen = []
    for place in ("1 of 2", "2 of 2", "1 of 2"):
        assert panel.others.place.text() == place
        seen.append(workspace.canvas.marks.plan)
        qtbot.mouseClick(panel.others.next, LEFT)
    assert seen[0] == seen[2] and set(seen) == {PLAN, Plan(("ft",), ("ab",))}
    assert ["in every plan" in panel.edits.item(row).text() for row in range(2)] == [False, True]
    assert "2 least-cost plans; all share 1 edit" in panel.detail.text()
    workspace.document.edit("Weight", edits.set_weight(workspace.document.instance, ["cf"], 3))
    assert workspace.solution.others.value is None and not panel.others.next.isVisible()


def test_not_this_one_until_a_lock_is_blamed_and_opened(qtbot, solved, settle):
    workspace, panel = solved.workspace, solved.docks.solution_panel
    assert not panel.others.reject.isEnabled()
    for _ in range(2):
        [deleted] = workspace.solution.plan.delete
        click_edit(qtbot, panel, 0)
        qtbot.mouseClick(panel.others.reject, LEFT)
        settle(workspace)
        assert workspace.document.instance.arc[deleted].locked
    assert workspace.document.undo_stack.count() == 2
    assert panel.detail.text() == "A lock is in the way."
    [blamed] = workspace.canvas.marks.highlight.arcs
    qtbot.mouseClick(panel.remedies.buttons[0], LEFT)
    settle(workspace)
    assert workspace.solution.plan == Plan((blamed,), ("ab",))
    assert not workspace.canvas.marks.highlight.arcs


def test_the_least_reward_and_the_other_kind_of_edit_are_one_click_away(qtbot, window, settle):
    workspace, panel = window.workspace, window.docks.solution_panel
    workspace.solution.set_options(SolveOptions(edits="delete"))
    for place, text, reward, kinds in (
        (0, "Raise the reward to 40", 40, "delete"),
        (1, "Allow both kinds of edit", 36, "both"),
    ):
        workspace.document.undo_stack.undo()
        window.front_actions["solve"].trigger()
        settle(workspace)
        assert panel.detail.text().startswith("The reward is too small, or only deletions are allowed.")
        assert panel.remedies.buttons[place].accessibleName() == text
        qtbot.mouseClick(panel.remedies.buttons[place], LEFT)
        settle(workspace)
        assert (workspace.document.instance.reward, workspace.solution.options.edits) == (reward, kinds)
        assert workspace.solution.proved


def test_critical_arcs_that_exclude_each_other_are_shown(window, settle):
    workspace, panel = window.workspace, window.docks.solution_panel
    workspace.document.edit("Mark", edits.set_mark(workspace.document.instance, ["cf"], "critical", True))
    window.front_actions["solve"].trigger()
    settle(workspace)
    assert panel.detail.text().startswith("No path joins the critical arcs")
    assert workspace.canvas.marks.highlight.arcs == {"be", "cf"}
    assert not panel.remedies.buttons[0].isVisible()


def test_dragging_the_slider_snaps_to_a_breakpoint_and_redraws_the_walk(qtbot, window, settle):
    workspace, slider = window.workspace, window.agent_controls.slider
    settle(workspace)
    assert [span.interval() for span in slider.track.walks] == ["0 < β < 5/12", "5/12 ≤ β ≤ 1"]
    qtbot.mousePress(slider, LEFT, pos=slider.position(Fraction(1, 5)).toPoint())
    assert workspace.document.instance.beta == Fraction(1, 5) and workspace.canvas.marks.walk == ()
    qtbot.mouseMove(slider, slider.position(Fraction(41, 100)).toPoint())
    assert workspace.document.instance.beta == Fraction(5, 12)
    assert workspace.canvas.marks.walk == ("sb", "bf", "ft")
    qtbot.mouseRelease(slider, LEFT)
    assert workspace.document.undo_stack.count() == 1
    qtbot.keyClick(slider, Qt.Key.Key_PageUp)
    assert workspace.document.instance.beta == 1


def test_a_reward_with_too_many_digits_is_rounded_up_so_that_the_file_opens(paper):
    exact = Fraction(10**40, 3**70)
    instance = analysis.with_beta_and_reward(paper, paper.beta, exact)
    assert exact < instance.reward < exact * (1 + Fraction(1, 10**28))
    assert native.loads(native.dumps(instance)) == replace(paper, reward=instance.reward)
