"""The bar above a schedule: how long it is, when it starts, and whom it must serve."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QDate, QPoint, QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent, QTextCharFormat
from PySide6.QtWidgets import (
    QCalendarWidget,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QSizePolicy,
    QSpinBox,
    QToolBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
    QWidgetAction,
)

from solver import InputError
from solver.formats.choices import Report, ScheduleChoices
from solver.formats.meaning.dates import read_times
from solver.model.numbers import Number, quote
from solver.model.settings import BetaRange
from solver.schedules import Schedule, words
from solver.schedules.model import MAX_PERIODS
from tpath_gui.controls.beta_controls import BetaControls
from tpath_gui.controls.widgets import ElidedLabel, label, row
from tpath_gui.icons import icon
from tpath_gui.schedule.details import field
from tpath_gui.schedule.planner import Planner
from tpath_gui.tab.commands import entries, fill
from tpath_gui.text import tooltip


class Length(QSpinBox):
    """The number of periods."""

    def __init__(self) -> None:
        super().__init__()
        self.setRange(1, MAX_PERIODS)
        self.setKeyboardTracking(False)
        self.setAccessibleName("Number of periods")

    def show_schedule(self, schedule: Schedule) -> None:
        count = len(schedule.periods)
        suffix = words.counted(count, schedule.period_name[:20]).removeprefix(str(count))
        if (count, suffix) != (self.value(), self.suffix()):
            self.blockSignals(True)
            self.setValue(count)
            self.setSuffix(suffix)
            self.blockSignals(False)
            self.setFixedWidth(self.fontMetrics().horizontalAdvance(f"000{schedule.period_name[:20]}s") + 42)


class ScheduleToolbar(QToolBar):
    def __init__(
        self, planner: Planner, actions: Mapping[str, QAction], resize: Callable[[int], object]
    ) -> None:
        super().__init__("Schedule", movable=False)
        self._planner, self._wordy_width = planner, 0
        self.setObjectName("tools")
        self.setIconSize(QSize(18, 18))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.length = Length()
        self.length.valueChanged.connect(resize)
        self.length.editingFinished.connect(planner.document.end_gesture)
        self.start = field(
            planner, "First day", _with_start, "no date yet", "The first day, such as 2 Mar 2026"
        )
        self.start.setFixedWidth(self.fontMetrics().horizontalAdvance("28 May 2026") + 48)
        pick = self.start.addAction(
            icon("schedule-calendar", "muted"), QLineEdit.ActionPosition.TrailingPosition
        )
        pick.setText("Pick the first day")
        pick.triggered.connect(lambda: self.ask_start(self.start.mapToGlobal(self.start.rect().bottomLeft())))
        self.bias = BetaControls(
            f"{words.BETA}\nThe bars are for this β. The deadlines serve the whole range."
        )
        self.bias.clear_range.setVisible(False)
        if isinstance(inner := self.bias.layout(), QHBoxLayout):
            for word, control in (("showing", self.bias.beta), ("of all in", self.bias.range)):
                inner.insertWidget(inner.indexOf(control), label(word, wrap=False))
        self.bias.range.setFixedWidth(self.bias.range.width() - 20)
        self.bias.beta_chosen.connect(self._choose_person)
        self.bias.range_chosen.connect(self._choose_range)
        self.bias.released.connect(planner.document.end_gesture)
        self.meaning = ElidedLabel(role="muted")
        self.meaning.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        line = row(self.length, label("from", wrap=False), self.start, margins=(4, 0, 4, 0))
        line.addSpacing(16)
        self._name = label("Present bias", wrap=False)
        for widget in (self._name, self.bias):
            line.addWidget(widget)
        line.addWidget(self.meaning, 1)
        controls = QWidget()
        controls.setLayout(line)
        controls.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(controls)
        self.addAction(actions["show-graph"])
        self.export = QToolButton()
        self.export.setText("Export")
        self.export.setIcon(icon("export"))
        self.export.setToolButtonStyle(self.toolButtonStyle())
        self.toolButtonStyleChanged.connect(self.export.setToolButtonStyle)
        self.export.setToolTip(tooltip("Export the deadlines as a calendar, a table or a page"))
        self.export.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.export.setMenu(fill(QMenu(self), entries("export-calendar export-table export"), actions))
        self.addWidget(self.export)
        planner.changed.connect(self._refresh)
        self._refresh()

    def ask_start(self, where: QPoint, then: Callable[[], object] = lambda: None) -> None:
        """A month to pick the first day from. A click elsewhere closes it."""
        schedule, menu = self._planner.schedule, QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        month = QCalendarWidget()
        month.setMinimumSize(QSize(21, 15) * self.fontMetrics().height())
        month.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        for day in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
            month.setWeekdayTextFormat(day, QTextCharFormat())
        for name, shape in (("prevmonth", "previous"), ("nextmonth", "next")):
            if arrow := month.findChild(QToolButton, f"qt_calendar_{name}"):
                arrow.setIcon(icon(shape))
        if schedule.start:
            month.setSelectedDate(QDate(schedule.start.year, schedule.start.month, schedule.start.day))

        def take(day: QDate) -> None:
            menu.close()
            if self._planner.edit(
                "Set First Day", lambda s: replace(s, start=date(day.year(), day.month(), day.day()))
            ):
                then()

        month.clicked.connect(take)
        month.activated.connect(take)
        card, holder = QWidget(), QWidgetAction(menu)
        column = QVBoxLayout(card)
        column.addWidget(label(f"When does {words.period(schedule, 1)} begin?", "heading"))
        column.addWidget(month)
        holder.setDefaultWidget(card)
        menu.addAction(holder)
        menu.popup(where)
        month.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the buttons give up their words, and stay in sight."""
        self._wordy_width = max(self._wordy_width, self.sizeHint().width())
        styles = Qt.ToolButtonStyle
        wordy = self.width() >= self._wordy_width
        self.setToolButtonStyle(styles.ToolButtonTextBesideIcon if wordy else styles.ToolButtonIconOnly)
        self._name.setVisible(wordy)
        super().resizeEvent(event)

    def _refresh(self) -> None:
        planner, schedule = self._planner, self._planner.schedule
        self.length.show_schedule(schedule)
        self.start.show_value(words.day(schedule.start) if schedule.start else "")
        beta = planner.beta or (
            schedule.beta_range[0] if planner.pending else planner.frame.scene.person.beta
        )
        self.bias.show_values(beta, schedule.beta_range)
        feels = f"Later work feels {round(100 * beta)}% of its size."
        self.meaning.setText(feels if beta < 1 else "β = 1 is no bias at all.")
        self.meaning.setToolTip(tooltip(words.BETA))

    def _choose_person(self, beta: Number, _: bool) -> None:
        self._planner.show_person(beta)

    def _choose_range(self, ends: BetaRange | None, sliding: bool) -> None:
        """The person who is shown is then the one who fares worst in the new range."""
        planner = self._planner
        ends = ends or (planner.frame.scene.person.beta,) * 2
        planner.beta = None
        planner.edit("Set Range of β", lambda s: replace(s, beta_range=ends), "range" if sliding else None)


def _with_start(schedule: Schedule, text: str) -> Schedule:
    (day,) = read_times([text], lambda _: "the first day", ScheduleChoices(), Report())
    if text and not isinstance(day, date):
        raise InputError(f"{quote(text)} is not a date such as 2 Mar 2026")
    return replace(schedule, start=day if isinstance(day, date) else None)
