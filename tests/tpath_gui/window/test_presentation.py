"""Presentation mode."""

import pytest
from PySide6.QtCore import QSettings

from tests.tpath_gui.window.user import User, wait_for_layout
from tpath_gui.picture.playback import painting


@pytest.mark.parametrize("in_focus", [False, True])
def test_it_gives_the_room_to_the_graph_and_to_large_words(window, qtbot, monkeypatch, in_focus):
    user, board = User(window), window.page.kind.presentation.board
    user.press("F11")
    wait_for_layout()
    assert window.isFullScreen() and not window.docks.any_shown() and not window.page.verdict.text.isVisible()
    assert board.isVisible() and board.caption.text == window.workspace.live.verdict.text
    user.press("F5")
    qtbot.waitUntil(lambda: "2 edits, proved fewest" in board.caption.detail, timeout=60_000)
    assert not window.docks.any_shown()

    window.canvas.focus.set_wanted(in_focus)
    qtbot.waitUntil(lambda: bool(window.canvas.focus.shown) == in_focus, timeout=60_000)
    heights = []
    monkeypatch.setattr(painting, "_paint_chip", lambda _, chip, *__, **___: heights.append(chip.box.height))
    window.canvas.set_motion(False)
    while not heights:
        user.press("PgDown")
        assert board.caption == window.canvas.player.frame.caption
        window.canvas.grab()
    assert min(heights) * window.canvas.zoom > window.height() / 20


def test_every_way_out_puts_the_window_back(window):
    user = User(window)
    window.docks.details.close()
    first, window.tabs.spare = window.page, None
    for leave in (lambda: user.press("Esc"), lambda: user.press("F11"), window.add_tab):
        user.press("F11")
        assert window.front_actions["present"].isChecked()
        leave()
        window.tabs.setCurrentWidget(first)
        wait_for_layout()
        assert not window.isFullScreen() and not window.front_actions["present"].isChecked()
        assert window.docks.solution.isVisible() and not window.docks.details.isVisible()
        assert first.verdict.text.isVisible() and first.canvas.enlargement == 1
        assert not first.kind.presentation.board.isVisible()


def test_quitting_while_presenting_saves_the_usual_window(window):
    User(window).press("F11")
    window.close()
    window.restoreState(QSettings().value("docks"))
    assert window.docks.any_shown() and not window.isFullScreen()
