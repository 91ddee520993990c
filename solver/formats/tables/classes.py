"""A list of classes, whose tasks are the work that is due and not the lectures.

Such a list has a row for each class, with its date and topic, and says in some rows what is handed out, due
or examined. `with_work_as_rows` gives a table with the same columns and a row for each piece of that work.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.formats.choices import Report, listing
from solver.formats.meaning import assessment_words as words
from solver.formats.meaning import cells, dates, roles
from solver.formats.meaning.date_cells import parse
from solver.formats.meaning.vocabulary import plain
from solver.formats.tables import markup
from solver.formats.tables.grid import MOST_COLUMNS, Table
from solver.formats.tables.headers import NumberedRow
from solver.formats.tables.tasks import ClassDay

_SAMPLE = 200
_DUE = re.compile(r"(?i)\b(?:is |are )?(?:due|deadline|abgabe|fällig)\b")
_DUE_TO = re.compile(r"(?i)\bdue (?:to|process|diligence)\b")
_OUT = re.compile(
    r"(?i)\b(?:out|opens?|starts?|begins?|release)$|\b(?:released|assigned|posted|issued)\b|^(?:out|start)\b"
)
_BRACKETS = re.compile(r"\([^()]*\)")
_BETWEEN_PIECES = re.compile(r"(?:\n|;| [+&/] (?=\D))(?![^()]*\))")
_COMMA = re.compile(r"(?i), (?=\D)(?!due\b)(?![^()]*\))")
_NAME_OF_NO_WORK = re.compile("(?i)link|url|tag|slide|solution|read")
_NOTHING_DUE = re.compile(r"(?i)^(?:no|nothing|none|false)\b")
# "HW1 9/16" or "Lab 2: Oct 3".
_NUMBERED_NAME = re.compile(r"([^\W\d][^\d]{0,40}\d{1,2})[ :,–-]* (.+)")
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


@dataclass(frozen=True)
class _Layout:
    """What the columns of a list of classes hold.

    `day`, `week` and `weekday` say when a class is, and may be "". `work` lists what is due, and
    `handed_out` what opens. Any of the `worded` columns may mention an exam. The work's names and dates are
    written into `task`, `opens` and `due`; the table may lack `opens`.
    """

    day: str
    week: str
    weekday: str
    opens: str
    due: str
    task: str
    work: list[str]
    handed_out: list[str]
    worded: list[str]


def with_work_as_rows(table: Table, task: str | None, report: Report) -> Classes | None:
    """The work in a list of classes, or None if the table is no such list. `task` is the user's column."""
    layout = _layout(table, task)
    if layout is None:
        return None
    reader = _WorkReader(table, layout)
    rows = reader.rows()
    if not rows:
        report.note("no work is due in this list of classes, so each class is a task", "task")
        return None
    sources = listing(list(reader.sources), 4)
    report.note(f"the rows are classes, so the tasks are the work that is due in {sources}", "task")
    work_table = replace(table, names=reader.names, rows=rows, blanks={}, padded={})
    work_table.roles.update(table.roles)
    # What the other columns of words say is about the class.
    work_table.roles.update(dict.fromkeys(layout.worded, "other"))
    work_table.roles[layout.task] = "name"
    work_table.roles[layout.opens] = "opens"
    return Classes(work_table, layout.task, reader.days if layout.day else [])


def _layout(table: Table, task: str | None) -> _Layout | None:
    """The layout, if the table has a calendar and topics or work, and its rows are not tasks already."""
    names = table.names[:MOST_COLUMNS]
    timed = [name for name in names if _holds_times(table, name)]
    calendar = [name for name in timed if roles.role(name) not in ("due", "opens", "finish")]
    days = [name for name in calendar if words.names_dates(name)]
    weeks = [name for name in calendar if words.names_weeks(name) and name not in days]
    deadlines = [name for name in timed if table.roles[name] == "due"]
    if not days + weeks + deadlines or _has_figures(table):
        return None
    worded = [name for name in names if name not in timed and table.filled_cells(name)]
    worded = [name for name in worded if not words.names_modules(name)]
    topics = list(filter(words.names_classes, worded))
    work = [name for name in worded if name not in topics and _lists_work(name)]
    naming = [name for name in worded if name not in topics and table.roles[name] == "name"]
    if topics:
        is_of_classes = bool(work) or (bool(days + weeks) and not naming)
    else:
        has_tasks = any(words.names_work(name) or words.names_assessments(name) for name in naming)
        is_of_classes = bool(days + weeks) and any(map(_DUE.search, work)) and not has_tasks
    if not is_of_classes or task not in (None, *work):
        return None
    work = work if task is None else [task]
    day = next(iter(days + weeks), "")
    handed_out = [name for name in worded if name not in work and words.names_openings(name)]
    return _Layout(
        day=day,
        week=next(iter(weeks), ""),
        weekday=next((name for name in worded if plain(name) in ("day", "weekday")), ""),
        opens=next(iter(handed_out), "Handed out"),
        due=next(iter(deadlines), day),
        task=(work + topics)[0],
        work=work,
        handed_out=handed_out,
        worded=worded,
    )


def _holds_times(table: Table, name: str) -> bool:
    """Whether most cells are weeks or days, and no more. Under "HW due", a number is a homework's."""
    filled = [cell for cell in table.filled_cells(name, _SAMPLE) if not cells.is_unknown(cell)]
    if table.roles[name] == "when":
        return any(map(dates.is_time, filled))
    if table.roles[name] == "name" and words.names_classes(name):
        return False
    times = [cell for cell in filled if not _split_time(cell)[0]]
    if words.names_assessments(name) and not words.names_weeks(name):
        times = [cell for cell in times if not cell.isdigit()]
    return 2 * len(times) > len(filled)


