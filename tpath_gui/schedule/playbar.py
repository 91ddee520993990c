"""The playback bar. At rest, it says what the picture assumes."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QGridLayout, QToolButton, QWidget

from solver.schedules import words
from tpath_gui.controls.widgets import ElidedLabel, row, set_role
from tpath_gui.graph.panels.transport import Scrubber
from tpath_gui.picture.schedule.scene import caption
from tpath_gui.schedule.planner import Planner


class PlayBar(QFrame):
    def __init__(self, planner: Planner, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._planner = planner
        self._message: QWidget | None = None
        set_role(self, "strip")
        self.buttons = {name: QToolButton() for name in ("play", "step-back", "step", "stop-playing")}
        for name, each in self.buttons.items():
            each.setDefaultAction(actions[name])
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.buttons["play"].setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.buttons["play"].setFixedWidth(self.fontMetrics().horizontalAdvance("Pause") + 44)
        self.scrubber = Scrubber()
        self.scrubber.setAccessibleName("Period")
        self.scrubber.valueChanged.connect(self._scrub)
        self.caption, self.detail = ElidedLabel(), ElidedLabel(role="muted")
        controls = row(*self.buttons.values())
        controls.setSpacing(0)
        grid = QGridLayout(self)
        grid.setContentsMargins(8, 3, 12, 4)
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(0)
        grid.addLayout(controls, 0, 0)
        grid.addLayout(row(self.scrubber, margins=(6, 0, 0, 0)), 1, 0)
        grid.addWidget(self.caption, 0, 1)
        grid.addWidget(self.detail, 1, 1)
        grid.setColumnStretch(1, 1)
        planner.moved.connect(self._refresh)
        self._refresh()

    def give_way_to(self, message: QWidget) -> None:
        """A message lies over the words, and half a sentence must not stick out from under it."""
        self._message = message
        message.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent):
            self._refresh()
        return False

    def _refresh(self) -> None:
        frame, player = self._planner.frame, self._planner.player
        if self._message and not self._message.isHidden():
            text, detail = "", ""
        elif frame.now is None or frame.now > player.duration:
            period = frame.schedule.period_name
            text, detail = f"Press Play to follow one person {period} by {period}.", words.CAVEAT
        else:
            text, detail = caption(frame.scene, frame.now)
        self.caption.setText(text)
        set_role(self.caption, "muted" if frame.now is None else "")
        self.detail.setText(detail)
        self.scrubber.setEnabled(bool(player.duration))
        with QSignalBlocker(self.scrubber):
            self.scrubber.setValue(
                round(self.scrubber.maximum() * (frame.time or 0) / (player.duration or 1))
            )

    def _scrub(self, value: int) -> None:
        player = self._planner.player
        player.seek(round(player.duration * value / self.scrubber.maximum()))
