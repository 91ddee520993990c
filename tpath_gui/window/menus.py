"""The window's own commands, which every kind of tab has, and the menu bar."""

from collections.abc import Iterator, Mapping
from functools import partial

from PySide6.QtGui import QAction, QUndoStack

from tpath_gui.background.jobs import Job
from tpath_gui.desktop import launcher
from tpath_gui.tab import Tab, TabKind
from tpath_gui.tab.commands import Command, Entries, Std, command, menu_entries, unless, with_subject
from tpath_gui.text import sentence
from tpath_gui.theme import Choice, theme
from tpath_gui.window.dialogs import Dialogs
from tpath_gui.window.files import Files
from tpath_gui.window.tabs import Tabs

# The menus that are filled when they open.
NEW_FROM = "New &from"
RECENT = "Open &Recent"

_THEMES: dict[Choice, str] = {"system": "Follow the &System", "light": "&Light", "dark": "&Dark"}


def menu_bar(kinds: list[TabKind], front: TabKind) -> Mapping[str, Entries]:
    """The entries of each menu, by its title, while a tab of the kind `front` is in front.

    Under File, Edit and View the kind's entries stand among the window's. Its own menus follow.
    """
    own = dict(front.menus)
    file = own.pop("&File", ())
    edit = own.pop("&Edit", ())
    view = own.pop("&View", ())
    new = (f"new-{kind.name}" for kind in kinds)
    opening = menu_entries(*new, (NEW_FROM, ""), "open", (RECENT, ""), "gallery - save save-as reload -")
    themes = menu_entries(("&Theme", "theme-system theme-light theme-dark"), "next-tab previous-tab")
    return {
        "&File": [*opening, *file, "-", "close", "quit"],
        "&Edit": ["undo", "redo", "-", *edit],
        "&View": [*view, "-", *themes],
        **own,
        "&Help": menu_entries("guide shortcuts gallery - launcher about"),
    }


def commands(tabs: Tabs, files: Files, dialogs: Dialogs) -> Iterator[Command]:
    """Every command that belongs to the window, and not to one kind of tab."""
    yield from _files(files)
    yield from with_subject("undo_stack", _history())
    yield from with_subject(tabs, _tabs(tabs.kinds))
    yield command("launcher", "Add to A&pplications", _toggle_launcher, checked=lambda _: launcher.is_added())
    yield from with_subject(dialogs, _dialogs())
    for choice, text in _THEMES.items():
        yield _theme(choice, text)


def _files(files: Files) -> Iterator[Command]:
    yield command("open", "&Open…", lambda _: files.choose_and_open(), Std.Open)
    yield command("save", "&Save", files.save, Std.Save)
    yield command("save-as", "Save &As…", files.save_as, "Ctrl+Shift+S")
    saved = unless(lambda tab: tab.file.path, "This has not been saved yet.")
    yield command(
        "reload", "Re&load from Disk", files.reload, needs=saved, tip="Undo brings back what was here"
    )
    yield command("close", "Close Ta&b", files.close, "Ctrl+W", Std.Close)
    yield command("quit", "&Quit", lambda tab: tab.window().close(), "Ctrl+Q", role=QAction.MenuRole.QuitRole)
    yield command("paste", "&Paste", files.paste, Std.Paste, tip="Also takes arcs or tasks written as text")
    tip = "End any solve, analysis, layout or opening. A solve keeps its best plan so far"
    yield command("stop", "S&top", files.stop_work, "Ctrl+.", tip=tip)


def _history() -> Iterator[Command]:
    yield command(
        "undo",
        "&Undo",
        QUndoStack.undo,
        Std.Undo,
        needs=unless(QUndoStack.canUndo, "There is nothing to undo."),
        retitle=lambda stack: f"&Undo {stack.undoText()}".strip(),
        repeats=True,
    )
    yield command(
        "redo",
        "&Redo",
        QUndoStack.redo,
        *(Std.Redo, "Ctrl+Shift+Z", "Ctrl+Y"),
        needs=unless(QUndoStack.canRedo, "There is nothing to redo."),
        retitle=lambda stack: f"&Redo {stack.redoText()}".strip(),
        repeats=True,
    )


def _tabs(kinds: list[TabKind]) -> Iterator[Command]:
    for kind in kinds:
        text = f"New {kind.name.title()}"
        if kind is kinds[0]:
            text = f"&{text}"  # Only one entry can have N for its mnemonic.
        yield command(f"new-{kind.name}", text, partial(Tabs.new, kind=kind), *kind.keys)
    turn = partial(command, needs=unless(lambda tabs: tabs.count() > 1, "Only one tab is open."))
    yield turn("next-tab", "&Next Tab", partial(Tabs.switch_by, by=1), "Ctrl+PgDown", Std.NextChild)
    yield turn(
        "previous-tab", "Pre&vious Tab", partial(Tabs.switch_by, by=-1), "Ctrl+PgUp", Std.PreviousChild
    )


def _dialogs() -> Iterator[Command]:
    yield command("gallery", "E&xamples…", Dialogs.show_gallery, "Ctrl+Shift+O")
    yield command("guide", "&Guide to the Model", lambda d: d.show_help("guide"), Std.HelpContents, "F1")
    yield command("shortcuts", "&Keys and Gestures", lambda d: d.show_help("shortcuts"), "Ctrl+/", "?")
    yield command("about", "&About T-Path", lambda d: d.show_help("about"), role=QAction.MenuRole.AboutRole)


def _toggle_launcher(tab: Tab) -> None:
    """Add T-Path to the user's applications or, if it is there, take it away."""
    if launcher.is_added():
        work = launcher.remove
        news = "T-Path is no longer among your applications."
    else:
        work = launcher.add
        news = "T-Path is now among your applications, and under Open With."
    job = Job(tab)
    job.finished.connect(lambda: tab.notify(news, "good"))
    job.failed.connect(lambda reason: tab.notify(sentence(reason), "bad"))
    job.start(work)


def _theme(choice: Choice, text: str) -> Command:
    return command(
        f"theme-{choice}", text, lambda _: theme().choose(choice), checked=lambda _: theme().choice == choice
    )