def _lists_work(name: str) -> bool:
    if _DUE.search(name.replace("_", " ")):
        return True
    is_work = words.names_assessments(name) or plain(name) in ("deliverable", "deliverables", "work")
    return is_work and not words.names_openings(name) and not _NAME_OF_NO_WORK.search(name)


def _has_figures(table: Table) -> bool:
    """Whether each row has its own effort or share, so that the rows are tasks already."""
    efforts = [name for name in table.with_role(*roles.EFFORT) if plain(name) != "time"]
    figures = efforts + [name for name in table.names[:MOST_COLUMNS] if words.names_shares(name)]
    samples = (table.cells(name, _SAMPLE) for name in figures)
    return any(2 * sum(map(cells.is_amount, sample)) > len(sample) for sample in samples)


class _WorkReader:
    """Turns the rows of classes into rows of work. It gathers the `days` and the source columns."""

    def __init__(self, table: Table, layout: _Layout) -> None:
        self._table = table
        self._layout = layout
        # Where some cells say "due", the others are about work that is only mentioned.
        self._says_due = {
            name for name in layout.work if not _DUE.search(name) and any(map(_DUE.search, table.cells(name)))
        }
        self.names = list(dict.fromkeys([*table.names, layout.opens]))
        self.sources: dict[str, None] = {}
        self.days: list[ClassDay] = []

    def rows(self) -> list[NumberedRow]:
        """A row for each piece of work, with the number of the row in which it is due."""
        rows = []
        # By `plain` name, so that "HW 1" is handed out and "hw1" is due.
        opened: dict[str, str] = {}
        for number, fields in self._table.records():
            day = self._add_day(fields)
            due: dict[str, _Piece] = {}
            for column, piece in self._pieces(fields):
                if piece.is_due:
                    # The row's own due date is that of its work, and not of an exam in class.
                    row_time = fields.get(self._layout.due, "") if column in self._layout.work else ""
                    own_time = piece.own_time or (row_time if self._layout.due != self._layout.day else "")
                    due.setdefault(plain(piece.name), piece._replace(own_time=own_time))
                    self.sources[column] = None
                else:
                    opened.setdefault(plain(piece.name), day)
            rows += [(number, self._row(fields, day, due[key], opened.pop(key, ""))) for key in due]
        return rows

    def _add_day(self, fields: dict[str, str]) -> str:
        """The day of a row's class. A week or a day may be written only for the first of its rows."""
        layout = self._layout
        day, week = self.days[-1] if self.days else ("", "")
        if layout.day in fields:
            day = fields[layout.day]
            weekday = fields.get(layout.weekday, "")
            if weekday.isalpha() and parse(day).days:
                day = f"{weekday} {day}"
        self.days.append(ClassDay(day, fields.get(layout.week, week)))
        return day

    def _row(self, fields: dict[str, str], day: str, piece: _Piece, opening: str) -> list[str]:
        layout = self._layout
        row = fields | dict.fromkeys(layout.work + layout.handed_out, "") | {layout.day: day}
        row[layout.due] = piece.own_time or day
        row[layout.task] = piece.name
        row[layout.opens] = opening or row.get(layout.opens, "")
        return [row.get(name, "") for name in self.names]

    def _pieces(self, fields: dict[str, str]) -> Iterator[tuple[str, _Piece]]:
        """The work that a row mentions, each piece with its column."""
        for column in dict.fromkeys(self._layout.work + self._layout.worded):
            for text in _split(fields.get(column, "")):
                piece = self._piece(text, column)
                if piece is not None and piece.name:
                    yield column, piece

    def _piece(self, text: str, column: str) -> _Piece | None:
        name, own_time = _split_time(text)
        name = name or text
        says_due = bool(_DUE.search(text)) and (column in self._layout.work or not _DUE_TO.search(text))
        says_out = bool(_OUT.search(_BRACKETS.sub("", text).strip(_PUNCTUATION)))
        if says_due or says_out:
            name = _bare(name)
        if name.isdigit():
            name = f"{_bare(column)} {name}".strip()
        elif cells.flag(name, ""):
            name = _bare(column)
        is_exam = words.names_exam(name) and len(_BRACKETS.sub("", name).split()) <= _MOST_WORDS_OF_AN_EXAM
        if says_due:
            is_due = True
        elif column in self._layout.handed_out or says_out:
            is_due = False
        elif column in self._layout.work:
            is_due = is_exam or column not in self._says_due
        elif is_exam and not _NAME_OF_NO_WORK.search(column):
            is_due = True
        else:
            return None
        return _Piece(name, is_due, own_time)


def _split(cell: str) -> Iterator[str]:
    """The pieces of work in a cell. A comma parts them only in "HW 1, Quiz 2" or beside an exam."""
    for text in _BETWEEN_PIECES.split(markup.shown_text(cell)):
        parts = _COMMA.split(text)
        are_numbered = all(re.search(r"\d", part) or _DUE.search(part) for part in parts)
        if not are_numbered and not any(map(words.names_exam, parts)):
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
    numbered = _NUMBERED_NAME.match(text)
    if numbered and not dates.is_time(numbered[1]) and parse(numbered[2]).days:
        return numbered[1], numbered[2]
    return ("", text) if dates.is_time(text) else (text, "")


def _bare(text: str) -> str:
    """The name that stands before a word such as "due" or "out", or else after it."""
    for word in (_DUE, _OUT):
        before, *after = word.split(text, maxsplit=1)
        text = before.strip(_PUNCTUATION + "(") or "".join(after).strip(_PUNCTUATION + ")")
    return text
