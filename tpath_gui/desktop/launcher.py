"""T-Path among the current user's applications, with its icon, and under "Open with"."""

import os
import plistlib
import shlex
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from solver import TPathError
from solver.runtime import worker
from tpath_gui.paths import resource

NAME = "t-path"
_TYPES = {
    "json": "application/json",
    "dot": "text/vnd.graphviz",
    "gv": "text/vnd.graphviz",
    "graphml": "application/xml",
    "gexf": "application/xml",
    "gml": "application/gml+xml",
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "ods": "application/vnd.oasis.opendocument.spreadsheet",
}


def is_added() -> bool:
    """Whether the current user has the launcher."""
    return _place().exists()


def add() -> Path:
    """Add the launcher, or point it at this copy of T-Path. Returns where it is."""
    place = _place()
    try:
        place.parent.mkdir(parents=True, exist_ok=True)
        if sys.platform == "win32":
            _add_on_windows(place)
        elif sys.platform == "darwin":
            _add_on_macos(place)
        else:
            _add_on_linux(place)
    except (OSError, subprocess.CalledProcessError) as error:
        raise TPathError(f"cannot add the launcher {place}: {error}") from None
    return place


def remove() -> Path:
    """Take away what `add` made. Returns where the launcher was."""
    place = _place()
    try:
        if sys.platform == "darwin":
            # The bundle's own application may stand in the same place, and has no such script.
            if _macos_script(place).exists():
                shutil.rmtree(place)
        else:
            place.unlink(missing_ok=True)
            _icon().unlink(missing_ok=True)
            _register(None)
            _ask("update-desktop-database", str(place.parent))
    except OSError as error:
        raise TPathError(f"cannot remove the launcher {place}: {error}") from None
    return place


def write_icon(path: Path) -> None:
    """The application's icon as a .ico or .icns file. This loads Qt."""
    from PIL import Image
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImage, QImageReader

    reader = QImageReader(str(resource("icons", "application.svg")))
    reader.setScaledSize(QSize(1024, 1024))
    image = reader.read().convertToFormat(QImage.Format.Format_RGBA8888)
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.frombytes("RGBA", (image.width(), image.height()), bytes(image.constBits())).save(path)


def document_types() -> list[dict[str, object]]:
    """For a macOS application's Info.plist. "Alternate" leaves each kind of file its default."""
    role = {
        "CFBundleTypeName": "Graph or schedule",
        "CFBundleTypeRole": "Editor",
        "LSHandlerRank": "Alternate",
    }
    return [{**role, "CFBundleTypeExtensions": list(_TYPES)}]


def _place() -> Path:
    """Where this system keeps the current user's launcher."""
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "Microsoft", "Windows", "Start Menu", "Programs", "T-Path.lnk")
    if sys.platform == "darwin":
        return Path.home() / "Applications" / "T-Path.app"
    return _data_home() / "applications" / f"{NAME}.desktop"


def _icon() -> Path:
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "T-Path", f"{NAME}.ico")
    return _data_home() / "icons" / "hicolor" / "scalable" / "apps" / f"{NAME}.svg"


def _data_home() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")


def _command() -> list[str]:
    """What opens this copy's window, with no console."""
    program = Path(sys.executable)
    bundled = getattr(sys, "frozen", False)
    if sys.platform == "win32":
        program = program.with_name("T-Path.exe" if bundled else "pythonw.exe")
    if bundled:
        return [str(program)]
    return [str(program), "-P", "-m", "tpath_gui"]


def _add_on_linux(place: Path) -> None:
    kinds = sorted(set(_TYPES.values()))
    defaults = _default_programs(kinds)
    _icon().parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(resource("icons", "application.svg"), _icon())
    entry = {
        "Type": "Application",
        "Name": "T-Path",
        "Comment": "Find the deadlines and edits that guide a present-biased agent",
        "Exec": " ".join([*map(_exec_argument, _command()), "%F"]),
        "Icon": NAME,
        "Categories": "Education;Math;",
        "MimeType": "".join(f"{kind};" for kind in kinds),
        "StartupWMClass": "T-Path",
    }
    lines = ["[Desktop Entry]\n", *(f"{key}={value}\n" for key, value in entry.items())]
    place.write_text("".join(lines), encoding="utf-8", errors="surrogateescape")
    _ask("update-desktop-database", str(place.parent))
    # A user's own launchers outrank the system's, and every spreadsheet must not start to open here.
    for kind, default in defaults.items():
        if default and _default_program(kind) != default:
            _ask("xdg-mime", "default", default, kind)


