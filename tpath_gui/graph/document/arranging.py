"""Aligning and distributing vertices, by their centres."""

from collections.abc import Iterable
from typing import Literal

from solver import Instance
from tpath_gui.graph.document import edits

Axis = Literal["x", "y"]


def align(instance: Instance, vertices: Iterable[str], axis: Axis, share: float) -> Instance:
    """Give the vertices one coordinate: their least at `share` 0, and their greatest at 1."""
    along = _coordinates(instance, vertices, axis)
    low, high = min(along.values()), max(along.values())
    return _placed(instance, dict.fromkeys(along, low + share * (high - low)), axis)


def distribute(instance: Instance, vertices: Iterable[str], axis: Axis) -> Instance:
    """Space at least two vertices evenly between the outermost."""
    along = _coordinates(instance, vertices, axis)
    order = sorted(along, key=lambda v: (along[v], v))
    low, gap = along[order[0]], (along[order[-1]] - along[order[0]]) / (len(order) - 1)
    return _placed(instance, {v: low + i * gap for i, v in enumerate(order)}, axis)


def _coordinates(instance: Instance, vertices: Iterable[str], axis: Axis) -> dict[str, float]:
    return {v: point[axis == "y"] for v, point in edits.positions(instance, vertices).items()}


def _placed(instance: Instance, along: dict[str, float], axis: Axis) -> Instance:
    old = edits.positions(instance, along)
    return edits.place(
        instance, {v: (along[v], y) if axis == "x" else (x, along[v]) for v, (x, y) in old.items()}
    )
