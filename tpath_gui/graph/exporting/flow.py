"""A graph's exports: from the dialog's request to a file or to the clipboard."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from tpath_gui.export import work
from tpath_gui.export.request import FORMATS, Product, Request, format_of
from tpath_gui.graph.exporting.dialog import ExportDialog, remember, usual_request
from tpath_gui.graph.workspace import Workspace
from tpath_gui.tab.exporting import ExportFileType, RunningExport, ask_export_path, export_file, export_folder
from tpath_gui.text import file_name


class Exporter(QObject):
    """The exports of a window's graphs. Each works on a snapshot, so the user may edit in the meantime."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._copying: RunningExport | None = None

    def export(self, workspace: Workspace) -> ExportDialog:
        """Open the Export dialog."""
        dialog = ExportDialog(workspace, self._window)
        dialog.save_asked.connect(partial(self._save_from, dialog))
        dialog.copy_asked.connect(partial(self._copy_from, dialog))
        dialog.open()
        return dialog

    def copy_picture(self, workspace: Workspace) -> None:
        """Put what the canvas shows on the clipboard, as a PNG."""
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
        """Ask for a file and begin to write it. Returns whether one was chosen."""
        file_type = ExportFileType(request.format.title, request.format.suffixes)
        proposal = _proposed_path(workspace, request)
        path = ask_export_path(parent, "Export", proposal, [file_type], also_accepts=format_of)
        if path is None:
            return False
        if path.suffix.lower() not in file_type.suffixes:
            # Typing another format's suffix chooses that format.
            request = replace(request, format=format_of(path.suffix) or request.format)
        write = partial(work.write, request, str(path))
        retry = partial(self._save, workspace, request, self._window)
        export_file(self._window, workspace, path, write, retry)
        return True

    def _copy(self, workspace: Workspace, request: Request) -> None:
        # The copy that was asked for last must be the one that stays.
        if self._copying and isValid(self._copying):
            self._copying.end()
        copying = RunningExport(self._window, workspace, "Copying the picture…")
        self._copying = copying

        def finish(product: Product) -> None:
            QGuiApplication.clipboard().setMimeData(_clipboard_contents(request.format.name, product.data))
            copying.succeed(f"Copied the {request.format.title}", product)

        copying.start(partial(work.render, request, for_clipboard=True), finish)


def _clipboard_contents(format_name: str, data: bytes) -> QMimeData:
    contents = QMimeData()
    if format_name == "png":
        contents.setData("image/png", data)
        # Qt encodes an image again at each paste, on the window's thread. Linux needs only the PNG.
        if not QGuiApplication.platformName().startswith(("xcb", "wayland")):
            contents.setImageData(QImage.fromData(data))
    else:
        contents.setText(data.decode())
    if format_name == "svg":
        contents.setData("image/svg+xml", data)
    return contents


def _proposed_path(workspace: Workspace, request: Request) -> Path:
    stem = file_name(workspace.name)
    if request.view != "drawn":
        stem += f"-{request.view}"
    if request.format.name == "slides":
        stem += "-slides"
    path = export_folder(workspace.file) / (stem + request.format.suffixes[0])
    if request.format.kind == "graph" and path.exists():
        # That may be the very file that this graph came from.
        return path.with_stem(f"{stem}-export")
    return path
