"""Reading and writing graph files."""

import os
from pathlib import Path

from solver.formats import native
from solver.instance import Instance


def load(path: str | os.PathLike[str]) -> Instance:
    return native.loads(Path(path).read_text(encoding="utf-8"))


def save(instance: Instance, path: str | os.PathLike[str]) -> None:
    Path(path).write_text(native.dumps(instance), encoding="utf-8")
