import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtTest import QTest

import solver
from tpath_gui.tab import strips


def whole_graph_is_in_view(canvas):
    return canvas.camera.view.box.contains(canvas.drawing.extent())


def test_a_tab_that_showed_its_whole_graph_still_does_after_the_window_shrinks(user, window):
    user.pick("a")
    user.press("Down", "Ctrl+N")
    window.resize(900, 560)
    user.press("Ctrl+PgUp")
    assert window.document.instance.vertices and whole_graph_is_in_view(window.canvas)


def test_a_close_view_is_left_alone(user, window):
    user.press(*["Ctrl+="] * 4, "Ctrl+N")
    zoom = window.tabs.all[0].canvas.zoom
    window.resize(900, 560)
    user.press("Ctrl+PgUp")
    assert window.canvas.zoom == zoom


def test_good_news_goes_by_itself_but_not_from_under_the_pointer(qtbot, user, window, monkeypatch):
    monkeypatch.setattr(strips, "_READING_MS", 1)
    strip = window.page.message
    window.workspace.notify("Done.", "good", [("Show Folder", list)])
    QTest.mouseMove(window.windowHandle(), strip.mapTo(window, strip.rect().center()))
    qtbot.waitSignal(strip.findChild(QTimer).timeout, timeout=30_000).wait()
    assert user.message == "Done."
    QTest.mouseMove(window.windowHandle(), QPoint(5, 400))
    qtbot.waitUntil(lambda: not user.message, timeout=30_000)


@pytest.fixture
def six_changed(user, window):
    for reward in range(6):
        user.press("Ctrl+N")
        user.fill(window.agent_controls.reward, str(reward))


@pytest.mark.parametrize(("answer", "stays"), [("Don't Save", False), ("Cancel", True)])
def test_quitting_asks_once(user, window, six_changed, answer, stays):
    asked = user.will_answer(answer)
    user.press("Ctrl+Q")
    assert (asked, window.isVisible()) == (["Save the changes to 6 tabs?"], stays)


def test_save_all_saves_each_and_a_cancelled_name_keeps_the_window(
    user, window, six_changed, save_dialog, tmp_path
):
    paths = [tmp_path / f"{reward}.json" for reward in range(6)]
    save_dialog += [*paths[:4], "", *paths[4:]]
    asked = user.will_answer("Save All", "Save All")
    user.press("Ctrl+Q")
    assert window.isVisible()
    user.press("Ctrl+Q")
    assert (asked[1], window.isVisible()) == ("Save the changes to 2 tabs?", False)
    assert [solver.load(path).reward for path in paths] == list(range(6))


def test_closing_a_graph_ends_its_playback(user, window):
    player = window.canvas.player
    player.play()
    assert player.playing
    window.tabs.retire(window.page)
    assert not player.playing
