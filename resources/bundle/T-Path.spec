# PyInstaller's recipe. It supplies Analysis, PYZ, EXE, COLLECT, BUNDLE, SPECPATH and workpath.

import sys
from importlib.metadata import version
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata

here = Path(SPECPATH)
root = here.parent.parent
sys.path[:0] = [str(root), str(here)]

from notices import write_notices

from tpath_gui.desktop import launcher

# Commands, engines, panels and a child's functions are imported by name, so every module goes in.
modules = [
    ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
    for package in ("solver", "tpath_gui")
    for path in (root / package).rglob("*.py")
    if path.stem != "__main__"
]
resources = [
    (str(path), str(Path("tpath_gui", path.parent.relative_to(root))))
    for path in (root / "resources").rglob("*")
    if path.is_file() and here not in path.parents
]
# What the libraries use only if it happens to be installed, as it is once the tests have run here.
OPTIONAL = "dask distributed fsspec hypothesis IPython jinja2 lxml matplotlib mypy pytest scipy setuptools"
UNUSED = "curses readline sqlite3 tkinter PIL._avif PySide6.QtNetwork"
found = Analysis(
    [str(here / "entry.py")],
    pathex=[str(root)],
    hiddenimports=modules,
    datas=resources + copy_metadata("tpath"),
    excludes=[*OPTIONAL.split(), *UNUSED.split()],
)
if sys.platform == "linux":
    # A desktop's own X11, GL, GLib and font libraries must match its drivers and settings. These do not, and
    # many desktops lack them.
    CARRIED = "xcb-cursor xcb-icccm xcb-image xcb-keysyms xcb-render-util xcb-util bz2 crypto expat ffi lzma mpdec ssl"
    found.exclude_system_libraries([f"lib{name}.so*" for name in CARRIED.split()])

icon = None
if suffix := {"win32": "ico", "darwin": "icns"}.get(sys.platform):
    launcher.write_icon(icon := Path(workpath, f"T-Path.{suffix}"))
# This hook imports pygraphviz at launch. If its private copy of libxcb loads before Qt's, the window crashes.
scripts = [script for script in found.scripts if script[0] != "pyi_rth_pygraphviz"]
code = PYZ(found.pure)
# Only Windows needs two: a program there either has a console or never has.
consoles = {"tpath": True, "T-Path": False} if sys.platform == "win32" else {"tpath": sys.platform != "darwin"}
programs = [
    EXE(code, scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in consoles.items()
]
folder = COLLECT(*programs, found.binaries, found.datas, name="T-Path", upx=False)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="T-Path.app",
        icon=icon,
        version=version("tpath"),
        bundle_identifier=launcher.NAME,
        info_plist={"CFBundleDocumentTypes": launcher.document_types()},
    )
write_notices([source for _, source, _ in found.pure + found.binaries], root / "build" / "notices")
