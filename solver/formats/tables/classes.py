"""A list of classes, whose tasks are the work that is due and not the lectures.

Such a list has a row for each class, with its date and topic, and says in some rows what is handed out, due
or examined. `with_work_as_rows` gives a table with the same columns and a row for each piece of that work.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from solver.formats.choices import Report, listing, some
from solver.formats.meaning import assessment_words as words
from solver.formats.meaning import cells, dates, roles
from solver.formats.meaning.date_cells import parse
from solver.formats.meaning.vocabulary import plain
from solver.formats.tables.grid import MOST_COLUMNS, Table
from solver.formats.tables.tasks import ClassDay

_DUE = re.compile(r"(?i)\b(?:is |are )?(?:due|deadline|abgabe|fällig)\b")
_OUT = re.compile(r"(?i)\b(?:out|released?|assigned|posted|issued|opens?|available|starts?|begins?)\b")
_BRACKETS = re.compile(r"\([^()]*\)")
_BETWEEN_PIECES = re.compile(r"(?:\n|;|<br ?/?>| [+&/] (?=\D))(?![^()]*\))")
_COMMA = re.compile(r", (?=\D)(?![^()]*\))")
_NAME_OF_NO_WORK = re.compile("(?i)link|url|tag|slide|solution|read")
_NOTHING_DUE = re.compile(r"(?i)^(?:no|nothing|none)\b")
_PUNCTUATION = " \t:,.-–—*_!"
# A longer topic only mentions an exam.
_MOST_WORDS_OF_AN_EXAM = 4


class Classes(NamedTuple):
    """The table of the work, the column that names it, and when each class is."""

    table: Table
    task_column: str
    days: list[ClassDay]


class _Piece(NamedTuple):
    """A piece of work as a cell mentions it. `own_time` is a date that the cell gives it."""

    name: str
    is_due: bool
    own_time: str


def with_work_as_rows(table: Table, task: str | None, report: Report) -> Classes | None:
    """The work in a list of classes, or None if the table is no such list. `task` is the user's column."""
    names = table.names[:MOST_COLUMNS]
    timed = [name for name in names if _holds_times(table, name)]
    worded = [name for name in names if name not in timed and table.filled_cells(name)]
    calendar = [name for name in timed if table.roles[name] == "when" or words.names_dates(name)]
    calendar = [name for name in calendar if table.roles[name] not in ("due", "opens")] or [
        name for name in timed if words.names_weeks(name)
    ]
    topics = list(filter(words.names_classes, worded))
    work = [name for name in worded if name not in topics and _lists_work(name, table)]
    if not any(table.roles[name] == "due" for name in work) and not topics:
        return None
    if not calendar or _has_figures(table) or task not in (None, *work):
        return None
    if task is not None:
        work = [task]
    handed_out = [name for name in worded if name not in work and words.names_openings(name)]
    topics = topics or [name for name in worded if table.roles[name] == "name" and name not in work]
    layout = _Layout(table, calendar, timed, work, handed_out, topics, worded)
    rows = layout.rows()
    if not rows:
        report.note("no work is due in this list of classes, so each class is a task", "task")
        return None
    source = listing(list(layout.sources), 4)
    found = some(len(rows), "piece of work that is due, from", "pieces of work that are due, from")
    report.note(f"the rows are classes, so the tasks are the {found} {source}", "task")
    work_table = replace(table, rows=rows, blanks={}, padded={})
    work_table.roles.update(table.roles)
    # What the other columns of words say is about the class.
    work_table.roles.update({name: "other" for name in worded if not words.names_modules(name)})
    work_table.roles[layout.task_column] = "name"
    if layout.opens_column is not None:
        work_table.roles[layout.opens_column] = "opens"
    return Classes(work_table, layout.task_column, layout.days)


def _holds_times(table: Table, name: str) -> bool:
    """Whether most cells are weeks or days, and no more. Under "HW due", a number is a homework's."""
    filled = [cell for cell in table.filled_cells(name) if not cells.is_unknown(cell)]
    if words.names_assessments(name) and not words.names_weeks(name):
        return 2 * sum(bool(parse(cell).days) and not _split_time(cell)[0] for cell in filled) > len(filled)
    return 2 * sum(dates.is_time(cell) and not _split_time(cell)[0] for cell in filled) > len(filled) or (
        table.roles[name] == "when" and any(map(dates.is_time, filled))
    )


def _lists_work(name: str, table: Table) -> bool:
    if table.roles[name] == "due":
        return True
    is_work = words.names_assessments(name) or plain(name) in ("deliverable", "deliverables", "work")
    return is_work and not words.names_openings(name) and not _NAME_OF_NO_WORK.search(name)


def _has_figures(table: Table) -> bool:
    """Whether each row has its own effort or share, so that the rows are tasks already."""
    efforts = [name for name in table.with_role(*roles.EFFORT) if plain(name) != "time"]
    figures = efforts + [name for name in table.names[:MOST_COLUMNS] if words.names_shares(name)]
    return any(2 * sum(map(cells.is_amount, table.cells(name))) > len(table.rows) for name in figures)


