"""File > New from: the form for one family of ready-made graphs."""

from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QGridLayout,
    QLayout,
    QLineEdit,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from solver import InputError, Instance
from solver.generators import FAMILIES, generate_at_most
from solver.generators.options import FamilyParameter
from tpath_gui.background.jobs import Job
from tpath_gui.controls.widgets import button, label, row, set_role
from tpath_gui.limits import MOST_ARCS
from tpath_gui.text import sentence

_WIDTH = 560


class GenerateDialog(QDialog):
    """The form for a family's options, which generates the graph in the background.

    An empty field stands for its default, which it shows. The dialog remembers what was typed.
    """

    generated = Signal(Instance)

    def __init__(self, parent: QWidget | None, family: str) -> None:
        super().__init__(parent)
        self._name = family
        self._family = FAMILIES[family]
        self.setWindowTitle(f"New from {self._family.title}")
        self.job = Job(self)
        self.job.finished.connect(self._deliver)
        self.job.failed.connect(self._refuse)
        self.job.running_changed.connect(self._show_work)

        self.fields: dict[str, QLineEdit | QCheckBox | QComboBox] = {}
        form = self._make_form()
        self.problem = label(role="bad")
        self.problem.hide()
        self.bar = QProgressBar(minimum=0, maximum=0)
        self.bar.setAccessibleName("Progress")
        self.bar.hide()
        self.create_button = button("Create", self._create, "primary")
        self.create_button.setDefault(True)
        summary = label(self._family.summary)
        summary.setMinimumWidth(_WIDTH)
        layout = QVBoxLayout(self)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        layout.setContentsMargins(16, 14, 16, 14)
        layout.setSpacing(12)
        layout.addWidget(summary)
        layout.addLayout(form)
        layout.addWidget(self.problem)
        layout.addLayout(row(self.bar, None, button("Cancel", self.reject), self.create_button))

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if not event.spontaneous():
            self.job.cancel()

    def _make_form(self) -> QGridLayout:
        """A line for each option: its label, its field and its help."""
        form = QGridLayout()
        form.setHorizontalSpacing(12)
        form.setVerticalSpacing(6)
        form.setColumnStretch(2, 1)
        for line, option in enumerate(self._family.options):
            field = self._field(option)
            self.fields[option.name] = field
            field.setAccessibleName(option.label)
            field.setAccessibleDescription(option.help)
            field.setFixedWidth(self.fontMetrics().averageCharWidth() * 28)
            form.addWidget(label(option.label, wrap=False), line, 0)
            form.addWidget(field, line, 1)
            form.addWidget(label(option.help, "muted", wrap=False), line, 2)
        return form

    def _field(self, option: FamilyParameter) -> QLineEdit | QCheckBox | QComboBox:
        if option.kind == "flag":
            box = QCheckBox()
            box.setChecked(option.default)
            return box
        if option.kind == "choice":
            choice = QComboBox()
            choice.addItems(option.choices)
            choice.setCurrentText(option.default)
            return choice
        field = QLineEdit(placeholderText=option.default_text, maxLength=10**6)
        field.textEdited.connect(self._edited)
        return field

    def _edited(self) -> None:
        """Clear the last complaint, and disable each field that another one overrides."""
        self.problem.hide()
        for option in self._family.options:
            field = self.fields[option.name]
            set_role(field, "")
            if option.unless:
                field.setEnabled(self._typed(option.unless) is None)

    def _typed(self, name: str) -> str | bool | None:
        """What an option's field holds, or None if it is empty."""
        field = self.fields[name]
        if isinstance(field, QCheckBox):
            return field.isChecked()
        if isinstance(field, QComboBox):
            return field.currentText()
        return field.text().strip() or None

    def _create(self) -> None:
        self._edited()
        values: dict[str, Any] = {}
        for option in self._family.options:
            field = self.fields[option.name]
            if not field.isEnabled():
                continue
            try:
                values[option.name] = option.value(self._typed(option.name))
            except InputError as error:
                set_role(field, "bad")
                field.setFocus()
                self._refuse(option.label + str(error).removeprefix(option.name))
                return
        self.job.start(partial(generate_at_most, MOST_ARCS, self._name, **values))

    def _deliver(self, instance: Instance) -> None:
        self.accept()
        self.generated.emit(instance)

    def _refuse(self, message: str) -> None:
        self.problem.setText(sentence(message))
        self.problem.show()

    def _show_work(self, running: bool) -> None:
        self.bar.setVisible(running)
