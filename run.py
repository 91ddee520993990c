#!/usr/bin/env python3
"""Run T-Path from a checkout, in an environment that this script makes on first use.

python3 run.py [ARGUMENTS]        the `tpath` command
python3 run.py test [ARGUMENTS]   the tests, with any arguments passed to pytest
python3 run.py lint               ruff and mypy
"""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

INSTALLERS = {
    "apt-get": "apt-get update && apt-get install -y --no-install-recommends",
    "dnf": "dnf install -y",
    "pacman": "pacman -S --needed --noconfirm",
}
# What Qt's Linux wheels link to, and its package for each of the installers.
LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
}
FONTS = ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what tells an old Python so)
        sys.exit(f"T-Path needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    task = arguments[0] if arguments else ""
    if task == "lint":
        prepare_environment("lint")
        checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"])
        return max(subprocess.call([PYTHON, "-m", *check], cwd=ROOT) for check in checks)
    if sys.platform == "linux":
        prepare_system()
    if task == "test":
        prepare_environment("test")
        return subprocess.call([PYTHON, "-m", "pytest", *(arguments[1:] or ["-q", "-n", "auto"])], cwd=ROOT)
    prepare_environment("")
    # -P: a folder called `solver` where the user stands must not shadow ours.
    command = [str(PYTHON), "-P", "-m", "tpath_gui", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    return subprocess.call(command)


def prepare_environment(extra: str) -> None:
    """Install the project, unless it was installed from this folder and this pyproject.toml."""
    stamp = ENVIRONMENT / f"tpath-{extra or 'run'}.stamp"
    wanted = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    say(f"Installing T-Path's packages into {ENVIRONMENT}. This happens once.")
    usable = PYTHON.exists() and subprocess.call([PYTHON, "-c", "import pip"], stderr=subprocess.DEVNULL) == 0
    if not usable:
        create_environment()
    target = f".[{extra}]" if extra else "."
    if subprocess.call(
        [PYTHON, "-m", "pip", "install", "--quiet", "-e", target], cwd=ROOT, stdout=sys.stderr
    ):
        sys.exit("pip could not install the packages; see its message above, then run this again.")
    stamp.write_text(wanted)
    (ENVIRONMENT / "tpath-run.stamp").write_text(wanted)


def create_environment() -> None:
    from importlib.util import find_spec

    if find_spec("ensurepip") is None and shutil.which("apt-get"):
        install("apt-get", [f"python3.{sys.version_info.minor}-venv"])
    if subprocess.call([sys.executable, "-m", "venv", "--clear", ENVIRONMENT], stdout=sys.stderr):
        sys.exit(f"Could not make the environment {ENVIRONMENT}; see the message above.")


def prepare_system() -> None:
    missing = {name: packages for name, packages in LIBRARIES.items() if not loads(name)}
    if not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        missing["a font"] = FONTS
    if not missing:
        return
    for column, installer in enumerate(INSTALLERS):
        if shutil.which(installer):
            install(installer, sorted({packages[column] for packages in missing.values()}))
            return
    say(f"The window needs these, which your package manager can install: {', '.join(missing)}")


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install(installer: str, packages: list[str]) -> None:
    """As root, install the packages; otherwise say how. The commands may still work without them."""
    command = f"{INSTALLERS[installer]} {' '.join(packages)}"
    if sys.platform == "linux" and os.geteuid() == 0:
        say(f"Installing system packages: {command}")
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        if subprocess.call(command, shell=True, env=quiet, stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0:
            return
    as_root = "sudo " + command.replace("&& ", "&& sudo ")
    say(f"T-Path needs some system packages. Install them with:\n    {as_root}")


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
