"""The controls of the preview. Only those that the file gives a choice about are shown."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QVBoxLayout, QWidget

from solver.formats.choices import NO_COLUMN, NO_WEIGHT, ScheduleChoices
from solver.formats.decoding import CODE_PAGES
from tpath_gui.controls.widgets import label, row
from tpath_gui.importing.work import Opened

CAPTIONS = {
    "sheet": "Sheet",
    "encoding": "Encoding",
    "kind": "Each row is",
    "source": "From",
    "target": "To",
    "task": "Task",
    "predecessors": "Predecessors",
    "weight": "Weight",
    "due": "Due",
    "dates": "Dates",
    "first_day": "First day",
    "decimal": "Decimal mark",
}
_SWITCHES = {
    "header": "The first row names the columns",
    "reverse": "Reverse every arc",
    "skip_invisible": "Leave out invisible arcs",
}
_ENDS = {"arcs": ("source", "target"), "tasks": ("task", "predecessors")}
_NO_WEIGHTS = dict.fromkeys(("weight", "vertex_weight"))
_NO_COLUMNS = dict.fromkeys((*_ENDS["arcs"], *_ENDS["tasks"])) | _NO_WEIGHTS
_DATES = {"dmy": "Day first: 31/12", "mdy": "Month first: 12/31"}
_PER_LINE = 4


class ChoiceForm(QWidget):
    """Shows the choices of a reading, and signals the `Choices` that the user wants instead."""

    changed = Signal(object)

    def __init__(self, opened: Opened) -> None:
        super().__init__()
        self._opened, self._choices = opened, opened.choices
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
            box.setPlaceholderText("Automatic" if name == "decimal" else "Choose…")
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
        self._opened, self._choices = opened, opened.choices
        offers = opened.report.offers
        self._values.clear()
        self._fill("sheet", ((name, name) for name in offers.get("sheet", ())), self._now("sheet"))
        encodings = (
            (f"{CODE_PAGES.get(name, 'Other')} ({name})", name) for name in offers.get("encoding", ())
        )
        self._fill("encoding", encodings, self._now("encoding"))
        if self._scheduling():
            self._fill_schedule()
        elif "source" in offers:
            self._fill("kind", [("An arc", "arcs"), ("A task", "tasks")], self._kind())
            for end in _ENDS[self._kind()]:
                self._fill(end, ((name, name) for name in offers[end]), self._now(end))
        self._fill_weights()
        if "decimal" in offers:
            marks = [("Point: 1,234.5", "point"), ("Comma: 1.234,5", "comma")]
            self._fill("decimal", marks, self._choices.decimal)
            self.boxes["decimal"].setPlaceholderText(
                "Choose…" if "decimal" in opened.unclear else "Automatic"
            )
        self._arrange()
        reversible = bool(opened.report.rows) and not self._scheduling()
        for name, switch in self.switches.items():
            switch.setVisible(name in offers or (name == "reverse" and reversible))
            switch.setChecked(bool(self._now(name)))

    def first_unclear(self) -> QComboBox | None:
        names = ("weight" if name == "vertex_weight" else name for name in self._opened.unclear)
        return next((self.boxes[name] for name in names if name in self._values), None)

    def _now(self, name: str) -> Any:
        """The user's choice, or else the reader's."""
        told = getattr(self._choices, name)
        return self._opened.report.chosen.get(name) if told is None else told

    def _scheduling(self) -> bool:
        return isinstance(self._choices, ScheduleChoices)

    def _kind(self) -> str:
        tasks = any(self._now(end) or end in self._opened.unclear for end in _ENDS["tasks"])
        return "tasks" if tasks or self._scheduling() else "arcs"

    def _fill_schedule(self) -> None:
        offers = self._opened.report.offers
        self._fill("task", ((name, name) for name in offers.get("task", ())), self._now("task"))
        for choice in ("predecessors", "due"):
            if columns := [(name, name) for name in offers.get(choice, ())]:
                self._fill(choice, [*columns, ("None", NO_COLUMN)], self._now(choice) or NO_COLUMN)
        self._fill("dates", ((_DATES[order], order) for order in offers.get("dates", ())), self._now("dates"))
        days = map(date.fromisoformat, offers.get("first_day", ()))
        self._fill(
            "first_day", ((f"{day:%a} {day.day} {day:%b %Y}", day) for day in days), self._now("first_day")
        )

    def _fill(self, name: str, items: Iterable[tuple[str, Any]], current: object) -> None:
        if pairs := list(items):
            values = self._values[name] = [value for _, value in pairs]
            self.boxes[name].clear()
            self.boxes[name].addItems([" ".join(text.split())[:80] for text, _ in pairs])
            self.boxes[name].setCurrentIndex(values.index(current) if current in values else -1)

    def _fill_weights(self) -> None:
        offers, chosen = self._opened.report.offers, self._opened.report.chosen
        where = "" if self._kind() == "tasks" else " (on vertices)"
        items = [(name, ("weight", name)) for name in offers.get("weight", ())]
        items += [(name + where, ("vertex_weight", name)) for name in offers.get("vertex_weight", ())]
        if items:
            used = [(choice, name) for choice in _NO_WEIGHTS if (name := chosen.get(choice)) != NO_WEIGHT]
            nothing = ("weight", NO_WEIGHT)
            each = "1 for every task" if self._scheduling() else "1 for every arc"
            self._fill("weight", [*items, (each, nothing)], used[0] if used else nothing)
            self._captions["weight"].setText("Effort" if self._scheduling() else CAPTIONS["weight"])

    def _arrange(self) -> None:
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
        ends = _ENDS[self._kind()]
        if name == "kind":
            if value == self._kind():
                return
            first, second = (
                self._opened.report.columns[:2] if len(self._opened.report.columns) > 1 else (None, None)
            )
            # Predecessors are where arcs come from, and the task is where they go.
            columns = self._now(ends[1]) or first, self._now(ends[0]) or second
            pair = columns if columns[0] != columns[1] else (first, second)
            self._change(_NO_COLUMNS | dict(zip(_ENDS[value], pair, strict=True)))
        elif self._scheduling() and name not in ("sheet", "encoding", "weight"):
            self._change({name: value})
        elif name in ends:
            other = ends[name == ends[0]]
            # Taking the other end's column swaps the two.
            kept = self._now(name) if self._now(other) == value else self._now(other)
            self._change(_NO_WEIGHTS | {name: value, other: kept})
        elif name == "weight":
            self._change(_NO_WEIGHTS | {value[0]: value[1]})
        else:
            self._change(({} if name == "decimal" else _NO_COLUMNS | {"header": None}) | {name: value})

    def _switch(self, name: str, on: bool) -> None:
        self._change((_NO_COLUMNS if name == "header" else {}) | {name: on})

    def _change(self, changes: dict[str, Any]) -> None:
        if self._scheduling() and "source" in changes:
            changes |= {"due": None}
        self._choices = replace(self._choices, **changes)
        self.changed.emit(self._choices)
