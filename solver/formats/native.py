"""The native file: node-link JSON that networkx opens as it is."""

import json
from collections.abc import Mapping
from typing import Any

from solver.instance import Arc, Instance, Vertex
from solver.numbers import format_ratio, to_json

FORMAT, VERSION = "tpath", 1


def loads(text: str) -> Instance:
    data = json.loads(text)
    graph = data["graph"]
    vertices = [Vertex(str(n["id"]), n.get("label"), n.get("x"), n.get("y")) for n in data["nodes"]]
    arcs = [
        Arc(
            str(e["source"]),
            str(e["target"]),
            e["key"],
            e["weight"],
            **{k: e[k] for k in ("auxiliary", "critical", "locked", "edit_cost", "label", "bend") if k in e},
            route=tuple(map(tuple, e.get("route", ()))),
        )
        for e in data["edges"]
    ]
    settings = {
        k: graph[k] for k in ("start", "goal", "beta", "reward", "ties", "title", "notes") if k in graph
    }
    return Instance(tuple(vertices), tuple(arcs), **settings)


def dumps(instance: Instance) -> str:
    """The same instance always gives the same text, with a line for each vertex and arc."""
    ids: dict[str | None, object] = {v.id: int(v.id) if v.integer_id else v.id for v in instance.vertices}
    beta = format_ratio(instance.beta)
    graph = {
        "format": FORMAT,
        "version": VERSION,
        "start": ids.get(instance.start),
        "goal": ids.get(instance.goal),
        "beta": beta if "/" in beta else to_json(instance.beta),
        "reward": None if instance.reward is None else to_json(instance.reward),
        "ties": instance.ties,
    } | {name: text for name, text in (("title", instance.title), ("notes", instance.notes)) if text}
    nodes = [
        {"id": ids[v.id]} | {k: x for k, x in (("label", v.label), ("x", v.x), ("y", v.y)) if x is not None}
        for v in instance.vertices
    ]
    edges = [_edge(arc, ids) for arc in instance.arcs]
    lines = ['"directed": true', '"multigraph": true', f'"graph": {_encode(graph)}']
    for name, rows in (("nodes", nodes), ("edges", edges)):
        body = ",\n".join(f"    {_encode(row)}" for row in rows)
        lines.append(f'"{name}": [\n{body}\n  ]' if rows else f'"{name}": []')
    return "{\n  " + ",\n  ".join(lines) + "\n}\n"


def _edge(arc: Arc, ids: Mapping[str | None, object]) -> dict[str, Any]:
    row = {
        "source": ids[arc.source],
        "target": ids[arc.target],
        "key": arc.key,
        "weight": to_json(arc.weight),
    }
    row |= {
        k: getattr(arc, k)
        for k in ("auxiliary", "critical", "locked", "label", "bend", "route")
        if getattr(arc, k)
    }
    return row | ({"edit_cost": arc.edit_cost} if arc.edit_cost != 1 else {})


def _encode(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
