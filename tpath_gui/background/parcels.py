"""Sending one version of a graph after another to the same child, cheaply. No Qt.

Pickling a graph and reading it back takes longer than solving most. So a *parcel* holds a *base*, an earlier
version that is pickled once and that the child reads once, and what differs from that. Each parcel carries
the base's bytes, so a new child can open it too.
"""

import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from solver import Arc, Instance, Vertex
from solver.model.sameness import GRAPH_SETTINGS

T = TypeVar("T")

_MOST_NEW_SHARE = 0.1
"""When more of the vertices and arcs than this are not in the base, the graph becomes the next base."""


class _Base:
    """A version of the graph, with the place of each vertex and arc by its identity."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.places = {
            id(item): place
            for items in (instance.vertices, instance.arcs)
            for place, item in enumerate(items)
        }

    @cached_property
    def pickled(self) -> bytes:
        """Made when first sent, which is off the window's thread."""
        return pickle.dumps(self.instance, pickle.HIGHEST_PROTOCOL)

    def __reduce__(self) -> tuple[Any, ...]:
        return _read_base, (self.pickled,)


@lru_cache(maxsize=1)
def _read_base(pickled: bytes) -> _Base:
    return _Base(pickle.loads(pickled))


@dataclass(frozen=True)
class Parcel:
    """An instance on its way to a child. A number stands for the vertex or arc at that place in the base."""

    base: _Base
    vertices: list[Vertex | int]
    arcs: list[Arc | int]
    settings: dict[str, Any]

    def deliver(self, work: Callable[[Instance], T]) -> T:
        """Call the work with the instance."""
        base = self.base.instance
        vertices = _filled_in(self.vertices, base.vertices)
        arcs = _filled_in(self.arcs, base.arcs)
        return work(Instance(vertices, arcs, **self.settings))


class Packer:
    """Makes the parcels for the versions of one graph."""

    def __init__(self) -> None:
        self._base = _Base(Instance())

    def pack(self, instance: Instance) -> Parcel:
        """A parcel with this version."""
        parcel = self._against_base(instance)
        items = [*parcel.vertices, *parcel.arcs]
        new = [item for item in items if not isinstance(item, int)]
        if len(new) <= _MOST_NEW_SHARE * len(items):
            return parcel
        self._base = _Base(instance)
        return self._against_base(instance)

    def _against_base(self, instance: Instance) -> Parcel:
        places = self._base.places
        return Parcel(
            self._base,
            [places.get(id(vertex), vertex) for vertex in instance.vertices],
            [places.get(id(arc), arc) for arc in instance.arcs],
            {name: getattr(instance, name) for name in GRAPH_SETTINGS},
        )


def _filled_in(items: list[T | int], known: Sequence[T]) -> tuple[T, ...]:
    return tuple(known[item] if isinstance(item, int) else item for item in items)
