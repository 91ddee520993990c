"""A graph under construction, and random numbers that never change for a seed."""

import random
from collections.abc import Sequence
from typing import TypeVar

from solver.errors import InputError
from solver.formats.limits import MAX_ARCS
from solver.model.instance import Arc, Vertex
from solver.model.numbers import Number

T = TypeVar("T")

_COLUMN_WIDTH = 130.0
_ROW_HEIGHT = 90.0


def expect_arcs(count: int) -> None:
    """Refuse a graph past the limit before any work is spent on it."""
    if count > MAX_ARCS:
        raise InputError(f"that would make {count:,} arcs, past the limit of {MAX_ARCS:,}")


class Dice:
    """Seeded random choices, from `random.random` alone: the one sequence that Python promises to keep."""

    def __init__(self, seed: int) -> None:
        self._next = random.Random(seed).random

    def below(self, count: int) -> int:
        """A whole number from 0 to `count` − 1."""
        return int(self._next() * count)

    def pick(self, items: Sequence[T]) -> T:
        """One of the items."""
        return items[self.below(len(items))]

    def distinct(self, count: int, among: int) -> list[int]:
        """`count` different numbers below `among`, in random order, in time linear in `count`."""
        moved: dict[int, int] = {}  # A Fisher-Yates shuffle that stores only the places it has changed.
        drawn = []
        for i in range(count):
            j = i + self.below(among - i)
            drawn.append(moved.get(j, j))
            moved[j] = moved.get(i, i)
        return drawn


class Sketch:
    """The vertices and arcs of a graph under construction."""

    def __init__(self) -> None:
        self.vertices: list[Vertex] = []
        self.arcs: list[Arc] = []

    def vertex(self, name: str, column: float, row: float) -> str:
        """Add a vertex at a place on the drawing's grid, and return its name."""
        self.vertices.append(Vertex(name, x=round(column * _COLUMN_WIDTH, 2), y=round(row * _ROW_HEIGHT, 2)))
        return name

    def arc(self, source: str, target: str, weight: Number, *, critical: bool = False) -> None:
        """Add an arc, last in the tie order."""
        self.arcs.append(Arc(source, target, f"e{len(self.arcs)}", weight, critical=critical))
