import re
from dataclasses import replace
from fractions import Fraction

import pytest
from PySide6.QtCore import Qt

from solver import Arc, generate
from tests.tpath_gui.window.user import User
from tpath_gui.picture.marks import Highlight


@pytest.fixture
def panel(window):
    return window.docks.show_panel("Structure")


def values(panel):
    return [item.text(1) for item in panel.rows.values()]


def choose(window, panel, key):
    User(window).click(panel.table.viewport(), panel.table.visualItemRect(panel.rows[key]).center())
    return window.canvas.marks.highlight


def wait(qtbot, panel):
    qtbot.waitUntil(lambda: not panel.task.running, timeout=60_000)


def test_a_small_graph_is_measured_at_once(panel):
    assert values(panel) == ["3", "4", "2", "5", "4", "4", "13"]
    bounds = [
        [panel.table.itemWidget(panel.rows["path_costs"].child(i), c) for c in (0, 1)] for i in range(6)
    ]
    assert bounds[1][1].text() == "41"
    assert re.sub("</?(i|big)>", "", bounds[4][0].text()) == "≤ m<sup>k</sup>, k = 2<sup>td+1</sup>"
    assert not any("^" in cell.text() for cells in bounds for cell in cells)
    assert not panel.narrow.isVisible()


def test_a_row_shows_its_witness_until_escape(window, panel):
    cover = choose(window, panel, "vertex_cover").vertices
    assert len(cover) == 4 and all({a.source, a.target} & cover for a in window.document.instance.arcs)
    assert len(choose(window, panel, "treewidth").vertices) == 4
    assert choose(window, panel, "longest_path").arcs == {"sa", "ab", "be", "et"}
    User(window).press("Esc")
    assert window.canvas.marks.highlight == Highlight()


def test_the_witness_follows_edits_and_leaves_with_the_panel(window, panel):
    document = window.document
    before = choose(window, panel, "longest_path")
    document.edit("Set β", replace(document.instance, beta=Fraction(1, 3)))
    assert window.canvas.marks.highlight == before
    document.edit("Add Arc", replace(document.instance, arcs=(*document.instance.arcs, Arc("e", "d", "ed"))))
    assert window.canvas.marks.highlight.arcs == {"sa", "ab", "be", "ed", "dt"}
    window.docks.show_panel("Selection")
    assert window.canvas.marks.highlight == Highlight()
    document.undo_stack.undo()
    window.docks.show_panel("Structure")
    assert window.canvas.marks.highlight == before


def test_a_cycle_says_what_is_not_defined(window, panel):
    instance = window.document.instance
    window.document.edit("Add Arc", replace(instance, arcs=(*instance.arcs, Arc("t", "s", "ts"))))
    assert values(panel)[4] == values(panel)[6] == "the graph has a cycle"
    assert not panel.rows["path_costs"].childCount()


def test_a_large_graph_is_measured_in_the_background(qtbot, window, panel):
    window.add_tab(generate("series-parallel", arcs=900, auxiliary=0))
    assert panel.task.running and panel.status.isVisible() and set(values(panel)) == {"…"}
    wait(qtbot, panel)
    first = panel.task.value.parameters["tree_depth"]
    assert values(panel)[0] == "2" and values(panel)[3] == f"{first.low} to {first.high}"
    assert "best found" in choose(window, panel, "tree_depth").label
    # No events are handled after this click, so the answer cannot arrive before the next line.
    assert panel.narrow.isVisible()
    qtbot.mouseClick(panel.narrow, Qt.MouseButton.LeftButton)
    assert panel.task.running and values(panel)[0] == "2"
    wait(qtbot, panel)
    assert panel.task.value.parameters["tree_depth"].high <= first.high
    assert not panel.narrow.isVisible()


def test_another_tab_never_gets_the_last_one_s_answer(window, panel):
    window.add_tab(generate("grid", rows=12, columns=12))
    assert panel.task.running
    window.add_tab(generate("fan"))
    assert not panel.task.running and values(panel)[:3] == ["2", "3", "1"]
    window.close_tab(window.workspaces.index(window.workspace))
    assert set(values(panel)) == {"…"}
