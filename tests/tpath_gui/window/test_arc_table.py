import pytest
from PySide6.QtCore import QPoint, Qt

from tpath_gui.panels.arcs.model import NAMES


@pytest.fixture
def arcs(user, window):
    user.press("Ctrl+3")
    return window.docks.details.panels["Arcs"]


def cell(arcs, key, column):
    index = arcs.model.index(arcs.model.row_of[key], NAMES.index(column))
    arcs.table.scrollTo(index)
    return arcs.table.viewport(), arcs.table.visualRect(index).center()


def enter(qtbot, user, arcs, key, column, text):
    user.click(*cell(arcs, key, column))
    user.press("F2")
    user.type(text)
    qtbot.waitUntil(arcs.table.hasFocus, timeout=30_000)


def test_selection_is_shared_with_the_canvas(user, window, arcs):
    user.click(*cell(arcs, "sb", "source"))
    user.click(*cell(arcs, "ad", "source"), Qt.KeyboardModifier.ShiftModifier)
    assert window.document.selection.arcs == {"sb", "sc", "ad"}
    user.pick("ft", "sa")
    assert {arcs.model.keys[i.row()] for i in arcs.table.selectionModel().selectedRows()} == {"ft", "sa"}
    user.press("Del")
    assert arcs.model.rowCount() == 9


def test_sorting_leaves_the_tie_order_and_follows_edits(qtbot, user, window, arcs):
    header = arcs.table.horizontalHeader()
    user.click(header.viewport(), QPoint(header.sectionViewportPosition(NAMES.index("weight")) + 20, 10))
    assert arcs.model.keys[:3] == ["ab", "bf", "ad"]
    assert user.steps == []
    enter(qtbot, user, arcs, "ab", "weight", "99")
    assert arcs.model.keys[-1] == "ab"
    assert window.document.selection.arcs == {"ab"}
    assert [i.row() for i in arcs.table.selectionModel().selectedRows()] == [10]


def test_cells_edit_the_arc(qtbot, user, window, arcs):
    user.click(*cell(arcs, "sa", "locked"))
    enter(qtbot, user, arcs, "sa", "target", "d")
    enter(qtbot, user, arcs, "sa", "order", "3")
    arc = window.document.instance.arcs[2]
    assert (arc.key, arc.target, arc.locked) == ("sa", "d", True)
    assert user.steps == ["Mark Locked", "Reconnect Arc", "Change Tie Order"]


@pytest.mark.parametrize(
    ("column", "text", "reason"),
    [
        ("weight", "-1", "at least 0"),
        ("target", "z", 'called "z"'),
        ("target", "s", "cycle"),
        ("order", "12", "1 to 11"),
    ],
)
def test_a_bad_cell_is_explained(qtbot, user, arcs, column, text, reason):
    enter(qtbot, user, arcs, "ad", column, text)
    assert reason in user.message
    assert user.steps == []


def test_the_tie_order_decides_the_walk(user, window, arcs):
    window.open_example("tie")
    user.press("Ctrl+3")
    assert "Skimmed" in user.walk
    user.click(*cell(arcs, "start-studied", "source"))
    user.press("Alt+Up")
    assert "Studied" in user.walk
    user.click(arcs.later)
    assert "Skimmed" in user.walk
