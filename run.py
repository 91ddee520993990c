#!/usr/bin/env python3
"""Run T-Path from a checkout, in an environment that this script makes on first use.

python3 run.py [ARGUMENTS]        the `tpath` command
python3 run.py test [ARGUMENTS]   the tests, with any arguments passed to pytest
python3 run.py lint               ruff and mypy
python3 run.py bundle             dist/T-Path, which needs no Python, and an archive of it
"""

from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

from tpath_gui.desktop import libraries

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

PYTHONS = ("3.14", "3.13", "3.12", "3.11", "3.15")  # In the order of choice: 3.15 goes without OR-Tools.


def main(arguments: list[str]) -> int:
    """Do the task that the first argument names, or else run `tpath`. Returns the exit status."""
    task = arguments[0] if arguments else ""
    if task == "lint":
        prepare_environment("lint")
        checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"])
        return max(subprocess.call([PYTHON, "-m", *check], cwd=ROOT) for check in checks)
    if task in ("test", "bundle"):
        prepare_environment(task)
    else:
        prepare_environment("")
    if sys.platform == "linux":
        prepare_system()
    if task == "bundle":
        return subprocess.call([PYTHON, ROOT / "resources" / "bundle" / "build.py"], cwd=ROOT)
    if task == "test":
        return subprocess.call([PYTHON, "-m", "pytest", *(arguments[1:] or ["-q", "-n", "auto"])], cwd=ROOT)
    # -P: a folder called `solver` where the user stands must not shadow ours.
    command = [str(PYTHON), "-P", "-m", "tpath_gui", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Ctrl-C reaches the child too, which has a plan to print before it ends.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def prepare_environment(extra: str) -> None:
    """Install the project with an extra, or none, unless this folder and pyproject.toml have done so."""
    stamp = ENVIRONMENT / f"tpath-{extra or 'run'}.stamp"
    wanted = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    usable = PYTHON.exists() and succeeds([str(PYTHON)], "import pip")
    if not usable:
        create_environment()
    say(f"Installing T-Path's packages into {ENVIRONMENT}. This happens once.")
    target = f".[{extra}]" if extra else "."
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "-e", target]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr) != 0:
        sys.exit("pip could not install the packages; see its message above, then run this again.")
    stamp.write_text(wanted)
    (ENVIRONMENT / "tpath-run.stamp").write_text(wanted)


def create_environment() -> None:
    """Make .venv afresh. Debian's Python needs a further package for that."""
    python = suitable_python()
    if shutil.which("apt-get") and not succeeds(python, "import ensurepip"):
        minor = subprocess.check_output([*python, "-c", "import sys; print(sys.version_info[1])"], text=True)
        install(libraries.command("apt-get", [f"python3.{minor.strip()}-venv"]))
    if subprocess.call([*python, "-m", "venv", "--clear", ENVIRONMENT], cwd=ROOT, stdout=sys.stderr):
        sys.exit(f"Could not make the environment {ENVIRONMENT}; see the message above.")


def suitable_python() -> list[str]:
    """The command of this Python if T-Path's packages exist for it, or else of another for which they do."""
    fault = unsuitable()
    if not fault:
        return [sys.executable]
    for version in PYTHONS:
        python = ["py", f"-{version}"] if os.name == "nt" else [f"python{version}"]
        if shutil.which(python[0]) and succeeds(python, "import run; assert not run.unsuitable()"):
            return python
    sys.exit(f"T-Path needs {fault}, and no such Python was found.")


def unsuitable() -> str:
    """What this Python is not but must be, for Qt, Graphviz and PySAT to come ready-built."""
    version = f"{sys.version_info[0]}.{sys.version_info[1]}"
    if version not in PYTHONS:
        return f"Python {min(PYTHONS)} to {max(PYTHONS)}, not {version}"
    if sysconfig.get_platform() == "win-arm64":
        return "the x64 build of Python, which also runs on Windows for ARM"
    if (
        sys.implementation.name != "cpython"
        or sys.maxsize < 2**32
        or sysconfig.get_config_var("Py_GIL_DISABLED")
    ):
        return "the usual 64-bit CPython, not a 32-bit or free-threaded build or another Python"
    return ""


def succeeds(python: list[str], code: str) -> bool:
    """Whether the Python with this command runs the code without an error."""
    return subprocess.call([*python, "-c", code], cwd=ROOT, stderr=subprocess.DEVNULL) == 0


def prepare_system() -> None:
    """Install the libraries that Qt needs on Linux, or say which they are."""
    missing = libraries.missing()
    if not missing:
        return
    command = libraries.command_for(missing)
    if command:
        install(command)
    else:
        say(f"The window needs these, which your package manager can install: {', '.join(missing)}")


def install(command: str) -> None:
    """As root, install the packages; otherwise say how. The commands may still work without them."""
    if sys.platform == "linux" and os.geteuid() == 0:
        say(f"Installing system packages: {command}")
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        if subprocess.call(command, shell=True, env=quiet, stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0:
            return
    say(f"T-Path needs some system packages. Install them with:\n    {libraries.with_sudo(command)}")


def say(message: str) -> None:
    """Tell the user, and leave standard output to the command."""
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
