"""Reading a file within the size limit, and writing one without risk to what it held.

A file is written in one of two ways. If a new file can be all that the old one was, with its owner, links and
attributes, a draft is written beside it and renamed over it, which is one step. Otherwise the file is
overwritten in place, and a backup of its old content exists until that is done.
"""

import contextlib
import errno
import os
import stat
import sys
import tempfile
import time
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import BinaryIO, TypeVar

from solver.errors import InputError
from solver.formats import limits

PathLike = str | os.PathLike[str]
T = TypeVar("T")

# Windows says "access is denied" or "sharing violation" while another program has the file open.
_IN_USE = (5, 32)
_RETRY_PAUSES = (0.02, 0.05, 0.15)


class FileError(InputError, OSError):
    """The system refused to read or write a file."""


def read_bytes(path: PathLike) -> bytes:
    """A file's content. Raises FileError, or InputError if it is past the size limit."""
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


def write_by_suffix(path: PathLike, suffixes: Collection[str], encode: Callable[[str], bytes]) -> None:
    """Write what `encode` gives for the name's suffix, which is ".json" if it has none."""
    suffix = os.path.splitext(path)[1].lower() or ".json"
    try:
        if suffix not in suffixes:
            raise InputError(f"the name must end in one of {', '.join(suffixes)}")
        data = encode(suffix)
        limits.check_size(len(data))
    except InputError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error}") from None
    write_atomically(path, data)


def write_atomically(path: PathLike, data: bytes) -> None:
    """Afterwards the file holds either all of `data` or all that it held before.

    The file keeps its links, owner, permissions and extended attributes. Raises FileError.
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
            # A pipe or a device has no content to lose.
            path.write_bytes(data)
            return
        # A rename asks only the folder's permission, so it would pass over a protected file.
        if not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, "the file is read-only")
    target = Path(os.path.realpath(path))
    # Only on Linux can Python copy access control lists and extended attributes to a new file.
    replaceable = old is None or (old.st_nlink == 1 and hasattr(os, "listxattr"))
    if replaceable and _replace(target, data, old):
        return
    _overwrite(target, data)


def _replace(target: Path, data: bytes, old: os.stat_result | None) -> bool:
    """Rename a new file to the target. False if no new file can be all that the old one was."""
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    try:
        descriptor = os.open(draft, flags, 0o666 if old is None else 0o600)
    except OSError as error:
        if old is None or error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS):
            raise
        return False
    try:
        with os.fdopen(descriptor, "wb", buffering=0) as file:
            _write_and_sync(file, data)
        if old is not None and not _copy_metadata(draft, target, old):
            return False
        _retry_while_in_use(partial(os.replace, draft, target))
    except OSError as error:
        # The file is mounted by itself, as in a container.
        if error.errno != errno.EBUSY:
            raise
        return False
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
    _sync_folder(target.parent)
    return True


def _copy_metadata(draft: Path, target: Path, old: os.stat_result) -> bool:
    """Give the draft the target's owner, extended attributes and permissions. False if that fails."""
    try:
        new = draft.stat()
        if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
            os.chown(draft, old.st_uid, old.st_gid)
        wanted = _extended_attributes(target)
        given = _extended_attributes(draft)
        # A folder may give each new file an access control list that the old file did not have.
        for name in given.keys() - wanted.keys():
            os.removexattr(draft, name)
        for name, value in wanted.items() - given.items():
            os.setxattr(draft, name, value)
        if draft.stat().st_mode != old.st_mode:
            draft.chmod(stat.S_IMODE(old.st_mode))
    except OSError:
        return False
    return True


def _extended_attributes(path: Path) -> dict[str, bytes]:
    try:
        return {name: os.getxattr(path, name) for name in os.listxattr(path)}
    except OSError as error:
        if error.errno != errno.ENOTSUP:
            raise
        return {}


def _overwrite(target: Path, data: bytes) -> None:
    """Write into the file itself. Until that is done, a copy of its content outlasts a crash."""
    with _retry_while_in_use(lambda: open(target, "r+b", buffering=0)) as file:
        before = file.readall()
        backup = _back_up(target, before)
        try:
            # Growing comes first, so that a full disk shows before an old byte has changed.
            _write_and_sync(file, data[len(before) :], len(before))
            _write_and_sync(file, data[: len(before)])
            file.truncate(len(data))
            os.fsync(file.fileno())
        except BaseException as error:
            try:
                file.truncate(len(before))
                file.seek(0)
                if file.readall() != before:
                    _write_and_sync(file, before)
            except OSError as failure:
                raise OSError(failure.errno, f"{_reason(failure)}; what it held is in {backup}") from error
            backup.unlink()
            raise
    with contextlib.suppress(OSError):
        backup.unlink()


def _back_up(target: Path, content: bytes) -> Path:
    """Write a backup, beside the file if possible, and give its path."""
    # /var/tmp, unlike the usual temporary folder, outlasts a restart.
    for folder in (target.parent, "/var/tmp", None):
        name = None
        try:
            descriptor, name = tempfile.mkstemp(".backup", f"{target.name[:40]}.", folder)
            with os.fdopen(descriptor, "wb", buffering=0) as file:
                _write_and_sync(file, content)
        except OSError as error:
            failure = error
            if name:
                os.unlink(name)
        else:
            _sync_folder(Path(name).parent)
            return Path(name)
    raise failure


def _write_and_sync(file: BinaryIO, data: bytes, at: int = 0) -> None:
    file.seek(at)
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) :]
    os.fsync(file.fileno())


def _retry_while_in_use(action: Callable[[], T]) -> T:
    """Do something to a file, and try again a few times if Windows says that it is in use.

    A virus scanner or an indexer lets go of a file in a moment; a spreadsheet or a PDF reader does not.
    """
    for pause in (0, *_RETRY_PAUSES):
        time.sleep(pause)
        try:
            return action()
        except PermissionError as error:
            if sys.platform != "win32" and getattr(error, "winerror", None) not in _IN_USE:
                raise
    raise OSError(errno.EACCES, "another program may have it open")


def _sync_folder(folder: Path) -> None:
    """Make the rename survive a power cut. Windows cannot open a folder, and has no need to."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _reason(error: OSError) -> str:
    """The system's message, fit to follow a colon."""
    reason = error.strerror or str(error)
    return reason[:1].lower() + reason[1:]
