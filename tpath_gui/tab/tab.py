"""A tab, and a kind of tab."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, ClassVar

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtWidgets import QAbstractItemView, QApplication, QMainWindow, QToolBar, QWidget

from solver import InputError
from tpath_gui.controls.widgets import Field
from tpath_gui.document.file import DocumentFile
from tpath_gui.importing.work import Opened
from tpath_gui.notices import Notice, Offer, Tone
from tpath_gui.tab.commands import Actions, Command, Entries, Key
from tpath_gui.tab.strips import BusyStrip, MessageStrip
from tpath_gui.text import sentence

STRIP_GAP = 10
"""The room around a floating strip, in pixels."""
_WIDEST_MESSAGE = 760


class Tab(QWidget):
    """One open document. Messages and progress float over `area`, so that nothing below them jumps.

    `state_changed` has the commands looked at again, as every undo step does. `show_asked` wants a new tab
    for a content of any kind, under a name, and `reread_asked` one for another reading of this tab's source.
    """

    state_changed = Signal()
    show_asked = Signal(object, str)
    reread_asked = Signal(object)

    kind: "TabKind"
    toolbar: QToolBar | None = None
    """The tab's own toolbar, if any. The window shows it above the row of tabs, which then holds still."""

    def __init__(self, file: DocumentFile, area: QWidget) -> None:
        super().__init__()
        self.file = file
        self.undo_stack = file.document.undo_stack
        self._area = area
        self.message = MessageStrip(self)
        self.opening = BusyStrip("Opening", self)
        self.floating: list[QWidget] = [self.message, self.opening]

    @property
    def has_accepted_changes(self) -> bool:
        """Whether the user has accepted changes that are not in the document yet."""
        return False

    def apply_accepted_changes(self) -> None:
        """Put those changes in the document."""

    def notify(self, text: str, tone: Tone = "plain", offers: Iterable[Offer] = ()) -> None:
        """Show a message, in place of the last. An empty text only takes that away."""
        self.show_notice(Notice(text, tone, tuple(offers)))

    def show_notice(self, notice: Notice) -> None:
        self.message.show_notice(notice)
        self.place_floating()

    def reload(self, content: Any) -> None:
        """Take what the file holds now, as one undo step."""
        self.file.document.edit("Reload", content)

    def paste(self) -> bool:
        """Whether the tab has taken what the clipboard holds. If not, the window reads that like a file."""
        return False

    def insert(self, pasted: Opened) -> bool:
        """Whether the tab has taken what the window read from pasted text. If not, that gets a new tab."""
        return False

    def attempt(self, act: Callable[[], object]) -> object:
        """What `act` returns, or None after telling the user why it was refused."""
        try:
            return act()
        except InputError as error:
            self.notify(sentence(str(error)))
            return None

    def commit_typing(self) -> None:
        """Enter what is being typed, so that it counts for a command such as Save or Solve."""
        control = QApplication.focusWidget()
        if control is None:
            return
        if isinstance(control, Field):
            control.commit()
        elif table := _table_edited_by(control):
            table.setFocus()  # A cell's editor commits when it loses the keyboard.

    def stop_work(self) -> None:
        """End the background work, and keep what it has found."""

    def prepare_to_close(self) -> None:
        """End all that is under way, before the tab closes."""
        self.stop_work()

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest, QEvent.Type.Show):
            self.place_floating()
        return handled

    def place_floating(self, top: int = 2) -> None:
        """Stack the strips, from `top` pixels inside the area."""
        area = self._area.rect().translated(self._area.mapTo(self, self._area.rect().topLeft()))
        width = min(self.message.natural_width(), area.width() - 2 * STRIP_GAP, _WIDEST_MESSAGE)
        self.message.resize(width, self.message.heightForWidth(width))
        for strip in self.floating:
            if strip is not self.message:
                strip.adjustSize()
            strip.move(area.center().x() - strip.width() // 2, area.top() + top)
            strip.raise_()
            if not strip.isHidden():
                top += strip.height() + STRIP_GAP


class TabKind(QObject):
    """What the tabs of one kind share in a window. Its commands and menus exist while one is in front.

    `name` is the user's word for it, and `keys` make a new one.
    `menus` adds entries to the window's File, Edit and View menus, and under any other title makes a menu.
    `gestures` has pairs of an input and its effect for the shortcut sheet, by heading.
    """

    name: ClassVar[str]
    keys: ClassVar[Sequence[Key]] = ()
    menus: ClassVar[Mapping[str, Entries]]
    gestures: ClassVar[Mapping[str, Sequence[tuple[str, str]]]] = {}

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.actions = Actions(window, self.commands())

    @property
    def content(self) -> type:
        """The type of its documents' values."""
        raise NotImplementedError

    def commands(self) -> Iterable[Command]:
        """The commands that its menus and toolbars name."""
        raise NotImplementedError

    def blank(self) -> Any:
        """The content that New begins with."""
        raise NotImplementedError

    def loads(self, text: str) -> Any:
        """The content that its document's `dumps` wrote. Raises InputError."""
        raise NotImplementedError

    def make_tab(self, content: Any, name: str, opened: Opened | None) -> Tab:
        """A new tab for a content. `opened` is the reading that the content comes from, if any."""
        raise NotImplementedError

    def follow(self, tab: Any) -> None:
        """Point any bars and docks at the tab that has come to the front; None if it is of another kind."""

    def show_notes(self) -> None:
        """Show the notes of the document in front. An example's notes say what to notice."""

    def save_settings(self) -> None:
        """Store what should outlast the window, which is closing."""


def _table_edited_by(control: QWidget) -> QAbstractItemView | None:
    """The table whose cell this control edits, if it is a cell's editor."""
    viewport = control.parent()
    if viewport is None:
        return None
    table = viewport.parent()
    return table if isinstance(table, QAbstractItemView) else None
