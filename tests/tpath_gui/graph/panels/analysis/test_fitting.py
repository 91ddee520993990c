"""Fit β in the window, through the pointer."""

from fractions import Fraction as F

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QFileDialog

from tests.tpath_gui.window.user import User
from tpath_gui.graph.document import edits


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
    assert window.agent_controls.slider.marks == [(F(5, 9), F(3, 5))] and not user.steps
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
