import pytest
from PySide6.QtCore import QPoint

from solver import generate
from solver.generators import FAMILIES
from tests.tpath_gui.window.user import User
from tpath_gui.graph.panels.generate import GenerateDialog


def opened(qtbot, window, family):
    User(window).menu("File", "New from", FAMILIES[family].title)
    [dialog] = (each for each in window.findChildren(GenerateDialog) if each.isVisible())
    dialog.activateWindow()
    qtbot.waitUntil(dialog.isActiveWindow)
    return dialog


def test_every_family_opens_in_a_tab(qtbot, window):
    for family in FAMILIES:
        dialog = opened(qtbot, window, family)
        with qtbot.waitSignal(dialog.generated, timeout=30_000):
            User(window).press("Return")
        assert not dialog.isVisible()
        assert window.workspace.name == FAMILIES[family].title
        assert [arc.weight for arc in window.document.instance.arcs] == [
            a.weight for a in generate(family).arcs
        ]


def test_typed_sets_replace_the_random_ones(qtbot, window):
    dialog, user = opened(qtbot, window, "k-sum"), User(window)
    user.click(dialog.fields["parallel"], dialog.fields["parallel"].rect().topLeft() + QPoint(8, 8))
    with qtbot.waitSignal(dialog.generated, timeout=30_000):
        user.fill(dialog.fields["sets"], "1 4; 2 7; 5")
    assert not dialog.fields["k"].isEnabled()
    assert window.document.instance == generate("k-sum", sets=[[1, 4], [2, 7], [5]], parallel=False)


@pytest.mark.parametrize(
    ("rows", "words"),
    [("0", "Rows: must be at least 1"), ("<b>", "<b>"), ("4500", "the window shows up to 50,000")],
)
def test_a_bad_value_is_named_and_the_form_stays(qtbot, window, rows, words):
    dialog, before = opened(qtbot, window, "grid"), window.document.instance
    User(window).fill(dialog.fields["rows"], rows)
    qtbot.waitUntil(dialog.problem.isVisible, timeout=30_000)
    assert words in dialog.problem.text()
    assert dialog.fields["rows"].text() == rows and window.document.instance is before


def test_escape_cancels_the_work(qtbot, window):
    dialog, user = opened(qtbot, window, "grid"), User(window)
    user.fill(dialog.fields["rows"], "4000")
    assert dialog.job.running
    user.press("Esc")
    assert not dialog.job.running and not dialog.isVisible()
