"""The observed walks that a graph keeps.

They are one of its `extra` fields, which every release and every format carries along unread. So they are
saved, undone and recovered with the rest of the graph. A field of that name and another form is not ours.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, get_args

from solver import Instance
from solver.analysis.observations import Ending, Observation

FIELD = "observed_walks"
_ROW_FIELDS = frozenset({"name", "vertices", "ending", "clicked"})


@dataclass(frozen=True)
class KeptWalk(Observation):
    """An observed walk in a graph. It was either `clicked` out on the canvas, or read from a file."""

    clicked: bool


def kept_walks(instance: Instance) -> tuple[KeptWalk, ...]:
    """The graph's observed walks. They may name vertices that it no longer has."""
    rows = instance.extra.get(FIELD)
    if not isinstance(rows, list) or not all(map(_is_walk, rows)):
        return ()
    return tuple(KeptWalk(row["name"], tuple(row["vertices"]), row["ending"], row["clicked"]) for row in rows)


def with_walks(instance: Instance, walks: Iterable[KeptWalk]) -> Instance:
    """The graph with these walks in place of its own. Someone else's field of that name gets another."""
    rows = [_row(walk) for walk in walks]
    extra = dict(instance.extra)
    if kept_walks(instance):
        del extra[FIELD]
    if rows:
        if FIELD in extra:
            free_name = FIELD
            while free_name in extra:
                free_name = f"imported_{free_name}"
            extra[free_name] = extra.pop(FIELD)
        extra[FIELD] = rows
    return replace(instance, extra=extra)


def with_id_changed(instance: Instance, old: str, new: str) -> Instance:
    """The graph with a vertex's new id in its walks."""
    walks = kept_walks(instance)
    if not any(old in walk.vertices for walk in walks):
        return instance
    changed = []
    for walk in walks:
        vertices = tuple(new if vertex == old else vertex for vertex in walk.vertices)
        changed.append(replace(walk, vertices=vertices))
    return with_walks(instance, changed)


def _row(walk: KeptWalk) -> dict[str, Any]:
    return {
        "name": walk.name,
        "vertices": list(walk.vertices),
        "ending": walk.ending,
        "clicked": walk.clicked,
    }


def _is_walk(row: object) -> bool:
    """Whether the value has just the form that `_row` gives, so that writing it again loses nothing."""
    if not isinstance(row, dict) or row.keys() != _ROW_FIELDS:
        return False
    vertices = row["vertices"]
    return (
        isinstance(row["name"], str)
        and isinstance(row["clicked"], bool)
        and row["ending"] in get_args(Ending)
        and isinstance(vertices, list)
        and len(vertices) > 0
        and all(isinstance(vertex, str) for vertex in vertices)
    )
