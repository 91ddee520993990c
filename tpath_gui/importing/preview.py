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
from solver.formats.choices import Choices, ScheduleChoices
from solver.model.numbers import Number, format_number
from solver.schedules import Schedule
from tpath_gui.background.jobs import Job
from tpath_gui.controls.widgets import ElidedLabel, button, label, set_role
from tpath_gui.importing import work
from tpath_gui.importing.form import CAPTIONS, ChoiceForm
from tpath_gui.importing.work import Opened, listed
from tpath_gui.text import counted, sentence
from tpath_gui.theme import theme

_MOST_COLUMNS = 60
_WIDEST_COLUMN = 240
_EXAMPLES = 4
_ROLES = ("source", "target", "task", "predecessors", "due", "weight", "vertex_weight")


class ImportPreview(QDialog):
    """Every choice reads the source again in the background, so what is shown is what will open."""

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
        self.table = QTableWidget()
        self.table.setAccessibleName("The first rows of the file")
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.table.setTabKeyNavigation(False)
        self.table.setWordWrap(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.table.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom
        )
        self.table.horizontalHeader().setMaximumSectionSize(_WIDEST_COLUMN)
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
        self.notes.setText(listed(opened.notes, len(opened.notes)))
        self.notes.setVisible(bool(opened.notes) and not opened.error)
        if opened.error:
            cause = sentence(opened.reason)
            self._say(
                f"{cause} Choose above." if opened.unclear else cause, "warning" if opened.unclear else "bad"
            )
        else:
            self._say(
                _schedule_in_short(opened.schedule) if opened.schedule else _graph_in_short(opened.instance),
                "",
            )

    def _say(self, text: str, role: str) -> None:
        self.outcome.setText(text)
        set_role(self.outcome, role)

    def _say_failure(self, reason: str) -> None:
        self._say(sentence(reason), "bad")

    def _fill_table(self, opened: Opened) -> None:
        report = opened.report
        names = report.columns[:_MOST_COLUMNS]
        weight = "Effort" if isinstance(opened.choices, ScheduleChoices) else "Weight"
        roles = {report.chosen.get(role): weight if "weight" in role else CAPTIONS[role] for role in _ROLES}
        self.table.clear()
        self.table.setColumnCount(len(names))
        self.table.setRowCount(len(report.rows))
        for column, name in enumerate(names):
            role = roles.get(name, "")
            said = role and role.casefold() != name.casefold()
            self.table.setHorizontalHeaderItem(column, QTableWidgetItem(f"{name} · {role}" if said else name))
            for line, cells in enumerate(report.rows):
                item = QTableWidgetItem(", ".join(cells[column].splitlines()) if column < len(cells) else "")
                if role:
                    item.setForeground(QColor(theme().colours.accent))
                self.table.setItem(line, column, item)
        self.table.resizeColumnsToContents()
        for column in range(len(names)):
            self.table.setColumnWidth(column, max(self.table.columnWidth(column) + 12, 90))


def _graph_in_short(instance: Instance) -> str:
    size = f"{counted(len(instance.vertices), 'vertex', 'vertices')} and {counted(len(instance.arcs), 'arc')}"
    return _with_examples(size, ((instance.arc_name(arc.key), arc.weight) for arc in instance.arcs))


def _schedule_in_short(schedule: Schedule) -> str:
    size = (
        f"{counted(len(schedule.tasks), 'task')} over {counted(len(schedule.periods), schedule.period_name)}"
    )
    return _with_examples(size, ((task.name, task.hours) for task in schedule.tasks))


def _with_examples(size: str, items: Iterable[tuple[str, Number]]) -> str:
    first = list(islice(items, _EXAMPLES + 1))
    examples = [f"{' '.join(name.split())[:70]} ({format_number(cost)})" for name, cost in first[:_EXAMPLES]]
    return f"{size}:  {',  '.join(examples + ['…'] * (len(first) > _EXAMPLES))}" if first else size
