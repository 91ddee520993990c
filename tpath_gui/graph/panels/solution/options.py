"""What the solver may do, and for how long."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, SignalInstance
from PySide6.QtWidgets import QComboBox, QFormLayout

from solver import InputError
from solver.engines import ENGINES
from solver.model.numbers import parse_typed
from solver.replanning import SolveOptions
from tpath_gui.controls.widgets import Field
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.workspace import Workspace
from tpath_gui.text import sentence, tooltip

_EDITS = {"both": "Delete and add arcs", "delete": "Only delete arcs", "add": "Only add arcs"}
_TIES = {"order": "The first arc wins", "any": "Any tied arc may win"}


def describe(options: SolveOptions) -> str:
    """The options that are not the default, in a few words."""
    parts = []
    if options.edits != "both":
        parts.append(_EDITS[options.edits].lower())
    if options.budget is not None:
        parts.append(f"budget {options.budget:,}")
    if options.time_limit is not None:
        parts.append(f"at most {options.time_limit:g} s")
    if options.engine != "auto":
        parts.append(f"engine {options.engine}")
    if not parts:
        return ""
    return sentence(", ".join(parts))


class OptionsForm(Panel):
    """The form for the solver's options. The tie rule is among them, though it belongs to the document."""

    def __init__(self) -> None:
        super().__init__()
        self.edits = _choice("Allowed edits", _EDITS)
        self.ties = _choice("Tie rule", _TIES)
        self.ties.setToolTip(
            tooltip("Whether a plan may rely on the order of the arcs. Saved with the graph.")
        )
        self.engine = _choice("Engine", {name: name for name in ENGINES})
        for index, summary in enumerate(ENGINES.values()):
            self.engine.setItemData(index, tooltip(summary), Qt.ItemDataRole.ToolTipRole)
        self.budget = Field("Budget", "none, or the most edits")
        self.budget.setToolTip(tooltip("The most that the edits may cost together"))
        self.time_limit = Field("Time limit in seconds", "none, or seconds")
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(4)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow("Edits", self.edits)
        form.addRow("Ties", self.ties)
        form.addRow("Budget", self.budget)
        form.addRow("Time limit", self.time_limit)
        form.addRow("Engine", self.engine)
        self.edits.activated.connect(lambda: self._set(edits=self.edits.currentData()))
        self.engine.activated.connect(lambda: self._set(engine=self.engine.currentData()))
        self.ties.activated.connect(self._set_ties)
        self.budget.entered.connect(self._set_budget)
        self.time_limit.entered.connect(self._set_time_limit)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.solution.changed]

    def leave(self) -> None:
        self.commit()

    def commit(self) -> None:
        """Take what is being typed."""
        self.budget.commit()
        self.time_limit.commit()

    def refresh(self) -> None:
        options = self.workspace.solution.options
        ties = self.workspace.document.instance.ties
        for box, value in ((self.edits, options.edits), (self.engine, options.engine), (self.ties, ties)):
            box.setCurrentIndex(box.findData(value))
        self.budget.show_value("" if options.budget is None else str(options.budget))
        self.time_limit.show_value("" if options.time_limit is None else f"{options.time_limit:g} s")

    def _set(self, **values: Any) -> None:
        solution = self.workspace.solution
        solution.set_options(replace(solution.options, **values))

    def _set_ties(self) -> None:
        document = self.workspace.document
        document.edit("Set Tie Rule", replace(document.instance, ties=self.ties.currentData()))

    def _set_budget(self, text: str) -> None:
        try:
            budget = _parse_budget(text)
        except InputError as error:
            self.budget.refuse(str(error))
        else:
            self._set(budget=budget)

    def _set_time_limit(self, text: str) -> None:
        try:
            seconds = _parse_seconds(text)
        except InputError as error:
            self.time_limit.refuse(str(error))
        else:
            self._set(time_limit=seconds)


def _parse_budget(text: str) -> int | None:
    if not text.strip():
        return None
    budget = parse_typed(text)
    if budget < 0 or not isinstance(budget, int):
        raise InputError("the budget must be a whole number of at least 0")
    return budget


def _parse_seconds(text: str) -> float | None:
    if not text.strip():
        return None
    seconds = float(parse_typed(text.strip().removesuffix("s")))
    if seconds <= 0:
        raise InputError("the time limit must be above 0 seconds")
    return seconds


def _choice(name: str, texts: dict[str, str]) -> QComboBox:
    """A drop-down list of values, each shown by its text."""
    box = QComboBox()
    box.setAccessibleName(name)
    for value, text in texts.items():
        box.addItem(text, value)
    return box
