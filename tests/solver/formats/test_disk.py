import errno
import os
import sys

import pytest

from solver import InputError
from solver.formats.disk import read_bytes, write_atomically

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions and links")


@pytest.fixture
def old(tmp_path):
    (tmp_path / "plan.json").write_bytes(b"old")
    return tmp_path / "plan.json"


@pytest.mark.parametrize(
    ("call", "code"), [("fsync", errno.ENOSPC), ("open", errno.EROFS), ("replace", errno.EACCES)]
)
def test_a_failure_leaves_the_old_file_and_nothing_else(old, monkeypatch, call, code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    with monkeypatch.context() as patch:
        patch.setattr(os, call, fail)
        with pytest.raises(InputError, match=f"(?i)cannot write .*plan.json: {os.strerror(code)}"):
            write_atomically(old, b"new")
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


@posix
def test_a_write_that_stops_half_way_leaves_the_old_file(old):
    import resource

    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2**24, before[1]))
    try:
        with pytest.raises(OSError, match="cannot write"):
            write_atomically(old, bytes(2**24 + 1))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old"]


def test_a_read_only_file_is_not_replaced(old, monkeypatch):
    # The administrator may write anywhere, so the system's answer is set here.
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(InputError, match="read-only"):
        write_atomically(old, b"new")
    assert old.read_bytes() == b"old"


@posix
def test_links_and_permissions_stay(old):
    old.chmod(0o640)
    link = old.with_name("link.json")
    link.symlink_to(old.name)
    write_atomically(link, b"new")
    assert (link.is_symlink(), old.read_bytes(), old.stat().st_mode & 0o777) == (True, b"new", 0o640)


@posix
def test_a_new_file_gets_the_usual_permissions(old):
    write_atomically(old.with_name("new.json"), b"new")
    assert old.with_name("new.json").stat().st_mode == old.stat().st_mode


def test_folders_and_missing_files_are_named(tmp_path):
    with pytest.raises(InputError, match="its folder does not exist"):
        write_atomically(tmp_path / "no" / "x.json", b"")
    with pytest.raises(InputError, match="it is a folder"):
        read_bytes(tmp_path)
    with pytest.raises(OSError, match=r"cannot read .*gone\.json: no such file"):
        read_bytes(tmp_path / "gone.json")


def test_a_file_that_windows_holds_is_waited_for_and_then_reported(tmp_path, monkeypatch):
    path, rename, held = tmp_path / "plan.csv", os.replace, PermissionError(13, "Access is denied")
    held.winerror = 5
    refusals = [held]

    def replace(*paths):
        if refusals:
            raise refusals.pop()
        rename(*paths)

    monkeypatch.setattr(os, "replace", replace)
    write_atomically(path, b"old")
    refusals += [held] * 9
    with pytest.raises(InputError, match="another program"):
        write_atomically(path, b"new")
    assert [(each, each.read_bytes()) for each in tmp_path.iterdir()] == [(path, b"old")]
