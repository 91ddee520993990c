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


def claims(raw: RawGraph) -> bool:
    return raw.fields.get("format") == native.FORMAT


def instance(raw: RawGraph, choices: Choices, report: Report) -> Instance:
    native.check_version(raw.fields.get("version", native.VERSION))
    interpret.orient(raw, choices, report)
    graph = _whole(raw.fields, "the graph")
    ids = {}
    for name, fields in raw.vertices.items():
        rest = unpack(fields.pop(REST, None), f"vertex {quote(name)}")
        ids[name] = _true_id(raw, name, rest.pop("id", name))
        fields |= rest
    for arc in raw.arcs:
        shown = arc.fields.setdefault("weight", None)
        if not _rounds_to(_whole(arc.fields, f"{raw.unit} {arc.place}")["weight"], shown):
            arc.fields["weight"] = shown
        if choices.reverse:
            native.take_shape(arc.fields)
    arcs, vertices = interpret.columns(raw, report)
    if raw.arcs and choices.weight is None and choices.vertex_weight is None:
        choices = replace(choices, weight="weight")
    given: dict[str, list[Any]] = {"weight": weigh(raw, arcs, vertices, choices, report) if raw.arcs else []}
    given |= {mark: interpret.flags(arcs, mark, mark) for mark in native.MARKS}
    given["edit_cost"] = interpret.edit_costs(raw, arcs, "edit_cost", choices, report)
    given["key"] = _keys(arcs.take("key"))
    nodes = [_row(fields, id=ids[name]) for name, fields in raw.vertices.items()]
    edges = [
        _row(arc.fields, source=ids[arc.source], target=ids[arc.target], **{k: given[k][i] for k in given})
        for i, arc in enumerate(raw.arcs)
    ]
    ends = [graph.get(end) for end in ("start", "goal")][:: -1 if choices.reverse else 1]
    graph["start"], graph["goal"] = (None if end is None else ids.get(str(end), end) for end in ends)
    around = extra if isinstance(extra := graph.pop(FILE, None), dict) else raw.file_extra
    return native.from_data(around | {"graph": graph, "nodes": nodes, "edges": edges}, arcs.place)


def unpack(rest: object, place: str) -> Fields:
    try:
        rest = rest if isinstance(rest, dict) else exact_json.parse(str(rest or {}))
    except InputError as error:
        raise InputError(f"{place}: the {quote(REST)} attribute is damaged ({error})") from None
    if not isinstance(rest, dict):
        raise InputError(f"{place}: the {quote(REST)} attribute is damaged")
    return rest


def take_caption(fields: Fields) -> None:
    """Split an arc's label into the text and the weight that `flat.caption` joined."""
    label = fields.pop("label", "")
    text, _, number = label.rpartition(": ")
    if re.fullmatch(r"-?\d[\d./e+-]*", number):
        fields.setdefault("weight", number)
        label = text
    if label:
        fields["label"] = label


def _whole(fields: Fields, place: str) -> Fields:
    fields |= unpack(fields.pop(REST, None), place)
    return fields


def _true_id(raw: RawGraph, name: str, written: object) -> str | int:
    """The id that the name stands in for, unless it has been changed since, in another program."""
    if name in raw.integer_ids or (type(written) is int and str(written) == name):
        return int(name)
    stands_in = isinstance(written, str) and written not in raw.vertices and name.startswith(tidy(written))
    return str(written) if stands_in else name


def _rounds_to(precise: Any, shown: Any) -> bool:
    try:
        return precise is shown or math.isclose(exact(precise), float(str(shown).replace(",", ".")))
    except ValueError:
        return False


def _keys(stated: list[Any]) -> list[str]:
    """An arc that was added in another program has no key, a copied one, or networkx's number."""
    first = {str(key): i for i, key in reversed(list(enumerate(stated))) if isinstance(key, str)}
    fresh, kept = fresh_keys(set(first)), {i: key for key, i in first.items()}
    return [kept[i] if i in kept else next(fresh) for i in range(len(stated))]


def _row(fields: Fields, **fixed: Any) -> Fields:
    if fields.get("label") is not None:
        fields["label"] = str(fields["label"])
    return {
        f"imported_{k}" if k in fixed else k: v for k, v in fields.items() if k not in fixed or v is not None
    } | fixed
