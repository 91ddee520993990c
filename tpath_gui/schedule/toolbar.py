"""The bar above a schedule: how long it is, when it starts, and whom it must serve."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QPoint, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QSizePolicy,
    QSpinBox,
    QToolBar,
    QToolButton,
    QWidget,
)

from solver.model.numbers import Number
from solver.model.settings import BetaRange
from solver.schedules import Schedule, words
from solver.schedules.model import MAX_PERIODS
from tpath_gui.controls.beta_controls import BetaControls
from tpath_gui.controls.widgets import ElidedLabel, Field, label, row
from tpath_gui.icons import icon
from tpath_gui.schedule.fields import schedule_field
from tpath_gui.schedule.first_day import pop_up_month, with_typed_start
from tpath_gui.schedule.planner import Planner
from tpath_gui.tab.commands import fill_menu, menu_entries
from tpath_gui.text import tooltip

_LONGEST_PERIOD_NAME = 20


class PeriodCountBox(QSpinBox):
    """A box for the number of periods, which reads like "12 weeks"."""

    def __init__(self) -> None:
        super().__init__()
        self.setRange(1, MAX_PERIODS)
        self.setKeyboardTracking(False)
        self.setAccessibleName("Number of periods")

    def show_schedule(self, schedule: Schedule) -> None:
        """Show a schedule's length, without a signal."""
        count = len(schedule.periods)
        period_name = schedule.period_name[:_LONGEST_PERIOD_NAME]
        suffix = words.counted(count, period_name).removeprefix(str(count))
        if count == self.value() and suffix == self.suffix():
            return
        with QSignalBlocker(self):
            self.setValue(count)
            self.setSuffix(suffix)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance(f"000{period_name}s") + 42)


class ScheduleToolbar(QToolBar):
    """The length, the first day and the present bias, then Show as Graph and Export."""

    def __init__(
        self, planner: Planner, actions: Mapping[str, QAction], set_length: Callable[[int], object]
    ) -> None:
        super().__init__("Schedule", movable=False)
        self._planner = planner
        self._width_with_words = 0
        self.setObjectName("tools")
        self.setIconSize(QSize(18, 18))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.length = PeriodCountBox()
        self.length.valueChanged.connect(set_length)
        self.length.editingFinished.connect(planner.document.end_gesture)
        self.start = self._make_start_field()
        self._bias_title = label("Present bias", wrap=False)
        self.bias = self._make_bias_controls()
        self.meaning = ElidedLabel(role="muted")
        self.meaning.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.export = self._make_export_button(actions)
        self.addWidget(self._line_of_fields())
        self.addAction(actions["show-graph"])
        self.addWidget(self.export)
        planner.changed.connect(self._refresh)
        self._refresh()

    def ask_start(self, where: QPoint, then: Callable[[], object] = lambda: None) -> None:
        """Have the user pick the first day, and `then` go on, unless they pick none."""

        def set_start(day: date) -> None:
            if self._planner.edit("Set First Day", lambda schedule: replace(schedule, start=day)):
                then()

        pop_up_month(self, where, self._planner.schedule, set_start)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the buttons give up their words, and stay in sight."""
        self._width_with_words = max(self._width_with_words, self.sizeHint().width())
        words_fit = self.width() >= self._width_with_words
        if words_fit:
            self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        else:
            self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        self._bias_title.setVisible(words_fit)
        super().resizeEvent(event)

    def _make_start_field(self) -> Field:
        tip = "The first day, such as 2 Mar 2026"
        field = schedule_field(self._planner, "First day", with_typed_start, "no date yet", tip)
        field.setFixedWidth(self.fontMetrics().horizontalAdvance("28 May 2026") + 48)
        pick = field.addAction(icon("schedule-calendar", "muted"), QLineEdit.ActionPosition.TrailingPosition)
        pick.setText("Pick the first day")
        pick.triggered.connect(lambda: self.ask_start(field.mapToGlobal(field.rect().bottomLeft())))
        return field

    def _make_bias_controls(self) -> BetaControls:
        bias = BetaControls(f"{words.BETA}\nThe bars are for this β. The deadlines serve the whole range.")
        bias.clear_range.setVisible(False)
        line = bias.layout()
        if isinstance(line, QHBoxLayout):
            line.insertWidget(line.indexOf(bias.beta), label("showing", wrap=False))
            line.insertWidget(line.indexOf(bias.range), label("of all in", wrap=False))
        bias.range.setFixedWidth(bias.range.width() - 20)
        bias.beta_chosen.connect(self._choose_person)
        bias.range_chosen.connect(self._choose_range)
        bias.released.connect(self._planner.document.end_gesture)
        return bias

    def _make_export_button(self, actions: Mapping[str, QAction]) -> QToolButton:
        export = QToolButton()
        export.setText("Export")
        export.setIcon(icon("export"))
        export.setToolButtonStyle(self.toolButtonStyle())
        self.toolButtonStyleChanged.connect(export.setToolButtonStyle)
        export.setToolTip(tooltip("Export the deadlines as a calendar, a table or a page"))
        export.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        export.setMenu(fill_menu(QMenu(self), menu_entries("export-calendar export-table export"), actions))
        return export

    def _line_of_fields(self) -> QWidget:
        line = row(self.length, label("from", wrap=False), self.start, margins=(4, 0, 4, 0))
        line.addSpacing(16)
        line.addWidget(self._bias_title)
        line.addWidget(self.bias)
        line.addWidget(self.meaning, 1)
        fields = QWidget()
        fields.setLayout(line)
        fields.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        return fields

    def _refresh(self) -> None:
        schedule = self._planner.schedule
        self.length.show_schedule(schedule)
        self.start.show_value(words.day(schedule.start) if schedule.start else "")
        beta = self._shown_beta()
        self.bias.show_values(beta, schedule.beta_range)
        if beta < 1:
            self.meaning.setText(f"Later work feels {round(100 * beta)}% of its size.")
        else:
            self.meaning.setText("β = 1 is no bias at all.")
        self.meaning.setToolTip(tooltip(words.BETA))

    def _shown_beta(self) -> Number:
        """The β of the person who is drawn. Until it is known who fares worst, the lowest stands in."""
        planner = self._planner
        if planner.beta:
            return planner.beta
        if planner.pending:
            return planner.schedule.beta_range[0]
        return planner.frame.scene.person.beta

    def _choose_person(self, beta: Number, sliding: bool) -> None:
        self._planner.show_person(beta)

    def _choose_range(self, ends: BetaRange | None, sliding: bool) -> None:
        """Set the range, and show whoever fares worst in it. No range means the one β that is shown."""
        planner = self._planner
        shown_beta = planner.frame.scene.person.beta
        beta_range = ends or (shown_beta, shown_beta)
        planner.beta = None
        merge = "range" if sliding else None
        planner.edit("Set Range of β", lambda schedule: replace(schedule, beta_range=beta_range), merge)
