"""The most hours that the designer accepts, and the fewest deadlines or changes that keep to it."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from solver import InputError
from solver.model.numbers import Number, format_number
from solver.schedules import Curve, Row, words
from tpath_gui.controls.widgets import NumberField, button, label, row, set_role
from tpath_gui.notices import Tone
from tpath_gui.schedule import edits
from tpath_gui.schedule.best_rows import first_within, is_fewest_proved
from tpath_gui.schedule.panels.sentences import given_accepted, proposal_noun
from tpath_gui.schedule.planner import Planner
from tpath_gui.text import sentence, tooltip


class LimitControls(QWidget):
    """A `field` for the limit and a button to `seek` the fewest that keep it, over the `answer`."""

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.field = NumberField("Limit", "none")
        self.field.setFixedWidth(self.field.sizeHint().width())
        self.field.entered.connect(self._enter)
        self._unit = label(wrap=False)
        self.seek = button("", self._seek)
        self.answer = label()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        column.addLayout(row(label("Limit", wrap=False), self.field, self._unit, None, self.seek))
        column.addWidget(self.answer)
        self.field.textEdited.connect(self._show_button)

    def refresh(self) -> None:
        schedule = self._planner.schedule
        self.field.show_value("" if schedule.limit is None else format_number(schedule.limit))
        most = f"The most {schedule.unit or 'work'} in one {schedule.period_name} that you accept"
        self.field.setToolTip(tooltip(f"{most}. It is a line in the chart, which can be dragged."))
        self._unit.setText(schedule.unit[:12])
        self._show_button()
        tone, text = limit_answer(self._planner)
        self.answer.setText(text)
        self.answer.setVisible(bool(text))
        set_role(self.answer, "" if tone == "plain" else tone)

    def _show_button(self) -> None:
        schedule = self._planner.schedule
        noun = words.proposal_noun(schedule)
        self.seek.setText(f"Fewest {noun.title()}s")
        reason = ""
        if not schedule.hours:
            reason = "Add some tasks first."
        elif not self.field.text().strip():
            reason = "Type a limit first."
        self.seek.setEnabled(not reason)
        self.seek.setToolTip(
            tooltip(reason or f"Find the fewest {noun}s that keep everyone within the limit")
        )

    def _enter(self, text: str) -> None:
        if not text.strip():
            self._planner.set_limit(None)
            return
        try:
            self._planner.set_limit(edits.typed_effort(text.strip()))
        except InputError as error:
            self.field.refuse(str(error))

    def _seek(self) -> None:
        self.field.commit()
        if self._planner.schedule.limit is not None and not self.field.isModified():
            self._planner.seek_limit()


def limit_answer(planner: Planner) -> tuple[Tone, str]:
    """What has been found about the limit, and whether it is proved. The text is empty until asked."""
    advice = planner.advice
    search = advice.limit_search
    limit = planner.schedule.limit
    if limit is None or not search.asked:
        return "plain", ""
    first = first_within(advice.rows, limit)
    if first is not None:
        return "plain", _kept(planner, first, limit)
    if search.error:
        return "bad", sentence(f"the search failed: {search.error}")
    if search.value is not None and search.value.exhausted:
        noun = words.proposal_noun(planner.schedule)
        return "warning", f"No {noun}s can keep it{given_accepted(planner)}. That is proved."
    return _not_found(planner, search.value)


def _kept(planner: Planner, first: Row, limit: Number) -> str:
    advice = planner.advice
    count = first.count + len(advice.accepted)
    noun = proposal_noun(planner)
    if count == 0:
        return f"It is kept with no {noun}s."
    if first.count == 0:
        return "What you accepted keeps it."
    found = f"1 {noun} keeps it" if count == 1 else f"{count} {noun}s keep it"
    if is_fewest_proved(advice.rows, first, limit):
        return f"{found}. Proved the fewest{given_accepted(planner)}."
    if advice.limit_search.running:
        return f"{found}. Searching for fewer…"
    return f"{found}. Not proved the fewest."


def _not_found(planner: Planner, curve: Curve | None) -> tuple[Tone, str]:
    lowest = ""
    if curve is not None and curve.best.peak is not None:
        lowest = f" The lowest found is {words.effort(planner.schedule, curve.best.peak)}."
    if planner.advice.limit_search.running:
        return "plain", f"Searching…{lowest}"
    return "warning", f"Nothing was found that keeps it, but it is not proved that nothing can.{lowest}"
