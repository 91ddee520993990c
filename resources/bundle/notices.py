"""The licences and notices of whatever went into the bundle."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

_NOTICE = re.compile(r"licen[cs]e|copying|notice|authors|/sboms/", re.IGNORECASE)
# Texts that the wheels rely on for the libraries inside them, but leave out.
_STANDARD = "Apache-2.0 BSD-3-Clause EPL-1.0 FTL GPL-2.0 GPL-3.0 LGPL-2.1 LGPL-3.0 MIT MPL-2.0"
_HEADING = """\
T-Path's bundle contains the software below. The folder of the same name here has its licences and notices,
and any list that it gives of the libraries inside it. The folder "standard" has the common licences' texts.

Qt and PySide are used, unchanged, under the GNU Lesser General Public License 3.0. Their source is at
https://download.qt.io/official_releases/ and https://code.qt.io/. You may replace their libraries, which
are separate files in the bundle, and may take the bundle apart to debug such a change.
Graphviz is under the Eclipse Public License 2.0; its source is at https://gitlab.com/graphviz/graphviz.
OR-Tools contains the COIN-OR solvers, under the Eclipse Public License (source: https://github.com/coin-or),
and SCIP, HiGHS, Abseil, Protocol Buffers and RE2. PySAT contains SAT solvers that have terms of their own.

"""


def write_notices(sources: Iterable[str], folder: Path) -> None:
    """Fill a folder with the notices for `sources`, the files from which the bundle was made."""
    shutil.rmtree(folder, ignore_errors=True)
    # The files that have not yet been traced to a package.
    unclaimed = {os.path.normpath(source) for source in sources if source and os.path.isfile(source)}
    lines = [f"Python {sys.version.split()[0]}: https://www.python.org/"]
    homes = (sysconfig.get_path("stdlib"), sys.base_prefix)
    _copy([path for home in homes for path in Path(home).glob("LICENSE*")], folder / "Python")
    for package in sorted(metadata.distributions(), key=lambda package: package.name.lower()):
        files = {os.path.normpath(str(file.locate())): file.as_posix() for file in package.files or ()}
        # PyInstaller's own loader is in every bundle.
        bundled = package.name == "pyinstaller" or not unclaimed.isdisjoint(files)
        if bundled and package.name != "tpath":
            unclaimed -= files.keys()
            lines.append(_summary(package))
            _copy_notices(files, folder / package.name)
    for package, notices in _system_notices(path for path in unclaimed if ".so" in path).items():
        lines.append(f"{package}: from the system that built the bundle")
        _copy(notices, folder / package)
    texts = Path(str(metadata.distribution("spdx").locate_file("spdx/data")))
    _copy([texts / f"{name}.txt" for name in _STANDARD.split()], folder / "standard")
    (folder / "README.txt").write_text(_HEADING + "\n".join(lines) + "\n", encoding="utf-8")


def _summary(package: metadata.Distribution) -> str:
    """One line with a Python package's name, version, licence and home page."""
    about = package.metadata
    licence = about.get("License-Expression") or about.get("License") or "see its folder"
    first_line = licence.splitlines()[0]
    home = about.get("Home-page") or about.get("Project-URL", "").rpartition(" ")[2]
    return f"{package.name} {package.version} ({first_line[:80]}): {home}"


def _copy_notices(files: dict[str, str], folder: Path) -> None:
    """Copy the notices among a package's files, which map each path here to its name in the wheel."""
    for path, name in files.items():
        if _NOTICE.search(name) and not name.endswith((".py", ".pyc", ".pyi")):
            below_top_folder = name.split("/", 1)[-1]
            _copy([Path(path)], (folder / below_top_folder).parent)


def _system_notices(libraries: Iterable[str]) -> dict[str, list[Path]]:
    """The notices of system libraries, by the Linux package that each came from."""
    queries = (["dpkg", "-S"], ["rpm", "--queryformat", "%{NAME}", "-qf"], ["pacman", "-Qqo"])
    query = next((query for query in queries if shutil.which(query[0])), None)
    if query is None:
        return {}
    # A package may know its file by the path from before /lib became a link.
    paths = {form for path in map(os.path.realpath, libraries) for form in (path, path.removeprefix("/usr"))}
    answers = [subprocess.run([*query, path], capture_output=True, text=True, check=False) for path in paths]
    packages = sorted({answer.stdout.split(":")[0].strip() for answer in answers if not answer.returncode})
    share = Path("/usr/share")
    return {
        name: [*share.glob(f"doc/{name}/copyright"), *share.glob(f"licenses/{name}/*")] for name in packages
    }


def _copy(files: list[Path], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for file in filter(Path.is_file, files):
        shutil.copyfile(file, folder / file.name)
