"""What the DOT, GraphML and CSV writers share.

Other programs get plain attributes. Whatever those cannot carry exactly, such as a route, an unknown field
or a name with a control character, goes as JSON into one more attribute, "tpath".
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

from solver.formats import exact_json, native
from solver.formats.raw import TIE_ORDER, Fields
from solver.model.instance import Instance

REST = "tpath"
"""The attribute that holds the *rest*: all that the plain attributes cannot."""
FILE = "tpath_file"
"""The field, in the graph's rest, for what a native file held beside the graph."""

# From here on a float may not hold every digit of a whole number.
_LEAST_ROUNDED = 10**15


@dataclass(slots=True)
class FlatItem:
    """The graph, a vertex or an arc: its plain attributes, and the rest."""

    plain: Fields
    rest: Fields

    def attributes(self) -> Fields:
        """All the attributes, with the rest as a text of JSON."""
        if not self.rest:
            return self.plain
        return self.plain | {REST: pack(self.rest)}

    def nested(self) -> Fields:
        """All the attributes, with the rest as an object, for a place that is JSON itself."""
        if not self.rest:
            return self.plain
        return self.plain | {REST: self.rest}

    def substitute(self, name: str, stand_in: object) -> None:
        """Show other programs a stand-in for an attribute, and keep its true value in the rest."""
        self.rest[name] = self.plain[name]
        self.plain[name] = stand_in


class Flattened:
    """An instance as items. Ids are text, and those that some format could not hold have stand-ins."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._ids = _stand_ins([vertex.id for vertex in instance.vertices])
        self._keys = _stand_ins([arc.key for arc in instance.arcs])

    def graph(self) -> FlatItem:
        """The item of the graph itself, with its ends and its agent."""
        row = native.graph_row(self._instance)
        for end in ("start", "goal"):
            if row[end] is not None:
                row[end] = self._ids[str(row[end])]
        item = _split(row, native.GRAPH_FIELDS, ("title", "notes"))
        if self._instance.file_extra:
            item.rest[FILE] = dict(self._instance.file_extra)
        return item

    def vertices(self) -> Iterator[FlatItem]:
        """An item for each vertex. A position is plain only if it has both x and y."""
        for vertex in self._instance.vertices:
            item = _split(native.vertex_row(vertex), native.VERTEX_FIELDS, ("label",))
            if item.plain["id"] != self._ids[vertex.id]:
                item.substitute("id", self._ids[vertex.id])
            if vertex.x is None or vertex.y is None:
                for axis in ("x", "y"):
                    if axis in item.plain:
                        item.rest[axis] = item.plain.pop(axis)
            yield item

    def arcs(self, *, numeric: bool) -> Iterator[FlatItem]:
        """An item for each arc. With `numeric`, a weight such as 1/3 has a float as its stand-in."""
        for place, arc in enumerate(self._instance.arcs, 1):
            item = _split(native.arc_row(arc, self._ids), native.ARC_FIELDS, ("label",))
            item.plain[TIE_ORDER] = place
            if self._keys[arc.key] != arc.key:
                item.substitute("key", self._keys[arc.key])
            weight = item.plain["weight"]
            if numeric and (isinstance(weight, str) or abs(weight) >= _LEAST_ROUNDED):
                item.substitute("weight", float(arc.weight))
            yield item


def caption(label: str | None, weight: object) -> str:
    """The one text that a drawing shows on an arc: its label, if it has one, and its weight."""
    return f"{label}: {weight}" if label else str(weight)


def pack(fields: Fields) -> str:
    """Fields as JSON that has only printable characters."""
    return _printable(exact_json.encode(fields), _json_escape)


def tidy(name: str) -> str:
    """An id as every format can hold it: printable, not blank, and with no space around it."""
    shown = _printable(name).strip()
    # Graphviz keeps names that begin with % for its anonymous objects.
    if not shown or shown.startswith("%"):
        return f"_{shown}"
    return shown


def _split(row: Fields, known: frozenset[str], texts: tuple[str, ...]) -> FlatItem:
    """A row of the native file as an item. `texts` names the known fields that hold free text."""
    item = FlatItem({}, {})
    for name, value in row.items():
        is_empty_text = name in texts and not value
        if name not in known or is_empty_text:
            item.rest[name] = value
        elif value is not None:
            item.plain[name] = value
            if name in texts:
                shown = "\n".join(map(_printable, value.split("\n"))).strip()
                if shown != value:
                    item.substitute(name, shown)
    return item


def _stand_ins(names: list[str]) -> dict[str, str]:
    """A tidy name for each name, all different. A name that is tidy stands for itself."""
    shown = {name: tidy(name) for name in names}
    taken = {name for name in names if shown[name] == name}
    numbers = count(2)
    for name in names:
        stem = shown[name]
        if stem == name:
            continue
        while shown[name] in taken:
            shown[name] = f"{stem} {next(numbers)}"
        taken.add(shown[name])
    return shown


def _printable(text: str, replacement: Callable[[str], str] = lambda _: " ") -> str:
    """The text with each unprintable character replaced, by default with a space."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else replacement(character) for character in text)


def _json_escape(character: str) -> str:
    digits = character.encode("utf-16-be", "surrogatepass").hex()
    return "".join(f"\\u{digits[start : start + 4]}" for start in range(0, len(digits), 4))
