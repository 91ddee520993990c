"""Copies of unsaved work, which bring it back after a crash.

Each running application has a folder of copies and holds a lock on it. A folder whose lock nobody holds was
left by a crash. A copy is a native file, so it can also be opened by hand. It has one more key, its *origin*:
the kind and name of the document, and the path and stamp of its file.
"""

import contextlib
import json
import os
import re
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal

from solver import InputError
from solver.formats.disk import read_bytes, write_atomically
from tpath_gui.document.file import DocumentFile
from tpath_gui.text import sentence

DELAY_MS = 1500
_ORIGIN = "tpath_recovery"


def data_folder() -> Path:
    """Where recovery copies and the log go."""
    if home := os.environ.get("TPATH_HOME"):
        return Path(home)
    shared = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(shared, "T-Path")


class Recovery(QObject):
    """Keeps a copy of every watched document that has unsaved changes."""

    failed = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._root = data_folder() / "recovery"
        self.folder = self._root / uuid4().hex
        self._lock = _lock_of(self.folder)
        self._keepers: dict[DocumentFile, _Keeper] = {}
        self._last_write_failed = False
        # One thread keeps writes and removals in order, and a slow disk away from the window. A child
        # process would not help: sending it a graph takes as long as writing that out.
        self._disk = ThreadPoolExecutor(1, "tpath-recovery")

    def watch(self, file: DocumentFile, kind: str) -> None:
        """Keep a copy of this document whenever it has unsaved changes. `kind` names its kind of tab."""
        self._keepers[file] = _Keeper(self, file, kind)

    def forget(self, file: DocumentFile) -> None:
        """Remove the copy and stop watching, since the user has saved or discarded this work."""
        keeper = self._keepers.pop(file, None)
        if keeper is not None:
            keeper.remove_copy()
            keeper.stop_watching()

    def keep_now(self) -> None:
        """Bring every copy up to date, and wait until all are on disk."""
        for keeper in self._keepers.values():
            keeper.write_copy()
        # The one thread comes to this only after all the writes.
        self._disk.submit(lambda: None).result()

    def close(self) -> None:
        """Stop watching. The copies of documents that were not forgotten stay, for the next launch."""
        self.keep_now()
        for keeper in self._keepers.values():
            keeper.stop_watching()
        self._keepers.clear()
        with contextlib.suppress(OSError):
            self.folder.rmdir()
        self._lock.unlock()

    def restore(self, revive: Callable[[str, str, str], DocumentFile]) -> None:
        """Have `revive(kind, text, name)` open and watch each document that a crashed application left."""
        failures = []
        for copy in self._adopt():
            try:
                text, origin = _split_origin(read_bytes(copy).decode(errors="replace"))
                file = revive(origin["kind"], text, origin["name"])
            except (InputError, ValueError) as error:
                kept = self._root.parent / f"damaged-{copy.name}"
                with contextlib.suppress(OSError):
                    copy.replace(kept)
                failures.append(f"Some unsaved work could not be recovered ({error}). It is kept in {kept}.")
            else:
                self._keepers[file].copy = copy
                file.document.undo_stack.resetClean()
                if origin["path"]:
                    file.attach(Path(origin["path"]), origin["stamp"])
        if failures:
            self.failed.emit("\n".join(failures))

    def write(self, copy: Path, dumps: Callable[[], str], origin: dict[str, str]) -> Future[None]:
        """Write a copy in the background."""
        return self._disk.submit(self._write, copy, dumps, origin)

    def remove(self, copy: Path) -> None:
        """Remove a copy in the background, after any write that is waiting."""
        self._disk.submit(copy.unlink, missing_ok=True)

    def _write(self, copy: Path, dumps: Callable[[], str], origin: dict[str, str]) -> None:
        try:
            text = _with_origin(dumps(), origin)
            self._claim_folder()
            write_atomically(copy, text.encode())
        except (OSError, ValueError) as error:
            if not self._last_write_failed:
                self.failed.emit(sentence(f"Unsaved work would not survive a crash: {error}"))
            self._last_write_failed = True
        else:
            self._last_write_failed = False

    def _claim_folder(self) -> None:
        """Lock and make this application's folder, unless that has been done."""
        self._root.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked() and not self._lock.tryLock(0):
            raise OSError(f"cannot write in {self._root}")
        self.folder.mkdir(mode=0o700, exist_ok=True)

    def _adopt(self) -> list[Path]:
        """Move abandoned copies here. They never leave the disk, so a second crash is safe too."""
        adopted = []
        for folder in self._root.glob("*/"):
            if folder == self.folder or not folder.is_dir():
                continue
            lock = _lock_of(folder)
            if not _take_if_abandoned(lock):
                continue
            with contextlib.suppress(OSError):
                for copy in sorted(folder.glob("*.json"), key=os.path.getmtime):
                    self._claim_folder()
                    adopted.append(copy.replace(self.folder / copy.name))
                for half_written in folder.glob(".*.tmp"):
                    half_written.unlink()
                folder.rmdir()
            lock.unlock()
        return adopted


