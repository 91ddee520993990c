"""Reading a file within the size limit, and replacing one in a single step."""

import contextlib
import errno
import os
import stat
import time
from pathlib import Path

from solver.errors import InputError
from solver.formats import limits

PathLike = str | os.PathLike[str]

# Windows says "access is denied" or "sharing violation" while another program has the file open.
_IN_USE = (5, 32)
_PAUSES = (0.02, 0.05, 0.15)


class FileError(InputError, OSError):
    """The system refused to read or write a file."""


def read_bytes(path: PathLike) -> bytes:
    try:
        if os.path.isdir(path):
            raise OSError(errno.EISDIR, "it is a folder")
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            limits.check_size(size, os.fspath(path))
            # A pipe or a device reports no size, and may never end.
            data = file.read() if size else file.read(limits.MAX_BYTES + 1)
    except OSError as error:
        raise FileError(f"cannot read {os.fspath(path)}: {_reason(error)}") from error
    limits.check_size(len(data), os.fspath(path))
    return data


def write_atomically(path: PathLike, data: bytes) -> None:
    """Afterwards the file holds either all of `data` or all that it held before.

    A symbolic link stays a link, and the file keeps its permissions. Raises FileError.
    """
    try:
        _write(Path(path), data)
    except OSError as error:
        reason = "its folder does not exist" if error.errno == errno.ENOENT else _reason(error)
        raise FileError(f"cannot write {os.fspath(path)}: {reason}") from error


def _write(path: Path, data: bytes) -> None:
    try:
        old = path.stat()
    except FileNotFoundError:
        old = None
    if old is not None:
        if stat.S_ISDIR(old.st_mode):
            raise OSError(errno.EISDIR, "it is a folder")
        if not stat.S_ISREG(old.st_mode):
            path.write_bytes(data)
            return
        # A rename asks only the folder's permission, so it would pass over a protected file.
        if not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, "the file is read-only")
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    descriptor = os.open(draft, flags, 0o666 if old is None else 0o600)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        if old is not None:
            _inherit(draft, old)
        _replace(draft, target)
    except BaseException:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise
    _sync_folder(target.parent)


def _replace(draft: Path, target: Path) -> None:
    """A virus scanner or an indexer lets go of a file in a moment; a spreadsheet or a PDF reader does not."""
    for pause in (0, *_PAUSES):
        time.sleep(pause)
        try:
            return os.replace(draft, target)
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _IN_USE:
                raise
    raise OSError(errno.EACCES, "another program may have it open")


def _inherit(draft: Path, old: os.stat_result) -> None:
    """As far as the user may, and the file system can."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.chown(draft, owner, group)
    with contextlib.suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


def _sync_folder(folder: Path) -> None:
    """Make the rename survive a power cut. Windows cannot open a folder, and has no need to."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _reason(error: OSError) -> str:
    reason = error.strerror or str(error)
    return reason[:1].lower() + reason[1:]
