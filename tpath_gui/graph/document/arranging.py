"""Aligning and distributing vertices, by their centres."""

from collections.abc import Iterable
from typing import Literal

from solver import Instance
from tpath_gui.graph.document import edits

Axis = Literal["x", "y"]


def align(instance: Instance, vertices: Iterable[str], axis: Axis, share: float) -> Instance:
    """Give the vertices one coordinate: their least at `share` 0, and their greatest at 1."""
    coordinates = _coordinates(instance, vertices, axis)
    low = min(coordinates.values())
    high = max(coordinates.values())
    common = low + share * (high - low)
    return _with_coordinates(instance, dict.fromkeys(coordinates, common), axis)


def distribute(instance: Instance, vertices: Iterable[str], axis: Axis) -> Instance:
    """Space at least two vertices evenly between the outermost."""
    coordinates = _coordinates(instance, vertices, axis)
    order = sorted(coordinates, key=lambda vertex: (coordinates[vertex], vertex))
    low = coordinates[order[0]]
    high = coordinates[order[-1]]
    gap = (high - low) / (len(order) - 1)
    spaced = {vertex: low + rank * gap for rank, vertex in enumerate(order)}
    return _with_coordinates(instance, spaced, axis)


def _coordinates(instance: Instance, vertices: Iterable[str], axis: Axis) -> dict[str, float]:
    positions = edits.positions(instance, vertices)
    if axis == "x":
        return {vertex: x for vertex, (x, _) in positions.items()}
    return {vertex: y for vertex, (_, y) in positions.items()}


def _with_coordinates(instance: Instance, coordinates: dict[str, float], axis: Axis) -> Instance:
    old = edits.positions(instance, coordinates)
    if axis == "x":
        new = {vertex: (coordinates[vertex], y) for vertex, (_, y) in old.items()}
    else:
        new = {vertex: (x, coordinates[vertex]) for vertex, (x, _) in old.items()}
    return edits.place(instance, new)