class _Keeper(QObject):
    """The watcher of one document, which writes its copy a moment after it changes."""

    def __init__(self, recovery: Recovery, file: DocumentFile, kind: str) -> None:
        super().__init__(recovery)
        self._recovery = recovery
        self._file = file
        self._kind = kind
        self.copy = recovery.folder / f"{uuid4().hex}.json"
        self._timer = QTimer(self, interval=DELAY_MS, singleShot=True)
        self._timer.timeout.connect(self.write_copy)
        self._writing: Future[None] | None = None
        file.document.changed.connect(self._schedule)
        file.changed.connect(self._follow_file)

    def write_copy(self) -> None:
        file = self._file
        if not file.modified:
            return
        if self._writing is not None:
            self._writing.cancel()  # Only if it is still waiting its turn.
        origin = {"kind": self._kind, "name": file.name, "path": str(file.path or ""), "stamp": file.stamp}
        dumps = partial(file.document.dumps, file.document.value)
        self._writing = self._recovery.write(self.copy, dumps, origin)

    def remove_copy(self) -> None:
        self._timer.stop()
        self._recovery.remove(self.copy)

    def stop_watching(self) -> None:
        self._file.document.changed.disconnect(self._schedule)
        self._file.changed.disconnect(self._follow_file)
        self._timer.stop()
        self.deleteLater()

    def _schedule(self) -> None:
        # Not restarted by each edit, or steady work would never be kept.
        if not self._timer.isActive():
            self._timer.start()

    def _follow_file(self) -> None:
        if self._file.modified:
            self._schedule()
        else:
            self.remove_copy()


def _lock_of(folder: Path) -> QLockFile:
    lock = QLockFile(f"{folder}.lock")
    lock.setStaleLockTime(0)  # Age alone never makes it stale.
    return lock


def _take_if_abandoned(lock: QLockFile) -> bool:
    if lock.tryLock(0):
        return True
    # Removing fails while the owner lives, and helps when its process id has been used again.
    return lock.removeStaleLockFile() and lock.tryLock(0)


def _with_origin(document: str, origin: dict[str, str]) -> str:
    """A document's JSON with the origin as its first key, on a line of its own."""
    other_keys = document.removeprefix("{").lstrip("\n")
    return f'{{\n  "{_ORIGIN}": {json.dumps(origin)},\n{other_keys}'


def _split_origin(text: str) -> tuple[str, dict[str, str]]:
    """A copy's document, and its origin. A copy that names no kind holds a graph."""
    defaults = {"kind": "graph", "name": "Recovered", "path": ""}
    line = re.search(f'\n  "{_ORIGIN}": (.*),$', text, re.MULTILINE)
    if line is None:
        return text, defaults
    document = text[: line.start()] + text[line.end() :]
    return document, defaults | json.loads(line[1])
