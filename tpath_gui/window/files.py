"""Opening and saving, and the only questions that stop the user: those about losing work."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData, QObject, QSettings, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QMenu, QMessageBox, QWidget

from tpath_gui.document.file import stamp_of
from tpath_gui.importing.opener import Opener
from tpath_gui.importing.work import Opened
from tpath_gui.layout import place_missing, unplaced, with_layout
from tpath_gui.text import counted, file_name, menu_text, sentence
from tpath_gui.window import editing
from tpath_gui.workspace import Workspace

if TYPE_CHECKING:
    from tpath_gui.window.main_window import MainWindow

_FILE_FILTER = (
    "Graphs and tables (*.json *.dot *.gv *.graphml *.graphmlz *.gexf *.gml *.csv *.tsv *.xlsx *.txt "
    "*.edgelist *.cyjs *.xml *.gz);;All files (*)"
)
_MOST_RECENT = 10
_MOST_FAILURES = 4
_Button = QMessageBox.ButtonRole


class Files(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.busy = False
        self._failures: list[str] = []
        self._reloading: set[Path] = set()
        self._pasting_into: Workspace | None = None
        self._told_of: dict[Path, str | None] = {}
        self.opener = Opener(window)
        self.opener.opened.connect(self._take)
        self.opener.failed.connect(self._refuse)
        self.opener.running_changed.connect(self._set_busy)

    def watch(self, workspace: Workspace) -> None:
        """Tell the user how this workspace's saves end."""
        workspace.file.saved.connect(partial(self._note_save, workspace))
        workspace.file.save_failed.connect(partial(self._offer_another_place, workspace))

    def choose_and_open(self) -> None:
        paths, _ = QFileDialog.getOpenFileNames(self._window, "Open", str(self._folder()), _FILE_FILTER)
        self.open(*paths)

    def open(self, *paths: str | Path) -> None:
        self._forget_failures()
        for path in (Path(given).absolute() for given in paths):
            if showing := self._showing(path):
                self._window.show_tab(showing)
            else:
                self.opener.open(path)

    def reload(self, workspace: Workspace) -> None:
        if workspace.file.finish_saving() and workspace.path:
            self._forget_failures()
            self._reloading.add(workspace.path)
            self.opener.open(workspace.path)

    def paste(self) -> None:
        workspace = self._window.workspace
        if (part := editing.copied_part()) is not None:
            editing.paste(workspace, part)
        elif paths := local_files(QGuiApplication.clipboard().mimeData()):
            self.open(*paths)
        else:
            self.paste_text(QGuiApplication.clipboard().text())

    def paste_text(self, text: str) -> None:
        if text.strip():
            self._forget_failures()
            self._pasting_into = self._window.workspace
            self.opener.paste(text)
        else:
            self._window.workspace.notify("The clipboard holds no graph and no text.")

    def save(self, workspace: Workspace) -> bool:
        """False if the user cancels, or the save has failed. A large graph may still be on its way."""
        file = workspace.file
        file.finish_saving()
        if file.path is None:
            return self.save_as(workspace)
        if file.changed_on_disk():
            answer = _ask(
                self._window,
                f"Something else has changed {file.title} since it was opened or saved here.",
                "Overwriting loses those changes.",
                {"Save As…": _Button.AcceptRole, "Overwrite": _Button.DestructiveRole},
            )
            if answer != "Overwrite":
                return bool(answer) and self.save_as(workspace)
        return file.save(file.path)

    def save_as(self, workspace: Workspace) -> bool:
        proposal = (
            workspace.path or (workspace.file.folder or self._folder()) / f"{file_name(workspace.name)}.json"
        )
        if workspace.path is None and proposal.exists():
            # It may be the file that this graph was imported from.
            proposal = proposal.with_name(f"{proposal.stem} (T-Path).json")
        chosen, _ = QFileDialog.getSaveFileName(
            self._window, "Save As", str(proposal), "T-Path graph (*.json)"
        )
        if not chosen:
            return False
        path = Path(chosen)
        if path.suffix.lower() != ".json":
            path = path.with_name(f"{path.name}.json")
            replace = {"Replace": _Button.DestructiveRole}
            if path.exists() and not _ask(
                self._window, f"{path.name} exists already.", "Replace it?", replace
            ):
                return False
        return workspace.file.save(path)

    def may_close(self, workspace: Workspace) -> bool:
        if not workspace.file.finish_saving():
            return False
        if not workspace.file.modified:
            return True
        self._window.show_tab(workspace)
        answer = _ask(
            self._window,
            f"Save the changes to {workspace.file.title}?",
            "They are lost if you do not.",
            {"Save": _Button.AcceptRole, "Don't Save": _Button.DestructiveRole},
        )
        return self.save(workspace) and workspace.file.finish_saving() if answer == "Save" else bool(answer)

    def look_at_disk(self, workspace: Workspace) -> None:
        """Say, once for each change, that something else has written the file."""
        file = workspace.file
        if file.path and file.changed_on_disk() and self._told_of.get(file.path) != file.stamp_on_disk():
            self._told_of[file.path] = file.stamp_on_disk()
            offer = ("Reload", partial(self.reload, workspace))
            workspace.notify(f"Something else has changed {file.title} on disk.", "warning", [offer])

    def fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        paths = [Path(text) for text in _recent()]
        for path in paths:
            shared = sum(other.name == path.name for other in paths) > 1
            action = menu.addAction(menu_text(f"{path.name} — {path.parent}" if shared else path.name))
            action.triggered.connect(lambda _=False, path=path: self.open(path))
        menu.addSeparator()
        clear = menu.addAction("&Clear the List" if paths else "No recent files")
        clear.setEnabled(bool(paths))
        clear.triggered.connect(lambda: QSettings().remove("recent"))

    def _note_save(self, workspace: Workspace) -> None:
        workspace.notify("")
        if workspace.path:
            _remember(workspace.path)

    def _offer_another_place(self, workspace: Workspace, reason: str) -> None:
        self._window.show_tab(workspace)
        offer = ("Save As…", partial(self.save_as, workspace))
        workspace.notify(f"{sentence(reason)} Nothing on disk has changed.", "bad", [offer])

    def _take(self, opened: Opened) -> None:
        if opened.path is None:
            self._take_pasted(opened)
            return
        path = Path(opened.path)
        _remember(path)
        workspace = self._showing(path)
        if workspace is None:
            workspace = self._window.add_tab(opened.instance, opened.name, opened)
            workspace.file.folder = path.parent
            self._show_failures()
        elif path in self._reloading:
            self._reloading.discard(path)
            workspace.file.finish_saving()
            fresh = opened.instance
            if unplaced(fresh):
                fresh = place_missing(with_layout(fresh, workspace.document.instance))
            workspace.document.edit("Reload", fresh)
            workspace.document.undo_stack.setClean()
        else:
            self._window.show_tab(workspace)
            return
        if opened.native and opened.stamp is not None:
            workspace.file.attach(path, stamp_of(opened.stamp))

    def _take_pasted(self, opened: Opened) -> None:
        target = self._pasting_into
        if target is not None and target in self._window.workspaces and target.document.instance.vertices:
            self._window.show_tab(target)
            target.notify(" ".join(opened.notes))
            self._window.attempt(partial(editing.paste, target, opened.instance))
        else:
            self._window.add_tab(opened.instance, opened.name, opened).document.undo_stack.resetClean()

    def _refuse(self, reason: str) -> None:
        self._reloading.clear()
        self._failures.append(sentence(f"Not opened: {reason}"))
        self._show_failures()

    def _show_failures(self) -> None:
        """Those of all the files that were opened together, whichever tab ends up in front."""
        more = len(self._failures) - _MOST_FAILURES
        lines = self._failures[:_MOST_FAILURES] + [f"{counted(more, 'more file')} failed too."] * (more > 0)
        if lines:
            self._window.complain("\n".join(lines))

    def _forget_failures(self) -> None:
        for page in self._window.pages:
            if page.message.notice.text.startswith(tuple(self._failures[:1])):
                page.message.dismiss()
        self._failures.clear()

    def _set_busy(self, busy: bool) -> None:
        self.busy = busy
        self._window.refresh()

    def _showing(self, path: Path) -> Workspace | None:
        real = path.resolve()
        return next((w for w in self._window.workspaces if w.path and w.path.resolve() == real), None)

    def _folder(self) -> Path:
        recent = (Path(text).parent for text in _recent())
        return self._window.workspace.file.folder or next(recent, Path.cwd())


