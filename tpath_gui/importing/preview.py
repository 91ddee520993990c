"""The dialog that shows how a file is being read, and lets the user choose otherwise."""

from collections.abc import Iterable
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QAbstractItemView,
    QDialog,
    QDialogButtonBox,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from solver import Instance
from solver.formats.choices import Choices
from solver.model.numbers import Number, format_number
from solver.schedules import Schedule
from tpath_gui.background.jobs import Job
from tpath_gui.controls.widgets import ElidedLabel, button, label, set_role
from tpath_gui.importing import work
from tpath_gui.importing.form import CAPTIONS, WEIGHT_CHOICES, ChoiceForm, weight_caption
from tpath_gui.importing.rows import item_text
from tpath_gui.importing.work import Opened, bulleted
from tpath_gui.text import counted, sentence
from tpath_gui.theme import theme

_MOST_COLUMNS = 60
_WIDEST_COLUMN = 240
_EXAMPLES = 4
_NARROWEST_COLUMN = 90
_LONGEST_EXAMPLE = 70


class ImportPreview(QDialog):
    """The choices, the outcome, the first rows and the notes of one reading.

    Every choice reads the source again in the background, so what is shown is what will open.
    """

    confirmed = Signal(object)

    def __init__(self, opened: Opened, parent: QWidget, verb: str = "Open") -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Import")
        self._opened = opened
        self._job = Job(self)
        self._job.finished.connect(self._show)
        self._job.failed.connect(self._say_failure)
        self.form = ChoiceForm(opened)
        self.form.changed.connect(self._read_again)
        self.table = _read_only_table(row_height=self.fontMetrics().height() + 8)
        self.outcome = label()
        self.notes = label(role="muted")
        self.confirm = button(verb, self._confirm, "primary")
        buttons = QDialogButtonBox()
        buttons.addButton(self.confirm, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.addButton(button("Cancel", self.reject), QDialogButtonBox.ButtonRole.RejectRole)
        self.confirm.setDefault(True)
        column = QVBoxLayout(self)
        column.setContentsMargins(16, 14, 16, 14)
        column.setSpacing(10)
        column.addWidget(ElidedLabel(f"How to read {opened.title}", "title"))
        column.addWidget(self.form)
        column.addWidget(self.outcome)
        column.addWidget(self.table, 1)
        column.addWidget(self.notes)
        column.addWidget(buttons)
        self.resize(760, 540)
        self._show(opened)
        (self.form.first_unclear() or self.confirm).setFocus()

    def done(self, result: int) -> None:
        self._job.cancel()
        super().done(result)

    def _confirm(self) -> None:
        self.confirmed.emit(self._opened)
        self.accept()

    def _read_again(self, choices: Choices) -> None:
        self.confirm.setEnabled(False)
        self._say("Reading…", "muted")
        self._job.start(work.read, self._opened.source, choices, memory_limit=work.MEMORY_LIMIT)

    def _show(self, opened: Opened) -> None:
        opened.other = self._opened.other
        self._opened = opened
        self.form.show_reading(opened)
        self._fill_table(opened)
        self.confirm.setEnabled(not opened.error)
        self.notes.setText(bulleted(opened.notes, len(opened.notes)))
        self.notes.setVisible(bool(opened.notes) and not opened.error)
        if opened.unclear:
            self._say(f"{sentence(opened.reason)} Choose above.", "warning")
        elif opened.error:
            self._say_failure(opened.reason)
        elif opened.schedule:
            self._say(_schedule_in_short(opened.schedule), "")
        else:
            self._say(_graph_in_short(opened.instance), "")

    def _say(self, text: str, role: str) -> None:
        self.outcome.setText(text)
        set_role(self.outcome, role)

    def _say_failure(self, reason: str) -> None:
        self._say(sentence(reason), "bad")

    def _fill_table(self, opened: Opened) -> None:
        report = opened.report
        names = report.columns[:_MOST_COLUMNS]
        roles = _roles_in_use(opened)
        self.table.clear()
        self.table.setColumnCount(len(names))
        self.table.setRowCount(len(report.rows))
        for column, name in enumerate(names):
            role = roles.get(name, "")
            heading = name
            if role and role.casefold() != name.casefold():
                heading += f" · {role}"
            self.table.setHorizontalHeaderItem(column, QTableWidgetItem(heading))
            for line, cells in enumerate(report.rows):
                cell = cells[column] if column < len(cells) else ""
                item = QTableWidgetItem(", ".join(cell.splitlines()))
                if role:
                    item.setForeground(QColor(theme().colours.accent))
                self.table.setItem(line, column, item)
        self.table.resizeColumnsToContents()
        for column in range(len(names)):
            self.table.setColumnWidth(column, max(self.table.columnWidth(column) + 12, _NARROWEST_COLUMN))


def _read_only_table(row_height: int) -> QTableWidget:
    table = QTableWidget()
    table.setAccessibleName("The first rows of the file")
    table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
    table.setTabKeyNavigation(False)
    table.setWordWrap(False)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(row_height)
    table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
    table.horizontalHeader().setMaximumSectionSize(_WIDEST_COLUMN)
    return table


def _roles_in_use(opened: Opened) -> dict[str, str]:
    """By column, the caption of what it is read as."""
    captions = {choice: CAPTIONS[choice] for choice in ("source", "target", "task", "predecessors", "due")}
    captions |= dict.fromkeys(WEIGHT_CHOICES, weight_caption(opened.choices))
    chosen = opened.report.chosen
    return {chosen[choice]: caption for choice, caption in captions.items() if choice in chosen}


def _graph_in_short(instance: Instance) -> str:
    size = f"{counted(len(instance.vertices), 'vertex', 'vertices')} and {counted(len(instance.arcs), 'arc')}"
    return _with_examples(size, ((instance.arc_name(arc.key), arc.weight) for arc in instance.arcs))


def _schedule_in_short(schedule: Schedule) -> str:
    size = (
        f"{counted(len(schedule.tasks), 'task')} over {counted(len(schedule.periods), schedule.period_name)}"
    )
    return _with_examples(size, ((task.name, task.hours) for task in schedule.tasks))


def _with_examples(size: str, items: Iterable[tuple[str, Number]]) -> str:
    """The size, and then the first few names with their costs."""
    first = list(islice(items, _EXAMPLES + 1))
    if not first:
        return size
    examples = [f"{item_text(name)[:_LONGEST_EXAMPLE]} ({format_number(cost)})" for name, cost in first]
    if len(examples) > _EXAMPLES:
        examples[-1] = "…"
    return f"{size}:  {',  '.join(examples)}"
