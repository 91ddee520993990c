from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt

from tpath_gui.graph.panels.transport import Transport
from tpath_gui.graph.workspace import Workspace

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def bar(qtbot, paper):
    bar = Transport()
    qtbot.addWidget(bar)
    bar.set_workspace(Workspace(paper, bar))
    qtbot.addWidget(bar.workspace.canvas)
    bar.resize(1000, 60)
    bar.show()
    return bar


def test_stepping_both_ways(qtbot, bar):
    def press(name):
        qtbot.mouseClick(bar.buttons[name], LEFT)
        return bar.caption.text()

    first, second, third = (press("step-forward") for _ in range(3))
    assert first == "At s the agent weighs 3 arcs."
    assert "within β·r = 18" in third
    assert press("step-back") == second
    assert press("to-end").startswith("The agent reaches t")
    assert press("to-start") == first
    assert press("stop").startswith("Press Play")


def test_play_pause_speed_and_scrub(qtbot, bar):
    player = bar.workspace.canvas.player
    qtbot.keyClick(bar.speed, Qt.Key.Key_Down)
    qtbot.mouseClick(bar.buttons["play"], LEFT)
    assert (player.speed, bar.buttons["play"].accessibleName()) == (2, "Pause")
    qtbot.waitUntil(lambda: bar.scrubber.value() > 0)
    qtbot.mouseClick(bar.scrubber, LEFT, pos=QPoint(bar.scrubber.width() // 2, 5))
    assert not player.playing
    assert player.time == pytest.approx(player.timeline.duration / 2, rel=0.05)
    assert bar.count.text() == "Step 2 of 3"


def test_without_a_walk_the_buttons_say_why_they_are_off(bar):
    document = bar.workspace.document
    bar.workspace.canvas.player.play()
    document.edit("No goal", replace(document.instance, goal=None))
    assert not any(button.isEnabled() for button in bar.buttons.values())
    assert "no walk" in bar.buttons["play"].toolTip()
