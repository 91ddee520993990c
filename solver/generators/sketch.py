"""A graph under construction, and random numbers that never change for a seed."""

import random
from collections.abc import Sequence
from typing import TypeVar

from solver.errors import InputError
from solver.formats.limits import MAX_ARCS
from solver.model.instance import Arc, Vertex
from solver.model.numbers import Number

T = TypeVar("T")

COLUMN, ROW = 130.0, 90.0


def expect_arcs(count: int) -> None:
    """Refuse a graph past the limit before any work is spent on it."""
    if count > MAX_ARCS:
        raise InputError(f"that would make {count:,} arcs, past the limit of {MAX_ARCS:,}")


class Dice:
    """Built on `random.random` alone, the one sequence that Python promises to keep."""

    def __init__(self, seed: int) -> None:
        self._next = random.Random(seed).random

    def below(self, count: int) -> int:
        return int(self._next() * count)

    def pick(self, items: Sequence[T]) -> T:
        return items[self.below(len(items))]

    def distinct(self, count: int, among: int) -> list[int]:
        """`count` different numbers below `among`, in random order, in time linear in `count`."""
        moved: dict[int, int] = {}
        drawn = []
        for i in range(count):
            j = i + self.below(among - i)
            drawn.append(moved.get(j, j))
            moved[j] = moved.get(i, i)
        return drawn


class Sketch:
    def __init__(self) -> None:
        self.vertices: list[Vertex] = []
        self.arcs: list[Arc] = []

    def vertex(self, name: str, column: float, row: float) -> str:
        self.vertices.append(Vertex(name, x=round(column * COLUMN, 2), y=round(row * ROW, 2)))
        return name

    def arc(self, source: str, target: str, weight: Number, *, critical: bool = False) -> None:
        self.arcs.append(Arc(source, target, f"e{len(self.arcs)}", weight, critical=critical))
