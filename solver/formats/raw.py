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
    """An arc as a file states it. `place` is its line or row, and an `invisible` one only steers a layout."""

    source: str
    target: str
    fields: Fields
    place: int
    invisible: bool = False


@dataclass
class RawGraph:
    """The vertices, arcs and fields that a reader found in a file.

    Readers put what their format defines under the names "label", "x", "y" (downwards) and "key".

    - `unit` is what a place counts, such as lines or rows.
    - `fields` are the graph's own, and `file_extra` is what the file holds beside the graph.
    - `integer_ids` are the ids that the file wrote as numbers.
    - `undirected` and `two_headed` count the arcs that were drawn with no arrowhead, and with two.
    - `task_list` says that the graph was made from a list of tasks, whose efforts are `task_costs`.
    - `weight_is_layout_hint` says that "weight" may only steer a layout, as in DOT.
    - `cosmetic` names the fields that only style a drawing.
    - `decimal_marks` holds the marks that a number such as 1.234 may be using.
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
    _value_count: int = 0

    def declare(self, name: str, fields: Fields, place: int) -> None:
        """Add a vertex, whose id must be new."""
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
        """Add an arc. Its ends need not be declared yet; see `check_ends`."""
        arc = RawArc(source, target, fields, place)
        self.arcs.append(arc)
        self._check_limits(fields)
        return arc

    def vertices_with_arcs(self) -> set[str]:
        """The ids of the vertices that have an arc."""
        return {arc.source for arc in self.arcs} | {arc.target for arc in self.arcs}

    def rename(self, renamed: Callable[[str], str]) -> None:
        """Give each vertex the id that `renamed` makes of its present one."""
        old_vertices = self.vertices
        old_places = self.vertex_places
        self.vertices = {}
        self.vertex_places = {}
        for name, fields in old_vertices.items():
            self.declare(renamed(name), fields, old_places[name])
        for arc in self.arcs:
            arc.source = renamed(arc.source)
            arc.target = renamed(arc.target)

    def check_ends(self) -> None:
        """Refuse an arc to an undeclared vertex, unless the file declares no vertices at all."""
        declares_vertices = bool(self.vertices)
        for arc in self.arcs:
            for verb, name in (("starts", arc.source), ("ends", arc.target)):
                if name in self.vertices:
                    continue
                if declares_vertices:
                    place = f"{self.unit} {arc.place}"
                    raise InputError(f"{place}: an arc {verb} at the unknown vertex {quote(name)}")
                self.mention(name, arc.place)

    def _check_limits(self, added: Fields) -> None:
        # Defaults are copied to every vertex and arc, so a small file can state a great many values.
        self._value_count += len(added)
        limits.check_cells(self._value_count)
        limits.check_counts(len(self.arcs), len(self.vertices))


def tie_rank(place: object) -> float:
    """A value of the field `TIE_ORDER` as a key to sort by. An arc that has no number there comes last."""
    try:
        rank = float(str(place).replace(",", "."))
    except ValueError:
        return math.inf
    return math.inf if math.isnan(rank) else rank


def flipped(y: float) -> float:
    """A y that grows upwards as one that grows downwards. Zero does not become -0.0."""
    return 0.0 - y
