from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from solver import simulate
from tpath_gui.graph.document import Selection


def test_copy_carries_the_whole_problem_to_another_tab(user, window):
    original = window.document.instance
    user.press("Ctrl+A", "Ctrl+C", "Ctrl+N", "Ctrl+V")
    pasted = window.document.instance
    assert window.tabs.count() == 1  # The untouched first example gave way.
    assert (pasted.vertices, pasted.arcs) == (original.vertices, original.arcs)
    assert simulate(pasted) == simulate(original)
    assert user.steps == ["Paste"]


def test_cut_and_paste_between_documents(user, window):
    user.pick("b", "e")
    user.press("Ctrl+X")
    assert "b" not in window.document.instance.vertex
    window.open_example("tie")
    user.press("Ctrl+V", "Ctrl+V")
    instance = window.document.instance
    assert len(instance.vertices) == len({(v.x, v.y) for v in instance.vertices}) == 8
    assert [(arc.weight, arc.critical) for arc in instance.arcs[4:]] == [(10, True)] * 2
    assert window.document.selection.arcs == {instance.arcs[-1].key}
    user.press("Ctrl+PgUp", "Ctrl+Z")
    assert window.document.selection == Selection.of(["b", "e"])


def test_duplicate(user, window):
    user.pick("be")
    user.press("Ctrl+D")
    twin = window.document.instance.arcs[-1]
    assert (twin.source, twin.target, twin.weight, twin.critical) == ("b", "e", 10, False)
    user.pick("s", "a")
    user.press("Ctrl+D")
    instance = window.document.instance
    assert (len(instance.vertices), len(instance.arcs), instance.start) == (10, 13, "s")
    assert user.steps == ["Duplicate", "Duplicate"]


def test_align_and_distribute_keep_the_selection(user, window):
    user.pick("a", "b", "f")
    user.menu("Graph", "Align", "Align Top")
    user.menu("Graph", "Align", "Distribute Horizontally")
    vertex = window.document.instance.vertex
    assert [(vertex[v].x, vertex[v].y) for v in "abf"] == [(150, 0), (275, 0), (400, 0)]
    assert window.document.selection == Selection.of("abf")
    assert user.steps == ["Align", "Distribute"]


def test_context_menu_acts_on_what_is_under_the_pointer(user, window):
    point = window.canvas.point_on("bf")
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, window.canvas.mapToGlobal(point))
    QApplication.sendEvent(window.canvas, event)
    user.menu("Locked")
    assert window.document.instance.arc["bf"].locked
    assert user.steps == ["Mark Locked"]


def test_a_critical_vertex_marks_its_only_arc_or_gets_one(user, window):
    original = window.document.instance
    user.pick("d")
    user.press("C")
    assert window.document.instance.arc["ad"].critical and window.front_actions["critical"].isChecked()
    user.press("C")
    assert window.document.instance == original
    user.pick("t")
    user.click(window.docks.show_panel("Selection").critical, QPoint(7, 9))
    assert "need no mark" in user.message and not window.docks.show_panel("Selection").critical.isChecked()
    user.pick("b")
    user.press("C")
    assert "b → b done" in user.message and user.walk == "s-b-b done-f-t"
    assert user.steps == ["Mark Critical", "Unmark Critical", "Mark Critical"]


def test_a_reversal_that_closes_a_cycle_is_refused(user, window):
    user.pick("ab")
    user.press("A")
    user.pick("sb")
    user.press("R")
    assert "cycle" in user.message
    assert user.steps == ["Unmark Auxiliary"]


def test_find_goes_through_the_matches(user, window):
    window.open_example("deadline")
    user.press("Ctrl+F")
    user.type("week 2")
    assert window.document.selection == Selection.of(["w2p0"])
    user.press("Return")
    assert window.document.selection == Selection.of(["w2p1"])
    assert window.page.finder.count.text() == "2 of 3"
    user.press("Shift+Return")
    assert window.document.selection == Selection.of(["w2p0"])
    user.type("x")
    assert window.page.finder.count.text() == "No match"
    user.press("Escape")
    assert window.canvas.hasFocus()


@pytest.mark.parametrize("text", ["0,25", "1/4", "25%"])
def test_beta_as_people_type_it(user, window, text):
    user.fill(window.agent_controls.beta, text)
    assert window.document.instance.beta == Fraction(1, 4)


@pytest.mark.parametrize("text", ["0", "1.5", "half", ""])
def test_a_bad_beta_changes_nothing(user, window, text):
    field = window.agent_controls.beta
    user.fill(field, text)
    assert field.property("role") == "bad"
    user.press("Escape")
    assert (field.text(), user.steps) == ("1/2", [])


def test_dragging_beta_is_one_step(user, window):
    slider = window.agent_controls.slider
    user.drag(slider, slider.rect().center(), QPoint(slider.width() - 1, slider.height() // 2))
    assert window.document.instance.beta == 1
    assert user.steps == ["Set β"]


def test_inspector_edits_many_arcs_at_once(user, window):
    inspector = window.docks.show_panel("Selection")
    user.pick("be", "bf")
    assert (inspector.weight.text(), inspector.weight.placeholderText()) == ("", "mixed")
    assert inspector.marks["critical"].checkState() == Qt.CheckState.PartiallyChecked
    user.fill(inspector.weight, "2,5")
    user.fill(inspector.edit_cost, "3")
    user.click(inspector.marks["critical"], QPoint(7, inspector.marks["critical"].height() // 2))
    user.fill(inspector.edit_cost, "0")
    arcs = [window.document.instance.arc[key] for key in ("be", "bf")]
    assert {(arc.weight, arc.edit_cost, arc.critical) for arc in arcs} == {(Fraction(5, 2), 3, True)}
    assert user.steps == ["Set Weight", "Set Edit Cost", "Mark Critical"]


def test_typing_in_the_inspector_lands_on_the_item_it_was_for(user, window):
    inspector = window.docks.show_panel("Selection")
    user.pick("a")
    user.click(inspector.name)
    user.press("End", "1")
    user.pick("t")
    assert [window.document.instance.vertex[v].name for v in "at"] == ["a1", "t"]
    user.fill(inspector.id, "<b>end")
    assert window.document.instance.goal == "<b>end"
    assert window.document.selection == Selection.of(["<b>end"])
    assert user.verdict.startswith("The agent reaches <b>end but")


def test_notes_are_one_undo_step(user, window):
    inspector, notes = window.docks.show_panel("Selection"), window.document.instance.notes
    user.click(inspector.notes)
    user.press("Ctrl+End")
    user.type("so glad")
    assert window.document.instance.notes == f"{notes}so glad\n"
    assert user.steps == ["Edit Notes"]
    user.press("Ctrl+Z")
    assert inspector.notes.toPlainText() == notes