def _default_programs(kinds: list[str]) -> dict[str, str]:
    """The launcher that now opens each MIME type, or an empty text if there is none."""
    editor = _default_program("text/plain")  # It opens any text that has no program of its own.
    defaults = {}
    for kind in kinds:
        fallback = "" if "spreadsheet" in kind else editor
        defaults[kind] = _default_program(kind) or fallback
    return defaults


def _default_program(kind: str) -> str:
    return _ask("xdg-mime", "query", "default", kind)


def _exec_argument(text: str) -> str:
    """Quoted by the Desktop Entry Specification: once as an argument, and again as a value."""
    if all(letter.isalnum() or letter in "/._-" for letter in text):
        return text
    quoted = "".join(f"\\{letter}" if letter in '"`$\\' else letter for letter in text)
    return '"' + quoted.replace("\\", "\\\\").replace("%", "%%") + '"'


def _ask(*command: str) -> str:
    """The answer of a desktop's tool; empty where there is no such tool."""
    if not shutil.which(command[0]):
        return ""
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()


def _macos_script(application: Path) -> Path:
    return application / "Contents" / "MacOS" / NAME


def _add_on_macos(place: Path) -> None:
    script = _macos_script(place)
    if place.exists() and not script.exists():
        raise TPathError(f"{place} is there already")
    script.parent.mkdir(parents=True, exist_ok=True)
    script.write_text(f'#!/bin/sh\nexec {shlex.join(_command())} "$@"\n', encoding="utf-8")
    script.chmod(0o755)
    worker.run(write_icon, place / "Contents" / "Resources" / f"{NAME}.icns")
    description = {
        "CFBundleName": "T-Path",
        "CFBundleIdentifier": f"{NAME}.launcher",
        "CFBundlePackageType": "APPL",
        "CFBundleExecutable": NAME,
        "CFBundleIconFile": NAME,
        "CFBundleDocumentTypes": document_types(),
    }
    (place / "Contents" / "Info.plist").write_bytes(plistlib.dumps(description))


def _add_on_windows(place: Path) -> None:
    worker.run(write_icon, _icon())
    program, *arguments = _command()
    # The paths travel in the environment, where nothing needs quoting.
    values = {"LINK": str(place), "PROGRAM": program, "ARGUMENTS": " ".join(arguments), "ICON": str(_icon())}
    script = (
        "$ErrorActionPreference = 'Stop';"
        "$link = (New-Object -ComObject WScript.Shell).CreateShortcut($env:LINK);"
        "$link.TargetPath = $env:PROGRAM; $link.Arguments = [string]$env:ARGUMENTS;"
        "$link.IconLocation = $env:ICON; $link.Save()"
    )
    subprocess.run(
        ["powershell", "-NoProfile", "-NonInteractive", "-Command", script],
        env=os.environ | values,
        capture_output=True,
        check=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    _register(f'{subprocess.list2cmdline(_command())} "%1"')


def _register(command: str | None) -> None:
    """On Windows, offer this command under "Open with", or for None withdraw it."""
    if sys.platform != "win32":
        return
    import winreg

    user = winreg.HKEY_CURRENT_USER
    classes = r"Software\Classes"
    program = "TPath.Document"
    # The deepest keys come first, since a key can be deleted only once it has none under it.
    own = {
        r"\shell\open\command": ("", command),
        r"\shell\open": ("FriendlyAppName", "T-Path"),
        r"\shell": ("", "open"),
        r"\Application": ("ApplicationName", "T-Path"),
        r"\DefaultIcon": ("", str(_icon())),
        "": ("", "T-Path document"),
    }
    values = {rf"{classes}\{program}{key}": value for key, value in own.items()}
    offers = {rf"{classes}\.{extension}\OpenWithProgids": (program, "") for extension in _TYPES}
    if command is not None:
        for path, (name, value) in (values | offers).items():
            with winreg.CreateKey(user, path) as key:
                winreg.SetValueEx(key, name, 0, winreg.REG_SZ, value)
        return
    for path in offers:
        with suppress(FileNotFoundError), winreg.OpenKey(user, path, access=winreg.KEY_SET_VALUE) as key:
            winreg.DeleteValue(key, program)
    for path in values:
        with suppress(FileNotFoundError):
            winreg.DeleteKey(user, path)
