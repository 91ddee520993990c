"""Which keys a control keeps from the shortcuts."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QTableView,
)

_SLIDER_KEYS = (Qt.Key.Key_Home, Qt.Key.Key_End)
_LIST_KEYS = (Qt.Key.Key_Space, *_SLIDER_KEYS)


def belongs_to_control(event: QEvent) -> bool:
    """Whether a plain key that is also a shortcut should go to the control that has the keyboard."""
    if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
        return False
    if event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
        return False
    control = QApplication.focusWidget()
    if isinstance(control, QComboBox):
        return event.key() in _LIST_KEYS or event.text().isalnum()
    if isinstance(control, QAbstractButton):
        return event.key() == Qt.Key.Key_Space
    if isinstance(control, QTableView):
        return event.key() in (*_LIST_KEYS, Qt.Key.Key_F2)
    if isinstance(control, QAbstractItemView):
        return event.key() in _LIST_KEYS
    if isinstance(control, QAbstractSlider):
        return event.key() in _SLIDER_KEYS
    return False
