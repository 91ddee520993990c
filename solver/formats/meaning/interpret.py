"""From a raw graph to an instance: give the fields their meanings, and note what was assumed."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from solver.editing import critical_vertices
from solver.errors import InputError
from solver.formats import exact_json, native
from solver.formats.choices import PREVIEW_ROWS, Choices, Report, listing, some
from solver.formats.meaning import cells, ends, vocabulary
from solver.formats.meaning.vocabulary import matching
from solver.formats.meaning.weights import FieldColumns, weigh
from solver.formats.raw import TIE_ORDER, Fields, RawGraph, tie_rank
from solver.model.instance import Arc, Instance, Vertex, fresh_keys
from solver.model.numbers import Number, parse_typed, quote

_PREVIEW_COLUMNS = 20


def interpret(raw: RawGraph, choices: Choices, report: Report) -> Instance:
    orient(raw, choices, report)
    arc_columns, vertex_columns = columns(raw, report)
    arcs = _arcs(raw, arc_columns, vertex_columns, choices, report)
    if invisible := [arc.key for arc, stated in zip(arcs, raw.arcs, strict=True) if stated.invisible]:
        kept = some(len(invisible), "invisible layout arc is", "invisible layout arcs are")
        report.note(f"{kept} kept, and the agent can take them", "skip_invisible", invisible)
    critical = _marked_tasks(raw, vertex_columns, "critical", report)
    flagged = {end: _flagged_vertex(raw, vertex_columns, end) for end in ("start", "goal")}
    instance = Instance(tuple(_vertices(raw, vertex_columns, report)), arcs, file_extra=raw.file_extra)
    instance = _with_settings(instance, raw, flagged, report)
    return _with_critical_tasks(instance, critical, choices, report) if critical else instance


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
    if invisible := sum(arc.invisible for arc in raw.arcs):
        report.offers["skip_invisible"] = []
        if choices.skip_invisible:
            raw.arcs = [arc for arc in raw.arcs if not arc.invisible]
            report.note(f"{some(invisible, 'invisible layout arc is', 'invisible layout arcs are')} left out")
    if any(tie_rank(arc.fields[TIE_ORDER]) < math.inf for arc in raw.arcs if TIE_ORDER in arc.fields):
        raw.arcs.sort(key=lambda arc: tie_rank(arc.fields.pop(TIE_ORDER, None)))


def columns(raw: RawGraph, report: Report) -> tuple[FieldColumns, FieldColumns]:
    """The fields of the arcs and of the vertices. The arcs are the preview, unless a table has given one."""
    ids = list(raw.vertices)
    arcs = FieldColumns([arc.fields for arc in raw.arcs], lambda i: f"{raw.unit} {raw.arcs[i].place}")
    if not report.columns:
        names = [name for name, sample in arcs.samples.items() if sample][:_PREVIEW_COLUMNS]
        report.columns = ["from", "to", *names]
        report.rows = [
            [arc.source, arc.target, *(str(arc.fields.get(name, ""))[:200] for name in names)]
            for arc in raw.arcs[:PREVIEW_ROWS]
        ]
    return arcs, FieldColumns(
        list(raw.vertices.values()),
        lambda i: f"row {raw.vertex_places[ids[i]]}" if raw.unit == "row" else f"vertex {quote(ids[i])}",
    )


def flags(columns: FieldColumns, name: str, mark: str) -> list[bool]:
    found = []
    for index, value in enumerate(columns.take(name)):
        if (flag := value is not None and cells.flag(value, mark)) is None:
            raise InputError(f"{columns.place(index)}: {quote(name)} must be yes or no, not {quote(value)}")
        found.append(flag)
    return found


def edit_costs(
    raw: RawGraph, arcs: FieldColumns, name: str, choices: Choices, report: Report
) -> list[Number]:
    costs = cells.read_numbers(arcs.take(name), name, arcs.place, raw.decimal_marks, choices, report)
    return [1 if cost is None else cost for cost in costs]


def _name(names: Iterable[str], words: tuple[str, ...]) -> str | None:
    return next(iter(matching(names, words)), None)


def _arcs(
    raw: RawGraph, arcs: FieldColumns, vertices: FieldColumns, choices: Choices, report: Report
) -> tuple[Arc, ...]:
    weights = weigh(raw, arcs, vertices, choices, report)
    keys = _keys(arcs)
    given: dict[str, list[Any]] = {}
    for mark in vocabulary.MARKS:
        if marked := _marks(arcs, mark, report):
            given[mark] = marked
        elif mark != "critical" and (tasks := _marked_tasks(raw, vertices, mark, report)):
            given[mark] = [arc.target in tasks for arc in raw.arcs]
    if name := _name(arcs.samples, ("editcost",)):
        given["edit_cost"] = edit_costs(raw, arcs, name, choices, report)
    if name := _name(_filled(arcs), vocabulary.ARC_LABEL):
        given["label"] = [_label(value) for value in arcs.take(name)]
    made = []
    for index, stated in enumerate(raw.arcs):
        fields = {name: values[index] for name, values in given.items()}
        try:
            if stated.fields:
                fields["bend"], fields["route"] = native.take_shape(stated.fields)
                fields["extra"] = _extra(raw, stated.fields, native.ARC_FIELDS)
            made.append(Arc(stated.source, stated.target, keys[index], weights[index], **fields))
        except InputError as error:
            raise InputError(f"{arcs.place(index)}: {error}") from None
    return tuple(made)


def _keys(arcs: FieldColumns) -> list[str]:
    """The file's own keys, if they tell the arcs apart."""
    keys: list[str | None] = [None] * len(arcs.rows)
    for name in matching(arcs.samples, vocabulary.KEY):
        stated = [row.get(name) for row in arcs.rows]
        present = [str(key) for key in stated if key not in (None, "")]
        if present and len(set(present)) == len(present):
            keys = [None if key in (None, "") else str(key) for key in arcs.take(name)]
            break
        if name == "key" and all(key is None or str(key).isdigit() for key in stated):
            arcs.take(name)
    fresh = fresh_keys({key for key in keys if key is not None})
    return [next(fresh) if key is None else key for key in keys]


