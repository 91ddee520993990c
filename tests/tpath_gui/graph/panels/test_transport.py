from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt

from tpath_gui.graph.panels.transport import WalkPlaybackPanel
from tpath_gui.graph.workspace import Workspace

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def transport(qtbot, paper):
    transport = WalkPlaybackPanel()
    qtbot.addWidget(transport)
    transport.set_workspace(Workspace(paper, transport))
    qtbot.addWidget(transport.workspace.canvas)
    transport.resize(1000, 60)
    transport.show()
    return transport


def test_stepping_both_ways(qtbot, transport):
    def press(name):
        qtbot.mouseClick(transport.buttons[name], LEFT)
        return transport.bar.caption.text()

    first, second, third = (press("step-forward") for _ in range(3))
    assert first == "At s the agent weighs 3 arcs."
    assert "within β·r = 18" in third
    assert press("step-back") == second
    assert press("to-end").startswith("The agent reaches t")
    assert press("to-start") == first
    assert press("stop").startswith("Press Play")


def test_play_pause_speed_and_scrub(qtbot, transport):
    player = transport.workspace.canvas.player
    qtbot.keyClick(transport.speed, Qt.Key.Key_Down)
    qtbot.mouseClick(transport.buttons["play"], LEFT)
    assert (player.speed, transport.buttons["play"].accessibleName()) == (2, "Pause")
    qtbot.waitUntil(lambda: transport.bar.scrubber.value() > 0)
    qtbot.mouseClick(transport.bar.scrubber, LEFT, pos=QPoint(transport.bar.scrubber.width() // 2, 5))
    assert not player.playing
    assert player.time == pytest.approx(player.timeline.duration / 2, rel=0.05)
    assert transport.bar.count.text() == "Step 2 of 3"


def test_without_a_walk_the_buttons_say_why_they_are_off(transport):
    document = transport.workspace.document
    transport.workspace.canvas.player.play()
    document.edit("No goal", replace(document.instance, goal=None))
    assert not any(button.isEnabled() for button in transport.buttons.values())
    assert "no walk" in transport.buttons["play"].toolTip()
