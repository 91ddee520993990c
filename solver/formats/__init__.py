"""Reading and writing graph files.

The way in is in `reading`. `disk` gives bytes and `decoding` text, `detection` tells the format, and a reader
in `graphs` or `tables` states what the file says as a `raw.RawGraph`. `meaning` makes that an instance, or
`own` does if T-Path wrote the file. The readers are imported on first use, since most programs only open the
`native` file.
"""

import os
import warnings
from collections.abc import Callable
from dataclasses import fields, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from solver.errors import InputError
from solver.formats import limits, native
from solver.formats.choices import Ambiguous, Choices, Report
from solver.formats.disk import PathLike, write_by_suffix
from solver.model.instance import Instance

if TYPE_CHECKING:
    import networkx as nx

WRITERS = {
    ".json": "T-Path",
    ".dot": "DOT",
    ".gv": "DOT",
    ".graphml": "GraphML",
    ".mmd": "Mermaid",
    ".csv": "CSV",
    ".tsv": "TSV",
}
_AGENT = ("beta", "beta_range", "reward", "ties")


def load(path: PathLike, **choices: Any) -> Instance:
    """Read a graph in any format that T-Path knows, telling the format by the content.

    The keywords are the input flags of the command, such as `weight="duration"`, `beta="1/3"` or
    `join=True`. Whatever is assumed or dropped is reported as a UserWarning. Raises InputError, with the
    place, if the file cannot be read or can be read in several ways.
    """
    from solver.formats.reading import read_file

    return _telling(partial(read_file, path), choices, f"{os.fspath(path)}: ")


def save(instance: Instance, path: PathLike) -> None:
    """Write a .json, .dot, .gv, .graphml, .mmd, .csv or .tsv file that `load` reads as the same instance.

    If that fails, InputError is raised and the old file is whole.
    """

    def encode(suffix: str) -> bytes:
        limits.check_counts(len(instance.arcs), len(instance.vertices))
        return _writer(WRITERS[suffix])(instance).encode()

    write_by_suffix(path, WRITERS, encode)


def from_networkx(graph: "nx.Graph[Any]", **choices: Any) -> Instance:
    """An instance from any networkx graph, read like a file by `load` and with the same keywords.

    The graph attributes "start", "goal", "beta", "beta_range", "reward" and "ties" set up the agent.
    """
    from solver.formats import reading
    from solver.formats.graphs import networkx_graphs

    return _telling(partial(reading.finish, networkx_graphs.read(graph)), choices, "")


def to_networkx(instance: Instance) -> "nx.MultiDiGraph[Any]":
    """A MultiDiGraph with the attributes of the native file, and numbers as int or Fraction.

    networkx keeps no order of edges, so each has its place in the attribute "tie_order".
    """
    from solver.formats.graphs import networkx_graphs

    return networkx_graphs.write(instance)


def _telling(read: Callable[[Choices, Report], Instance], given: dict[str, Any], prefix: str) -> Instance:
    known = [*_AGENT, *(field.name for field in fields(Choices))]
    if unknown := [name for name in given if name not in known]:
        raise InputError(f"there is no keyword {unknown[0]}=; choose from {', '.join(known)}")
    agent = {name: given.pop(name) for name in _AGENT if name in given}
    report = Report()
    try:
        instance = read(Choices(**given), report)
    except Ambiguous as error:
        keywords = " and ".join(f"{choice}=" for choice in error.choices)
        raise InputError(f"{error}; choose with {keywords}") from None
    for note in report.notes:
        warnings.warn(prefix + note.text, UserWarning, stacklevel=3)
    return replace(instance, **agent) if agent else instance


def _writer(name: str) -> Callable[[Instance], str]:
    if name == "T-Path":
        return native.dumps
    from solver.formats.graphs import dot, graphml, mermaid
    from solver.formats.own import table

    writers: dict[str, Callable[[Instance], str]] = {
        "DOT": dot.dumps,
        "GraphML": graphml.dumps,
        "Mermaid": mermaid.dumps,
        "CSV": table.dumps,
        "TSV": partial(table.dumps, delimiter="\t"),
    }
    return writers[name]