def local_files(data: QMimeData | None) -> list[str]:
    return [url.toLocalFile() for url in (data.urls() if data else ()) if url.isLocalFile()]


def _recent() -> list[str]:
    stored = QSettings().value("recent")
    # A list of one comes back from an INI file as its item.
    return [stored] if isinstance(stored, str) else list(map(str, stored)) if isinstance(stored, list) else []


def _remember(path: Path) -> None:
    QSettings().setValue("recent", list(dict.fromkeys([str(path), *_recent()]))[:_MOST_RECENT])


def _ask(parent: QWidget, question: str, consequence: str, answers: dict[str, QMessageBox.ButtonRole]) -> str:
    """The answer that was chosen, or an empty text for Cancel."""
    box = QMessageBox(parent)
    box.setWindowTitle("T-Path")
    box.setWindowModality(Qt.WindowModality.WindowModal)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(question)
    box.setInformativeText(consequence)
    buttons = {box.addButton(text, role): text for text, role in answers.items()}
    cancel = box.addButton("Cancel", _Button.RejectRole)
    box.setEscapeButton(cancel)
    box.setDefaultButton(
        next((b for b, text in buttons.items() if answers[text] == _Button.AcceptRole), cancel)
    )
    box.exec()
    answer = next((text for button, text in buttons.items() if button is box.clickedButton()), "")
    box.deleteLater()
    return answer
