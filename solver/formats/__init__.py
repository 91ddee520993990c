"""Reading and writing graph files."""

import os

from solver.errors import InputError
from solver.formats import native
from solver.formats.disk import PathLike, read_bytes, write_atomically
from solver.instance import Instance


def load(path: PathLike) -> Instance:
    data = read_bytes(path)
    try:
        return native.loads(data.decode("utf-8-sig"))
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def save(instance: Instance, path: PathLike) -> None:
    write_atomically(path, native.dumps(instance).encode())
