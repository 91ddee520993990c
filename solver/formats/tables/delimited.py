"""From text to rows of cells: commas, semicolons, tabs, bars or plain spaces."""

import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from solver.errors import InputError
from solver.formats import limits
from solver.formats.meaning import cells, vocabulary
from solver.formats.tables.headers import HEADER_WITHIN, Heads, NumberedRow, heads, is_header

# Earlier ones win a draw: a comma inside a number is more common than a semicolon inside a name.
_DELIMITERS = "\t;|, "
_DECLARED = re.compile(r'"?sep=([^\w"\n])"?[,;]*\n', re.IGNORECASE)
_SAMPLE_ROWS, _SAMPLE_SIZE = 200, 300_000
_LAST_LINE = "\x00"
_NETWORKX_DATA = re.compile(r"^([^\s,;]+ [^\s,;]+) \{(?:'weight': ([^\s,{}]+))?\}$", re.MULTILINE)
_EMPHASIS = re.compile(r"(\*\*|`)([^*`|\n]++)\1")
_MOST_ROWS = 3 * limits.MAX_ARCS


def delimiter_of(text: str) -> str | None:
    """None if the text is no table."""
    if declared := _DECLARED.match(text):
        return declared[1]
    sample = text[:_SAMPLE_SIZE]
    scores = {
        delimiter: _score(sample, delimiter, whole=len(text) <= _SAMPLE_SIZE) for delimiter in _DELIMITERS
    }
    best = max(scores, key=scores.__getitem__)
    # In "a b 0,5" the comma splits every line too.
    if (
        best == ","
        and scores[" "] == scores[","]
        and re.match(r"\s*[^\s,]+ +[^\s,]+ +-?\d+,\d+ *(\n|$)", sample)
    ):
        return " "
    return best if scores[best][1] else None


def has_header(text: str, delimiter: str) -> bool:
    return _score(text[:_SAMPLE_SIZE], delimiter, whole=False)[0]


def split(text: str, delimiter: str) -> list[NumberedRow]:
    if declared := _DECLARED.match(text):
        text = "\n" + text[declared.end() :]
    rows, count = [], 0
    for row in _rows(text, delimiter):
        if any(row[1]):
            rows.append(row)
            count += len(row[1])
            limits.check_cells(count)
            if len(rows) > _MOST_ROWS:
                limits.check_counts(len(rows))
    return rows


def _rows(text: str, delimiter: str) -> Iterator[NumberedRow]:
    if delimiter == " " and _is_aligned(text):
        text, delimiter = re.sub(r"(?<=\S) {2,}", "\t", text), "\t"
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
    head, *rows = [re.split(" {2,}", line.strip()) for line in lines] or [[]]
    return (
        len(head) > 2 and is_header(head) and all(0 <= len(head) - len(row) < 2 for row in rows[:-1] or rows)
    )


def _score(sample: str, delimiter: str, *, whole: bool) -> tuple[bool, int]:
    """Whether the split shows a known header, and how many rows have the usual number of cells."""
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
            return False, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    usual = max(widths.values(), default=0)
    return headed, usual if headed or 2 * widths.total() >= len(rows) else 0


def _are_records(rows: list[list[str]]) -> bool:
    """Prose has spaces too. Arcs have only numbers after two names, and tasks a number and then tasks."""
    if any(len(row) < 2 for row in rows):
        return False
    tasks = {row[0] for row in rows}
    return all(cells.is_number(cell) for row in rows for cell in row[2:]) or (
        all(cells.is_number(row[1]) for row in rows)
        and any(cell in tasks for row in rows for cell in row[2:])
    )


def _heads_words(rows: list[list[str]]) -> bool:
    """Any sentence may speak of a task and its hours, so only a header of arcs is taken on trust."""
    kind = Heads.NOTHING if re.search("[,;|>→]", "".join(rows[0])) else heads(rows[0])
    fits = len(rows) > 1 and all(len(row) <= len(rows[0]) for row in rows[1:]) and len(rows[0]) < 8
    listed = vocabulary.matching(rows[0], vocabulary.PREDECESSORS + vocabulary.SUCCESSORS)
    return kind == Heads.ARCS or (kind > Heads.COLUMNS and (fits or bool(listed)))
