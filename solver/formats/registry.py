"""The table of formats: which reader takes each kind of text, and which writer makes each format.

Every function here imports its reader or writer when it is called. Importing them all would take longer
than most commands do, and most commands open only the native file.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from solver.errors import InputError
from solver.formats import exact_json, native, refusals, signatures
from solver.formats.choices import Choices, Report, ScheduleChoices
from solver.model.instance import Instance

if TYPE_CHECKING:
    from solver.formats.raw import RawGraph
    from solver.formats.tables.table import NumberedRow
    from solver.formats.tables.tasks import TaskList

Stated: TypeAlias = "Instance | RawGraph | TaskList"
"""What a file says. Only a native file is an instance at once; the others have yet to be given a meaning."""


class TextInput(NamedTuple):
    """What a reader of text is given. Only a table has a `delimiter`."""

    text: str
    delimiter: str
    choices: Choices
    report: Report


def read_workbook(data: bytes, choices: Choices, report: Report) -> Stated:
    """What a spreadsheet's table says."""
    from solver.formats.tables import workbook

    return _read_rows(workbook.rows_of(data, choices, report), choices, report)


def _read_rows(
    rows: "list[NumberedRow]", choices: Choices, report: Report, unit: str = "row", marks: str = "."
) -> Stated:
    """Rows of cells, as a matrix or else as a table. `marks` are the decimal marks that they may use."""
    from solver.formats import detection
    from solver.formats.graphs import matrix
    from solver.formats.tables import table

    if tasks := matrix.as_tasks(rows, report):
        return table.read(tasks, choices, report, unit=unit, marks=marks)
    if not detection.names_columns(choices):
        raw = matrix.read(rows, report, unit=unit, marks=marks)
        if raw is not None:
            return raw
    return table.read(rows, choices, report, unit=unit, marks=marks)


def _read_json(given: TextInput) -> Stated:
    data = exact_json.parse(given.text)
    native.refuse_schedule(data)
    choices = given.choices
    changes_arcs = choices.reverse or choices.vertex_weight or choices.weight not in (None, "weight")
    if native.is_native(data) and not changes_arcs:
        return native.from_data(data)
    return _read_other_json(data, given)


def _read_other_json(data: object, given: TextInput) -> Stated:
    """Try each form that JSON may have: Graphviz's output, a matrix, lists of vertices and arcs, a table."""
    from solver.formats.graphs import dot, json_rows, json_search, matrix, node_link

    text, _, choices, report = given
    if source := dot.source_of(data):
        return dot.read(source, report)
    refusals.check_text(text)
    if rows := json_rows.of_matrix(data):
        raw = matrix.read(rows, report)
        if raw is not None:
            return raw
    graph = json_search.find_graph(data, report)
    if graph is None:
        if rows := json_rows.of_records(data, report):
            return _read_rows(rows, choices, report, unit="entry")
        return node_link.read(json_search.without_arc_list(data, report), choices, report)
    raw = node_link.read(graph, choices, report)
    if isinstance(choices, ScheduleChoices) and not json_search.names_vertices(data):
        rows = json_rows.of_linked_tasks(graph.get("nodes", []), raw)
        if rows:
            return _read_rows(rows, choices, report, unit="entry")
    return raw


def _read_yaml(given: TextInput) -> Stated:
    """The dated work in a course's data, or else whatever the same JSON would be."""
    try:
        from solver.formats import yaml_values
    except ImportError as error:
        raise refusals.missing_library("YAML", error) from None
    from solver.formats.graphs import json_rows, json_search
    from solver.formats.tables import markup, nested_work

    _, _, choices, report = given
    data = yaml_values.parse(given.text, report)
    work = [] if json_search.names_vertices(data) else nested_work.records(data, report)
    rows = json_rows.of_records(work, report) if work else None
    if rows:
        shown = [(number, list(map(markup.shown_text, row))) for number, row in rows]
        return _read_rows(shown, replace(choices, header=True), report, unit="entry")
    try:
        return _read_other_json(data, given)
    except InputError as error:
        if str(error).startswith("this JSON"):
            raise InputError("this YAML holds no list of tasks and no graph") from None
        raise


def _read_calendar(given: TextInput) -> Stated:
    try:
        from solver.formats.calendars import feed
    except ImportError as error:
        raise refusals.missing_library("iCalendar", error) from None

    return feed.read(given.text, given.choices, given.report)


