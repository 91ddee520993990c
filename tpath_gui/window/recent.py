"""The list of recent files, which is kept in the settings."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMenu

from tpath_gui.text import menu_text

_SETTING = "recent"
_MOST_RECENT = 10


def paths() -> list[Path]:
    """The files that were last opened or saved, the latest first."""
    stored = QSettings().value(_SETTING)
    # A list of one comes back from an INI file as its item.
    if isinstance(stored, str):
        return [Path(stored)]
    if isinstance(stored, list):
        return [Path(str(item)) for item in stored]
    return []


def remember(path: Path) -> None:
    """Put a file at the top of the list."""
    distinct = dict.fromkeys(str(each) for each in (path, *paths()))
    QSettings().setValue(_SETTING, list(distinct)[:_MOST_RECENT])


def fill_menu(menu: QMenu, open_file: Callable[[Path], object]) -> None:
    """Make a menu show the list. Files that share a name also show their folders."""
    menu.clear()
    files = paths()
    names = Counter(path.name for path in files)
    for path in files:
        text = path.name
        if names[path.name] > 1:
            text += f" — {path.parent}"
        action = menu.addAction(menu_text(text))
        action.triggered.connect(lambda _=False, path=path: open_file(path))
    menu.addSeparator()
    clear = menu.addAction("&Clear the List" if files else "No recent files")
    clear.setEnabled(bool(files))
    clear.triggered.connect(lambda: QSettings().remove(_SETTING))
