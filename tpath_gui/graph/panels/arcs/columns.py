"""The columns of the table of arcs. An arc is given by its place in the tie order, counted from 0."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from solver import InputError, Instance
from solver.model.numbers import format_number, parse_typed, quote
from tpath_gui.controls.tables import TableColumn
from tpath_gui.graph.document import edits
from tpath_gui.text import natural_order

_ArcEdit = Callable[[Instance, list[str], str], Instance]


@dataclass(frozen=True, kw_only=True)
class ArcColumn(TableColumn[Instance]):
    """A column that can be sorted, by the `rank` of each arc or else in the tie order.

    `untick_step` names the undo step that clears a check box.
    """

    rank: Callable[[Instance, int], Any] | None = None
    untick_step: str = ""


def _number_column(title: str, tip: str, field: str, edit: _ArcEdit, step: str) -> ArcColumn:
    def number(instance: Instance, place: int) -> Any:
        return getattr(instance.arcs[place], field)

    def read(instance: Instance, place: int) -> str:
        return format_number(number(instance, place))

    return ArcColumn(title, tip, read, partial(_edit_one, edit), step, numeric=True, rank=number)


def _text_column(
    title: str,
    tip: str,
    read: Callable[[Instance, int], str],
    write: Callable[[Instance, int, str], Instance],
    step: str,
) -> ArcColumn:
    def rank(instance: Instance, place: int) -> Any:
        return natural_order(read(instance, place))

    return ArcColumn(title, tip, read, write, step, rank=rank)


def _mark_column(mark: edits.Mark) -> ArcColumn:
    def is_marked(instance: Instance, place: int) -> bool:
        return bool(getattr(instance.arcs[place], mark))

    def marked_first(instance: Instance, place: int) -> bool:
        return not getattr(instance.arcs[place], mark)

    def set_mark(instance: Instance, place: int, marked: bool) -> Instance:
        return edits.set_mark(instance, [instance.arcs[place].key], mark, marked)

    return ArcColumn(
        mark.capitalize(),
        f"{mark.capitalize()}. {edits.MARKS[mark]}",
        is_marked,
        set_mark,
        edits.mark_step_name(mark, True),
        untick_step=edits.mark_step_name(mark, False),
        check_boxes=True,
        icon="lock" if mark == "locked" else mark,
        rank=marked_first,
    )


def _edit_one(edit: _ArcEdit, instance: Instance, place: int, text: str) -> Instance:
    return edit(instance, [instance.arcs[place].key], text)


def _tie_order(instance: Instance, place: int) -> str:
    return format_number(place + 1)


def _set_tie_order(instance: Instance, place: int, text: str) -> Instance:
    number = parse_typed(text)
    if not isinstance(number, int) or not 1 <= number <= len(instance.arcs):
        raise InputError(f"a place in the tie order is a whole number from 1 to {len(instance.arcs):,}")
    before = number - 1
    if before >= place:
        # The arc leaves a gap above, so it goes after the one that has the number now.
        before += 1
    return edits.reorder(instance, [instance.arcs[place].key], before)


def _source(instance: Instance, place: int) -> str:
    return instance.vertex[instance.arcs[place].source].name


def _set_source(instance: Instance, place: int, text: str) -> Instance:
    arc = instance.arcs[place]
    return edits.reconnect(instance, arc.key, _vertex_called(instance, text), arc.target)


def _target(instance: Instance, place: int) -> str:
    return instance.vertex[instance.arcs[place].target].name


def _set_target(instance: Instance, place: int, text: str) -> Instance:
    arc = instance.arcs[place]
    return edits.reconnect(instance, arc.key, arc.source, _vertex_called(instance, text))


def _label(instance: Instance, place: int) -> str:
    return instance.arcs[place].label or ""


def _vertex_called(instance: Instance, text: str) -> str:
    """The id of the one vertex with this name, or else of the vertex with this id."""
    name = text.strip()
    found = [vertex.id for vertex in instance.vertices if vertex.name == name]
    if len(found) == 1:
        return found[0]
    if name in instance.vertex:
        return name
    if found:
        raise InputError(
            f"several vertices are called {quote(name)}; type the id of one, such as {quote(found[0])}"
        )
    raise InputError(f"no vertex is called {quote(name)}")


COLUMNS: dict[str, ArcColumn] = {
    "order": ArcColumn(
        "#",
        "Tie order: of two arcs that feel equally cheap, the agent takes the earlier",
        _tie_order,
        _set_tie_order,
        "Change Tie Order",
        numeric=True,
        muted=True,
    ),
    "source": _text_column("From", "Where the arc starts", _source, _set_source, "Reconnect Arc"),
    "target": _text_column("To", "Where the arc ends", _target, _set_target, "Reconnect Arc"),
    "weight": _number_column(
        "Weight", "What crossing the arc costs", "weight", edits.set_weight, "Set Weight"
    ),
    **{str(mark): _mark_column(mark) for mark in edits.MARKS},
    "edit_cost": _number_column(
        "Edit cost",
        "What deleting or adding the arc counts for in a plan",
        "edit_cost",
        edits.set_edit_cost,
        "Set Edit Cost",
    ),
    "label": _text_column(
        "Label", "The task's name", _label, partial(_edit_one, edits.set_label), "Set Label"
    ),
}
NAMES = list(COLUMNS)
