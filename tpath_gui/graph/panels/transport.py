"""The playback bar: its buttons, the scrubber, the speed, and what the agent is thinking."""

from collections.abc import Iterable

from PySide6.QtCore import QSignalBlocker, Qt, SignalInstance
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QSlider, QStyle

from tpath_gui.controls.widgets import ElidedLabel, row, set_role, tool_button
from tpath_gui.graph.canvas.player import WalkPlayer
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.workspace import Workspace
from tpath_gui.icons import icon
from tpath_gui.picture.playback.captions import Caption
from tpath_gui.text import tooltip

SPEEDS = {"¼×": 0.25, "½×": 0.5, "1×": 1.0, "2×": 2.0, "4×": 4.0, "16×": 16.0}

_TICKS = 10_000
_READY = Caption(
    "Press Play to follow the agent's reasoning.", "Each sum reads: cost now + β·cost of the rest."
)
_NOT_READY = Caption("There is no walk to play yet.")


class Scrubber(QSlider):
    """A slider that goes straight to where it is pressed, and leaves Left and Right to its bar."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setRange(0, _TICKS)
        self.setSingleStep(_TICKS // 100)
        self.setPageStep(_TICKS // 10)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName("Position in the walk")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength, None, self)
            place = round(event.position().x() - handle / 2)
            self.setValue(QStyle.sliderValueFromPosition(0, _TICKS, place, self.width() - handle))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            event.ignore()
        else:
            super().keyPressEvent(event)


class Transport(Panel):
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
        for button in self.buttons.values():
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.scrubber = Scrubber()
        self.scrubber.valueChanged.connect(self._scrub)
        self.speed = QComboBox()
        self.speed.addItems(list(SPEEDS))
        self.speed.setAccessibleName("Speed")
        self.speed.setToolTip(tooltip("Speed"))
        self.speed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.speed.textActivated.connect(self._choose_speed)
        self.caption = ElidedLabel()
        self.detail, self.count = ElidedLabel(role="muted"), ElidedLabel(role="muted")
        self.caption.setAccessibleName("What the agent is thinking")
        self.count.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._shown: object = None
        controls = row(*self.buttons.values(), self.speed)
        controls.setSpacing(0)
        grid = QGridLayout(self)
        grid.setContentsMargins(8, 4, 12, 6)
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(2)
        grid.addLayout(controls, 0, 0)
        grid.addLayout(row(self.scrubber, margins=(6, 0, 0, 0)), 1, 0)
        grid.addWidget(self.caption, 0, 1, 1, 2)
        grid.addWidget(self.detail, 1, 1)
        grid.addWidget(self.count, 1, 2)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("Step 000 of 000"))

    @property
    def _player(self) -> WalkPlayer:
        return self.workspace.canvas.player

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.canvas.player.moved, workspace.canvas.player.state_changed]

    def refresh(self) -> None:
        player = self._player
        frame, timeline = player.frame, player.timeline if player.active else None
        with QSignalBlocker(self.scrubber):
            self.scrubber.setValue(round(_TICKS * player.time / timeline.duration) if timeline else 0)
        caption = frame.caption if frame else _READY if player.available else _NOT_READY
        steps = len(timeline.walk.steps) if timeline else 0
        count = f"Step {frame.step + 1:,} of {steps:,}" if frame and frame.step < steps else ""
        if self._shown == (shown := (caption, count, player.playing, player.speed)):
            return
        self._shown = shown
        self.caption.setText(caption.text)
        set_role(self.caption, "muted" if frame is None else "" if caption.tone == "plain" else caption.tone)
        self.detail.setText(caption.detail)
        self.count.setText(count)
        self.speed.setCurrentText(min(SPEEDS, key=lambda name: abs(SPEEDS[name] - player.speed)))
        verb, play = "Pause" if player.playing else "Play", self.buttons["play"]
        play.setIcon(icon(verb.lower(), "accent"))
        play.setAccessibleName(verb)
        self.scrubber.setEnabled(player.available)
        for name, button in self.buttons.items():
            button.setEnabled(player.active if name == "stop" else player.available)
            reason = "Nothing is playing." if name == "stop" else caption.text
            button.setToolTip(
                tooltip(button.accessibleName() + ("" if button.isEnabled() else f"\n{reason}"))
            )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Left:
            self._player.step_back()
        elif event.key() == Qt.Key.Key_Right:
            self._player.step_forward()
        else:
            super().keyPressEvent(event)

    def _scrub(self, value: int) -> None:
        if timeline := self._player.timeline:
            self._player.seek(timeline.duration * value / _TICKS)

    def _choose_speed(self, name: str) -> None:
        self._player.set_speed(SPEEDS[name])
