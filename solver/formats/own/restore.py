"""From a file that T-Path wrote, and another program may have changed, back to the native rows."""

import math
import re
from dataclasses import replace
from typing import Any

from solver.errors import InputError
from solver.formats import exact_json, native
from solver.formats.choices import Choices, Report
from solver.formats.meaning import interpret
from solver.formats.meaning.weights import weigh
from solver.formats.own.flat import FILE, REST, tidy
from solver.formats.raw import Fields, RawGraph
from solver.model.instance import Instance, fresh_keys
from solver.model.numbers import exact, quote

# A weight as the native file writes it, such as 3, -0.5, 1/3 or 1e-07.
_WRITTEN_WEIGHT = re.compile(r"-?\d[\d./e+-]*")


def is_own_file(raw: RawGraph) -> bool:
    """Whether the file says that T-Path wrote it."""
    return raw.fields.get("format") == native.FORMAT


def instance(raw: RawGraph, choices: Choices, report: Report) -> Instance:
    """The instance that T-Path wrote, with whatever has been changed in the plain attributes since."""
    native.check_version(raw.fields.get("version", native.VERSION))
    interpret.orient(raw, choices, report)
    graph = raw.fields
    _merge_rest(graph, "the graph")
    ids = _restore_vertices(raw)
    _restore_arcs(raw, choices)

    arcs, vertices = interpret.field_columns(raw, report)
    if choices.weight is None and choices.vertex_weight is None:
        choices = replace(choices, weight="weight")
    # For each of these fields, its value on every arc.
    columns: dict[str, list[Any]] = {}
    if raw.arcs:
        columns["weight"] = weigh(raw, arcs, vertices, choices, report)
    for mark in native.MARKS:
        columns[mark] = interpret.take_flags(arcs, mark, mark)
    columns["edit_cost"] = interpret.take_edit_costs(raw, arcs, "edit_cost", choices, report)
    columns["key"] = _unique_keys(arcs.take("key"))

    nodes = [_native_row(fields, id=ids[name]) for name, fields in raw.vertices.items()]
    edges = []
    for index, arc in enumerate(raw.arcs):
        values = {name: column[index] for name, column in columns.items()}
        edges.append(_native_row(arc.fields, source=ids[arc.source], target=ids[arc.target], **values))
    _restore_ends(graph, ids, choices)
    file_extra = graph.pop(FILE, None)
    if not isinstance(file_extra, dict):
        file_extra = raw.file_extra
    return native.from_data(file_extra | {"graph": graph, "nodes": nodes, "edges": edges}, arcs.place)


def unpack(rest: object, place: str) -> Fields:
    """The fields that `flat.pack` made a text of. `place` begins the message if that is damaged."""
    try:
        if not isinstance(rest, dict):
            rest = exact_json.parse(str(rest or "{}"))
    except InputError as error:
        raise InputError(f"{place}: the {quote(REST)} attribute is damaged ({error})") from None
    if not isinstance(rest, dict):
        raise InputError(f"{place}: the {quote(REST)} attribute is damaged")
    return rest


def take_caption(fields: Fields) -> None:
    """Split an arc's label into the text and the weight that `flat.caption` joined."""
    label = fields.pop("label", "")
    text, _, number = label.rpartition(": ")
    if _WRITTEN_WEIGHT.fullmatch(number):
        fields.setdefault("weight", number)
        label = text
    if label:
        fields["label"] = label


def _merge_rest(fields: Fields, place: str) -> None:
    """Unpack the rest among the plain attributes, where true values replace their stand-ins."""
    fields.update(unpack(fields.pop(REST, None), place))


def _restore_vertices(raw: RawGraph) -> dict[str, str | int]:
    """Give each vertex its rest. Returns the true id for each name in the file."""
    ids = {}
    for name, fields in raw.vertices.items():
        rest = unpack(fields.pop(REST, None), f"vertex {quote(name)}")
        ids[name] = _true_id(raw, name, rest.pop("id", name))
        fields.update(rest)
    return ids


def _restore_arcs(raw: RawGraph, choices: Choices) -> None:
    """Give each arc its rest. A plain weight that has been changed wins over the exact one."""
    for arc in raw.arcs:
        plain_weight = arc.fields.setdefault("weight", None)
        _merge_rest(arc.fields, f"{raw.unit} {arc.place}")
        if not _rounds_to(arc.fields["weight"], plain_weight):
            arc.fields["weight"] = plain_weight
        if choices.reverse:
            # The bend and the route were for the other direction, so they are dropped.
            native.take_shape(arc.fields)


def _restore_ends(graph: Fields, ids: dict[str, str | int], choices: Choices) -> None:
    """Give the start and the goal their true ids, and swap them if the arcs are reversed."""
    for end in ("start", "goal"):
        name = graph.setdefault(end, None)
        if name is not None:
            graph[end] = ids.get(str(name), name)
    if choices.reverse:
        graph["start"], graph["goal"] = graph["goal"], graph["start"]


def _true_id(raw: RawGraph, name: str, written: object) -> str | int:
    """The id that the name stands in for, unless it has been changed since, in another program."""
    if name in raw.integer_ids or (type(written) is int and str(written) == name):
        return int(name)
    if isinstance(written, str) and written not in raw.vertices and name.startswith(tidy(written)):
        return str(written)
    return name


def _rounds_to(precise: Any, shown: Any) -> bool:
    try:
        return precise is shown or math.isclose(exact(precise), float(str(shown).replace(",", ".")))
    except ValueError:
        return False


def _unique_keys(stated: list[Any]) -> list[str]:
    """A key for each arc. One that another program added has none, a copied one, or networkx's number."""
    fresh = fresh_keys({str(key) for key in stated if isinstance(key, str)})
    keys: dict[str, None] = {}
    for key in stated:
        is_usable = isinstance(key, str) and key not in keys
        keys[str(key) if is_usable else next(fresh)] = None
    return list(keys)


def _native_row(fields: Fields, **settled: Any) -> Fields:
    """The fields with the settled ones. A field that has the name of a settled one is kept under another."""
    if fields.get("label") is not None:
        fields["label"] = str(fields["label"])
    row = {}
    for name, value in fields.items():
        if name not in settled:
            row[name] = value
        elif value is not None:
            row[f"imported_{name}"] = value
    return row | settled
