"""Opening, saving and closing documents."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QMimeData, QObject
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from solver import InputError
from tpath_gui.document.file import DocumentFile, stamp_of
from tpath_gui.document.recovery import Recovery
from tpath_gui.importing.opener import Opener
from tpath_gui.importing.work import Opened
from tpath_gui.tab import Tab
from tpath_gui.text import counted, file_name, sentence
from tpath_gui.window import questions, recent
from tpath_gui.window.tabs import Tabs

_SUFFIXES = (
    "json dot gv graphml graphmlz gexf gml edgelist cyjs tgf mmd mermaid md drawio xml gz "
    "csv tsv txt xlsx xlsm xlsb xls ods gan ics yml yaml html htm"
)
_FILE_FILTER = (
    f"Graphs, schedules, task lists and calendars (*.{' *.'.join(_SUFFIXES.split())});;All files (*)"
)
_MOST_FAILURES = 4
_RECOVERED = "This work was recovered after T-Path ended unexpectedly. It is not saved yet."


class _Rereading(NamedTuple):
    """A tab whose source is being read in another way, such as a schedule as a graph."""

    tab: Tab
    source: object


class Files(QObject):
    """The flows between the tabs and the disk or clipboard.

    Reading happens in the background: a method here asks the `opener`, and `_take` gets what it has read.
    """

    def __init__(self, window: QWidget, tabs: Tabs) -> None:
        super().__init__(tabs)
        self._tabs = tabs
        self._window = window
        self._failures: list[str] = []
        self._reloading: set[Path] = set()
        self._pasting_into: Tab | None = None
        self._rereading: _Rereading | None = None
        self._reported_stamps: dict[Path, str | None] = {}
        """For each file that something else has changed, the version of which the user has been told."""
        self.recovery = Recovery(self)
        self.recovery.failed.connect(self._complain)
        self.opener = Opener(window)
        self.opener.opened.connect(self._take)
        self.opener.failed.connect(self._refuse)
        tabs.added.connect(self._watch)
        tabs.retired.connect(lambda tab: self.recovery.forget(tab.file))
        tabs.tabCloseRequested.connect(lambda index: self.close(tabs.all[index]))

    def recover(self) -> None:
        """Bring back what a crash left unsaved."""
        self.recovery.restore(self._revive)

    def choose_and_open(self) -> None:
        """Ask which files to open."""
        paths, _ = QFileDialog.getOpenFileNames(self._window, "Open", str(self._folder()), _FILE_FILTER)
        self.open(*paths)

    def open(self, *paths: str | Path) -> None:
        """Open each file in a tab, or bring its tab to the front if it has one."""
        self._forget_failures()
        for given in paths:
            path = Path(given).absolute()
            tab = self._tabs.tab_of_file(path)
            if tab is None:
                self.opener.open(path)
            else:
                self._tabs.setCurrentWidget(tab)

    def reload(self, tab: Tab) -> None:
        """Read the tab's file again, as an undo step."""
        if tab.file.finish_saving() and tab.file.path:
            self._forget_failures()
            self._reloading.add(tab.file.path)
            self.opener.open(tab.file.path)

    def paste(self, tab: Tab) -> None:
        """Paste what T-Path has copied, or else read the clipboard's files or text."""
        if not tab.paste():
            self.read(QGuiApplication.clipboard().mimeData())

    def read(self, data: QMimeData | None) -> None:
        """Open the files or the text that was pasted or dropped."""
        if paths := local_files(data):
            self.open(*paths)
        elif data and data.text().strip():
            self._forget_failures()
            self._pasting_into = self._tabs.current
            self.opener.paste(data.text())
        else:
            self._tabs.current.notify("The clipboard holds no text, and nothing from T-Path.")

    def stop_work(self, tab: Tab) -> None:
        """End the tab's background work, and any opening."""
        tab.stop_work()
        self.opener.cancel()

    def save(self, tab: Tab) -> bool:
        """Save the tab. False if the user cancels or it fails; a large graph may still be on its way."""
        file = tab.file
        file.finish_saving()
        if file.path is None:
            return self.save_as(tab)
        if file.changed_on_disk():
            answer = questions.ask_to_overwrite(self._window, file.title)
            if answer == "cancel":
                return False
            if answer == "save":
                return self.save_as(tab)
        return file.save(file.path)

    def save_as(self, tab: Tab) -> bool:
        """Ask for a name, and save the tab under it. The result is as for `save`."""
        self._tabs.setCurrentWidget(tab)
        chosen, _ = QFileDialog.getSaveFileName(
            self._window, "Save As", str(self._proposed_path(tab.file)), f"T-Path {tab.kind.name} (*.json)"
        )
        if not chosen:
            return False
        path = Path(chosen)
        if path.suffix.lower() != ".json":
            # The dialog has asked about the name as typed, not about this one.
            path = path.with_name(f"{path.name}.json")
            if path.exists() and not questions.may_replace(self._window, path.name):
                return False
        return tab.file.save(path)

    def close(self, tab: Tab) -> None:
        """Close the tab, unless the user wants to keep its unsaved work open."""
        if self.may_close([tab]):
            self._tabs.close_tab(tab)

    def may_close(self, tabs: list[Tab]) -> bool:
        """Whether the work in these tabs is saved or given up, after at most one question about it all."""
        self._tabs.current.commit_typing()
        if not all(tab.file.finish_saving() for tab in tabs):
            return False
        unsaved = [tab for tab in tabs if tab.file.modified or tab.has_accepted_changes]
        if not unsaved:
            return True
        self._tabs.setCurrentWidget(unsaved[0])
        titles = [tab.file.title for tab in unsaved]
        has_accepted = any(tab.has_accepted_changes for tab in unsaved)
        answer = questions.ask_to_save(self._window, titles, applying=has_accepted)
        if answer == "save":
            for tab in unsaved:
                tab.apply_accepted_changes()
            return all(self.save(tab) and tab.file.finish_saving() for tab in unsaved)
        return answer == "discard"

    def warn_if_changed_on_disk(self, tab: Tab) -> None:
        """Say, once for each change, that something else has written the file."""
        file = tab.file
        if file.path is None or not file.changed_on_disk():
            return
        stamp = file.stamp_on_disk()
        if self._reported_stamps.get(file.path) != stamp:
            self._reported_stamps[file.path] = stamp
            offer = ("Reload", partial(self.reload, tab))
            tab.notify(f"Something else has changed {file.title} on disk.", "warning", [offer])

    def fill_recent(self, menu: QMenu) -> None:
        """Make the menu list the recent files."""
        recent.fill_menu(menu, self.open)

    def _proposed_path(self, file: DocumentFile) -> Path:
        if file.path is not None:
            return file.path
        folder = file.folder or self._folder()
        path = folder / f"{file_name(file.name)}.json"
        if path.exists():
            # It may be the file that this graph was imported from.
            return path.with_name(f"{path.stem} (T-Path).json")
        return path

    def _watch(self, tab: Tab) -> None:
        self.recovery.watch(tab.file, tab.kind.name)
        tab.file.saved.connect(partial(self._note_save, tab))
        tab.file.save_failed.connect(partial(self._offer_another_place, tab))
        tab.reread_asked.connect(partial(self._reread, tab))
        tab.opening.set_busy(self.opener.running)
        tab.opening.cancel.clicked.connect(self.opener.cancel)
        self.opener.running_changed.connect(tab.opening.set_busy)

    def _reread(self, tab: Tab, opened: Opened) -> None:
        """The new reading takes the tab's place, unless that has been edited or saved."""
        self._forget_failures()
        self._pasting_into = None
        self._rereading = _Rereading(tab, opened.source)
        self.opener.deliver(opened)

    def _revive(self, kind: str, text: str, name: str) -> DocumentFile:
        """Open the text of a recovery copy in a new tab."""
        for each in self._tabs.kinds:
            if each.name == kind:
                tab = self._tabs.add(each.loads(text), name)
                tab.notify(_RECOVERED, "warning")
                return tab.file
        raise InputError(f"this version cannot open a {kind}")

    def _note_save(self, tab: Tab) -> None:
        tab.notify("")
        if tab.file.path:
            recent.remember(tab.file.path)

    def _offer_another_place(self, tab: Tab, reason: str) -> None:
        self._tabs.setCurrentWidget(tab)
        offer = ("Save As…", partial(self.save_as, tab))
        tab.notify(f"{sentence(reason)} Nothing on disk has changed.", "bad", [offer])

    def _take(self, opened: Opened) -> None:
        """Show what the opener has read."""
        rereading = self._rereading
        self._rereading = None
        if rereading and rereading.source == opened.source and rereading.tab in self._tabs.all:
            self._tabs.spare = rereading.tab
        if opened.path is None:
            self._take_pasted(opened)
        else:
            self._take_file(opened, Path(opened.path))

    def _take_file(self, opened: Opened, path: Path) -> None:
        recent.remember(path)
        tab = self._tabs.tab_of_file(path)
        if tab is None:
            tab = self._tabs.add(opened.content, opened.name, opened)
            tab.file.folder = path.parent
            self._show_failures()
            _attach_if_native(tab, opened, path)
        elif path in self._reloading:
            self._take_reloaded(tab, opened, path)
        else:
            self._tabs.setCurrentWidget(tab)

    def _take_reloaded(self, tab: Tab, opened: Opened, path: Path) -> None:
        self._reloading.discard(path)
        if not isinstance(opened.content, tab.kind.content):
            self._refuse(f"{path.name} no longer holds a {tab.kind.name}")
            return
        tab.file.finish_saving()
        tab.reload(opened.content)
        tab.undo_stack.setClean()
        _attach_if_native(tab, opened, path)

    def _take_pasted(self, opened: Opened) -> None:
        """Insert it into the tab in which it was pasted or, if that declines, open it as unsaved work."""
        tab = self._pasting_into
        if tab is not None and tab in self._tabs.all:
            self._tabs.setCurrentWidget(tab)
            declined = tab.attempt(partial(tab.insert, opened)) is False
            if not declined:
                return
        new_tab = self._tabs.add(opened.content, opened.name, opened)
        new_tab.undo_stack.resetClean()

    def _refuse(self, reason: str) -> None:
        self._reloading.clear()
        self._failures.append(sentence(f"Not opened: {reason}"))
        self._show_failures()

    def _show_failures(self) -> None:
        """Show the failures of all the files that were opened together, whichever tab is in front."""
        if not self._failures:
            return
        lines = self._failures[:_MOST_FAILURES]
        more = len(self._failures) - len(lines)
        if more:
            lines.append(f"{counted(more, 'more file')} failed too.")
        self._complain("\n".join(lines))

    def _forget_failures(self) -> None:
        """Take the message about the last failures out of every tab that shows it."""
        if not self._failures:
            return
        for tab in self._tabs.all:
            if tab.message.notice.text.startswith(self._failures[0]):
                tab.message.dismiss()
        self._failures.clear()

    def _complain(self, text: str) -> None:
        self._tabs.current.notify(text, "bad")

    def _folder(self) -> Path:
        """Where a file dialog begins."""
        if self._tabs.current.file.folder:
            return self._tabs.current.file.folder
        paths = recent.paths()
        if paths:
            return paths[0].parent
        return Path.cwd()


def local_files(data: QMimeData | None) -> list[str]:
    """The paths of the files on this machine among what was pasted or dropped."""
    if data is None:
        return []
    return [url.toLocalFile() for url in data.urls() if url.isLocalFile()]


def _attach_if_native(tab: Tab, opened: Opened, path: Path) -> None:
    """Let Save write to the file, unless it is in another format."""
    if opened.native and opened.stamp is not None:
        tab.file.attach(path, stamp_of(opened.stamp))
