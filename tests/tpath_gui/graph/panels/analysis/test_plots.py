"""The Analysis dock, through the pointer and the keyboard."""

from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QApplication, QLineEdit

from solver import Arc, Instance, Vertex, simulate
from tests.tpath_gui.window.user import wait_for_layout
from tpath_gui.controls.outcomes import outcome_colours
from tpath_gui.graph.document import edits
from tpath_gui.layout import place_missing
from tpath_gui.picture.style import DARK
from tpath_gui.theme import theme

LEFT = Qt.MouseButton.LeftButton
MAP, CURVE, AGENTS = range(3)


def open_page(qtbot, window, place):
    panel = window.docks.show_panel("Analysis")
    wait_for_layout()
    qtbot.mouseClick(panel.choice.buttons[place], LEFT)
    wait_for_layout()
    return panel.page


def on_map(page, side, beta, reward):
    frame = page.view.figure.frames(page.view.area, page.view.metrics)[side]
    return QPointF(frame.x(beta), frame.y(reward)).toPoint()


@pytest.fixture
def dark():
    theme().choose("dark")
    yield
    theme().choose("system")


def test_the_map_paints_what_the_agent_does_before_and_after(qtbot, solved, dark):
    page, workspace = open_page(qtbot, solved, MAP), solved.workspace
    image, seen = page.view.grab().toImage(), set()
    for side, plan in enumerate((None, workspace.solution.plan)):
        for beta, reward in (
            (Fraction(2, 5), 54),
            (Fraction(4, 5), 48),
            (Fraction(4, 5), 12),
            (Fraction(1, 10), 48),
        ):
            seen.add(
                outcome := simulate(
                    replace(workspace.document.instance, beta=beta, reward=reward), plan
                ).outcome
            )
            assert image.pixelColor(on_map(page, side, beta, reward)).name() == outcome_colours(DARK)[outcome]
    assert len(seen) == 3


def test_a_click_on_the_map_sets_both_values_as_one_step(qtbot, solved, settle):
    page, workspace = open_page(qtbot, solved, MAP), solved.workspace
    qtbot.mousePress(page.view, LEFT, pos=on_map(page, 1, Fraction(4, 5), 50))
    settle(workspace)
    assert workspace.solution.after and workspace.live.walk.outcome == "complete", "another plan serves here"
    qtbot.mouseMove(page.view, on_map(page, 1, Fraction(2, 5), 41))
    qtbot.mouseRelease(page.view, LEFT)
    settle(workspace)
    instance = workspace.document.instance
    assert abs(instance.beta - Fraction(2, 5)) <= Fraction(1, 100)
    assert instance.reward == 10 / instance.beta + 16, "it snaps to the boundary"
    assert workspace.live.walk.outcome == "complete" and "completes" in page.caption.text()
    qtbot.keyClick(page.view, Qt.Key.Key_Down)
    assert workspace.document.instance.reward < instance.reward
    assert workspace.document.undo_stack.count() == 2
    qtbot.mouseClick(page.view, LEFT, pos=on_map(page, 0, Fraction(4, 5), 50))
    assert not workspace.solution.after and len(page.view.figure.maps) == 2


def test_the_curve_can_be_stopped_restarted_and_clicked(qtbot, window, settle):
    page, workspace = open_page(qtbot, window, CURVE), window.workspace
    assert page.status.bar.isVisible()
    qtbot.mouseClick(page.status.button, LEFT)
    assert not workspace.analysis.curve.running and "not known yet" in page.caption.text()
    qtbot.mouseClick(page.status.button, LEFT)
    settle(workspace)
    assert not page.status.isVisible() and page.caption.text().startswith("At r = 36: 2 edits.")
    frame = page.view.figure.frame(page.view.area, page.view.metrics)
    qtbot.mouseClick(page.view, LEFT, pos=QPointF(frame.x(30), frame.y(1)).toPoint())
    assert page.caption.text() == "At r = 30: no plan.\nFrom r = 36: 2 edits."
    assert not workspace.analysis.curve.running, "the curve does not depend on the reward"
    qtbot.keyClick(page.view, Qt.Key.Key_Right)
    assert workspace.document.instance.reward == 36
    workspace.document.edit("Set β", replace(workspace.document.instance, beta=1))
    assert not page.view.figure.curve.offers and workspace.analysis.curve.running
    workspace.stop()
    assert not workspace.analysis.curve.running


def test_the_agents_walks_are_on_the_canvas_only_while_their_page_is(qtbot, solved, paper):
    page, workspace = open_page(qtbot, solved, AGENTS), solved.workspace
    workspace.solution.set_after(True)
    assert [(walk.name, walk.path) for walk in workspace.canvas.marks.walks] == [
        ("Naive agent", ("sa", "ab", "be", "et")),
        ("Unbiased agent", ("sa", "ad", "dt")),
        ("Sophisticated agent", ()),
    ]
    assert "true cost 31 (ratio ≈ 1.19)" in page.view.accessibleDescription()
    assert "are about the naive agent" in page.caption.text()
    workspace.document.edit("Set Reward", replace(workspace.document.instance, reward=40))
    assert workspace.canvas.marks.walks[2].path == ("sb", "be", "et")
    other = solved.add_tab(paper, name="other")
    assert not workspace.canvas.marks.walks and len(other.canvas.marks.walks) == 3
    solved.docks.show_panel("Selection")
    assert not other.canvas.marks.walks


@pytest.mark.parametrize("place", [MAP, CURVE, AGENTS])
def test_unfinished_and_extreme_graphs_have_a_plot_or_a_reason(qtbot, window, settle, place):
    page, document = open_page(qtbot, window, place), window.workspace.document
    document.edit("Goal", edits.set_goal(document.instance, None))
    assert page.view.figure is None and "Finish the graph" in page.caption.text()
    assert not window.agent_controls.slider.track.walks
    ends = [Vertex("s"), Vertex("t")]
    for arcs, beta, reward in (
        ([], 1, None),
        ([Arc("s", "t", "e", 0)], 1, 0),
        ([Arc("s", "t", "e", 10**29)], Fraction(1, 10**29), Fraction(1, 10**29)),
    ):
        document.edit("Replace", place_missing(Instance(ends, arcs, "s", "t", beta, reward)))
        settle(window.workspace)
        assert page.view.figure is not None and not page.view.grab().isNull()


def test_plots_are_saved_on_white_and_copied(qtbot, solved, dark, tmp_path):
    open_page(qtbot, solved, MAP)
    panel, notices = solved.docks.show_panel("Analysis"), []
    solved.workspace.noticed.connect(notices.append)

    def save(name):
        def answer():
            dialog = QApplication.activeModalWidget()
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / name))
            dialog.accept()

        QTimer.singleShot(0, answer)
        panel.save.trigger()
        return tmp_path / name

    assert QImage(str(save("map.png"))).pixelColor(0, 0).name() == "#ffffff"
    assert "misses a critical arc" in ElementTree.parse(save("map.svg")).getroot().itertext()
    assert save("map.pdf").read_bytes().startswith(b"%PDF")
    assert not save("map.doc").exists() and notices[-1].tone == "bad"
    panel.copy.trigger()
    assert QGuiApplication.clipboard().image().size() == QImage(str(tmp_path / "map.png")).size()
    QGuiApplication.clipboard().clear()
