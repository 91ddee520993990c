"""A graph's playback bar: its buttons, the speed, and what the agent is thinking."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, SignalInstance
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox

from tpath_gui.controls.playback import PlaybackBar
from tpath_gui.controls.widgets import row, tool_button
from tpath_gui.graph.canvas.player import WalkPlayer
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.workspace import Workspace
from tpath_gui.icons import icon
from tpath_gui.picture.playback.captions import Caption
from tpath_gui.text import tooltip

SPEEDS = {"¼×": 0.25, "½×": 0.5, "1×": 1.0, "2×": 2.0, "4×": 4.0, "16×": 16.0}

_READY = Caption(
    "Press Play to follow the agent's reasoning.", "Each sum reads: cost now + β·cost of the rest."
)
_NOT_READY = Caption("There is no walk to play yet.")


class WalkPlaybackPanel(Panel):
    """The playback bar for the walk of whichever graph is in front."""

    def __init__(self) -> None:
        super().__init__()
        self.buttons = {
            "to-start": tool_button("to-start", "To the start", lambda: self._player.to_start()),
            "step-back": tool_button("step-back", "Step back", lambda: self._player.step_back()),
            "play": tool_button("play", "Play", lambda: self._player.toggle()),
            "step-forward": tool_button("step-forward", "Step forward", lambda: self._player.step_forward()),
            "to-end": tool_button("to-end", "To the end", lambda: self._player.to_end()),
            "stop": tool_button("stop", "Leave playback", lambda: self._player.stop()),
        }
        self.speed = QComboBox()
        self.speed.addItems(list(SPEEDS))
        self.speed.setAccessibleName("Speed")
        self.speed.setToolTip(tooltip("Speed"))
        self.speed.textActivated.connect(self._choose_speed)
        controls = [*self.buttons.values(), self.speed]
        self.bar = PlaybackBar(controls, "Position in the walk", widest_count="Step 000 of 000")
        self.bar.caption.setAccessibleName("What the agent is thinking")
        self.setLayout(row(self.bar))
        self._shown: object = None

    @property
    def _player(self) -> WalkPlayer:
        return self.workspace.canvas.player

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.canvas.player.moved, workspace.canvas.player.state_changed]

    def refresh(self) -> None:
        player = self._player
        self.bar.show_position(player)
        caption = _caption(player)
        count = _step_count(player)
        # This runs for every frame, and most frames move only the scrubber.
        shown = (caption, count, player.playing, player.speed)
        if shown == self._shown:
            return
        self._shown = shown
        self.bar.show_caption(caption.text, caption.detail, _caption_role(player))
        self.bar.count.setText(count)
        self.speed.setCurrentText(min(SPEEDS, key=lambda name: abs(SPEEDS[name] - player.speed)))
        self._refresh_buttons()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Left:
            self._player.step_back()
        elif event.key() == Qt.Key.Key_Right:
            self._player.step_forward()
        else:
            super().keyPressEvent(event)

    def _refresh_buttons(self) -> None:
        player = self._player
        verb = "Pause" if player.playing else "Play"
        self.buttons["play"].setIcon(icon(verb.lower(), "accent"))
        self.buttons["play"].setAccessibleName(verb)
        for name, button in self.buttons.items():
            if name == "stop":
                button.setEnabled(player.active)
                why_disabled = "Nothing is playing."
            else:
                button.setEnabled(player.available)
                why_disabled = _NOT_READY.text
            tip = button.accessibleName()
            if not button.isEnabled():
                tip += f"\n{why_disabled}"
            button.setToolTip(tooltip(tip))

    def _choose_speed(self, name: str) -> None:
        self._player.set_speed(SPEEDS[name])


def _caption(player: WalkPlayer) -> Caption:
    if player.frame:
        return player.frame.caption
    return _READY if player.available else _NOT_READY


def _caption_role(player: WalkPlayer) -> str:
    if player.frame is None:
        return "muted"
    tone = player.frame.caption.tone
    return "" if tone == "plain" else tone


def _step_count(player: WalkPlayer) -> str:
    """Such as "Step 2 of 3". It is empty outside playback and after the last step."""
    if not (player.frame and player.timeline):
        return ""
    step = player.frame.step + 1
    steps = len(player.timeline.walk.steps)
    return f"Step {step:,} of {steps:,}" if step <= steps else ""
