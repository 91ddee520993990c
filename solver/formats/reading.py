"""The way from bytes to an instance: unpack, decode, tell the format, read it, and give it meaning."""

import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from solver.errors import InputError
from solver.formats import limits, native, refusals, registry, signatures
from solver.formats.choices import Ambiguous, Choices, Report, ScheduleChoices
from solver.formats.decoding import decode
from solver.formats.disk import PathLike, read_bytes
from solver.formats.meaning import ends
from solver.formats.registry import Stated, TextInput
from solver.model.instance import Instance
from solver.model.numbers import quote
from solver.runtime.collector import collector_paused

if TYPE_CHECKING:
    from solver.formats.raw import RawGraph
    from solver.formats.tables.tasks import TaskList

_GZIP_START = b"\x1f\x8b"
_GZIP_WINDOW_BITS = 16 + zlib.MAX_WBITS


def read_data(data: bytes, suffix: str, choices: Choices, report: Report) -> Instance:
    """The instance in a file's content. `suffix` is the end of its name, such as ".csv", if it has one."""
    with collector_paused():
        return finish(read_stated(data, suffix, choices, report), choices, report)


def read_file(path: PathLike, choices: Choices, report: Report) -> Instance:
    """The instance in a file of any format. Errors name the file."""
    data = read_bytes(path)
    with errors_naming_file(path):
        return read_data(data, os.path.splitext(path)[1], choices, report)


@contextmanager
def errors_naming_file(path: PathLike) -> Iterator[None]:
    """Put the file's name before the message of any InputError that is raised inside."""
    try:
        yield
    except Ambiguous as error:
        raise Ambiguous(f"{os.fspath(path)}: {error}", *error.choices) from None
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def read_stated(data: bytes, suffix: str, choices: Choices, report: Report) -> Stated:
    """What the file says. The suffix of its name matters only where the content leaves a doubt."""
    limits.check_size(len(data))
    if choices.decimal not in (None, "point", "comma"):
        raise InputError(f'the decimal mark must be "point" or "comma", not {quote(choices.decimal)}')
    graph = _read_by_format(_unpacked(data), suffix.lower(), choices, report)
    if isinstance(graph, Instance):
        report.format = "T-Path"
        report.native = True
    _refuse_unused_choices(choices, report)
    return graph


def finish(graph: Stated, choices: Choices, report: Report) -> Instance:
    """The instance that a file's content means, with the start and the goal settled."""
    if isinstance(graph, Instance):
        instance = graph
        is_foreign = False
    else:
        instance, is_foreign = _interpreted(graph, choices, report)
    unused_range = instance.extra.get(native.RANGE)
    if unused_range is not None:
        report.note(
            f"{quote(native.RANGE)} is kept but not used, since {quote(unused_range)} is no range of β, "
            "which is written [low, high] with 0 < low ≤ high ≤ 1"
        )
    return ends.settle(instance, choices, report, guess=is_foreign)


def _interpreted(graph: "RawGraph | TaskList", choices: Choices, report: Report) -> tuple[Instance, bool]:
    """The instance, and whether the file is another program's, so that its meaning had to be guessed."""
    # A native file needs none of these, and they are slow to import.
    from solver.formats.meaning.interpret import interpret
    from solver.formats.own import restore
    from solver.formats.raw import RawGraph

    if not isinstance(graph, RawGraph):
        from solver.formats.tables.task_graph import as_graph

        graph = as_graph(graph, report)
    if restore.is_own_file(graph):
        return restore.instance(graph, choices, report), False
    return interpret(graph, choices, report), True


def _refuse_unused_choices(choices: Choices, report: Report) -> None:
    """Refuse a choice of sheet or column that the file ignored, lest the user believe that it counted."""
    if choices.sheet is not None and "sheet" not in report.chosen:
        raise InputError(f"there are no sheets to choose from in {report.format}")
    # In JSON and YAML, these two may name the fields of an arc.
    ends_chosen = report.format not in ("JSON", "YAML") and (choices.source or choices.target)
    if "source" not in report.offers and (ends_chosen or choices.task or choices.predecessors):
        raise InputError(f"there are no columns to choose from in {report.format}")


def _read_by_format(data: bytes, suffix: str, choices: Choices, report: Report) -> Stated:
    if data.startswith(signatures.WORKBOOK_STARTS):
        return registry.read_workbook(data, choices, report)
    refusals.check_bytes(data)
    text = decode(data, choices, report)
    if _is_course_page_with_diagram(text, choices):
        report.format = "Markdown"
        report.note("the page's dated work is read, and not its Mermaid diagram")
        return registry.READERS["Markdown"](TextInput(text, "", choices, report))
    text = signatures.without_markdown(text, report)
    if not text.strip():
        raise InputError("the file is empty")
    kind, delimiter = _kind_and_delimiter(text, suffix, choices)
    report.format = kind
    return registry.READERS[kind](TextInput(text, delimiter, choices, report))


def _is_course_page_with_diagram(text: str, choices: Choices) -> bool:
    """Whether a schedule is wanted from a page that has dated work, and a diagram that is no Gantt chart."""
    if not isinstance(choices, ScheduleChoices) or "```mermaid" not in text:
        return False
    from solver.formats.tables import markdown

    diagram = signatures.without_markdown(text, Report())
    return diagram != text and signatures.signed_kind(diagram) != "Gantt" and markdown.has_dated_work(text)


def _kind_and_delimiter(text: str, suffix: str, choices: Choices) -> tuple[str, str]:
    kind = signatures.signed_kind(text)
    # A Markdown page may begin with an HTML comment.
    is_page = kind == "XML" and (suffix == ".md" or signatures.is_web_page_with_table(text))
    if kind and not is_page:
        return kind, ""
    # Guessing takes several of the readers.
    from solver.formats import detection

    return detection.guess_kind(text, suffix, choices)


def _unpacked(data: bytes) -> bytes:
    """The content of a gzip file, such as yEd's .graphmlz. Any other file is given back as it is."""
    if not data.startswith(_GZIP_START):
        return data
    unpacker = zlib.decompressobj(wbits=_GZIP_WINDOW_BITS)
    try:
        content = unpacker.decompress(data, limits.MAX_BYTES + 1)
    except zlib.error:
        raise InputError("the gzip file is damaged") from None
    limits.check_size(len(content), "unpacked, the file")
    if not unpacker.eof or unpacker.unused_data.strip(b"\0"):
        raise InputError("the gzip file is cut short or has several parts; unpack it first")
    return content
