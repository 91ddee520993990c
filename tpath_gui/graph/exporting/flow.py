"""Exporting from the window: the dialog, the file's name, and the work in the background."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, QSettings, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QGuiApplication, QImage
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget
from shiboken6 import isValid

from tpath_gui.background.jobs import Job
from tpath_gui.export import work
from tpath_gui.export.request import FORMATS, Product, Request, format_of
from tpath_gui.graph.exporting.dialog import ExportDialog, remember, usual_request
from tpath_gui.graph.workspace import Workspace
from tpath_gui.notices import Offer, Tone
from tpath_gui.text import file_name, sentence

_PATIENCE_MS = 500


class Exporter(QObject):
    """Each export works on a snapshot, so the user may edit, or export again, in the meantime."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._copying: _Errand | None = None

    def export(self, workspace: Workspace) -> ExportDialog:
        dialog = ExportDialog(workspace, self._window)
        dialog.save_asked.connect(partial(self._save_from, dialog))
        dialog.copy_asked.connect(partial(self._copy_from, dialog))
        dialog.open()
        return dialog

    def copy_picture(self, workspace: Workspace) -> None:
        self._copy(workspace, replace(usual_request(workspace), format=FORMATS["png"]))

    def _save_from(self, dialog: ExportDialog) -> None:
        request = dialog.request
        if self._save(dialog.workspace, request, dialog):
            remember(request)
            dialog.accept()

    def _copy_from(self, dialog: ExportDialog) -> None:
        remember(dialog.request)
        self._copy(dialog.workspace, dialog.request)
        dialog.accept()

    def _save(self, workspace: Workspace, request: Request, parent: QWidget) -> bool:
        """Whether a file was chosen."""
        chosen = request.format
        patterns = " ".join(f"*{suffix}" for suffix in chosen.suffixes)
        proposal = str(_proposal(workspace, request))
        name, _ = QFileDialog.getSaveFileName(parent, "Export", proposal, f"{chosen.title} ({patterns})")
        if not name:
            return False
        path = Path(name)
        if path.suffix.lower() not in chosen.suffixes:
            if typed := format_of(path.suffix):
                request = replace(request, format=typed)
            else:
                path = path.with_name(path.name + chosen.suffixes[0])
                if path.exists() and not may_replace(parent, path):
                    return False
        errand = _Errand(self._window, workspace, f"Exporting {path.name}…")
        retry = "Export Elsewhere…", partial(self._save, workspace, request, self._window)
        errand.start(partial(work.write, request, str(path)), partial(_saved, errand, path), [retry])
        return True

    def _copy(self, workspace: Workspace, request: Request) -> None:
        # The copy that was asked for last must be the one that stays.
        if self._copying and isValid(self._copying):
            self._copying.end()
        errand = self._copying = _Errand(self._window, workspace, "Copying the picture…")
        errand.start(partial(work.render, request, for_clipboard=True), partial(_copied, errand, request), [])


class _Errand(QObject):
    """One export under way, told in its tab's message strip. It goes on if the tab is closed."""

    def __init__(self, window: QWidget, workspace: Workspace, doing: str) -> None:
        super().__init__(window)
        self._window, self._workspace, self._doing = window, workspace, doing
        self._percent: int | None = None
        self._job = Job(self)
        self._job.progress.connect(self._advance)
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._show_progress)

    def start(
        self, task: Callable[[], Product], done: Callable[[Product], None], remedies: list[Offer]
    ) -> None:
        self._job.finished.connect(done)
        self._job.failed.connect(partial(self._fail, remedies))
        self._job.start(task)
        self._patience.start()

    def end(self, text: str = "", tone: Tone = "plain", offers: tuple[Offer, ...] = ()) -> None:
        self._patience.stop()
        self._job.cancel()
        self.deleteLater()
        if isValid(self._workspace):
            self._workspace.notify(text, tone, offers)
        elif tone == "bad":
            _message_box(self._window, text).open()

    def _fail(self, remedies: list[Offer], reason: str) -> None:
        text = sentence(reason if reason.startswith("cannot") else f"the export failed: {reason}")
        self.end(text, "bad", tuple(remedies))

    def _advance(self, share: float) -> None:
        before, self._percent = self._percent, int(share * 20) * 5
        if self._percent != before and not self._patience.isActive():
            self._show_progress()

    def _show_progress(self) -> None:
        if isValid(self._workspace):
            text = f"{self._doing} {self._percent}%" if self._percent else self._doing
            # At 100% the file is being written, and is better left to finish.
            cancel = "Cancel", partial(self.end, "The export was cancelled.")
            self._workspace.notify(text, "plain", [] if self._percent == 100 else [cancel])


def _saved(errand: _Errand, path: Path, product: Product) -> None:
    QSettings().setValue("export/folder", str(path.parent))
    text = " ".join((f"Exported {path.name} ({product.summary}).", *product.notes))
    show = "Show Folder", partial(QDesktopServices.openUrl, QUrl.fromLocalFile(path.parent))
    errand.end(text, "warning" if product.notes else "good", (show,))


def _copied(errand: _Errand, request: Request, product: Product) -> None:
    contents = QMimeData()
    if request.format.name == "png":
        contents.setData("image/png", product.data)
        # Qt encodes an image again at each paste, on the window's thread. Linux needs only the PNG.
        if not QGuiApplication.platformName().startswith(("xcb", "wayland")):
            contents.setImageData(QImage.fromData(product.data))
    else:
        contents.setText(product.data.decode())
    if request.format.name == "svg":
        contents.setData("image/svg+xml", product.data)
    QGuiApplication.clipboard().setMimeData(contents)
    text = " ".join((f"Copied the {request.format.title} ({product.summary}).", *product.notes))
    errand.end(text, "warning" if product.notes else "good")


def _proposal(workspace: Workspace, request: Request) -> Path:
    last = str(QSettings().value("export/folder") or "")
    folder = Path(last) if last and Path(last).is_dir() else workspace.file.folder or Path.cwd()
    stem = file_name(workspace.name) + ("" if request.view == "drawn" else f"-{request.view}")
    stem += "-slides" if request.format.name == "slides" else ""
    path = folder / (stem + request.format.suffixes[0])
    # That may be the very file that this graph came from.
    return path.with_stem(f"{stem}-export") if request.format.kind == "graph" and path.exists() else path


def may_replace(parent: QWidget, path: Path) -> bool:
    box = _message_box(parent, f"{path.name} exists already. Replace it?")
    box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(QMessageBox.StandardButton.Cancel)
    return box.exec() == QMessageBox.StandardButton.Yes


def _message_box(parent: QWidget, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle("Export")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box
