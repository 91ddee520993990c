import pytest
from PySide6.QtCore import QPoint, Qt

from tpath_gui.graph.panels.arcs.columns import NAMES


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


def sort_by(user, arcs, column):
    header = arcs.table.horizontalHeader()
    user.click(header.viewport(), QPoint(header.sectionViewportPosition(NAMES.index(column)) + 20, 10))


def test_an_edit_moves_no_row_until_the_table_is_sorted_again(qtbot, user, window, arcs):
    sort_by(user, arcs, "weight")
    rows = list(arcs.model.keys)
    assert (rows[:3], user.steps) == (["ab", "bf", "ad"], [])
    enter(qtbot, user, arcs, "ab", "weight", "99")
    assert (arcs.model.keys, arcs.table.verticalScrollBar().value()) == (rows, 0)
    assert arcs.table.horizontalHeader().sortIndicatorSection() == -1
    sort_by(user, arcs, "weight")
    assert arcs.model.keys[-1] == "ab"
    assert [i.row() for i in arcs.table.selectionModel().selectedRows()] == [10]


def test_the_view_stays_when_a_row_gets_another_place_in_the_tie_order(qtbot, user, arcs):
    enter(qtbot, user, arcs, "sa", "order", "11")
    assert (arcs.model.keys[-1], arcs.table.verticalScrollBar().value()) == ("sa", 0)


def test_no_number_is_cut_short(qtbot, user, arcs):
    enter(qtbot, user, arcs, "sa", "weight", "12345678.25")
    for name in ("order", "weight", "edit_cost"):
        for row in range(arcs.model.rowCount()):
            index = arcs.model.index(row, NAMES.index(name))
            assert arcs.table.sizeHintForIndex(index).width() <= arcs.table.columnWidth(index.column())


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
