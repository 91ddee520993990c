"""`python3 run.py bundle`: build dist/T-Path and its archive."""

import platform
import shutil
import sys
from importlib.metadata import version
from pathlib import Path

import PyInstaller.__main__

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUILD = ROOT / "build"
DIST = ROOT / "dist"

places = ["--workpath", str(BUILD), "--distpath", str(DIST)]
PyInstaller.__main__.run([str(HERE / "T-Path.spec"), "--noconfirm", "--log-level", "WARN", *places])
folder = DIST / "T-Path"
if sys.platform == "darwin":
    # The application holds everything, and `tpath` leads into it.
    shutil.rmtree(folder)
    folder.mkdir()
    (DIST / "T-Path.app").rename(folder / "T-Path.app")
    (folder / "tpath").symlink_to("T-Path.app/Contents/MacOS/tpath")
shutil.copytree(BUILD / "notices", folder / "notices")
name = f"T-Path-{version('tpath')}-{platform.system()}-{platform.machine()}".replace("Darwin", "macOS")
# A zip file would lose the links between libraries.
archive_format = "zip" if sys.platform == "win32" else "gztar"
archive = shutil.make_archive(str(DIST / name), archive_format, DIST, folder.name)
print(f"Built {folder}, and {archive} ({Path(archive).stat().st_size / 1e6:.0f} MB)")
