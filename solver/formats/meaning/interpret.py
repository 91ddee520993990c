"""From a raw graph to an instance: give the fields their meanings, and note what was assumed."""

import math
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any

from solver.editing import critical_vertices
from solver.errors import InputError
from solver.formats import native
from solver.formats.choices import PREVIEW_LENGTH, PREVIEW_ROWS, Choices, Report, listing, some
from solver.formats.meaning import cells, ends, vocabulary
from solver.formats.meaning.fields import FieldColumns, extra_fields
from solver.formats.meaning.settings import with_settings
from solver.formats.meaning.vocabulary import first_matching, matching
from solver.formats.meaning.weights import weigh
from solver.formats.raw import TIE_ORDER, Fields, RawGraph, tie_rank
from solver.model.instance import Arc, Instance, Point, Vertex, fresh_keys
from solver.model.numbers import Number, quote

_PREVIEW_COLUMNS = 20


def interpret(raw: RawGraph, choices: Choices, report: Report) -> Instance:
    """The instance that a raw graph stands for. Each field that is given a meaning is taken out of `raw`."""
    orient(raw, choices, report)
    arc_columns, vertex_columns = field_columns(raw, report)
    arcs = _arcs(raw, arc_columns, vertex_columns, choices, report)
    if invisible := [arc.key for arc, stated in zip(arcs, raw.arcs, strict=True) if stated.invisible]:
        kept = some(len(invisible), "invisible layout arc is", "invisible layout arcs are")
        text = f"{kept} kept, and the agent can take them"
        report.note(text, "skip_invisible", invisible, kind="invisible-arcs")
    critical_tasks = _marked_tasks(raw, vertex_columns, "critical", report)
    flagged_ends = {end: _flagged_vertex(raw, vertex_columns, end) for end in ("start", "goal")}
    instance = Instance(tuple(_vertices(raw, vertex_columns, report)), arcs, file_extra=raw.file_extra)
    instance = with_settings(instance, raw, flagged_ends, report)
    if critical_tasks:
        instance = _with_critical_tasks(instance, critical_tasks, choices, report)
    return instance


def orient(raw: RawGraph, choices: Choices, report: Report) -> None:
    """Settle which arcs there are, which way they run, and their order."""
    if raw.undirected:
        edges = some(raw.undirected, "undirected edge is", "undirected edges are")
        report.note(f"{edges} directed from the end that the file names first", "reverse")
    if raw.two_headed:
        arcs = some(raw.two_headed, "arc has a head at both ends, and runs", "arcs have two heads, and run")
        report.note(f"{arcs} only from the end that the file names first", "reverse")
    if choices.reverse:
        for arc in raw.arcs:
            arc.source, arc.target = arc.target, arc.source
    invisible = sum(arc.invisible for arc in raw.arcs)
    if invisible:
        report.offers["skip_invisible"] = []
        if choices.skip_invisible:
            raw.arcs = [arc for arc in raw.arcs if not arc.invisible]
            report.note(f"{some(invisible, 'invisible layout arc is', 'invisible layout arcs are')} left out")
    if any(tie_rank(arc.fields[TIE_ORDER]) < math.inf for arc in raw.arcs if TIE_ORDER in arc.fields):
        raw.arcs.sort(key=lambda arc: tie_rank(arc.fields.pop(TIE_ORDER, None)))


def field_columns(raw: RawGraph, report: Report) -> tuple[FieldColumns, FieldColumns]:
    """The fields of the arcs and of the vertices. The arcs are the preview, unless a table has given one."""
    ids = list(raw.vertices)

    def arc_place(index: int) -> str:
        return f"{raw.unit} {raw.arcs[index].place}"

    def vertex_place(index: int) -> str:
        if raw.unit == "row":
            return f"row {raw.vertex_places[ids[index]]}"
        return f"vertex {quote(ids[index])}"

    arcs = FieldColumns([arc.fields for arc in raw.arcs], arc_place)
    if not report.columns:
        names = arcs.filled()[:_PREVIEW_COLUMNS]
        report.columns = ["from", "to", *names]
        report.rows = [
            [arc.source, arc.target, *(str(arc.fields.get(name, ""))[:PREVIEW_LENGTH] for name in names)]
            for arc in raw.arcs[:PREVIEW_ROWS]
        ]
    return arcs, FieldColumns(list(raw.vertices.values()), vertex_place)


def take_flags(columns: FieldColumns, name: str, mark: str) -> list[bool]:
    """Take the field `name`, which says of each row whether it has the mark."""
    found = []
    for index, value in enumerate(columns.take(name)):
        flag = False if value is None else cells.flag(value, mark)
        if flag is None:
            raise InputError(f"{columns.place(index)}: {quote(name)} must be yes or no, not {quote(value)}")
        found.append(flag)
    return found


def take_edit_costs(
    raw: RawGraph, arcs: FieldColumns, name: str, choices: Choices, report: Report
) -> list[Number]:
    """Take the field `name` as each arc's edit cost. A blank is 1."""
    costs = arcs.numbers(name, arcs.take(name), raw, choices, report)
    return [1 if cost is None else cost for cost in costs]


