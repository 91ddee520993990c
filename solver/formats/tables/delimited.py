"""From text to rows of cells: commas, semicolons, tabs, bars or plain spaces."""

import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from solver.errors import InputError
from solver.formats import limits
from solver.formats.meaning import cells, vocabulary
from solver.formats.tables.headers import HEADER_WITHIN, HeaderKind, NumberedRow, header_kind, is_header

# Earlier ones win a draw: a comma inside a number is more common than a semicolon inside a name.
_DELIMITERS = "\t;|, "
# Excel's first line "sep=;".
_DECLARED = re.compile(r'"?sep=([^\w"\n])"?[,;]*\n', re.IGNORECASE)
_SAMPLE_ROWS = 200
_SAMPLE_SIZE = 300_000
_LAST_LINE = "\x00"
# networkx's line "a b {'weight': 3}".
_NETWORKX_DATA = re.compile(r"^([^\s,;]+ [^\s,;]+) \{(?:'weight': ([^\s,{}]+))?\}$", re.MULTILINE)
# Markdown's **bold** and `code`.
_EMPHASIS = re.compile(r"(\*\*|`)([^*`|\n]++)\1")
# The line "a b 0,5".
_ARC_WITH_DECIMAL_COMMA = re.compile(r"\s*[^\s,]+ +[^\s,]+ +-?\d+,\d+ *(\n|$)")
_MOST_ROWS = 3 * limits.MAX_ARCS


class _Score(NamedTuple):
    """How well a delimiter splits a text: into a known header, and into rows of the usual width."""

    has_header: bool
    regular_rows: int


def delimiter_of(text: str) -> str | None:
    """The sign between the cells, or None if the text is no table."""
    if declared := _DECLARED.match(text):
        return declared[1]
    sample = text[:_SAMPLE_SIZE]
    scores = {delimiter: _score(sample, delimiter, whole=sample == text) for delimiter in _DELIMITERS}
    best = max(scores, key=lambda delimiter: scores[delimiter])
    if best == "," and scores[" "] == scores[","] and _ARC_WITH_DECIMAL_COMMA.match(sample):
        return " "
    return best if scores[best].regular_rows else None


def has_header(text: str, delimiter: str) -> bool:
    """Whether the text, split by this delimiter, has the header of a list of arcs or tasks."""
    return _score(text[:_SAMPLE_SIZE], delimiter, whole=False).has_header


def split(text: str, delimiter: str) -> list[NumberedRow]:
    """The rows that are not empty."""
    if declared := _DECLARED.match(text):
        text = "\n" + text[declared.end() :]
    rows = []
    cell_count = 0
    for number, row in _rows(text, delimiter):
        if any(row):
            rows.append((number, row))
            cell_count += len(row)
            limits.check_cells(cell_count)
            if len(rows) > _MOST_ROWS:
                limits.check_counts(len(rows))
    return rows


def _rows(text: str, delimiter: str) -> Iterator[NumberedRow]:
    if delimiter == " " and _is_aligned(text):
        text = re.sub(r"(?<=\S) {2,}", "\t", text)
        delimiter = "\t"
    elif delimiter == " ":
        text = _NETWORKX_DATA.sub(r"\1 \2", text).replace("\t", " ")
        text = re.sub(r"(?m)^[#%].*", "", text)
    elif delimiter == "|":
        text = _EMPHASIS.sub(r"\2", text)
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_BYTES + 2))
    # An unclosed quotation mark swallows the rest in silence, and then also this extra line.
    lines = io.StringIO(f"{text}\n{_LAST_LINE}")
    # Leading spaces can show a subtask, so they stay unless they are in the way of a quotation mark.
    spaced = delimiter == " " or bool(re.search(f'(?m)(?:^|{re.escape(delimiter)}) ++"', text))
    for number, row in enumerate(csv.reader(lines, delimiter=delimiter, skipinitialspace=spaced), 1):
        if row == [_LAST_LINE]:
            return
        if row and row[-1].endswith(_LAST_LINE):
            raise InputError(f"row {number}: a quotation mark is never closed")
        yield number, row


def _is_aligned(text: str) -> bool:
    """Whether wider gaps part the columns under a header, so that a cell may hold single spaces."""
    lines = [line for line in text[:5000].split("\n")[:20] if line.strip()]
    if not lines:
        return False
    head, *rows = (re.split(" {2,}", line.strip()) for line in lines)
    if len(rows) > 1:
        # The last may be cut short.
        rows.pop()
    return len(head) > 2 and is_header(head) and all(len(head) - len(row) in (0, 1) for row in rows)


def _score(sample: str, delimiter: str, *, whole: bool) -> _Score:
    """The delimiter's score. Unless the sample is the `whole` text, its last row may be cut short."""
    rows: list[list[str]] = []
    filled = (row for _, row in _rows(sample, delimiter) if any(cell.strip() for cell in row))
    with contextlib.suppress(InputError):
        for row in islice(filled, _SAMPLE_ROWS):
            rows.append(row)
    headed = any(map(is_header, rows[:HEADER_WITHIN]))
    if delimiter == " ":
        rows = [[cell for cell in row if cell] for row in rows]
        headed = bool(rows) and _heads_words(rows)
        if not headed and not _are_records(rows if whole else rows[:-1]):
            return _Score(False, 0)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not headed and 2 * widths.total() < len(rows):
        return _Score(False, 0)
    return _Score(headed, max(widths.values(), default=0))


def _are_records(rows: list[list[str]]) -> bool:
    """Whether lines of words are arcs (two names, then numbers) or tasks (a name, a number, tasks)."""
    if any(len(row) < 2 for row in rows):
        return False
    further = [cell for row in rows for cell in row[2:]]
    if all(map(cells.is_number, further)):
        return True
    tasks = {row[0] for row in rows}
    return all(cells.is_number(row[1]) for row in rows) and not tasks.isdisjoint(further)


def _heads_words(rows: list[list[str]]) -> bool:
    """Whether the first of these lines of words is a header.

    Any sentence may speak of a task and its hours, so only a header of arcs is taken on trust.
    """
    head, *body = rows
    if re.search("[,;|>→]", "".join(head)):
        return False
    kind = header_kind(head)
    if kind == HeaderKind.ARCS:
        return True
    fits = bool(body) and len(head) < 8 and all(len(row) <= len(head) for row in body)
    has_links = bool(vocabulary.matching(head, vocabulary.PREDECESSORS + vocabulary.SUCCESSORS))
    return kind > HeaderKind.COLUMNS and (fits or has_links)
