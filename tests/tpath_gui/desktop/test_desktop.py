import configparser
import ctypes
import plistlib
import shutil
import sys
from types import SimpleNamespace

import pytest
from PIL import Image

from solver import TPathError
from tpath_gui.desktop import launcher, libraries
from tpath_gui.main import main

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it would change the real Start menu")


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    monkeypatch.setattr(shutil, "which", lambda name: None)
    return tmp_path


def pretend(monkeypatch, platform, **facts):
    monkeypatch.setattr(launcher, "sys", SimpleNamespace(platform=platform, **facts))


def test_a_linux_launcher_comes_and_goes(home, monkeypatch, capsys):
    pretend(monkeypatch, "linux", executable='/my "100%" $/tpath', frozen=True)
    assert main(["desktop", "add"]) == 0
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(home / ".local/share/applications/t-path.desktop")
    entry = parser["Desktop Entry"]
    assert entry["Exec"] == r'"/my \\"100%%\\" \\$/tpath" %F' and "text/csv" in entry["MimeType"]
    assert list(home.rglob(f"{entry['Icon']}.svg"))
    assert main(["desktop", "remove"]) == main(["desktop", "remove"]) == 0
    assert not any(path.is_file() for path in home.rglob("*"))
    assert "no launcher" in capsys.readouterr().out


def test_other_programs_stay_the_default(home, monkeypatch):
    pinned = {}

    def desktop(*command):
        if command[1] == "default":
            pinned[command[3]] = command[2]
        elif command[-1] == "text/csv":
            return pinned.get("text/csv", "t-path.desktop" if launcher.is_added() else "calc.desktop")
        return ""

    pretend(monkeypatch, "linux", executable="/bin/python")
    monkeypatch.setattr(launcher, "_ask", desktop)
    launcher.add()
    assert pinned == {"text/csv": "calc.desktop"}


def test_a_macos_launcher_comes_and_goes_but_another_application_stays(home, monkeypatch):
    pretend(monkeypatch, "darwin", executable="/my venv/python")
    contents = launcher.add() / "Contents"
    description = plistlib.loads((contents / "Info.plist").read_bytes())
    assert "'/my venv/python' -P" in (contents / "MacOS" / description["CFBundleExecutable"]).read_text()
    with Image.open(contents / "Resources" / f"{description['CFBundleIconFile']}.icns") as icon:
        assert icon.getbbox()
    assert not launcher.remove().exists()
    contents.mkdir(parents=True)
    with pytest.raises(TPathError, match="there already"):
        launcher.add()
    assert launcher.remove().exists()


@pytest.mark.parametrize(
    ("platform", "named"), [("xcb", ["libxcb-icccm4", "libxcb-util1"]), ("wayland", ["libwayland-cursor0"])]
)
def test_only_what_this_display_really_lacks_is_named(monkeypatch, platform, named):
    def load(name):
        # The cursor's library is there, but needs one that is not.
        lacking = "libxcb-util.so.1" if name == "libxcb-cursor.so.0" else name
        if lacking in ("libxcb-icccm.so.4", "libxcb-util.so.1", "libwayland-cursor.so.0"):
            raise OSError(f"{lacking}: cannot open shared object file: No such file or directory")

    monkeypatch.setenv("QT_QPA_PLATFORM", platform)
    monkeypatch.setattr(ctypes, "CDLL", load)
    monkeypatch.setattr(shutil, "which", lambda name: name == "apt-get")
    assert [
        word
        for word in libraries.diagnosis().strip("`").split()
        if word.startswith("lib") and "." not in word
    ] == named
