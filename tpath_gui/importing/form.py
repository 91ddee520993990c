"""The controls above the preview's table. Only those that the file gives a choice about are shown."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QVBoxLayout, QWidget

from solver.formats.choices import NO_WEIGHT, ROLE_CHOICES, Choices, ScheduleChoices
from solver.formats.decoding import CODE_PAGES
from tpath_gui.controls.widgets import label, row
from tpath_gui.importing.rows import item_text
from tpath_gui.importing.work import Opened

# The lists, in the order in which they are shown. All but "rows" are named for a field of `ScheduleChoices`.
CAPTIONS = {
    "sheet": "Sheet or table",
    "encoding": "Encoding",
    "rows": "Each row is",
    "source": "From",
    "target": "To",
    "task": "Task",
    "predecessors": "Predecessors",
    "weight": "Weight",
    "dates": "Dates",
    "first_day": "First day",
    "classes": "Repeating classes",
    "decimal": "Decimal mark",
}
_SWITCHES = {
    "header": "The first row names the columns",
    "reverse": "Reverse every arc",
    "skip_invisible": "Leave out invisible arcs",
}
# One list sets either of these, since a weight is on the arcs or on the vertices.
WEIGHT_CHOICES = ("weight", "vertex_weight")
# The columns of the two ends of an arc, by what each row is.
_ENDS = {"arcs": ("source", "target"), "tasks": ("task", "predecessors")}
# Changes that leave choices to the reader again.
_RESET_WEIGHT = dict.fromkeys(WEIGHT_CHOICES)
_RESET_COLUMNS = dict.fromkeys((*_ENDS["arcs"], *_ENDS["tasks"], *WEIGHT_CHOICES))
_RESET_ROLES = dict.fromkeys(ROLE_CHOICES.values())
_DATES = {"dmy": "Day first: 31/12", "mdy": "Month first: 12/31"}
_ROWS = [("An arc", "arcs"), ("A task of a graph", "tasks"), ("A task of a schedule", "schedule")]
_CLASSES = {"count": "Other commitments", "skip": "Left out"}
_DECIMAL_MARKS = [("Point: 1,234.5", "point"), ("Comma: 1.234,5", "comma")]
_PER_LINE = 4


class ChoiceForm(QWidget):
    """Shows the choices of a reading, and signals the `Choices` that the user wants instead."""

    changed = Signal(object)

    def __init__(self, opened: Opened) -> None:
        super().__init__()
        self._opened = opened
        self.choices = opened.choices
        # A table that was not recognised as a list of tasks may yet be one.
        self._began_as_graph = not self._scheduling()
        # For each list that is shown, the value of each of its items.
        self._values: dict[str, list[Any]] = {}
        self.boxes = {name: QComboBox() for name in CAPTIONS}
        self.switches = {name: QCheckBox(text) for name, text in _SWITCHES.items()}
        self._captions = {name: label(text, "muted", wrap=False) for name, text in CAPTIONS.items()}
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(10)
        self._grid.setVerticalSpacing(4)
        for place in range(_PER_LINE):
            self._grid.setColumnStretch(place, 1)
        for name, box in self.boxes.items():
            box.setParent(self)
            self._captions[name].setParent(self)
            box.setAccessibleName(CAPTIONS[name])
            box.setPlaceholderText("Choose…")
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(12)
            box.activated.connect(partial(self._pick, name))
        for name, switch in self.switches.items():
            switch.clicked[bool].connect(partial(self._switch, name))  # type: ignore[index]
        switches = row(*self.switches.values(), None)
        switches.setSpacing(18)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(10)
        column.addLayout(self._grid)
        column.addLayout(switches)
        self.show_reading(opened)

    def show_reading(self, opened: Opened) -> None:
        """Offer what this reading gives a choice about, and show what it chose."""
        self._opened = opened
        self.choices = opened.choices
        offers = opened.report.offers
        self._values.clear()
        self._fill("sheet", self._offered("sheet"), self._current("sheet"))
        encodings = [
            (f"{CODE_PAGES.get(name, 'Other')} ({name})", name) for name in offers.get("encoding", ())
        ]
        self._fill("encoding", encodings, self._current("encoding"))
        if self._scheduling():
            self._fill_schedule()
        else:
            self._fill_graph()
        if "decimal" in offers:
            self._fill("decimal", _DECIMAL_MARKS, self.choices.decimal)
            placeholder = "Choose…" if "decimal" in opened.unclear else "Automatic"
            self.boxes["decimal"].setPlaceholderText(placeholder)
        self._arrange()
        reversible = bool(opened.report.rows) and not self._scheduling()
        for name, switch in self.switches.items():
            switch.setVisible(name in offers or (name == "reverse" and reversible))
            switch.setChecked(bool(self._current(name)))

    def first_unclear(self) -> QComboBox | None:
        """The list in which the user must answer the reader's question, if it has one."""
        for choice in self._opened.unclear:
            name = "weight" if choice in WEIGHT_CHOICES else choice
            if name in self._values:
                return self.boxes[name]
        return None

    def _offered(self, choice: str) -> list[tuple[str, str]]:
        """The reader's offers as items, each of which is its own text."""
        return [(name, name) for name in self._opened.report.offers.get(choice, ())]

    def _current(self, name: str) -> Any:
        """The user's choice, or else the reader's."""
        told = getattr(self.choices, name, None)
        return self._opened.report.chosen.get(name) if told is None else told

    def _scheduling(self) -> bool:
        return isinstance(self.choices, ScheduleChoices)

    def _kind(self) -> str:
        """What each row of a graph's table is: "arcs" or "tasks"."""
        tasks = any(self._current(end) or end in self._opened.unclear for end in _ENDS["tasks"])
        return "tasks" if tasks else "arcs"

    def _fill_graph(self) -> None:
        if "source" in self._opened.report.offers:
            self._fill("rows", _ROWS, self._kind())
            for end in _ENDS[self._kind()]:
                self._fill(end, self._offered(end), self._current(end))
        self._fill_weights()

    def _fill_schedule(self) -> None:
        """Fill the lists that only a schedule has. Its columns get their roles in the table."""
        offers = self._opened.report.offers
        if self._began_as_graph:
            self._fill("rows", _ROWS, "schedule")
        classes = [(_CLASSES[use], use) for use in offers.get("classes", ())]
        self._fill("classes", classes, self._current("classes"))
        orders = [(_DATES[order], order) for order in offers.get("dates", ())]
        self._fill("dates", orders, self._current("dates"))
        days = set(map(date.fromisoformat, offers.get("first_day", ())))
        first_day = self._current("first_day")
        if days and first_day:
            days.add(first_day)
        first_days = [(f"{day:%a} {day.day} {day:%b %Y}", day) for day in sorted(days, reverse=True)]
        self._fill("first_day", first_days, first_day)

    def _fill(self, name: str, items: Sequence[tuple[str, Any]], current: object) -> None:
        """Give a list its items, each a text and a value. A list with none is not shown."""
        if not items:
            return
        values = [value for _, value in items]
        self._values[name] = values
        box = self.boxes[name]
        box.clear()
        box.addItems([item_text(text) for text, _ in items])
        box.setCurrentIndex(values.index(current) if current in values else -1)

    def _fill_weights(self) -> None:
        """Fill the one list of weights. Each value is a field of `Choices`, and the column to set it to."""
        report = self._opened.report
        where = "" if self._kind() == "tasks" else " (on vertices)"
        items = [(name, ("weight", name)) for name in report.offers.get("weight", ())]
        items += [(name + where, ("vertex_weight", name)) for name in report.offers.get("vertex_weight", ())]
        if not items:
            return
        unweighted = ("weight", NO_WEIGHT)
        items.append(("1 for every arc", unweighted))
        chosen = [(choice, report.chosen.get(choice)) for choice in WEIGHT_CHOICES]
        in_use = [(choice, column) for choice, column in chosen if column != NO_WEIGHT]
        self._fill("weight", items, in_use[0] if in_use else unweighted)

    def _arrange(self) -> None:
        """Put the lists that have items into the grid, each under its caption."""
        shown = [name for name in CAPTIONS if name in self._values]
        for name in CAPTIONS:
            for offset, widget in enumerate((self._captions[name], self.boxes[name])):
                self._grid.removeWidget(widget)
                if name in shown:
                    line, column = divmod(shown.index(name), _PER_LINE)
                    self._grid.addWidget(widget, 2 * line + offset, column)
                widget.setVisible(name in shown)

    def _pick(self, name: str, index: int) -> None:
        value = self._values[name][index]
        if name == "rows":
            self._pick_kind(value)
        elif name == "weight":
            choice, column = value
            self._change(_RESET_WEIGHT | {choice: column})
        elif name in ("sheet", "encoding"):
            self._change_table({"header": None, name: value})
        elif name in _ENDS[self._kind()]:
            self._pick_end(name, value)
        else:
            self._change({name: value})

    def _pick_kind(self, kind: str) -> None:
        if (kind == "schedule") != self._scheduling():
            self._switch_content()
        elif kind not in ("schedule", self._kind()):
            self._swap_arcs_and_tasks(kind)

    def _switch_content(self) -> None:
        """Read a schedule instead of a graph, or the reverse. Only the choices that find the table stay."""
        kept = {name: getattr(self.choices, name) for name in ("sheet", "encoding", "header", "decimal")}
        self.choices = Choices() if self._scheduling() else ScheduleChoices()
        self._change(kept)

    def _swap_arcs_and_tasks(self, kind: str) -> None:
        first_two: list[str | None] = [None, None]
        if len(self._opened.report.columns) > 1:
            first_two = [*self._opened.report.columns[:2]]
        # Predecessors are where arcs come from, and the task is where they go.
        ends = reversed(_ENDS[self._kind()])
        columns = [self._current(end) or default for end, default in zip(ends, first_two, strict=True)]
        if columns[0] == columns[1]:
            columns = first_two
        self._change(_RESET_COLUMNS | dict(zip(_ENDS[kind], columns, strict=True)))

    def _pick_end(self, end: str, column: str) -> None:
        (other_end,) = set(_ENDS[self._kind()]) - {end}
        other_column = self._current(other_end)
        if other_column == column:
            # Taking the other end's column swaps the two.
            other_column = self._current(end)
        self._change(_RESET_WEIGHT | {end: column, other_end: other_column})

    def _switch(self, name: str, on: bool) -> None:
        if name == "header":
            self._change_table({name: on})
        else:
            self._change({name: on})

    def _change_table(self, changes: dict[str, Any]) -> None:
        """Make a change that gives other columns, so that what was chosen for the old ones is void."""
        reset = _RESET_ROLES if self._scheduling() else _RESET_COLUMNS
        self._change(reset | changes)

    def _change(self, changes: dict[str, Any]) -> None:
        self.choices = replace(self.choices, **changes)
        self.changed.emit(self.choices)