def _read_markdown(given: TextInput) -> Stated:
    from solver.formats.tables import markdown
    from solver.formats.tables.tasks import TaskList

    text, _, choices, report = given
    if signatures.is_web_page_with_table(text):
        report.format = "HTML"
    if isinstance(choices, ScheduleChoices) and choices.header is None:
        # The row above the ruler names the columns, even in words that are not known.
        choices = replace(choices, header=True)
    stated = _read_rows(markdown.rows_of(text, choices, report), choices, report)
    if isinstance(stated, TaskList):
        # The title settles the year of dates that have none.
        stated.title = stated.title or markdown.term_named(text)
    return stated


def _read_xml(given: TextInput) -> Stated:
    from solver.formats import xml_tree
    from solver.formats.graphs import drawio, gexf, graphml

    text, _, choices, report = given
    root = xml_tree.parse(text)
    # draw.io can keep the diagram inside the picture of it.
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
        case "Project":
            from solver.formats.tables import ms_project

            return ms_project.read(root, choices, report)
        case "project":
            from solver.formats.tables import ganttproject

            return ganttproject.read(root, choices, report)
    raise refusals.of_xml(root.tag)


def _read_dot(given: TextInput) -> Stated:
    from solver.formats.graphs import dot

    return dot.read(given.text, given.report)


def _read_dot_statements(given: TextInput) -> Stated:
    """The inside of a DOT graph, pasted without its braces."""
    given.report.format = "DOT"
    return _read_dot(given._replace(text=f"digraph {{{given.text}\n}}"))


def _read_gml(given: TextInput) -> Stated:
    from solver.formats.graphs import gml

    return gml.read(given.text, given.report)


def _read_tgf(given: TextInput) -> Stated:
    from solver.formats.graphs import tgf

    return tgf.read(given.text)


def _read_mermaid(given: TextInput) -> Stated:
    from solver.formats.graphs import mermaid

    return mermaid.read(given.text, given.report)


def _read_gantt(given: TextInput) -> Stated:
    from solver.formats.graphs import gantt

    return gantt.read(given.text, given.choices, given.report)


def _read_typed_arcs(given: TextInput) -> Stated:
    from solver.formats.graphs import arrows

    return arrows.read(given.text, given.report)


def _read_python(given: TextInput) -> Stated:
    from solver.formats.graphs import python_arcs

    return python_arcs.read(given.text)


def _read_table(given: TextInput) -> Stated:
    from solver.formats.tables import delimited

    text, delimiter, choices, report = given
    report.format = {"\t": "TSV", " ": "text"}.get(delimiter, "CSV")
    # Spreadsheets separate cells with semicolons where the comma is the decimal mark.
    marks = ".," if delimiter == ";" else "."
    return _read_rows(delimited.split(text, delimiter), choices, report, marks=marks)


def _read_unknown(given: TextInput) -> Stated:
    """A text that resembles no format may still be a matrix."""
    from solver.formats.graphs import matrix
    from solver.formats.tables import delimited

    given.report.format = "text"
    with suppress(InputError):
        if raw := matrix.read(delimited.split(given.text, " "), given.report):
            return raw
    raise InputError(
        "this is not a graph that T-Path reads: JSON, DOT, GraphML, GEXF, GML, TGF, Mermaid, draw.io, "
        'a matrix, a table with two or more columns, or lines such as "a -> b 3"; nor does it list work '
        'in lines such as "Essay: Oct 7"'
    )


def _write_dot(instance: Instance) -> str:
    from solver.formats.graphs import dot

    return dot.dumps(instance)


def _write_graphml(instance: Instance) -> str:
    from solver.formats.graphs import graphml

    return graphml.dumps(instance)


def _write_mermaid(instance: Instance) -> str:
    from solver.formats.graphs import mermaid

    return mermaid.dumps(instance)


def _write_table(instance: Instance, delimiter: str) -> str:
    from solver.formats.own import table

    return table.dumps(instance, delimiter)


READERS: dict[str, Callable[[TextInput], Stated]] = {
    "JSON": _read_json,
    "YAML": _read_yaml,
    "iCalendar": _read_calendar,
    "Markdown": _read_markdown,
    "XML": _read_xml,
    "DOT": _read_dot,
    "DOT statements": _read_dot_statements,
    "GML": _read_gml,
    "TGF": _read_tgf,
    "Mermaid": _read_mermaid,
    "Gantt": _read_gantt,
    "text": _read_typed_arcs,
    "Python": _read_python,
    "table": _read_table,
    "unknown": _read_unknown,
}
"""The reader for each kind of text. The kind is also the format's name, unless the reader reports another."""

DUMPS: dict[str, Callable[[Instance], str]] = {
    "T-Path": native.dumps,
    "DOT": _write_dot,
    "GraphML": _write_graphml,
    "Mermaid": _write_mermaid,
    "CSV": partial(_write_table, delimiter=","),
    "TSV": partial(_write_table, delimiter="\t"),
}
"""For each format that T-Path writes, the function that gives an instance's text."""