class _Layout:
    """The columns of a list of classes, and the way from its rows to those of its work.

    `calendar` has the columns that say when a class is, `timed` all those of times, and `worded` the rest.
    """

    def __init__(
        self,
        table: Table,
        calendar: list[str],
        timed: list[str],
        work: list[str],
        handed_out: list[str],
        topics: list[str],
        worded: list[str],
    ) -> None:
        self._table = table
        self._work = work
        self._handed_out = handed_out
        self._topics = topics
        self._worded = worded
        self._week_column = next(filter(words.names_weeks, calendar), "")
        self._day_column = next((name for name in calendar if name != self._week_column), self._week_column)
        self._due_column = next((name for name in timed if table.roles[name] == "due"), self._day_column)
        # Where some cells say "due", the others are about work that is only mentioned.
        self._says_due = {
            name for name in work if table.roles[name] != "due" and any(map(_DUE.search, table.cells(name)))
        }
        self.task_column = next(iter(work + topics))
        self.opens_column = next(iter(handed_out), None)
        self.sources: dict[str, None] = {}
        self.days: list[ClassDay] = []

    def rows(self) -> list[tuple[int, list[str]]]:
        """A row for each piece of work, with the number of the row in which it is due."""
        rows = []
        opened: dict[str, str] = {}
        day = ClassDay("", "")
        for number, fields in self._table.records():
            # A week's number, or a day, may be written only for the first of its rows.
            day = ClassDay(fields.get(self._day_column, day.day), fields.get(self._week_column, day.week))
            self.days.append(day)
            due: dict[str, _Piece] = {}
            for column, piece in self._pieces(fields):
                if piece.is_due:
                    due.setdefault(_key(piece.name), piece)
                    self.sources[column] = None
                else:
                    opened.setdefault(_key(piece.name), day.day)
            for key, piece in due.items():
                row = {
                    name: cell for name, cell in fields.items() if name not in self._work + self._handed_out
                }
                row[self._day_column] = day.day
                row[self._due_column] = piece.own_time or row.get(self._due_column) or day.day
                row[self.task_column] = piece.name
                if self.opens_column is not None:
                    row[self.opens_column] = opened.pop(key, "")
                rows.append((number, [row.get(name, "") for name in self._table.names]))
        return rows

    def _pieces(self, fields: dict[str, str]) -> Iterator[tuple[str, _Piece]]:
        """The work that a row mentions, each piece with its column."""
        for column in dict.fromkeys(self._work + self._handed_out + self._worded):
            for text in _split(fields.get(column, "")):
                piece = self._piece(text, column)
                if piece is not None and piece.name:
                    yield column, piece

    def _piece(self, text: str, column: str) -> _Piece | None:
        name, own_time = _split_time(text)
        name = name or text
        says_due = bool(_DUE.search(text))
        says_out = bool(_OUT.search(_BRACKETS.sub("", text)))
        if says_due or says_out:
            name = _without(_OUT, _without(_DUE, name))
        if name.isdigit():
            name = f"{_without(_OUT, _without(_DUE, column))} {name}".strip()
        is_exam = words.names_exam(name) and len(_BRACKETS.sub("", name).split()) <= _MOST_WORDS_OF_AN_EXAM
        if says_due:
            is_due = True
        elif column in self._handed_out or (says_out and column in self._work):
            is_due = False
        elif column in self._work:
            is_due = is_exam or column not in self._says_due
        elif column in self._topics and is_exam:
            is_due = True
        else:
            return None
        return _Piece(name, is_due, own_time)


def _split(cell: str) -> Iterator[str]:
    """The pieces of work in a cell. A comma parts them only if each has a number, as in "HW 1, Quiz 2"."""
    for text in _BETWEEN_PIECES.split(cell):
        parts = _COMMA.split(text)
        if not all(re.search(r"\d", part) or _DUE.search(part) for part in parts):
            parts = [text]
        for part in parts:
            if not cells.is_unknown(part) and not _NOTHING_DUE.match(part.strip()):
                yield part.strip()


def _split_time(text: str) -> tuple[str, str]:
    """A text such as "HW 1 (9/16)" or "Essay due Oct 3" as the name and the date. Either may be empty."""
    for aside in _BRACKETS.finditer(text):
        name = (text[: aside.start()] + text[aside.end() :]).strip(_PUNCTUATION)
        if parse(aside[0][1:-1]).days and not dates.is_time(name):
            return name, aside[0][1:-1]
    due = _DUE.search(text)
    if due and parse(text[due.end() :]).days:
        return text[: due.start()].strip(_PUNCTUATION + "("), text[due.end() :].strip(_PUNCTUATION + ")")
    return ("", text) if dates.is_time(text) else (text, "")


def _without(word: re.Pattern[str], text: str) -> str:
    """The name before a word such as "due", or else the one after it."""
    before, *after = word.split(text, maxsplit=1)
    return before.strip(_PUNCTUATION + "(") or "".join(after).strip(_PUNCTUATION + ")")


def _key(name: str) -> str:
    """A name as it is compared, so that "HW 1" is handed out and "hw1" is due."""
    return plain(name)
