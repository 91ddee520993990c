"""Schedules as a kind of tab. Most of their code is imported with the first one, for a quick start."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from shiboken6 import isValid

from tpath_gui.icons import icon
from tpath_gui.importing.work import Opened
from tpath_gui.schedule.commands import GESTURES, MENUS, schedule_commands
from tpath_gui.tab import TabKind
from tpath_gui.tab.commands import Command

if TYPE_CHECKING:
    from solver.schedules import Schedule
    from tpath_gui.schedule.tab import ScheduleTab

_USUAL_WEEKS = 12


class Schedules(TabKind):
    """What the schedules in a window share."""

    name = "schedule"
    keys = ("Ctrl+Shift+N",)
    menus = MENUS
    gestures = GESTURES

    _front: "ScheduleTab | None" = None

    @property
    def content(self) -> type:
        from solver.schedules import Schedule

        return Schedule

    def commands(self) -> Iterator[Command]:
        return schedule_commands()

    def blank(self) -> "Schedule":
        from solver.schedules import Period, Schedule

        return Schedule((Period(),) * _USUAL_WEEKS, order="free")

    def loads(self, text: str) -> "Schedule":
        from solver.schedules import file

        return file.loads(text)

    def make_tab(self, content: "Schedule", name: str, opened: Opened | None) -> "ScheduleTab":
        from tpath_gui.schedule.tab import ScheduleTab

        tab = ScheduleTab(content, name, opened, self.actions)
        tab.planner.player.state_changed.connect(self._show_play_or_pause)
        return tab

    def follow(self, tab: "ScheduleTab | None") -> None:
        previous = self._front
        self._front = tab
        if previous is not None and previous is not tab and isValid(previous):
            previous.planner.player.pause()
        self._show_play_or_pause()

    def show_notes(self) -> None:
        if self._front:
            self._front.notify(self._front.planner.schedule.notes)

    def _show_play_or_pause(self) -> None:
        playing = self._front is not None and self._front.planner.player.playing
        self.actions["play"].setIcon(icon("pause" if playing else "play", "accent"))
