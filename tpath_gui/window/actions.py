"""Turns the table of commands into actions, and keeps them enabled, checked and explained."""

from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from tpath_gui.icons import icon
from tpath_gui.text import tooltip

Window = TypeVar("Window", bound=QWidget)
Key = str | QKeySequence.StandardKey


@dataclass(frozen=True)
class Command(Generic[Window]):
    """`needs` gives the reason why the command cannot run now, or an empty text.

    `short` is its text in the toolbar and `meaning` on the shortcut sheet, if not the menu's.
    `retitle` gives a text that follows the state.
    """

    name: str
    text: str
    run: Callable[[Window], object]
    keys: tuple[Key, ...] = ()
    needs: Callable[[Window], str] | None = None
    checked: Callable[[Window], bool] | None = None
    icon: str = ""
    short: str = ""
    tip: str = ""
    meaning: str = ""
    retitle: Callable[[Window], str] | None = None
    repeats: bool = False
    role: QAction.MenuRole = QAction.MenuRole.NoRole


class Actions(dict[str, QAction], Generic[Window]):
    def __init__(
        self, window: Window, commands: Iterable[Command[Window]], perform: Callable[[Command[Window]], None]
    ) -> None:
        super().__init__()
        self._window = window
        self.commands = {command.name: command for command in commands}
        self._reasons: dict[str, str] = {}
        named = {key for command in self.commands.values() for key in command.keys if isinstance(key, str)}
        for name, command in self.commands.items():
            action = self[name] = QAction(command.text, window)
            action.setShortcuts(_sequences(command.keys, named))
            action.setCheckable(command.checked is not None)
            action.setAutoRepeat(command.repeats)
            action.setData(command.meaning or command.text.replace("&", "").removesuffix("…"))
            action.setMenuRole(command.role)
            action.setShortcutVisibleInContextMenu(True)
            if command.short:
                action.setIconText(command.short)
            if command.icon:
                action.setIcon(icon(command.icon))
                action.setIconVisibleInMenu(False)
            action.triggered.connect(partial(_call, perform, command))
            window.addAction(action)

    def refresh(self) -> None:
        for name, command in self.commands.items():
            action = self[name]
            if command.checked:
                action.setChecked(command.checked(self._window))
            if command.retitle:
                action.setText(command.retitle(self._window))
            reason = command.needs(self._window) if command.needs else ""
            if reason != self._reasons.get(name):
                self._reasons[name] = reason
                action.setEnabled(not reason)
                keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
                action.setToolTip(
                    tooltip(reason or command.tip + (f" ({keys})" if keys and command.tip else ""))
                )


def _call(perform: Callable[[Command[Window]], None], command: Command[Window], *_: object) -> None:
    perform(command)


def _sequences(keys: tuple[Key, ...], named: Container[str]) -> list[QKeySequence]:
    """Qt ignores a key that is bound twice, so standard keys give way to other commands' `named` ones."""
    found: dict[str, QKeySequence] = {}
    for key in keys:
        for sequence in [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key):
            text = sequence.toString()
            # A standard key with no modifier is one that few keyboards have, such as Undo.
            if text in keys or isinstance(key, str) or ("+" in text and text not in named):
                found.setdefault(text, sequence)
    return list(found.values())
