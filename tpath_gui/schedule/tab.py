"""A schedule's tab: its parts, and the verdict over them."""

from collections.abc import Mapping
from math import ceil

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction, QCursor, QGuiApplication
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QSplitter, QTabWidget, QVBoxLayout, QWidget

from solver.schedules import Schedule, file, words
from tpath_gui.document.file import DocumentFile
from tpath_gui.document.history import History
from tpath_gui.importing.work import Opened
from tpath_gui.notices import Tone, Verdict
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.chart import Chart
from tpath_gui.schedule.deadlines import DeadlinesPanel
from tpath_gui.schedule.details import PeriodsPanel, SettingsPanel, TaskPanel
from tpath_gui.schedule.editing import Editing
from tpath_gui.schedule.exporting import Exports
from tpath_gui.schedule.importing import ImportStrip
from tpath_gui.schedule.overview import Overview
from tpath_gui.schedule.planner import Planner
from tpath_gui.schedule.playbar import PlayBar
from tpath_gui.schedule.tasks import HOURS
from tpath_gui.schedule.toolbar import ScheduleToolbar
from tpath_gui.tab import Tab
from tpath_gui.tab.commands import entries, pop_up
from tpath_gui.tab.strips import VerdictLine
from tpath_gui.text import menu_text

_CONTEXT = entries(
    "add-task task-up task-down task-details - clear-deadline reject - cut copy paste delete-tasks"
)


class ScheduleTab(Tab):
    toolbar: ScheduleToolbar

    def __init__(
        self, schedule: Schedule, name: str, opened: Opened | None, actions: Mapping[str, QAction]
    ) -> None:
        self.planner = planner = Planner(History(schedule, file.dumps))
        self.board, self.play_bar = Board(planner), PlayBar(planner, actions)
        super().__init__(DocumentFile(planner.document, name, planner), self.play_bar)
        planner.setParent(self)
        self.editing, self.exports = Editing(self.board), Exports(self, planner)
        self.verdict, self.strip, self.chart = VerdictLine(), ImportStrip(planner, opened), Chart(self.board)
        self.toolbar = ScheduleToolbar(planner, actions, self.strip.set_length)
        self.overview = Overview(self.board)
        self.deadlines, self.task = DeadlinesPanel(self.board, actions), TaskPanel(self.board)
        self.periods, self.settings = PeriodsPanel(planner), SettingsPanel(planner)
        self.panels = QTabWidget()
        self.toolbar.setParent(self)
        self._assemble()
        self.play_bar.give_way_to(self.message)
        self.setFocusProxy(self.board)
        planner.noticed.connect(self.show_notice)
        planner.changed.connect(self._refresh)
        for signal in (planner.changed, planner.player.state_changed, self.board.selected):
            signal.connect(self.state_changed)
        planner.player.state_changed.connect(self.message.dismiss)
        self.board.menu_asked.connect(self._show_menu)
        self.board.period_asked.connect(self._show_period)
        self.toolbar.bias.left.connect(self.board.setFocus)
        self.toolbar.start.left.connect(self.board.setFocus)
        self.strip.graph_asked.connect(self.reread_asked)
        self.strip.effort_asked.connect(lambda: self.board.type_into(1, HOURS))
        self._refresh()

    def show_panel(self, panel: QWidget) -> None:
        self.panels.show()
        self.panels.setCurrentWidget(panel)

    def export_calendar(self) -> None:
        """A calendar needs dates, so it first asks for the first day if there is none."""
        if self.planner.schedule.start:
            self.exports.calendar()
        else:
            near = self.rect().contains(self.mapFromGlobal(QCursor.pos()))
            self.toolbar.ask_start(
                QCursor.pos() if near else self.mapToGlobal(self.rect().center()), self.exports.calendar
            )

    def paste(self) -> bool:
        held = QGuiApplication.clipboard().mimeData()
        if held is None or held.hasUrls():
            return False
        self.editing.paste(held.text())
        return True

    def commit_typing(self) -> None:
        super().commit_typing()
        if isinstance(control := QApplication.focusWidget(), QAbstractSpinBox):
            control.interpretText()

    def stop_work(self) -> None:
        self.planner.stop()

    def retire(self) -> None:
        self.planner.player.pause()
        super().retire()

    def place_floating(self, top: int = 2) -> None:
        """Over the playback bar's words and upwards, where a message hides the least."""
        strips = [strip for strip in self.floating if not strip.isHidden()]
        super().place_floating()
        super().place_floating(self.play_bar.height() + 4 - sum(strip.height() + 10 for strip in strips))

    def _assemble(self) -> None:
        for panel, title in (
            (self.deadlines, "Deadlines"),
            (self.task, "Task"),
            (self.periods, ""),
            (self.settings, "Settings"),
        ):
            self.panels.addTab(panel, title)
        self.panels.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 41)
        main = QWidget()
        halves = QSplitter(childrenCollapsible=False, handleWidth=1)
        halves.setStyleSheet("QSplitter::handle { background: palette(mid); }")
        halves.addWidget(main)
        halves.addWidget(self.panels)
        halves.setStretchFactor(0, 1)
        halves.setSizes([10_000, self.panels.minimumWidth()])
        for owner, parts, growing in (
            (main, (self.verdict, self.strip, self.board, self.chart), self.board),
            (self, (halves, self.play_bar), halves),
        ):
            column = QVBoxLayout(owner)
            column.setContentsMargins(0, 0, 0, 0)
            column.setSpacing(0)
            for part in parts:
                column.addWidget(part, int(part is growing))

    def _refresh(self) -> None:
        self.verdict.show_verdict(_verdict(self.planner))
        periods = words.sentence(f"{self.planner.schedule.period_name[:10]}s")
        self.panels.setTabText(self.panels.indexOf(self.periods), menu_text(periods))

    def _show_menu(self, point: QPoint) -> None:
        pop_up(self, _CONTEXT, point)

    def _show_period(self, period: int) -> None:
        self.show_panel(self.periods)
        self.periods.show_period(period)


def _verdict(planner: Planner) -> Verdict:
    """Green means that nobody in the range works more than an even pace, to the nearest step."""
    schedule, spread = planner.shown, planner.frame.scene.spread
    if not schedule.tasks:
        return Verdict(
            "plain",
            "Type the tasks below, or paste them from a spreadsheet.",
            "Each needs a name and its hours.",
        )
    if not spread.worst.ideal and not spread.obstacle:
        return Verdict(
            "plain",
            "Working out what people do…" if planner.pending else "What people do has not been worked out.",
        )
    pace = schedule.even_pace
    tone: Tone = "plain"
    if spread.peak is None:
        tone = "bad"
    elif schedule.hours and spread.peak <= ceil(pace / spread.step) * spread.step and not spread.coarse:
        tone = "good"
    elif schedule.hours and spread.peak >= 2 * pace:
        tone = "warning"
    return Verdict(tone, words.verdict(schedule, spread), words.coarseness(schedule, spread))
