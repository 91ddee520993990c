"""A graph as a file states it, before any field has been given a meaning. Every reader makes one."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from solver.errors import InputError
from solver.formats import limits
from solver.model.numbers import Number, quote

Fields = dict[str, Any]
# Graphviz, networkx and spreadsheets reorder arcs, so each carries its place in this field.
TIE_ORDER = "tie_order"


@dataclass(slots=True)
class RawArc:
    source: str
    target: str
    fields: Fields
    place: int
    invisible: bool = False


@dataclass
class RawGraph:
    """Readers put what their format defines under the names "label", "x", "y" (downwards) and "key".

    `unit` is what a place counts, such as lines or rows. `cosmetic` names the fields that only style a
    drawing. `decimal_marks` holds the marks that a number such as 1.234 may be using.
    """

    unit: str = "line"
    fields: Fields = field(default_factory=dict)
    vertices: dict[str, Fields] = field(default_factory=dict)
    arcs: list[RawArc] = field(default_factory=list)
    vertex_places: dict[str, int] = field(default_factory=dict)
    integer_ids: set[str] = field(default_factory=set)
    file_extra: Fields = field(default_factory=dict)
    undirected: int = 0
    two_headed: int = 0
    task_list: bool = False
    task_costs: dict[str, Number | None] = field(default_factory=dict)
    weight_is_layout_hint: bool = False
    cosmetic: frozenset[str] = frozenset()
    decimal_marks: str = "."
    _values: int = 0

    def declare(self, name: str, fields: Fields, place: int) -> None:
        if name in self.vertices:
            raise InputError(f"{self.unit} {place}: two vertices have the id {quote(name)}")
        self.vertices[name] = fields
        self.vertex_places[name] = place
        self._check_limits(fields)

    def mention(self, name: str, place: int) -> Fields:
        """The vertex's fields. It is declared if it is new."""
        if name not in self.vertices:
            self.declare(name, {}, place)
        return self.vertices[name]

    def connect(self, source: str, target: str, fields: Fields, place: int) -> RawArc:
        self.arcs.append(arc := RawArc(source, target, fields, place))
        self._check_limits(fields)
        return arc

    def touched(self) -> set[str]:
        return {arc.source for arc in self.arcs} | {arc.target for arc in self.arcs}

    def rename(self, renamed: Callable[[str], str]) -> None:
        vertices, places = self.vertices, self.vertex_places
        self.vertices, self.vertex_places = {}, {}
        for name, fields in vertices.items():
            self.declare(renamed(name), fields, places[name])
        for arc in self.arcs:
            arc.source, arc.target = renamed(arc.source), renamed(arc.target)

    def check_ends(self) -> None:
        """Refuse an arc to an undeclared vertex, unless the file declares no vertices at all."""
        declares = bool(self.vertices)
        for arc in self.arcs:
            for verb, name in (("starts", arc.source), ("ends", arc.target)):
                if name not in self.vertices:
                    if declares:
                        place = f"{self.unit} {arc.place}"
                        raise InputError(f"{place}: an arc {verb} at the unknown vertex {quote(name)}")
                    self.mention(name, arc.place)

    def _check_limits(self, added: Fields) -> None:
        # Defaults are copied to every vertex and arc, so a small file can state a great many values.
        self._values += len(added)
        limits.check_cells(self._values)
        limits.check_counts(len(self.arcs), len(self.vertices))


def tie_rank(place: object) -> float:
    """An arc that was added in another program has no place, and comes last."""
    try:
        rank = float(str(place).replace(",", "."))
    except ValueError:
        return math.inf
    return math.inf if math.isnan(rank) else rank
