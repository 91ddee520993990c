"""The strip that asks for what a list of tasks does not say, and tells how it was read."""

from collections.abc import Callable
from datetime import date

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout

from solver import InputError
from solver.model.numbers import format_number
from solver.schedules import Schedule, words
from solver.schedules.assessed_hours import how_estimated, usual_credits
from tpath_gui.controls.widgets import NumberField, label, set_role, tool_button
from tpath_gui.importing.rows import Line
from tpath_gui.importing.work import Opened
from tpath_gui.schedule.first_day import pop_up_month, set_first_day
from tpath_gui.schedule.module_hours import with_module_hours
from tpath_gui.schedule.planner import Planner
from tpath_gui.schedule.source import ScheduleSource
from tpath_gui.schedule.toolbar import PeriodCountBox
from tpath_gui.text import counted, sentence, tooltip

SHOW_READING = "How It Was Read…"

_MOST_MODULES_TAKEN = 5
"""A file with more modules is likely to list more than one student takes."""
_CROWDED_START_PACES = 2
"""With so many times the even pace due in the first period, a guessed first day makes the peak."""
_ROOM_FOR_NOTES = 190
"""So many characters fill two lines of a small window."""


class ImportStrip(QFrame):
    """The questions and notes of an import. A guess is in place, so each may be left unanswered."""

    answered = Signal()
    graph_asked = Signal(object)
    effort_asked = Signal()

    def __init__(self, planner: Planner, opened: Opened | None) -> None:
        super().__init__()
        self._planner = planner
        self.source = ScheduleSource(planner, opened, self)
        # Of what a reading says is `missing`, the parts that the user has dealt with.
        self._answered: set[str] = set()
        set_role(self, "strip")
        self.setAccessibleName("How the file was read")
        self._create_questions()
        self.unused_dates = Line("warning", {}, wide=True)
        set_role(self.unused_dates.text, "")
        self.notes = Line(
            "info", {"Read as Graph": self.read_as_graph, SHOW_READING: self.source.show_preview}, wide=True
        )
        self.notes.buttons["Read as Graph"].setToolTip(
            tooltip("Take the tasks as alternatives, of which one route is done")
        )
        self.notes.buttons[SHOW_READING].setToolTip(
            tooltip("See the table and all the notes, and change what each column is read as")
        )
        self.dismiss = tool_button("close", "Dismiss the import notes", self.hide)
        self._lay_out()
        planner.document.changed.connect(self._refresh)
        self.source.changed.connect(self._show_reading)
        self._refresh()
        if self.source.reading is None:
            self.hide()

    @property
    def opened(self) -> Opened | None:
        """The reading in force, if the same list can be read as a graph too."""
        reading = self.source.reading
        return reading if reading and reading.other else None

    def paste(self, text: str, insert: Callable[[Schedule], object]) -> None:
        """Read a pasted table, and hand `insert` the schedule with the new tasks at its end."""
        self.source.paste(text, insert)

    def set_length(self, periods: int) -> None:
        """Change the number of periods."""
        self.source.set_length(periods)

    def read_as_graph(self) -> None:
        """Ask for the same list to be opened as a graph."""
        if self.opened:
            self.graph_asked.emit(self.opened.other)

    def _create_questions(self) -> None:
        self.module_hours = NumberField("Hours of assessed work in a module")
        self.module_hours.setFixedWidth(self.module_hours.sizeHint().width())
        self.module_hours.entered.connect(self._enter_module_hours)
        self.module_hours.returnPressed.connect(self._accept_module_hours)
        self.hours = Line("warning", {"OK": self._accept_module_hours})
        self.hours.line.insertWidget(2, self.module_hours)
        why = label("The file gives no hours, so this is a guess.", "muted", wrap=False)
        self.hours.line.insertWidget(4, why)
        self.effort = Line("warning", {"Type Them In": self._ask_effort})
        self.first_day = Line(
            "warning", {"Pick the Day…": self._ask_first_day, "OK": lambda: self._settle("first_day")}
        )
        self.length = PeriodCountBox()
        self.length.valueChanged.connect(self.set_length)
        self.length.lineEdit().returnPressed.connect(self._accept_length)
        self.periods = Line("warning", {"OK": self._accept_length})
        self.periods.line.insertWidget(2, self.length)

    def _lay_out(self) -> None:
        lines = QVBoxLayout()
        lines.setSpacing(1)
        for line in (self.hours, self.effort, self.first_day, self.periods, self.unused_dates, self.notes):
            lines.addWidget(line)
        whole = QHBoxLayout(self)
        whole.setContentsMargins(9, 2, 8, 2)
        whole.addLayout(lines, 1)
        whole.addWidget(self.dismiss, 0, Qt.AlignmentFlag.AlignTop)

    def _show_reading(self) -> None:
        self._refresh()
        self.setVisible(self.source.reading is not None)

    def _refresh(self) -> None:
        reading = self.source.reading
        if reading is None:
            return
        schedule = self._planner.schedule
        self._ask(reading, schedule)
        self.length.show_schedule(schedule)
        self.module_hours.show_value(format_number(schedule.group_hours or 0))
        self.unused_dates.say(_as_many_as_fit(reading.notes_of("unused-dates")))
        self.notes.say(_as_many_as_fit(_remarks(reading, schedule)))
        is_a_graph_too = reading.other is not None and not reading.other.error
        self.notes.buttons["Read as Graph"].setVisible(is_a_graph_too)

    def _ask(self, reading: Opened, schedule: Schedule) -> None:
        """Show the questions that are still open."""
        unanswered = set(reading.missing) - self._answered
        as_read = reading.schedule or schedule
        questions = {}
        if "effort" in unanswered and any(task.estimated for task in schedule.tasks):
            questions[self.hours] = _hours_question(schedule)
        elif "effort" in unanswered and not any(task.estimated for task in as_read.tasks):
            questions[self.effort] = "How much work is each task? The file does not say, so each counts 1."
        if "first_day" not in self._answered and schedule.start == as_read.start:
            questions[self.first_day] = _first_day_question(reading, as_read)
        if "periods" in unanswered:
            questions[self.periods] = f"How many {schedule.period_name}s are there? The file does not say."
        for line in (self.hours, self.effort, self.first_day, self.periods):
            line.say(questions.get(line, ""))

    def _settle(self, what: str) -> None:
        self._answered.add(what)
        self.answered.emit()
        self._refresh()

    def _enter_module_hours(self, text: str) -> None:
        try:
            answered = with_module_hours(self._planner.schedule, text)
            self._planner.document.edit("Set Hours of a Module", answered)
        except InputError as error:
            self.module_hours.refuse(str(error))

    def _accept_module_hours(self) -> None:
        self.module_hours.commit()
        is_refused = self.module_hours.property("role") == "bad"
        if not is_refused:
            self._settle("effort")

    def _accept_length(self) -> None:
        self.length.interpretText()
        self._settle("periods")

    def _ask_effort(self) -> None:
        self._settle("effort")
        self.effort_asked.emit()

    def _ask_first_day(self) -> None:
        pick = self.first_day.buttons["Pick the Day…"]
        where = pick.mapToGlobal(pick.rect().bottomLeft())
        pop_up_month(self, where, self._planner.schedule, self._take_first_day)

    def _take_first_day(self, day: date) -> None:
        """A list with one date is read again for its length. Any other keeps its calendar, as it stands."""
        reading = self.source.reading
        if reading and "first_day" in reading.missing:
            self.source.set_first_day(day)
        else:
            set_first_day(self._planner, day)


