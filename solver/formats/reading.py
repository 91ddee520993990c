"""The way from bytes to an instance: unpack, decode, tell the format, read it, and give it meaning."""

import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from solver.errors import InputError
from solver.formats import detection, exact_json, limits, native, refusals, xml_tree
from solver.formats.choices import Ambiguous, Choices, Report, ScheduleChoices
from solver.formats.decoding import decode
from solver.formats.disk import PathLike, read_bytes
from solver.formats.graphs import (
    arrows,
    dot,
    drawio,
    gantt,
    gexf,
    gml,
    graphml,
    json_rows,
    matrix,
    mermaid,
    node_link,
    tgf,
)
from solver.formats.meaning import ends
from solver.formats.meaning.interpret import interpret
from solver.formats.own import restore
from solver.formats.raw import RawGraph
from solver.formats.tables import delimited, planners, table, workbook
from solver.formats.tables.table import NumberedRow
from solver.formats.tables.task_graph import as_graph
from solver.formats.tables.tasks import TaskList
from solver.model.instance import Instance
from solver.model.numbers import quote
from solver.runtime.collector import collector_paused

Stated = Instance | RawGraph | TaskList
_TABLES = {"\t": "TSV", " ": "text"}


def read_data(data: bytes, suffix: str, choices: Choices, report: Report) -> Instance:
    with collector_paused():
        return finish(stated(data, suffix, choices, report), choices, report)


def read_file(path: PathLike, choices: Choices, report: Report) -> Instance:
    data = read_bytes(path)
    with naming(path):
        return read_data(data, os.path.splitext(path)[1], choices, report)


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Errors begin with the file's name."""
    try:
        yield
    except Ambiguous as error:
        raise Ambiguous(f"{os.fspath(path)}: {error}", *error.choices) from None
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def stated(data: bytes, suffix: str, choices: Choices, report: Report) -> Stated:
    """What the file says. The suffix of its name matters only where the content leaves a doubt."""
    limits.check_size(len(data))
    if choices.decimal not in (None, "point", "comma"):
        raise InputError(f'the decimal mark must be "point" or "comma", not {quote(choices.decimal)}')
    graph = _stated(_unpacked(data), suffix.lower(), choices, report)
    if isinstance(graph, Instance):
        report.format, report.native = "T-Path", True
    _refuse_idle(choices, report)
    return graph


def finish(graph: Stated, choices: Choices, report: Report) -> Instance:
    guess = False
    if isinstance(graph, TaskList):
        graph = as_graph(graph, report)
    if isinstance(graph, Instance):
        instance = graph
    elif restore.claims(graph):
        instance = restore.instance(graph, choices, report)
    else:
        instance, guess = interpret(graph, choices, report), True
    if (odd := instance.extra.get(native.RANGE)) is not None:
        report.note(
            f"{quote(native.RANGE)} is kept but not used, since {quote(odd)} is no range of β, "
            "which is written [low, high] with 0 < low ≤ high ≤ 1"
        )
    return ends.settle(instance, choices, report, guess=guess)


def _refuse_idle(choices: Choices, report: Report) -> None:
    """A choice of column or sheet that the file ignored would leave the user believing in it."""
    if choices.sheet is not None and "sheet" not in report.chosen:
        raise InputError(f"there are no sheets to choose from in {report.format}")
    ends_named = report.format != "JSON" and (choices.source or choices.target)
    if "source" not in report.offers and (ends_named or choices.task or choices.predecessors):
        raise InputError(f"there are no columns to choose from in {report.format}")


