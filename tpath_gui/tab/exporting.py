"""The steps of every export from the window, whatever kind of tab it comes from.

`ask_export_path` asks for the file's name, and makes sure that no file is replaced unasked. `export_file`
then does the work in the background, and says in the tab's message strip how it goes and how it ended.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from PySide6.QtCore import QObject, QSettings, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget
from shiboken6 import isValid

from tpath_gui.background.jobs import Job
from tpath_gui.document.file import DocumentFile
from tpath_gui.export.request import Product
from tpath_gui.notices import Offer, Tone
from tpath_gui.text import sentence

_PROGRESS_DELAY_MS = 500
"""An export that ends sooner shows no progress."""
_PERCENT_STEP = 5


class ExportOwner(Protocol):
    """The tab that an export comes from, or the part of it that shows messages."""

    def notify(self, text: str, tone: Tone, offers: Iterable[Offer], /) -> None: ...


class ExportFileType(NamedTuple):
    """One choice in the Save dialog's list of file types. The first suffix is the usual one."""

    title: str
    suffixes: Sequence[str]

    @property
    def name_filter(self) -> str:
        patterns = " ".join(f"*{suffix}" for suffix in self.suffixes)
        return f"{self.title} ({patterns})"


def export_folder(file: DocumentFile) -> Path:
    """The folder to propose: that of the last export, or else the document's own."""
    last = str(QSettings().value("export/folder") or "")
    if last and Path(last).is_dir():
        return Path(last)
    return file.folder or Path.cwd()


def ask_export_path(
    parent: QWidget,
    title: str,
    proposal: Path,
    types: Sequence[ExportFileType],
    also_accepts: Callable[[str], object] = lambda suffix: False,
) -> Path | None:
    """The file that the user chooses, or None if they cancel. The proposal has the first of the types.

    A name gets the chosen type's suffix, unless it has that of one of the types or one that `also_accepts`.
    """
    filters = {each.name_filter: each for each in types}
    name, chosen_filter = QFileDialog.getSaveFileName(parent, title, str(proposal), ";;".join(filters))
    if not name:
        return None
    typed = Path(name)
    chosen_suffix = filters.get(chosen_filter, types[0]).suffixes[0]
    is_listed = any(typed.suffix.lower() in each.suffixes for each in types)
    if typed.suffix == proposal.suffix:
        # Some dialogs keep the proposed suffix when another type is chosen.
        path = typed.with_suffix(chosen_suffix)
    elif is_listed or also_accepts(typed.suffix):
        path = typed
    else:
        path = typed.with_name(typed.name + chosen_suffix)
    # The dialog has asked only about the name as it was typed.
    if path != typed and not may_replace(parent, [path]):
        return None
    return path


def ask_export_folder(parent: QWidget, title: str, proposal: Path) -> Path | None:
    """The folder that the user chooses for several files, or None if they cancel."""
    name = QFileDialog.getExistingDirectory(parent, title, str(proposal))
    return Path(name) if name else None


def may_replace(parent: QWidget, paths: Sequence[Path]) -> bool:
    """Whether these files may be written. If any exists, the user is asked."""
    existing = [path.name for path in paths if path.exists()]
    if not existing:
        return True
    question = f"{existing[0]} exists already. Replace it?"
    if len(existing) > 1:
        question = f"{existing[0]} and {len(existing) - 1} more of the files exist already. Replace them?"
    box = _message_box(parent, question)
    box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(QMessageBox.StandardButton.Cancel)
    return box.exec() == QMessageBox.StandardButton.Yes


def export_file(
    window: QWidget,
    owner: ExportOwner,
    path: Path,
    write: Callable[[], Product | None],
    retry: Callable[[], object],
    name: str = "",
) -> None:
    """Have a child process `write` the file at `path`. If that fails, `retry` is offered.

    The messages have the file's own name, or else this `name` for several files in its folder.
    """
    name = name or path.name
    running = RunningExport(window, owner, f"Exporting {name}…")

    def announce(product: Product | None) -> None:
        QSettings().setValue("export/folder", str(path.parent))
        show_folder = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(path.parent))
        running.succeed(f"Exported {name}", product, [("Show Folder", show_folder)])

    running.start(write, announce, remedies=[("Export Elsewhere…", retry)])


class RunningExport(QObject):
    """One export under way. It belongs to the window, so it goes on if its tab is closed."""

    def __init__(self, window: QWidget, owner: ExportOwner, progress_text: str) -> None:
        super().__init__(window)
        self._window = window
        self._owner = owner
        self._progress_text = progress_text
        self._percent: int | None = None
        self._job = Job(self)
        self._job.progress.connect(self._note_progress)
        self._progress_delay = QTimer(self, singleShot=True, interval=_PROGRESS_DELAY_MS)
        self._progress_delay.timeout.connect(self._show_progress)

    def start(
        self, work: Callable[[], object], done: Callable[[Any], None], remedies: Sequence[Offer] = ()
    ) -> None:
        """`done` gets the work's result, and must call `succeed`. The remedies are offered on failure."""
        self._job.finished.connect(done)
        self._job.failed.connect(partial(self._fail, remedies))
        self._job.start(work)
        self._progress_delay.start()

    def succeed(self, deed: str, product: Product | None, offers: Sequence[Offer] = ()) -> None:
        """End by saying what was done, with the product's extent and any notes on where it falls short."""
        if product is None:
            self.end(f"{deed}.", "good", offers)
            return
        text = " ".join((f"{deed} ({product.summary}).", *product.notes))
        self.end(text, "warning" if product.notes else "good", offers)

    def end(self, text: str = "", tone: Tone = "plain", offers: Sequence[Offer] = ()) -> None:
        """Stop any work, and leave this message. If the tab is gone, only a failure is told."""
        self._progress_delay.stop()
        self._job.cancel()
        self.deleteLater()
        if isValid(self._owner):
            self._owner.notify(text, tone, offers)
        elif tone == "bad":
            _message_box(self._window, text).open()

    def _fail(self, remedies: Sequence[Offer], reason: str) -> None:
        if not reason.startswith("cannot"):
            reason = f"the export failed: {reason}"
        self.end(sentence(reason), "bad", remedies)

    def _note_progress(self, share: float) -> None:
        before = self._percent
        self._percent = int(share * (100 // _PERCENT_STEP)) * _PERCENT_STEP
        if self._percent != before and not self._progress_delay.isActive():
            self._show_progress()

    def _show_progress(self) -> None:
        if not isValid(self._owner):
            return
        text = self._progress_text
        if self._percent:
            text += f" {self._percent}%"
        offers: list[Offer] = []
        # At 100% the file is being written, and is better left to finish.
        if self._percent != 100:
            offers.append(("Cancel", partial(self.end, "The export was cancelled.")))
        self._owner.notify(text, "plain", offers)


def _message_box(parent: QWidget, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle("Export")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box