def _hours_question(schedule: Schedule) -> str:
    credits = usual_credits(schedule)
    if credits is not None:
        return f"How many hours of assessed work is a module of {words.figure(credits)} credits?"
    if len(schedule.groups) > 1:
        return "How many hours of assessed work is a module?"
    return "How many hours of work are these tasks in all?"


def _first_day_question(reading: Opened, schedule: Schedule) -> str:
    """The question about the first day. It is empty unless that is a guess on which much depends."""
    if schedule.start is None:
        return ""
    guess = f"{words.day(schedule.start)} is a guess"
    if "first_day" in reading.missing:
        return f"When does the work begin? The file does not say; {guess}."
    is_guessed = any(note.text.endswith("by the first date") for note in reading.report.notes)
    due_at_once = sum(task.hours for task in schedule.tasks if task.due == 1 and task.opens_on is None)
    if is_guessed and due_at_once >= _CROWDED_START_PACES * schedule.even_pace:
        return f"Much is due in the first {schedule.period_name}. When does the work begin? {guess}."
    return ""


def _remarks(reading: Opened, schedule: Schedule) -> list[str]:
    """What the last line says, the most useful first. Notes that have a line of their own are left out."""
    remarks = []
    modules = sum(1 for group in schedule.groups if group)
    if modules > _MOST_MODULES_TAKEN and not schedule.left_out:
        remarks.append(f"There are {modules:,} modules: tick only those that one student takes.")
    overruled = _overruled_choices(reading, schedule)
    notes = [note for note in reading.report.notes if note.kind == "general" and note.choice not in overruled]
    remarks += [sentence(note.text) for note in notes if note.choice != "first_day"]
    # The verdict says that hours are estimates, and the toolbar shows the first day, so these give way.
    estimates = how_estimated(schedule)
    if estimates:
        remarks.append(estimates)
    remarks += [sentence(note.text) for note in notes if note.choice == "first_day"]
    return remarks or [sentence(f"{reading.title} is read as tasks that must all be done")]


def _overruled_choices(reading: Opened, schedule: Schedule) -> set[str]:
    """The reader's choices that the user has since changed, so that the notes on them no longer hold."""
    as_read = reading.schedule or schedule
    differs = {
        "first_day": schedule.start != as_read.start,
        "periods": len(schedule.periods) != len(as_read.periods),
        "order": schedule.order != as_read.order,
    }
    return {choice for choice in differs if differs[choice]}


def _as_many_as_fit(sentences: list[str]) -> str:
    """The first sentences, and a count of those that there is no room for."""
    shown = sentences[:1]
    for text in sentences[1:]:
        if len(" ".join([*shown, text])) > _ROOM_FOR_NOTES:
            break
        shown.append(text)
    left_out = len(sentences) - len(shown)
    if left_out:
        shown.append(f"And {counted(left_out, 'more note')}.")
    return " ".join(shown)