def _arcs(
    raw: RawGraph, arcs: FieldColumns, vertices: FieldColumns, choices: Choices, report: Report
) -> tuple[Arc, ...]:
    weights = weigh(raw, arcs, vertices, choices, report)
    keys = _keys(arcs)
    # By field of `Arc`, a value for each arc.
    given: dict[str, list[Any]] = {}
    for mark in vocabulary.MARKS:
        if marked := _marks(arcs, mark, report):
            given[mark] = marked
        elif mark != "critical":
            tasks = _marked_tasks(raw, vertices, mark, report)
            if tasks:
                given[mark] = [arc.target in tasks for arc in raw.arcs]
    if name := first_matching(arcs.samples, ("editcost",)):
        given["edit_cost"] = take_edit_costs(raw, arcs, name, choices, report)
    if name := first_matching(arcs.filled(), vocabulary.ARC_LABEL):
        given["label"] = [_label(value) for value in arcs.take(name)]
    made = []
    for index, stated in enumerate(raw.arcs):
        fields = {name: values[index] for name, values in given.items()}
        try:
            if stated.fields:
                fields["bend"], fields["route"] = native.take_shape(stated.fields)
                fields["extra"] = extra_fields(raw, stated.fields, native.ARC_FIELDS)
            made.append(Arc(stated.source, stated.target, keys[index], weights[index], **fields))
        except InputError as error:
            raise InputError(f"{arcs.place(index)}: {error}") from None
    return tuple(made)


def _keys(arcs: FieldColumns) -> list[str]:
    """A key for each arc: the file's own, if they tell the arcs apart."""
    keys: list[str | None] = [None] * len(arcs.rows)
    for name in matching(arcs.samples, vocabulary.KEY):
        stated = [row.get(name) for row in arcs.rows]
        present = [str(key) for key in stated if key not in (None, "")]
        if present and len(set(present)) == len(present):
            keys = [None if key in (None, "") else str(key) for key in arcs.take(name)]
            break
        if name == "key" and all(key is None or str(key).isdigit() for key in stated):
            # networkx numbers the parallel arcs of each pair from 0, which says nothing worth keeping.
            arcs.take(name)
    fresh = fresh_keys({key for key in keys if key is not None})
    return [next(fresh) if key is None else key for key in keys]


def _marks(columns: FieldColumns, mark: str, report: Report) -> list[bool]:
    """Whether each row has the mark, by a field of that name or a "type". Empty if the file does not say."""
    name = first_matching(columns.samples, vocabulary.MARKS[mark])
    if name is None:
        kind = first_matching(columns.samples, vocabulary.KIND)
        if kind is None:
            return []
        marked = [str(row.get(kind)).strip().casefold() == mark for row in columns.rows]
        return marked if any(marked) else []
    sample = columns.samples[name]
    if sample and all(cells.flag(value, mark) is None for value in sample):
        report.note(
            f"{quote(name)} holds values such as {quote(sample[0])}, not yes or no, so it marks nothing"
        )
        return []
    return take_flags(columns, name, mark)


def _marked_tasks(raw: RawGraph, tasks: FieldColumns, mark: str, report: Report) -> set[str]:
    if not raw.task_list:
        return set()
    return set(compress(raw.vertices, _marks(tasks, mark, report)))


def _with_critical_tasks(instance: Instance, tasks: set[str], choices: Choices, report: Report) -> Instance:
    """The instance with these tasks marked, but for the start and the goal, which every walk has."""
    known = ends.with_only_ends(ends.with_told_ends(instance, choices))
    marked = critical_vertices.with_critical_vertices(instance, tasks - {known.start, known.goal})
    if added := marked.arcs[len(instance.arcs) :]:
        tasks_have = some(len(added), "critical task has", "critical tasks have")
        report.note(
            f"{tasks_have} no single arc in or out, so a critical arc of weight 0 is added after it: "
            + listing([marked.arc_name(arc.key) for arc in added], 1)
        )
    return marked


def _vertices(raw: RawGraph, columns: FieldColumns, report: Report) -> Iterable[Vertex]:
    labels = [None] * len(columns.rows)
    if label_name := first_matching(columns.filled(), vocabulary.VERTEX_LABEL):
        labels = columns.take(label_name)
    positions = _take_positions(columns, report)
    for (name, row), value, position in zip(raw.vertices.items(), labels, positions, strict=True):
        label = _label(value)
        if label == name:
            label = None
        x, y = position or (None, None)
        extra = extra_fields(raw, row, native.VERTEX_FIELDS)
        yield Vertex(name, label, x, y, integer_id=name in raw.integer_ids, extra=extra)


def _take_positions(vertices: FieldColumns, report: Report) -> Sequence[Point | None]:
    x_name = first_matching(vertices.samples, ("x",))
    y_name = first_matching(vertices.samples, ("y",))
    unplaced = [None] * len(vertices.rows)
    if x_name is None or y_name is None:
        return unplaced
    positions = [_take_position(row, x_name, y_name) for row in vertices.rows]
    placed = [position for position in positions if position is not None]
    if len(placed) > 1 and len(set(placed)) == 1:
        report.note("the file puts all vertices in one spot, so its positions are left out")
        return unplaced
    return positions


def _take_position(row: Fields, x_name: str, y_name: str) -> Point | None:
    """A vertex's position. Values that make none stay among its other fields."""
    if row.get(x_name) is None or row.get(y_name) is None:
        return None
    try:
        x = native.coordinate(row[x_name])
        y = native.coordinate(row[y_name])
    except InputError:
        return None
    del row[x_name], row[y_name]
    return x, y


def _label(value: object) -> str | None:
    if value is None:
        return None
    return str(value).strip() or None


def _flagged_vertex(raw: RawGraph, vertices: FieldColumns, end: str) -> str | None:
    """The one vertex with a field such as start=true."""
    for name in matching(vertices.samples, (end, f"is{end}")):
        flags = [cells.flag(row.get(name), end) for row in vertices.rows]
        if flags.count(True) == 1 and None not in flags:
            vertices.take(name)
            return list(raw.vertices)[flags.index(True)]
    return None
