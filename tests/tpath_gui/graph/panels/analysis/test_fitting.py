"""Fit β in the window, through the pointer."""

from dataclasses import replace
from fractions import Fraction as F

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QFileDialog

import solver
from tests.tpath_gui.window.user import User
from tpath_gui.graph.document import edits
from tpath_gui.graph.document.walks import KeptWalk, kept_walks, with_walks


@pytest.fixture
def fitting(make_window):
    user = User(make_window("range"))
    panel = user.window.docks.show_panel("Analysis")
    user.click(panel.choice.buttons[3])
    return user, panel.fit


def test_a_walk_is_clicked_out_and_then_covered(fitting):
    user, page = fitting
    window = user.window
    user.click(page.click_out)
    user.pick("night")
    user.click(page.back)
    user.pick("draft")
    user.pick("done")
    assert user.message == "No arc leads from Draft to “Handed in”."
    user.pick("draft-feedback")
    user.pick("done")
    assert page.caption.text() == "Walk 1. Reaches “Handed in”: 5/9 ≤ β < 3/5."
    assert window.canvas.marks.walks[0].path == ("set-draft", "draft-feedback", "feedback-done")
    assert window.agent_controls.slider.marks == [(F(5, 9), F(3, 5))] and user.steps == ["Add Walk"]
    user.click(page.cover)
    assert window.document.instance.beta_range == (F(5, 9), F(3, 5))
    user.click(page.click_out)
    user.pick("night")
    user.click(page.gave_up)
    assert page.caption.text() == "Walk 2. Gives up at “Night before”: 0 < β < 5/9."
    user.fill(window.agent_controls.reward, "100")
    assert page.caption.text() == "Walk 2. Gives up at “Night before”: 0 < β < 0.19."
    window.document.edit("Delete", edits.remove(window.document.instance, vertices=["night"]))
    assert len(window.agent_controls.slider.marks) == 1
    user.press("Ctrl+Z")
    user.click(page.remove)
    assert [walk.name for walk in window.workspace.analysis.observed.walks] == ["Walk 1"]


def test_a_file_of_walks_is_opened_and_a_bad_one_loses_nothing(fitting, settle, tmp_path, monkeypatch):
    user, page = fitting
    path = tmp_path / "walks.csv"
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    for text, message in (
        ("who,task\nAnn,night\nBo,night\nCy,draft\n", "3 walks: read as a log"),
        ("set,draft\nset,nowhere\n", 'row 2: the graph has no vertex "nowhere"'),
    ):
        path.write_text(text)
        user.click(page.open)
        settle(user.window.workspace)
        assert message in user.message and page.caption.text().startswith("2 of 3 walks are explained")
    rows = page.view.figure.frame(page.view.area, page.view.metrics).rect
    user.click(page.view, rows.toRect().bottomLeft() + QPoint(20, -3))
    assert page.caption.text().startswith("Cy. At step 2, no agent gives up at Draft")
    path.write_text("A: set\nB: draft\nC: rushed draft\nD: feedback\nE: night\n")
    user.click(page.open)
    settle(user.window.workspace)
    assert [count for _, count in page.view.figure.rows] == [1, 4]
    rows = page.view.figure.frame(page.view.area, page.view.metrics).rect
    for name in ("A.", "B.", "C.", "D.", "1 of 5"):
        user.click(page.view, rows.toRect().bottomLeft() + QPoint(20, -3))
        assert page.caption.text().startswith(name)


def give_up_at_night(user, page):
    user.click(page.click_out)
    user.pick("night")
    user.click(page.gave_up)


def test_walks_are_undone_saved_and_opened_again(fitting, settle, tmp_path, monkeypatch):
    user, page = fitting
    window = user.window
    bare = window.document.dumps(window.document.instance)
    (log := tmp_path / "walks.txt").write_text("Zoë: set -> draft\n", encoding="utf-8")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(log), ""))
    give_up_at_night(user, page)
    assert not window.document.undo_stack.isClean()
    user.click(page.open)
    settle(window.workspace)
    walks = window.workspace.analysis.observed.walks
    assert [walk.name for walk in walks] == ["Zoë", "Walk 1"]
    user.click(page.remove)
    assert user.steps == ["Add Walk", "Open Walks", "Clear Walks"]
    assert window.document.dumps(window.document.instance) == bare
    user.press("Ctrl+Z")
    assert len(page.view.figure.rows) == 2

    solver.save(window.document.instance, saved := tmp_path / "saved.json")
    window.add_tab(solver.load(saved))
    assert window.workspace.analysis.observed.walks == walks
    log.write_text("Bo: set -> night\n")
    user.click(page.open)
    settle(window.workspace)
    give_up_at_night(user, page)
    assert [walk.name for walk in window.workspace.analysis.observed.walks] == ["Bo", "Walk 1", "Walk 2"]


def test_walks_follow_a_new_id_and_outlast_a_deleted_vertex(fitting):
    user, page = fitting
    document = user.window.document
    give_up_at_night(user, page)
    document.edit("Id", edits.change_id(document.instance, "night", "eve"))
    assert page.view.figure.rows[0].fit.vertices == ("set", "eve")
    document.edit("Delete", edits.remove(document.instance, vertices=["eve"]))
    assert page.caption.text() == "Left out: 1 walk with a deleted vertex or another start."
    user.click(page.remove)
    assert not document.instance.extra


def test_a_selection_that_undo_brings_back_does_not_extend_a_draft(fitting):
    user, page = fitting
    document = user.window.document
    user.pick("night")
    document.edit("Rename", edits.rename(document.instance, "night", "Eve"))
    user.click(page.click_out)
    user.press("Ctrl+Z")
    assert document.selection.vertices == {"night"}
    assert user.window.workspace.analysis.observed.draft.vertices == ("set",)


WALK = KeptWalk('Zoë "Z"', ("s", "b"), "unfinished", clicked=False)
ROW = {"name": "Ann", "vertices": ["s"], "ending": "arrived", "clicked": True}


@pytest.mark.parametrize("suffix", [".json", ".dot", ".graphml", ".mmd", ".csv"])
def test_every_format_keeps_the_walks(paper, tmp_path, suffix):
    solver.save(with_walks(paper, [WALK]), path := tmp_path / f"graph{suffix}")
    assert kept_walks(solver.load(path)) == (WALK,)


@pytest.mark.parametrize(
    "theirs", [None, 12, [], ["s"], [ROW | {"age": 9}], [ROW | {"vertices": []}], [ROW, ROW | {"ending": []}]]
)
def test_another_field_of_that_name_is_never_lost(paper, theirs):
    graph = replace(paper, extra={"observed_walks": theirs, "imported_observed_walks": 1})
    assert kept_walks(graph) == () and with_walks(graph, ()) == graph
    walked = with_walks(graph, [WALK])
    assert kept_walks(walked) == (WALK,)
    assert with_walks(walked, ()).extra == {
        "imported_observed_walks": 1,
        "imported_imported_observed_walks": theirs,
    }
