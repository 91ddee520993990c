"""Small controls that give every panel the same look. A role picks a rule in `resources/window.qss`."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QToolTip,
    QWidget,
)

from tpath_gui.icons import icon
from tpath_gui.text import sentence, tooltip


def set_role(widget: QWidget, role: str) -> None:
    """Give a widget a role, and have the style sheet take notice."""
    if (widget.property("role") or "") != role:
        widget.setProperty("role", role)
        if widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
            widget.style().unpolish(widget)
            widget.style().polish(widget)


def label(text: str = "", role: str = "", wrap: bool = True) -> QLabel:
    """A label of plain text. The roles are "muted", "heading", "title", "good", "warning" and "bad"."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    if wrap:
        # One long word must not widen the window.
        made.setMinimumWidth(1)
    set_role(made, role)
    return made


def button(text: str, slot: Callable[[], object], role: str = "", icon_name: str = "") -> QPushButton:
    """A push button that leaves the keyboard where it was. The roles are "primary" and "flat"."""
    made = QPushButton(text)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setAutoDefault(False)
    if icon_name:
        made.setIcon(icon(icon_name, "on_accent" if role == "primary" else "text"))
    set_role(made, role)
    made.clicked.connect(lambda: slot())
    return made


def tool_button(icon_name: str, name: str, slot: Callable[[], object]) -> QToolButton:
    """A button that shows only an icon. `name` is its tooltip, and what a screen reader says."""
    made = QToolButton()
    made.setIcon(icon(icon_name))
    made.setAccessibleName(name)
    made.setToolTip(tooltip(name))
    made.clicked.connect(lambda: slot())
    return made


def row(*items: QWidget | None, margins: tuple[int, int, int, int] = (0, 0, 0, 0)) -> QHBoxLayout:
    """Widgets side by side; None is a stretch."""
    layout = QHBoxLayout()
    layout.setContentsMargins(*margins)
    layout.setSpacing(6)
    for item in items:
        if item is None:
            layout.addStretch()
        else:
            layout.addWidget(item)
    return layout


class Segments(QWidget):
    """A choice among a few, as joined buttons. Only the user's choice is signalled."""

    chosen = Signal(int)

    def __init__(self, texts: Iterable[str], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        set_role(self, "segments")
        self.buttons = [button(text, lambda: None, "segment") for text in texts]
        self._group = QButtonGroup(self)
        for index, each in enumerate(self.buttons):
            each.setCheckable(True)
            self._group.addButton(each, index)
        layout = row(*self.buttons, margins=(2, 2, 2, 2))
        layout.setSpacing(0)
        self.setLayout(layout)
        self.set_current(0)
        self._group.idClicked.connect(self.chosen)
        self._group.idToggled.connect(self._move_keyboard)

    @property
    def current(self) -> int:
        return self._group.checkedId()

    def set_current(self, index: int) -> None:
        self.buttons[index].setChecked(True)

    def _move_keyboard(self, index: int, checked: bool) -> None:
        """Let the keyboard's outline follow the choice, if one of the buttons has it."""
        if checked and any(each.hasFocus() for each in self.buttons):
            self.buttons[index].setFocus()


class ElidedLabel(QLabel):
    """One line of plain text that ends in … when it does not fit. The tooltip has all of it."""

    def __init__(self, text: str = "", role: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        set_role(self, role)
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText(" ".join(text.splitlines()))
        self.setToolTip(tooltip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(area, self.alignment(), shown)


def is_undo_or_redo(event: QEvent) -> bool:
    """Whether the event is this system's key for Undo or for Redo."""
    history = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
    return isinstance(event, QKeyEvent) and any(map(event.matches, history))


class LineEdit(QLineEdit):
    """A line of input that leaves Undo and Redo to the document, until something is typed in it."""

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and is_undo_or_redo(event) and not self.isModified():
            return False
        return super().event(event)


class Field(LineEdit):
    """Shows a value, and says when the user has entered another. Escape brings the value back."""

    entered = Signal(str)
    left = Signal()
    """Return or Escape has ended the typing."""

    def __init__(self, name: str = "", placeholder: str = "", role: str = "") -> None:
        super().__init__()
        self._role = role
        set_role(self, role)
        self._value = ""
        self._refused = False
        self.setAccessibleName(name)
        self.setPlaceholderText(placeholder)
        self.editingFinished.connect(self.commit)

    def start_typing(self) -> None:
        """Take the keyboard, so that typing replaces the text."""
        self.setFocus()
        self.selectAll()

    def show_value(self, text: str) -> None:
        """Show the document's value. What the user is typing stays, unless the value itself has changed."""
        if text != self._value or not self.isModified():
            self._value = text
            self.revert()

    def revert(self) -> None:
        """Drop what was typed, and show the value."""
        if self.text() != self._value:
            self.setText(self._value)
            self.setCursorPosition(0)
        self.setModified(False)
        set_role(self, self._role)

    def commit(self) -> None:
        """Emit `entered` for what was typed. Text that is refused stays for correction while in focus."""
        if self.isModified():
            self.setModified(False)
            self._refused = False
            self.entered.emit(self.text())
            if not (self._refused and self.hasFocus()):
                self.revert()
        elif not self.hasFocus():
            self.revert()

    def refuse(self, message: str) -> None:
        """Say, beside the field, why the text that was just entered cannot be used."""
        self._refused = True
        self.setModified(self.hasFocus())
        self.selectAll()
        set_role(self, "bad")
        QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), tooltip(sentence(message)), self)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.revert()
            self.left.emit()
            return
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not self.isModified():
            self.left.emit()


class NumberField(Field):
    """A field about as wide as a number."""

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("0" * 6) + 18, super().sizeHint().height())
