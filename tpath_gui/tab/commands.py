"""Commands: each is one row of a table, and menus, toolbars, keys and the shortcut sheet all come from it."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from tpath_gui.icons import icon
from tpath_gui.text import tooltip

Key = str | QKeySequence.StandardKey
Std = QKeySequence.StandardKey
Need = Callable[[Any], str]
"""What a command needs: given its subject, the reason why it cannot run now, or an empty text."""
Entries = Sequence["str | tuple[str, Entries]"]
"""Names of commands. A "-" is a separator, and a pair is a submenu."""


@dataclass(frozen=True)
class Command:
    """Something that the user can do from a menu, a toolbar or the keyboard.

    Its functions are given one thing, the `subject`: the tab in front, or a part of it (see `with_subject`).
    `checked` makes it a switch, and `retitle` has its text follow the state. `short` is its text in the
    toolbar and `meaning` on the shortcut sheet, if not the menu's. It `repeats` while its key is held.
    """

    name: str
    text: str
    run: Callable[[Any], object]
    keys: tuple[Key, ...] = ()
    needs: Need = lambda _: ""
    checked: Callable[[Any], bool] | None = None
    icon: str = ""
    short: str = ""
    tip: str = ""
    meaning: str = ""
    retitle: Callable[[Any], str] | None = None
    repeats: bool = False
    role: QAction.MenuRole = QAction.MenuRole.NoRole
    subject: Callable[[Any], Any] = lambda tab: tab


def command(name: str, text: str, run: Callable[[Any], object], *keys: Key, **more: Any) -> Command:
    """A `Command`, with its keys as further arguments."""
    return Command(name, text, run, keys, **more)


def unless(holds: Callable[[Any], object], reason: str) -> Need:
    """The need of a command that is disabled, for this reason, unless a condition holds."""
    return lambda subject: "" if holds(subject) else reason


def with_subject(subject: object, commands: Iterable[Command]) -> Iterator[Command]:
    """The commands with a subject of their own: the tab's attribute of that name, or else that object."""

    def find_subject(tab: QWidget) -> object:
        if isinstance(subject, str):
            return attrgetter(subject)(tab)
        return subject

    return (replace(each, subject=find_subject) for each in commands)


class Actions(dict[str, QAction]):
    """An action for each command, by its name, kept enabled, checked and explained."""

    def __init__(self, window: QWidget, commands: Iterable[Command]) -> None:
        super().__init__()
        self.commands = {command.name: command for command in commands}
        self._shown_reasons: dict[str, str] = {}
        explicit_keys: set[str] = set()
        for command in self.commands.values():
            explicit_keys.update(key for key in command.keys if isinstance(key, str))
        for name, command in self.commands.items():
            self[name] = _make_action(window, command, explicit_keys)

    def refresh(self, tab: QWidget) -> None:
        """Bring every action up to date with the tab in front."""
        for name, command in self.commands.items():
            action = self[name]
            subject = command.subject(tab)
            if command.checked:
                action.setChecked(command.checked(subject))
            if command.retitle:
                action.setText(command.retitle(subject))
            reason = command.needs(subject)
            if reason != self._shown_reasons.get(name):
                self._shown_reasons[name] = reason
                action.setEnabled(not reason)
                action.setToolTip(tooltip(reason or _tip_with_keys(command, action)))


def menu_entries(*parts: str | tuple[str, str]) -> Entries:
    """A menu's entries, from names between spaces, and from pairs of a submenu's title and such names."""
    found: list[str | tuple[str, Entries]] = []
    for part in parts:
        if isinstance(part, str):
            found += part.split()
        else:
            title, names = part
            found.append((title, names.split()))
    return found


def fill_menu(menu: QMenu, listed: Entries, actions: Mapping[str, QAction]) -> QMenu:
    """Add the listed entries to a menu, and return it."""
    menu.setToolTipsVisible(True)
    for entry in listed:
        if entry == "-":
            menu.addSeparator()
        elif isinstance(entry, str):
            menu.addAction(actions[entry])
        else:
            title, inner_entries = entry
            menu.addMenu(fill_menu(QMenu(title, menu), inner_entries, actions))
    return menu


def pop_up(widget: QWidget, listed: Entries, point: QPoint) -> None:
    """Show a context menu of the window's commands and the tab's, at a point of the screen."""
    window = widget.window()
    actions = {action.objectName(): action for action in window.actions()}
    menu = QMenu(window)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    fill_menu(menu, listed, actions).popup(point)


def _make_action(window: QWidget, command: Command, explicit_keys: Container[str]) -> QAction:
    action = QAction(command.text, window)
    action.setObjectName(command.name)
    action.setShortcuts(_key_sequences(command.keys, explicit_keys))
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
    return action


def _tip_with_keys(command: Command, action: QAction) -> str:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    if command.tip and keys:
        return f"{command.tip} ({keys})"
    return command.tip


def _key_sequences(keys: tuple[Key, ...], explicit_keys: Container[str]) -> list[QKeySequence]:
    """A command's shortcuts, each once.

    Qt ignores a key that is bound twice, so a standard key gives way where another command spells it out.
    """
    found: dict[str, QKeySequence] = {}
    for key in keys:
        if isinstance(key, str):
            sequence = QKeySequence(key)
            found.setdefault(sequence.toString(), sequence)
            continue
        for sequence in QKeySequence.keyBindings(key):
            text = sequence.toString()
            # A standard key with no modifier is one that few keyboards have, such as Undo.
            has_modifier = "+" in text
            if text in keys or (has_modifier and text not in explicit_keys):
                found.setdefault(text, sequence)
    return list(found.values())
