"""The bar above a schedule: how long it is, when it starts, its order, and whom it must serve."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent, QShowEvent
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

from solver import InputError
from solver.model.numbers import Number
from solver.model.settings import BetaRange
from solver.schedules import Schedule, words
from solver.schedules.model import MAX_PERIODS
from tpath_gui.controls.beta_controls import BetaControls
from tpath_gui.controls.widgets import ElidedLabel, Field, Segments, label, row
from tpath_gui.icons import icon
from tpath_gui.schedule.first_day import pop_up_month, set_first_day, typed_start
from tpath_gui.schedule.order import ORDER_CAPTIONS, ORDER_MEANINGS, ask_for_order
from tpath_gui.schedule.planner import Planner
from tpath_gui.tab.commands import fill_menu, menu_entries
from tpath_gui.text import tooltip

_LONGEST_PERIOD_NAME = 20
_NARROWEST_IN_DIGITS = 96
_MARGINS = 24
"""The pixels that the bar's style puts around and between its parts."""
_ORDERS = list(ORDER_CAPTIONS)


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
    """The length, the first day, the order and the present bias, then Show as Graph and Export."""

    def __init__(
        self, planner: Planner, actions: Mapping[str, QAction], set_length: Callable[[int], object]
    ) -> None:
        super().__init__("Schedule", movable=False)
        self._planner = planner
        self._show_graph = actions["show-graph"]
        self.setObjectName("tools")
        self.setIconSize(QSize(18, 18))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.length = PeriodCountBox()
        self.length.valueChanged.connect(set_length)
        self.length.editingFinished.connect(planner.document.end_gesture)
        self.start = self._make_start_field()
        self._order_title = label("Tasks", wrap=False)
        self.order = self._make_order_choice()
        self._bias_title = label("Present bias", wrap=False)
        self.bias = self._make_bias_controls()
        self.meaning = ElidedLabel(role="muted")
        self.export = self._make_export_button(actions)
        self._fields = self._line_of_fields()
        self.addWidget(self._fields)
        self.addAction(self._show_graph)
        self.addWidget(self.export)
        planner.changed.connect(self._refresh)
        self._refresh()

    def ask_start(self, where: QPoint, then: Callable[[], object] = lambda: None) -> None:
        """Have the user pick the first day, and `then` go on, unless they pick none."""

        def set_start(day: date) -> None:
            if set_first_day(self._planner, day):
                then()

        pop_up_month(self, where, self._planner.schedule, set_start)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._give_up_words()
        super().resizeEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        """Hidden widgets report stale sizes, so they are measured again once in sight."""
        self._give_up_words()
        super().showEvent(event)

    def _give_up_words(self) -> None:
        """In a narrow window words go, the least needed first, so that every control stays in sight."""
        graph = self.widgetForAction(self._show_graph)
        steps: list[Callable[[bool], None]] = [
            partial(_show_words, graph),
            self._bias_title.setVisible,
            self.meaning.setVisible,
            partial(_show_words, self.export),
            self._order_title.setVisible,
            self.bias.slider.setVisible,
        ]
        for show in steps:
            show(True)
        for show in steps:
            if self._natural_width() <= self.width():
                break
            show(False)

    def _natural_width(self) -> int:
        buttons = (self.widgetForAction(self._show_graph), self.export)
        return self._fields.sizeHint().width() + sum(each.sizeHint().width() for each in buttons) + _MARGINS

    def _make_start_field(self) -> Field:
        field = Field("First day", "no date yet")
        field.setToolTip(tooltip("The first day, such as 2 Mar 2026. Due dates keep their days."))
        field.entered.connect(self._enter_start)
        field.setFixedWidth(self.fontMetrics().horizontalAdvance("28 May 2026") + 48)
        pick = field.addAction(icon("schedule-calendar", "muted"), QLineEdit.ActionPosition.TrailingPosition)
        pick.setText("Pick the first day")
        pick.triggered.connect(lambda: self.ask_start(field.mapToGlobal(field.rect().bottomLeft())))
        return field

    def _make_order_choice(self) -> Segments:
        choice = Segments(ORDER_CAPTIONS.values())
        choice.setAccessibleName("Order of the tasks")
        for segment, order in zip(choice.buttons, _ORDERS, strict=True):
            segment.setToolTip(tooltip(ORDER_MEANINGS[order]))
        choice.chosen.connect(self._choose_order)
        return choice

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
        export.setToolTip(tooltip("Export the deadlines as a calendar, a table or a page"))
        export.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        export.setMenu(
            fill_menu(
                QMenu(self),
                menu_entries("export-calendar export-module-calendars export-table export"),
                actions,
            )
        )
        return export

    def _line_of_fields(self) -> QWidget:
        line = row(self.length, label("from", wrap=False), self.start, margins=(4, 0, 4, 0))
        line.addSpacing(10)
        line.addWidget(self._order_title)
        line.addWidget(self.order)
        line.addSpacing(10)
        line.addWidget(self._bias_title)
        line.addWidget(self.bias)
        line.addWidget(self.meaning)
        line.addStretch()
        fields = QWidget()
        fields.setLayout(line)
        # The layout's own minimum would keep the window too wide for the words ever to go.
        fields.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * _NARROWEST_IN_DIGITS)
        fields.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        return fields

    def _refresh(self) -> None:
        schedule = self._planner.schedule
        self.length.show_schedule(schedule)
        self.start.show_value(words.day(schedule.start) if schedule.start else "")
        self.order.set_current(_ORDERS.index(schedule.order))
        beta = self._shown_beta()
        self.bias.show_values(beta, schedule.beta_range)
        if beta < 1:
            self.meaning.setText(f"Later work counts {round(100 * beta)}%.")
        else:
            self.meaning.setText("β = 1 is no bias.")
        self.meaning.setToolTip(tooltip(words.BETA))

    def _shown_beta(self) -> Number:
        """The β of the person who is drawn. Until it is known who fares worst, the lowest stands in."""
        planner = self._planner
        if planner.beta:
            return planner.beta
        if planner.pending:
            return planner.schedule.beta_range[0]
        return planner.frame.scene.person.beta

    def _enter_start(self, text: str) -> None:
        try:
            start = typed_start(text.strip(), self._planner.schedule)
        except InputError as error:
            self.start.refuse(str(error))
        else:
            set_first_day(self._planner, start)

    def _choose_order(self, index: int) -> None:
        ask_for_order(self._planner, _ORDERS[index])
        # While a question waits for its answer, the order is still the old one.
        self._refresh()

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


def _show_words(tool: QWidget, shown: bool) -> None:
    """Show a toolbar's button with its words, or as its icon alone."""
    assert isinstance(tool, QToolButton)
    if shown:
        tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    else:
        tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
