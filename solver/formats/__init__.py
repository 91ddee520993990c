"""Reading and writing graph files.

The way in is in `reading`. `disk` gives bytes, and `decoding` makes them text. `signatures` or `detection`
tells the format, and `registry` hands the text to its reader in `graphs` or `tables`, which states what the
file says as a `raw.RawGraph`. `meaning` makes that an instance, or `own` does if T-Path wrote the file. A
`native` file is an instance at once, and no other reader is imported for it.
"""

import os
import warnings
from collections.abc import Callable
from dataclasses import fields, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from solver.errors import InputError
from solver.formats import limits, registry
from solver.formats.choices import Ambiguous, Choices, Report
from solver.formats.disk import PathLike, write_by_suffix
from solver.model.instance import Instance
from solver.model.rounding import warn_if_rounded
from solver.model.settings import AGENT_SETTINGS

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
"""The name of the format that `save` writes for each suffix."""


def load(path: PathLike, **choices: Any) -> Instance:
    """Read a graph in any format that T-Path knows, telling the format by the content.

    The keywords are the input flags of the command, such as `weight="duration"`, `beta="1/3"` or
    `join=True`. A `reward` of "none" or None takes the file's reward away. Whatever is assumed or dropped is
    reported as a UserWarning. Raises InputError, with the place, if the file cannot be read or can be read in
    several ways.
    """
    from solver.formats.reading import read_file

    return _read_with_keywords(partial(read_file, path), choices, f"{os.fspath(path)}: ")


def save(instance: Instance, path: PathLike) -> None:
    """Write a .json, .dot, .gv, .graphml, .mmd, .csv or .tsv file that `load` reads as the same instance.

    If that fails, InputError is raised and the old file is whole.
    """

    def encode(suffix: str) -> bytes:
        limits.check_counts(len(instance.arcs), len(instance.vertices))
        return registry.DUMPS[WRITERS[suffix]](instance).encode()

    write_by_suffix(path, WRITERS, encode)


def from_networkx(graph: "nx.Graph[Any]", **choices: Any) -> Instance:
    """An instance from any networkx graph, read like a file by `load` and with the same keywords.

    The graph attributes "start", "goal", "beta", "beta_range", "reward" and "ties" set up the agent.
    """
    from solver.formats import reading
    from solver.formats.graphs import networkx_graphs

    for name in AGENT_SETTINGS:
        if name not in choices:
            warn_if_rounded(graph.graph.get(name), name)
    return _read_with_keywords(partial(reading.finish, networkx_graphs.read(graph)), choices, "")


def to_networkx(instance: Instance) -> "nx.MultiDiGraph[Any]":
    """A MultiDiGraph with the attributes of the native file, and numbers as int or Fraction.

    networkx keeps no order of edges, so each has its place in the attribute "tie_order".
    """
    from solver.formats.graphs import networkx_graphs

    return networkx_graphs.write(instance)


def _read_with_keywords(
    read: Callable[[Choices, Report], Instance], keywords: dict[str, Any], note_prefix: str
) -> Instance:
    """Read on behalf of a Python caller: a question names the keywords to give, and notes are warnings."""
    known = [*sorted(AGENT_SETTINGS), *(field.name for field in fields(Choices))]
    for name in keywords:
        if name not in known:
            raise InputError(f"there is no keyword {name}=; choose from {', '.join(known)}")
    settings = {name: value for name, value in keywords.items() if name in AGENT_SETTINGS}
    reward = settings.get("reward")
    if isinstance(reward, str) and reward.strip().lower() == "none":
        settings["reward"] = None
    choices = {name: value for name, value in keywords.items() if name not in AGENT_SETTINGS}
    report = Report()
    try:
        instance = read(Choices(**choices), report)
    except Ambiguous as error:
        needed = " and ".join(f"{choice}=" for choice in error.choices)
        raise InputError(f"{error}; choose with {needed}") from None
    for note in report.notes:
        warnings.warn(note_prefix + note.text, UserWarning, stacklevel=3)
    return replace(instance, **settings) if settings else instance
