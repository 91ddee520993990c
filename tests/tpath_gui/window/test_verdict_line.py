"""The verdict can be read whole, and the canvas holds still under it."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.tpath_gui.window.user import wait_for_layout
from tpath_gui.notices import Verdict

LONG = Verdict("warning", "Some in the range fail. " * 5, "The agent skips a critical arc. " * 8)


def is_whole(verdict):
    wait_for_layout()
    return all(
        words.heightForWidth(words.width()) <= words.height()
        and verdict.panel.rect().contains(words.geometry())
        for words in (verdict.text, verdict.detail)
    )


@pytest.mark.parametrize("width", [1280, 900])
def test_the_verdict_on_a_range_is_whole_all_along_the_slider(make_window, width):
    window = make_window("range")
    window.resize(width, 720)
    window.document.edit("Range", replace(window.document.instance, beta_range=("1/4", 1)))
    verdict = window.page.verdict
    slider = window.agent_controls.slider
    wait_for_layout()
    middle = slider.rect().center()
    QTest.mousePress(slider, Qt.MouseButton.LeftButton, pos=middle)
    canvas = window.canvas.geometry()
    details = set()
    for x in range(0, slider.width(), 10):
        QTest.mouseMove(slider, QPoint(x, middle.y()))
        assert is_whole(verdict) and window.canvas.geometry() == canvas
        details.add(verdict.detail.text())
    QTest.mouseRelease(slider, Qt.MouseButton.LeftButton, pos=middle)
    assert len(details) > 3


def test_long_words_hang_over_the_canvas_until_the_button_is_let_go(window, qtbot):
    verdict = window.page.verdict
    verdict._still.setInterval(1)
    wait_for_layout()
    top = window.canvas.y()
    QTest.mousePress(verdict.panel, Qt.MouseButton.LeftButton)
    with qtbot.waitSignal(verdict._still.timeout, timeout=30_000):
        verdict.show_verdict(LONG)
    assert is_whole(verdict) and window.canvas.y() == top < verdict.panel.height()
    QTest.mouseRelease(verdict.panel, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: window.canvas.y() == verdict.panel.height(), timeout=30_000)
    grown = window.canvas.y()
    verdict.show_verdict(Verdict("good", "Short."))
    assert is_whole(verdict) and window.canvas.y() == grown
    window.resize(1200, 720)
    qtbot.waitUntil(lambda: window.canvas.y() == top, timeout=30_000)
