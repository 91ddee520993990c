"""What the DOT, GraphML and CSV writers share.

Other programs get plain attributes. Whatever those cannot carry exactly, such as a route, an unknown field
or a name with a control character, goes as JSON into one more attribute, "tpath".
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from solver.formats import exact_json, native
from solver.formats.raw import TIE_ORDER, Fields
from solver.model.instance import Instance

REST, FILE = "tpath", "tpath_file"


@dataclass(slots=True)
class FlatItem:
    """The graph, a vertex or an arc: its plain attributes, and the rest."""

    plain: Fields
    rest: Fields

    def attributes(self) -> Fields:
        return self.plain | {REST: pack(self.rest)} if self.rest else self.plain

    def nested(self) -> Fields:
        """For a place that is JSON itself."""
        return self.plain | {REST: self.rest} if self.rest else self.plain


class Flattened:
    """An instance as items. Ids are text, and those that some format could not hold have stand-ins."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._ids = _stand_ins([vertex.id for vertex in instance.vertices])
        self._keys = _stand_ins([arc.key for arc in instance.arcs])

    def graph(self) -> FlatItem:
        row = native.graph_row(self._instance)
        for end in ("start", "goal"):
            row[end] = None if row[end] is None else self._ids[str(row[end])]
        item = _split(row, native.GRAPH_FIELDS, ("title", "notes"))
        if self._instance.file_extra:
            item.rest[FILE] = dict(self._instance.file_extra)
        return item

    def vertices(self) -> Iterator[FlatItem]:
        for vertex in self._instance.vertices:
            item = _split(native.vertex_row(vertex), native.VERTEX_FIELDS, ("label",))
            if item.plain["id"] != self._ids[vertex.id]:
                item.rest["id"], item.plain["id"] = item.plain["id"], self._ids[vertex.id]
            if vertex.x is None or vertex.y is None:
                item.rest |= {axis: item.plain.pop(axis) for axis in "xy" if axis in item.plain}
            yield item

    def arcs(self, *, numeric: bool) -> Iterator[FlatItem]:
        """With `numeric`, a weight such as 1/3 is rounded in the plain attribute and exact in the rest."""
        for place, arc in enumerate(self._instance.arcs, 1):
            item = _split(native.arc_row(arc, self._ids), native.ARC_FIELDS, ("label",))
            item.plain[TIE_ORDER] = place
            if self._keys[arc.key] != arc.key:
                item.rest["key"], item.plain["key"] = arc.key, self._keys[arc.key]
            weight = item.plain["weight"]
            if numeric and (isinstance(weight, str) or abs(weight) >= 10**15):
                item.rest["weight"], item.plain["weight"] = weight, float(arc.weight)
            yield item


def caption(label: str | None, weight: object) -> str:
    """A drawing shows one text on an arc, so that holds the weight too."""
    return f"{label}: {weight}" if label else str(weight)


def pack(rest: Fields) -> str:
    text = exact_json.encode(rest)
    return text if text.isprintable() else "".join(c if c.isprintable() else _escaped(c) for c in text)


def _split(row: Fields, known: frozenset[str], texts: tuple[str, ...]) -> FlatItem:
    item = FlatItem({}, {})
    for name, value in row.items():
        if name not in known:
            item.rest[name] = value
        elif name in texts and (shown := "\n".join(map(_printable, value.split("\n"))).strip()) != value:
            item.rest[name], item.plain[name] = value, shown
        elif name in texts and not value:
            item.rest[name] = value
        elif value is not None:
            item.plain[name] = value
    return item


def _stand_ins(names: list[str]) -> dict[str, str]:
    shown = {name: tidy(name) for name in names}
    taken = {name for name in names if shown[name] == name}
    numbers = count(2)
    for name in names:
        if (stand_in := shown[name]) != name:
            while shown[name] in taken:
                shown[name] = f"{stand_in} {next(numbers)}"
            taken.add(shown[name])
    return shown


def tidy(name: str) -> str:
    shown = _printable(name).strip()
    # Graphviz keeps names that begin with % for its anonymous objects.
    return f"_{shown}" if not shown or shown.startswith("%") else shown


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def _escaped(character: str) -> str:
    units = character.encode("utf-16-be", "surrogatepass").hex()
    return "".join(f"\\u{units[i : i + 4]}" for i in range(0, len(units), 4))
