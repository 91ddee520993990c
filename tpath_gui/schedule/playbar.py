"""A schedule's playback bar. At rest, it says what the picture assumes."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton, QWidget

from solver.schedules import words
from tpath_gui.controls.playback import PlaybackBar
from tpath_gui.controls.widgets import set_role
from tpath_gui.picture.schedule.captions import period_caption
from tpath_gui.schedule.planner import Planner

_COMMANDS = ("play", "step-back", "step", "stop-playing")


class SchedulePlaybackBar(PlaybackBar):
    """The playback commands as buttons, and what the person does in the period that is shown."""

    def __init__(self, planner: Planner, actions: Mapping[str, QAction]) -> None:
        self.buttons = {name: QToolButton() for name in _COMMANDS}
        super().__init__(self.buttons.values(), "Period")
        self._planner = planner
        self._message: QWidget | None = None
        set_role(self, "strip")
        for name, button in self.buttons.items():
            button.setDefaultAction(actions[name])
        self.buttons["play"].setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.buttons["play"].setFixedWidth(self.fontMetrics().horizontalAdvance("Pause") + 44)
        planner.moved.connect(self._refresh)
        self._refresh()

    def give_way_to(self, message: QWidget) -> None:
        """Say nothing while this message lies over the bar, or half a sentence would stick out."""
        self._message = message
        message.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent):
            self._refresh()
        return False

    def _refresh(self) -> None:
        text, detail = self._lines()
        at_rest = self._planner.frame.now is None
        self.show_caption(text, detail, "muted" if at_rest else "")
        self.show_position(self._planner.player)

    def _lines(self) -> tuple[str, str]:
        frame = self._planner.frame
        if self._message and not self._message.isHidden():
            return "", ""
        if frame.now is None or frame.now > self._planner.player.duration:
            period = frame.schedule.period_name
            # The whole caveat would not fit on one line of a small window.
            warning, _, assumptions = words.caveat(frame.schedule).partition(". ")
            return f"Press Play to follow one person {period} by {period}. {warning}.", assumptions
        return period_caption(frame.scene, frame.now)