def _stated(data: bytes, suffix: str, choices: Choices, report: Report) -> Stated:
    if workbook.is_workbook(data):
        return _rows(workbook.rows_of(data, choices, report), choices, report)
    refusals.check_bytes(data)
    text = detection.unwrapped(decode(data, choices, report), report)
    if not text.strip():
        raise InputError("the file is empty")
    kind, delimiter = detection.kind_of(text, suffix, choices)
    report.format = kind
    match kind:
        case "JSON":
            return _json(text, choices, report)
        case "XML":
            return _xml(xml_tree.parse(text), choices, report)
        case "DOT" | "DOT statements":
            report.format = "DOT"
            return dot.read(text if kind == "DOT" else f"digraph {{{text}\n}}", report)
        case "GML":
            return gml.read(text, report)
        case "TGF":
            return tgf.read(text)
        case "Mermaid":
            return mermaid.read(text, report)
        case "Gantt":
            return table.read(gantt.rows_of(text, report), choices, report, unit="line")
        case "text":
            return arrows.read(text, report)
        case "table":
            report.format = _TABLES.get(delimiter, "CSV")
            return _rows(
                delimited.split(text, delimiter), choices, report, marks=".," if delimiter == ";" else "."
            )
    report.format = "text"
    with suppress(InputError):
        if raw := matrix.read(delimited.split(text, " "), report):
            return raw
    raise InputError(
        "this is not a graph that T-Path reads: JSON, DOT, GraphML, GEXF, GML, TGF, Mermaid, draw.io, "
        'a matrix, a table with two or more columns, or lines such as "a -> b 3"'
    )


def _rows(
    rows: list[NumberedRow], choices: Choices, report: Report, unit: str = "row", marks: str = "."
) -> Stated:
    if tasks := matrix.as_tasks(rows, report):
        return table.read(tasks, choices, report, unit=unit, marks=marks)
    square = None if detection.names_columns(choices) else matrix.read(rows, report, unit=unit, marks=marks)
    return square or table.read(rows, choices, report, unit=unit, marks=marks)


def _json(text: str, choices: Choices, report: Report) -> Stated:
    data = exact_json.parse(text)
    native.refuse_schedule(data)
    reshaped = choices.reverse or choices.vertex_weight or choices.weight not in (None, "weight")
    if native.is_native(data) and not reshaped:
        return native.from_data(data)
    if source := dot.source_of(data):
        return dot.read(source, report)
    refusals.check_text(text)
    if (rows := json_rows.of_matrix(data)) and (raw := matrix.read(rows, report)):
        return raw
    graph = node_link.find(data, report)
    if graph is None and (rows := json_rows.of_records(data, report)):
        return _rows(rows, choices, report, unit="entry")
    raw = node_link.read(graph or node_link.without_arc_list(data, report), choices, report)
    renamed = graph and isinstance(choices, ScheduleChoices) and not node_link.names_vertices(data)
    rows = json_rows.of_linked_tasks(graph.get("nodes", []), raw) if graph and renamed else None
    return _rows(rows, choices, report, unit="entry") if rows else raw


def _xml(root: xml_tree.Element, choices: Choices, report: Report) -> Stated:
    if root.tag == "svg" and root.attributes.get("content", "").startswith("<mxfile"):
        root = xml_tree.parse(root.attributes["content"])
    match root.tag:
        case "graphml":
            report.format = "GraphML"
            return graphml.read(root, report)
        case "gexf":
            report.format = "GEXF"
            return gexf.read(root, report)
        case "mxfile" | "mxGraphModel":
            report.format = "draw.io"
            return drawio.read(root, choices, report)
    if root.tag in planners.READERS:
        return planners.READERS[root.tag](root, choices, report)
    raise refusals.of_xml(root.tag)


def _unpacked(data: bytes) -> bytes:
    """yEd's .graphmlz and networkx's .gz files are gzip around a text file."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    unpacker = zlib.decompressobj(wbits=31)
    try:
        content = unpacker.decompress(data, limits.MAX_BYTES + 1)
    except zlib.error:
        raise InputError("the gzip file is damaged") from None
    limits.check_size(len(content), "unpacked, the file")
    if not unpacker.eof or unpacker.unused_data.strip(b"\0"):
        raise InputError("the gzip file is cut short or has several parts; unpack it first")
    return content
