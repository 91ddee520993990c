"""β and its range, by slider and by typing, for any kind of document."""

import re
from fractions import Fraction

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from solver import InputError
from solver.model.numbers import Number, format_ratio, parse_typed, quote
from solver.model.settings import BetaRange, exact_beta, exact_range
from tpath_gui.controls.beta_slider import MEANING, BetaSlider
from tpath_gui.controls.outcomes import nearest_notch
from tpath_gui.controls.widgets import Field, NumberField, button, label, row
from tpath_gui.icons import icon
from tpath_gui.text import tooltip

# How far a new range reaches on either side of β.
_FIRST_REACH = Fraction(1, 5)
# A dash after an "e" is an exponent's, and a comma between digits is a decimal mark.
_BETWEEN = r"\s*(?:(?<![eE])-|[–—−…;:]|\.{2,}|to|,\s)\s*"


def parse_range(text: str) -> BetaRange | None:
    """A typed range of β, such as "0.5–0.9", "1/2 to 9/10" or "[0.5, 0.9]". Nothing, or "none", is None."""
    bare = text.strip("[] ")
    if bare.lower() in ("", "none"):
        return None
    for between in (_BETWEEN, r"\s+", ","):
        ends = re.split(between, bare)
        if len(ends) == 2:
            return exact_range(sorted(map(parse_typed, ends)))
    raise InputError(f"a range of β is two numbers, such as 0.5 to 0.9, not {quote(text)}")


class BetaControls(QWidget):
    """The slider and the fields for β and its range.

    They only report what the user chooses; their owner then calls `show_values`. The signals' flag is true
    for the slider, whose moves make one undo step until `released`.
    """

    beta_chosen = Signal(object, bool)
    range_chosen = Signal(object, bool)
    """(low, high), or None for no range."""
    released = Signal()
    left = Signal()
    """Return or Escape has ended the typing."""

    def __init__(self, meaning: str = MEANING) -> None:
        super().__init__()
        self._beta: Number = 1
        self.slider = BetaSlider()
        self.beta = NumberField("Present bias β")
        self.range = Field("Range of β")
        self.range.setToolTip(tooltip("A plan must serve every β in this range, such as 0.5 to 0.9"))
        self.clear_range = self.range.addAction(icon("close"), QLineEdit.ActionPosition.TrailingPosition)
        self.clear_range.setText("Plan for one β only")
        self.add_range = button("Range", self.begin_range, "flat")
        self.add_range.setToolTip(tooltip("Plan for everyone in a range of β, not for one person"))
        name = label("β", wrap=False)
        for widget in (name, self.beta):
            widget.setToolTip(tooltip(meaning))
        self.setLayout(row(name, self.slider, self.beta, self.add_range, self.range))
        self.beta.setFixedWidth(self.beta.sizeHint().width() - 8)
        self.range.setFixedWidth(self.fontMetrics().horizontalAdvance("0.00–0.00") + 42)
        self.range.hide()
        self.slider.moved.connect(lambda beta: self.beta_chosen.emit(beta, True))
        self.slider.range_moved.connect(lambda ends: self.range_chosen.emit(ends, True))
        self.slider.sliderReleased.connect(self.released)
        self.clear_range.triggered.connect(lambda: self.range_chosen.emit(None, False))
        self.beta.entered.connect(self._enter_beta)
        self.range.entered.connect(self._enter_range)
        for field in (self.beta, self.range):
            field.left.connect(self.left)

    def show_values(self, beta: Number, beta_range: BetaRange | None) -> None:
        """Show β and its range."""
        self._beta = beta
        self.slider.show_value(beta, beta_range)
        self.beta.show_value(format_ratio(beta))
        self.range.show_value("–".join(map(format_ratio, beta_range or ())))
        if beta_range:
            self._swap(self.add_range, self.range)
        else:
            self._swap(self.range, self.add_range)

    def begin_range(self) -> None:
        """Unless there is a range, ask for one around β."""
        if self.range.isHidden():
            low = nearest_notch(self._beta - _FIRST_REACH)
            high = nearest_notch(self._beta + _FIRST_REACH)
            self.range_chosen.emit((min(low, self._beta), high), False)

    def type_range(self) -> None:
        """Put the keyboard in the range's field, after making a range if there is none."""
        self.begin_range()
        self.range.start_typing()

    def commit(self) -> None:
        """Take what is being typed."""
        self.beta.commit()
        self.range.commit()

    def _swap(self, leaving: QWidget, arriving: QWidget) -> None:
        if leaving.hasFocus():
            self.left.emit()
        leaving.hide()
        arriving.show()

    def _enter_beta(self, text: str) -> None:
        try:
            beta = exact_beta(parse_typed(text))
        except InputError as error:
            self.beta.refuse(str(error))
        else:
            self.beta_chosen.emit(beta, False)

    def _enter_range(self, text: str) -> None:
        try:
            ends = parse_range(text)
        except InputError as error:
            self.range.refuse(str(error))
        else:
            self.range_chosen.emit(ends, False)
