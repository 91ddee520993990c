"""A schedule's tab: its parts, where they stand, and how they are connected."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QCursor, QGuiApplication
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QSplitter, QTabWidget, QVBoxLayout, QWidget

from solver.schedules import Schedule, file, words
from tpath_gui.document.file import DocumentFile
from tpath_gui.document.history import History
from tpath_gui.importing.work import Opened
from tpath_gui.notices import Notice
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.chart import Chart
from tpath_gui.schedule.editing import TaskEditing
from tpath_gui.schedule.exporting import ScheduleExports
from tpath_gui.schedule.importing import ImportStrip
from tpath_gui.schedule.order import ask_for_order
from tpath_gui.schedule.overview import Overview
from tpath_gui.schedule.panels.deadlines import DeadlinesPanel
from tpath_gui.schedule.panels.periods import PeriodsPanel
from tpath_gui.schedule.panels.settings import SettingsPanel
from tpath_gui.schedule.panels.task import TaskPanel
from tpath_gui.schedule.planner import Planner
from tpath_gui.schedule.playbar import SchedulePlaybackBar
from tpath_gui.schedule.tasks import HOURS
from tpath_gui.schedule.toolbar import ScheduleToolbar
from tpath_gui.schedule.verdict import schedule_verdict
from tpath_gui.tab import Tab
from tpath_gui.tab.commands import menu_entries, pop_up
from tpath_gui.tab.tab import STRIP_GAP
from tpath_gui.tab.verdict_line import VerdictLine
from tpath_gui.text import menu_text

_CONTEXT_MENU = menu_entries(
    "add-task task-up task-down task-details - clear-deadline accept reject - cut copy paste delete-tasks"
)
_PANEL_WIDTH_IN_DIGITS = 45
_LONGEST_PANEL_TITLE = 10


class ScheduleTab(Tab):
    """One open schedule: its verdict, board and chart, beside the panels and over the playback bar."""

    toolbar: ScheduleToolbar

    def __init__(
        self, schedule: Schedule, name: str, opened: Opened | None, actions: Mapping[str, QAction]
    ) -> None:
        planner = Planner(History(schedule, file.dumps))
        self.planner = planner
        # The warning of accepted changes that the edit under way rules out.
        self._lapse = ""
        self.board = Board(planner)
        self.play_bar = SchedulePlaybackBar(planner, actions)
        super().__init__(DocumentFile(planner.document, name, planner), self.play_bar)
        planner.setParent(self)
        self.editing = TaskEditing(self.board)
        self.exports = ScheduleExports(self, planner)
        self.verdict = VerdictLine()
        self.strip = ImportStrip(planner, opened)
        self.chart = Chart(self.board)
        self.toolbar = ScheduleToolbar(planner, actions, self.strip.set_length)
        self.overview = Overview(self.board)
        self.deadlines = DeadlinesPanel(self.board, actions)
        self.task = TaskPanel(self.board)
        self.periods = PeriodsPanel(planner)
        self.settings = SettingsPanel(planner)
        self.panels = QTabWidget()
        self.toolbar.setParent(self)
        self._lay_out()
        self.play_bar.give_way_to(self.message)
        self.setFocusProxy(self.board)
        self._connect_parts()
        self._refresh()

    @property
    def has_accepted_changes(self) -> bool:
        return bool(self.planner.advice.accepted)

    def apply_accepted_changes(self) -> None:
        self.planner.apply_accepted()

    def show_notice(self, notice: Notice) -> None:
        """An edit's own message joins the warning of what the edit rules out, and does not replace it."""
        if self._lapse:
            notice = Notice(f"{self._lapse}\n{notice.text}".strip(), "warning", notice.offers)
        super().show_notice(notice)

    def show_panel(self, panel: QWidget) -> None:
        self.panels.show()
        self.panels.setCurrentWidget(panel)

    def with_first_day(self, export: Callable[[], object]) -> None:
        """Run an export that needs dates. The first day is asked for if there is none."""
        if self.planner.schedule.start:
            export()
            return
        where = QCursor.pos()
        if not self.rect().contains(self.mapFromGlobal(where)):
            where = self.mapToGlobal(self.rect().center())
        self.toolbar.ask_start(where, then=export)

    def switch_order(self) -> None:
        ask_for_order(self.planner, "free" if self.planner.schedule.order == "fixed" else "fixed")

    def paste(self) -> bool:
        contents = QGuiApplication.clipboard().mimeData()
        if contents is None or contents.hasUrls():
            return False
        self.editing.paste(contents, self.strip.paste)
        return True

    def commit_typing(self) -> None:
        super().commit_typing()
        control = QApplication.focusWidget()
        if isinstance(control, QAbstractSpinBox):
            control.interpretText()

    def stop_work(self) -> None:
        self.planner.stop()

    def prepare_to_close(self) -> None:
        self.planner.player.pause()
        super().prepare_to_close()

    def place_floating(self, top: int = 2) -> None:
        """Stack the strips from the playback bar's words upwards, where a message hides the least."""
        # Their heights are known only once they have been placed.
        super().place_floating()
        height = sum(strip.height() + STRIP_GAP for strip in self.floating if not strip.isHidden())
        super().place_floating(self.play_bar.height() + 4 - height)

    def _lay_out(self) -> None:
        # From the outside in, since Qt styles a widget and all that it holds afresh for each new parent.
        halves = QSplitter(self, childrenCollapsible=False, handleWidth=1)
        halves.setStyleSheet("QSplitter::handle { background: palette(mid); }")
        main = QWidget()
        halves.addWidget(main)
        _stack(main, [self.verdict, self.strip, self.board, self.chart], growing=self.board)
        halves.addWidget(self.panels)
        self.panels.addTab(self.deadlines, "")  # Its title depends on the order.
        self.panels.addTab(self.task, "Task")
        self.panels.addTab(self.periods, "")  # Its title is the schedule's word for periods.
        self.panels.addTab(self.settings, "Settings")
        self.panels.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * _PANEL_WIDTH_IN_DIGITS)
        halves.setStretchFactor(0, 1)
        halves.setSizes([10_000, self.panels.minimumWidth()])
        _stack(self, [halves, self.play_bar], growing=halves)

    def _connect_parts(self) -> None:
        planner = self.planner
        planner.noticed.connect(self.show_notice)
        planner.advice.lapsed.connect(self._warn_of_lapse)
        planner.changed.connect(self._refresh)
        for signal in (planner.changed, planner.player.state_changed, self.board.selected):
            signal.connect(self.state_changed)
        planner.player.state_changed.connect(self.message.dismiss)
        # Queued, since the window clears the message when a save succeeds.
        self.file.saved.connect(self._warn_of_unapplied, Qt.ConnectionType.QueuedConnection)
        self.verdict.taken.connect(self.switch_order)
        self.board.menu_asked.connect(self._show_menu)
        self.board.period_asked.connect(self._show_period)
        self.toolbar.bias.left.connect(self.board.setFocus)
        self.toolbar.start.left.connect(self.board.setFocus)
        self.strip.answered.connect(self.board.setFocus)
        self.strip.graph_asked.connect(self.reread_asked)
        self.strip.effort_asked.connect(lambda: self.board.type_into(1, HOURS))

    def _refresh(self) -> None:
        self.verdict.show_verdict(schedule_verdict(self.planner))
        noun = words.proposal_noun(self.planner.schedule)
        self.panels.setTabText(self.panels.indexOf(self.deadlines), f"{noun.title()}s")
        period_name = self.planner.schedule.period_name[:_LONGEST_PANEL_TITLE]
        title = menu_text(words.sentence(f"{period_name}s"))
        self.panels.setTabText(self.panels.indexOf(self.periods), title)

    def _warn_of_lapse(self, sentences: list[str]) -> None:
        changes = words.counted(len(sentences), "change")
        self._lapse = f"This edit rules out {changes} that you accepted: {'; '.join(sentences)}."
        self.notify("")
        QTimer.singleShot(0, self, self._forget_lapse)

    def _forget_lapse(self) -> None:
        self._lapse = ""

    def _warn_of_unapplied(self) -> None:
        """Accepting a change can feel final, but only Apply puts it in the schedule."""
        if self.planner.advice.accepted:
            text = "Saved without the changes that you accepted, since they are not applied yet."
            offer = (self.deadlines.apply.text(), self.planner.apply)
            self.notify(text, "warning", [offer])

    def _show_menu(self, point: QPoint) -> None:
        pop_up(self, _CONTEXT_MENU, point)

    def _show_period(self, period: int) -> None:
        self.show_panel(self.periods)
        self.periods.show_period(period)


def _stack(owner: QWidget, parts: Sequence[QWidget], growing: QWidget) -> None:
    """Lay parts out from top to bottom with no gaps. One of them takes the spare height."""
    column = QVBoxLayout(owner)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for part in parts:
        column.addWidget(part)
    column.setStretchFactor(growing, 1)