def _marks(columns: FieldColumns, mark: str, report: Report) -> list[bool]:
    name = _name(columns.samples, vocabulary.MARKS[mark])
    if name is None:
        kind = _name(columns.samples, vocabulary.KIND)
        marked = [str(row.get(kind)).strip().casefold() == mark for row in columns.rows] if kind else []
        return marked if any(marked) else []
    sample = columns.samples[name]
    if sample and all(cells.flag(value, mark) is None for value in sample):
        report.note(
            f"{quote(name)} holds values such as {quote(sample[0])}, not yes or no, so it marks nothing"
        )
        return []
    return flags(columns, name, mark)


def _marked_tasks(raw: RawGraph, tasks: FieldColumns, mark: str, report: Report) -> set[str]:
    flags = _marks(tasks, mark, report) if raw.task_list else []
    return {task for task, flag in zip(raw.vertices, flags, strict=False) if flag}


def _with_critical_tasks(instance: Instance, tasks: set[str], choices: Choices, report: Report) -> Instance:
    """The start and the goal are left alone, since every complete walk has them."""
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
    label_name = _name(_filled(columns), vocabulary.VERTEX_LABEL)
    axes = [_name(columns.samples, (axis,)) for axis in "xy"]
    labels = columns.take(label_name) if label_name else [None] * len(columns.rows)
    points = [_point(row, axes) for row in columns.rows]
    placed = [point for point in points if point != (None, None)]
    if len(placed) > 1 and len(set(placed)) == 1:
        report.note("the file puts all vertices in one spot, so its positions are left out")
        points = [(None, None)] * len(points)
    for (name, row), value, (x, y) in zip(raw.vertices.items(), labels, points, strict=True):
        label = _label(value)
        yield Vertex(
            name,
            None if label == name else label,
            x,
            y,
            integer_id=name in raw.integer_ids,
            extra=_extra(raw, row, native.VERTEX_FIELDS),
        )


def _point(row: Fields, axes: list[str | None]) -> tuple[float | None, float | None]:
    """What is no position stays among the vertex's other fields."""
    try:
        x, y = (None if a is None or row.get(a) is None else native.coordinate(row[a]) for a in axes)
    except InputError:
        return None, None
    if x is None or y is None:
        return None, None
    for axis in axes:
        row.pop(axis or "", None)
    return x, y


def _filled(columns: FieldColumns) -> list[str]:
    return [name for name, sample in columns.samples.items() if sample]


def _label(value: object) -> str | None:
    return None if value is None else str(value).strip() or None


def _extra(raw: RawGraph, fields: Fields, reserved: frozenset[str]) -> Fields:
    extra = {
        f"imported_{name}" if name in reserved else name: str(value) if isinstance(value, str) else value
        for name, value in fields.items()
        if name not in raw.cosmetic and value != ""
    }
    if any(isinstance(value, list | tuple | dict) for value in extra.values()):
        exact_json.check_nesting(extra)
    return extra


def _flagged_vertex(raw: RawGraph, vertices: FieldColumns, end: str) -> str | None:
    """The one vertex with a field such as start=true."""
    for name in matching(vertices.samples, (end, f"is{end}")):
        flags = [cells.flag(row.get(name), end) for row in vertices.rows]
        if flags.count(True) == 1 and None not in flags:
            vertices.take(name)
            return list(raw.vertices)[flags.index(True)]
    return None


def _with_settings(
    instance: Instance, raw: RawGraph, flagged: dict[str, str | None], report: Report
) -> Instance:
    fields = dict(raw.fields)
    settings: dict[str, Any] = dict(flagged)
    readers: list[tuple[str, tuple[str, ...], Callable[[Any], Any]]] = [
        ("beta", ("beta", "β"), _typed),
        ("reward", ("reward",), _typed),
        ("ties", ("ties",), lambda value: str(value).strip().casefold()),
        ("title", ("title", "label", "name"), str),
        ("notes", ("notes", "description"), str),
    ]
    for setting, words, read in readers:
        if name := _name(fields, words):
            value = fields.pop(name)
            if value is not None and (read is str or not cells.is_blank(value)):
                try:
                    settings[setting] = read(value if read is not str else str(value).strip())
                except InputError as error:
                    raise InputError(f"the graph's {quote(name)}: {error}") from None
    for end, words in (("start", ("start", "source")), ("goal", ("goal", "target", "sink", "end"))):
        if (name := _name(fields, words)) and fields[name] is not None:
            try:
                settings[end] = ends.find_vertex(instance, str(fields[name]), end)
            except InputError as error:
                if name.casefold() != end:
                    continue
                # A lone "goal" may be a line of prose; beside a "start" it is meant to be a vertex.
                if len(matching(raw.fields, ("start", "goal"))) > 1:
                    raise
                report.note(f"{error}, so it is left out")
        fields.pop(name or "", None)
    if isinstance(text := fields.get(native.RANGE), str):
        # DOT and GraphML have no lists.
        settings["beta_range"] = native.take_range({native.RANGE: re.findall(r"[^\s,;()\[\]]+", text)})
        if settings["beta_range"]:
            del fields[native.RANGE]
    else:
        settings["beta_range"] = native.take_range(fields)
    return replace(instance, **settings, extra=_extra(raw, fields, native.GRAPH_FIELDS))


def _typed(value: object) -> object:
    return parse_typed(value) if isinstance(value, str) else value
