"""The dialog that shows how a file is being read, and lets the user choose otherwise."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QScrollArea, QVBoxLayout, QWidget

from solver.formats.choices import Choices, ScheduleChoices
from tpath_gui.background.jobs import Job
from tpath_gui.controls.widgets import ElidedLabel, button, label, row, set_role
from tpath_gui.importing import work
from tpath_gui.importing.form import ChoiceForm
from tpath_gui.importing.summary import graph_in_short, schedule_in_short
from tpath_gui.importing.table import SourceTable
from tpath_gui.importing.work import Opened, bulleted
from tpath_gui.text import sentence

_USUAL_SIZE = (760, 560)
_MARGIN = 16
_MOST_LINES_OF_NOTES = 6


class ImportPreview(QDialog):
    """The choices, the outcome, the first rows and the notes of one reading.

    It serves files and pasted text alike. Every choice reads the source again in the background, so what is
    shown is what will open.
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
        self.table = SourceTable()
        self.table.role_picked.connect(self._give_role)
        self.outcome = label()
        self.notes = label(role="muted")
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._notes_area = QScrollArea(widgetResizable=True)
        self._notes_area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._notes_area.setWidget(self.notes)
        self.confirm = button(verb, self._confirm, "primary")
        self.remark = label(role="muted", wrap=False)
        buttons = QDialogButtonBox()
        buttons.addButton(self.confirm, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.addButton(button("Cancel", self.reject), QDialogButtonBox.ButtonRole.RejectRole)
        self.confirm.setDefault(True)
        column = QVBoxLayout(self)
        column.setContentsMargins(_MARGIN, 14, _MARGIN, 14)
        column.setSpacing(10)
        column.addWidget(ElidedLabel(f"How to read {opened.title}", "title"))
        column.addWidget(self.form)
        column.addWidget(self.outcome)
        column.addWidget(self.table, 1)
        column.addWidget(self._notes_area)
        column.addLayout(row(self.remark, None, buttons))
        self.resize(*_USUAL_SIZE)
        self._show(opened)
        self._widen_for_columns(parent.window().width())
        self._first_control().setFocus()

    def done(self, result: int) -> None:
        self._job.cancel()
        super().done(result)

    def _confirm(self) -> None:
        self.confirmed.emit(self._opened)
        self.accept()

    def _first_control(self) -> QWidget:
        """Where the reader's question is answered, or else the button that accepts the reading."""
        unclear = self.form.first_unclear()
        if unclear:
            return unclear
        if self._opened.error:
            return next(iter(self.table.role_boxes.values()), self.confirm)
        return self.confirm

    def _widen_for_columns(self, widest: int) -> None:
        """Bring as many columns into view as the window's width allows."""
        beside_columns = 2 * _MARGIN + self.table.verticalScrollBar().sizeHint().width() + 4
        wanted = self.table.horizontalHeader().length() + beside_columns
        self.resize(max(self.width(), min(wanted, widest - 2 * _MARGIN)), self.height())
        self._fit_notes()

    def _fit_notes(self) -> None:
        """Give the notes the height that they need. Very many scroll, and leave room for the table."""
        needed = self.notes.heightForWidth(self.width() - 3 * _MARGIN)
        most = _MOST_LINES_OF_NOTES * self.fontMetrics().lineSpacing()
        self._notes_area.setFixedHeight(max(0, min(needed, most)))

    def _give_role(self, column: str, role: str | None) -> None:
        choices = self.form.choices
        report = self._opened.report
        if isinstance(choices, ScheduleChoices):
            self._read_again(choices.with_role(column, role, report))

    def _read_again(self, choices: Choices) -> None:
        # A further choice may come before the answer, and must build on this one.
        self.form.choices = choices
        self.confirm.setEnabled(False)
        self._say("Reading…", "muted")
        opened = self._opened
        self._job.start(work.read, opened.source, choices, opened.base, memory_limit=work.MEMORY_LIMIT)

    def _show(self, opened: Opened) -> None:
        is_same_kind = opened.as_tasks == self._opened.as_tasks
        opened.other = self._opened.other if is_same_kind else self._opened
        self._opened = opened
        self.form.show_reading(opened)
        self.table.show_reading(opened)
        self.confirm.setEnabled(not opened.error)
        self.notes.setText(bulleted(opened.notes, len(opened.notes)))
        self._notes_area.setVisible(bool(opened.notes) and not opened.error)
        self._fit_notes()
        if opened.unclear:
            self._say(f"{sentence(opened.reason)} {self._where_to_answer()}", "warning")
        elif opened.error:
            self._say_failure(opened.reason)
        elif opened.schedule:
            already_there = len(opened.base.tasks) if opened.base else 0
            self._say(schedule_in_short(opened.schedule, already_there), "")
        else:
            self._say(graph_in_short(opened.instance), "")

    def _where_to_answer(self) -> str:
        if self.table.role_boxes and not self.form.first_unclear():
            return "Pick the role above each column."
        return "Choose above."

    def _say(self, text: str, role: str) -> None:
        self.outcome.setText(text)
        set_role(self.outcome, role)

    def _say_failure(self, reason: str) -> None:
        self._say(sentence(reason), "bad")
