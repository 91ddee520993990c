"""A list of classes, whose tasks are the work that is due and not the lectures.

Such a list has a row for each class, with its date and topic, and says in some rows what is handed out, due
or examined. `with_work_as_rows` gives a table with the same columns and a row for each piece of that work.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from solver.formats.choices import Report, listing
from solver.formats.meaning import assessment_words as words
from solver.formats.meaning import cells, dates, roles
from solver.formats.meaning.date_cells import day_key, on_weekday_of, parse
from solver.formats.meaning.vocabulary import plain
from solver.formats.tables import headings, markup, picking, work_cells
from solver.formats.tables.assessment_columns import numbers_classes
from solver.formats.tables.grid import MOST_COLUMNS, Table
from solver.formats.tables.headers import NumberedRow
from solver.formats.tables.tasks import ClassDay

_SAMPLE = 200
_NAME_OF_NO_WORK = re.compile("(?i)link|url|tag|slide|solution|read")
_WEEK_COLUMN = re.compile(r"(?i)week\W*\d*")
_WORK_AND_READING = re.compile(r"(?i)readings? ?(?:[/&+,]|and\b)|(?:[/&+,]|\band) ?read")


class Classes(NamedTuple):
    """The table of the work, the column that names it, and when each class is."""

    table: Table
    task_column: str
    days: list[ClassDay]


class _Piece(NamedTuple):
    """A piece of work as a cell mentions it. `own_time` is its day, if that is not the class's."""

    name: str
    is_due: bool
    own_time: str
    says_due: bool = False


@dataclass(frozen=True)
class _Layout:
    """What the columns of a list of classes hold.

    `day`, `week` and `weekday` say when a class is, and may be "". `work` lists what is due, and
    `handed_out` what opens. Any of the `worded` columns may mention an exam. The work's names and dates are
    written into `task`, `opens` and `due`; the table may lack `opens`. A column beside the `topics` may give
    each row its `title`, whether that row is a class or work.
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
    topics: list[str]
    title: str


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
    source = f"{listing(list(reader.sources), 4)}, since the rows are classes"
    picking.note(report, len(rows), source, reader.passed_over(), reader.guessed)
    work_table = replace(table, names=reader.names, rows=rows, blanks={}, padded={})
    work_table.roles.update(table.roles)
    # What the other columns of words say is about the class.
    work_table.roles.update(dict.fromkeys(layout.worded, "other"))
    # So is its length.
    work_table.roles.update(dict.fromkeys(table.with_role("duration"), "other"))
    if layout.day and not words.names_dates(layout.day) and not words.names_weeks(layout.day):
        work_table.roles[layout.day] = "when"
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
    if not days + weeks + deadlines and table.with_role("due"):
        # What is due then goes by the class's day, whose column may have no heading.
        # A first such column has been named "index".
        unknown = [name for name in calendar if not table.roles[name] or name == "index"]
        days = [name for name in unknown if _holds_days(table, name)]
    if not days + weeks + deadlines or _has_figures(table):
        return None
    worded = [name for name in names if name not in timed and table.filled_cells(name)]
    worded = [name for name in worded if not words.names_modules(name)]
    topics = [name for name in worded if words.names_classes(name) or _is_of_a_weekday(name)]
    others = [name for name in worded if name not in topics]
    naming = [name for name in others if table.roles[name] == "name"]
    work = _work_columns(table, others, has_topics=bool(topics))
    if topics:
        is_of_classes = bool(work) or (bool(days + weeks) and not naming)
    else:
        is_of_classes = bool(days + weeks) and any(_is_beside_classes(table, name, naming) for name in work)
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
        topics=topics,
        title=next((name for name in naming if name not in work), ""),
    )


def _work_columns(table: Table, names: list[str], *, has_topics: bool) -> list[str]:
    """The columns that list work: by their names, or else by cells such as "HW 1 due", or else "Lab 1"."""
    work = list(filter(_lists_work, names)) or [name for name in names if _has_deadlines(table, name)]
    if work or not has_topics:
        return work
    if handed_in := [name for name in names if table.roles[name] == "due"]:
        return handed_in
    return [name for name in names if headings.is_kind_of_work(name) and _numbers_work(table, name)]


def _has_deadlines(table: Table, name: str) -> bool:
    """Whether the column calls work due in some rows, and is blank in many, as beside classes."""
    column = table.cells(name, _SAMPLE)
    is_sparse = 4 * column.count("") > len(column)
    return is_sparse and sum(map(work_cells.calls_numbered_work_due, column)) > 1


def _numbers_work(table: Table, name: str) -> bool:
    """Whether most cells are such as "Lab 1"."""
    filled = table.filled_cells(name, _SAMPLE)
    return 2 * sum(bool(work_cells.numbered_kind(cell)) for cell in filled) > len(filled)


def _is_beside_classes(table: Table, work: str, naming: list[str]) -> bool:
    """Whether, with no topics to show it, a column lists what is due at classes, and not when a task is."""
    tasks = [name for name in naming if words.names_work(name) or words.names_assessments(name)]
    if not words.DUE.search(work):
        return tasks in ([], [work]) and _has_deadlines(table, work)
    # A task's own deadline stands in the row that names the task.
    rows = [fields for _, fields in islice(table.records(), _SAMPLE) if work in fields]
    return not tasks or 2 * sum(fields.keys().isdisjoint(tasks) for fields in rows) > len(rows)


def _holds_times(table: Table, name: str) -> bool:
    """Whether most cells are weeks or days, and no more. Under "HW due", a number is a homework's."""
    filled = [cell for cell in table.filled_cells(name, _SAMPLE) if not cells.is_unknown(cell)]
    if table.roles[name] == "when":
        return any(map(dates.is_time, filled))
    if _is_of_a_weekday(name):
        return False
    if table.roles[name] == "name" and words.names_classes(name):
        return False
    times = [cell for cell in filled if work_cells.is_only_time(cell)]
    if words.names_assessments(name) and not words.names_weeks(name):
        times = [cell for cell in times if not cell.isdigit()]
    return 2 * len(times) > len(filled)


def _holds_days(table: Table, name: str) -> bool:
    filled = table.filled_cells(name, _SAMPLE)
    return 2 * sum(map(dates.is_day, filled)) > len(filled)


def _is_of_a_weekday(name: str) -> bool:
    """Whether a column such as "Tuesday" has that day's class, in a list with a row for each week."""
    is_other = words.names_dates(name) or words.names_weeks(name) or _lists_work(name)
    return words.names_weekday(name) and not is_other


def _lists_work(name: str) -> bool:
    if words.DUE.search(name.replace("_", " ")):
        return True
    is_work = words.names_assessments(name) or plain(name) in ("deliverable", "deliverables", "work")
    is_other = _NAME_OF_NO_WORK.search(name) and not _WORK_AND_READING.search(name)
    return is_work and not words.names_openings(name) and not is_other


def _has_figures(table: Table) -> bool:
    """Whether each row has its own effort or share, so that the rows are tasks already."""
    efforts = [name for name in table.with_role(*roles.EFFORT) if plain(name) != "time"]
    if any(words.DUE.search(name) and not _holds_times(table, name) for name in table.names[:MOST_COLUMNS]):
        # Beside a column of what is due, a duration is that of the class.
        efforts = [name for name in efforts if table.roles[name] != "duration"]
    figures = efforts + [name for name in table.names[:MOST_COLUMNS] if words.names_shares(name)]
    samples = (table.cells(name, _SAMPLE) for name in figures)
    return any(2 * sum(map(cells.is_amount, sample)) > len(sample) for sample in samples)


class _WorkReader:
    """Turns the rows of classes into rows of work.

    It gathers the `days`, the source columns, and the names of `guessed` work, which no cell calls due.
    """

    def __init__(self, table: Table, layout: _Layout) -> None:
        self._table = table
        self._layout = layout
        self._kinds_said_due = {name: _kinds_said_due(table, name) for name in layout.work}
        self._has_modules = any(_holds_modules(table, name) for name in table.names[:MOST_COLUMNS])
        self.names = list(dict.fromkeys([*table.names, layout.opens]))
        self.sources: dict[str, None] = {}
        self.days: list[ClassDay] = []
        self.guessed: list[str] = []
        self._taken: set[str] = set()
        # Each text that is no task where it stands, with its column.
        self._passed: list[tuple[str, str]] = []

    def rows(self) -> list[NumberedRow]:
        """A row for each piece of work, with the number of the row in which it is due."""
        rows = []
        # By `plain` name, so that "HW 1" is handed out and "hw1" is due.
        opened: dict[str, str] = {}
        due_days: dict[str, str] = {}
        for number, fields in self._table.records():
            day = self._add_day(fields)
            due: dict[str, _Piece] = {}
            for column, piece in self._pieces(fields, day):
                if piece.is_due:
                    due.setdefault(plain(piece.name), piece)
                    self.sources[column] = None
                else:
                    opened.setdefault(plain(piece.name), day)
                    self._passed.append((column, piece.name))
            for key, piece in due.items():
                due_day = day_key(piece.own_time or day)
                # Work may be announced with its date, and named again on that day.
                if due_days.get(key) != due_day or self._has_modules:
                    rows.append((number, self._row(fields, day, piece, opened.pop(key, ""))))
                due_days[key] = due_day
                if not piece.says_due:
                    self.guessed.append(piece.name)
        self._taken = set(due_days)
        return rows

    def passed_over(self) -> list[str]:
        """What the cells say and no task is named for, with the likeliest to be work first."""
        listing_work = self._layout.work + self._layout.handed_out
        ranks: dict[str, tuple[bool, bool]] = {}
        for column, text in self._passed:
            is_of_work = column in listing_work or not _NAME_OF_NO_WORK.search(column)
            is_like_work = is_of_work and picking.looks_like_work(text)
            is_of_interest = is_like_work or column in listing_work or column in self.sources
            if is_of_interest and plain(text) not in self._taken:
                ranks.setdefault(text, (not is_like_work, column not in listing_work))
        return sorted(ranks, key=ranks.__getitem__)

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
        used = [*layout.work, *layout.handed_out, *filter(_is_of_a_weekday, layout.topics)]
        row = fields | dict.fromkeys(used, "") | {layout.day: day}
        row[layout.due] = piece.own_time or day
        row[layout.task] = piece.name
        row[layout.opens] = opening or row.get(layout.opens, "")
        return [row.get(name, "") for name in self.names]

    def _pieces(self, fields: dict[str, str], day: str) -> Iterator[tuple[str, _Piece]]:
        """The work that a row mentions, each piece with its column."""
        layout = self._layout
        if layout.title in fields and self._is_row_of_work(fields):
            yield layout.title, _Piece(work_cells.bare(fields[layout.title]), True, "")
            return
        exams: list[str] = []
        is_topic_due = False
        # A row's kind, such as "exam", adds a task only if no other cell has named it.
        for column in sorted(dict.fromkeys(layout.work + layout.worded), key=words.names_kinds):
            if (exams or is_topic_due) and words.names_kinds(column):
                continue
            cell = fields.get(column, "")
            own_day = ""
            if words.names_weekday(column):
                own_day, cell = work_cells.split_day(cell)
                own_day = own_day or on_weekday_of(column, day)
            # The row's own due date is that of its work, and not of an exam in class.
            row_due = fields.get(layout.due, "") if column in layout.work and layout.due != layout.day else ""
            self._passed += [(column, text) for text in work_cells.asides(cell)]
            for text in work_cells.split(cell):
                weekday, rest = work_cells.split_weekday(text)
                piece = self._piece(rest, column)
                if piece is None or not piece.name:
                    self._passed.append((column, text))
                    continue
                # The topic "Exam" is the one that a cell of work has named more fully.
                if column in layout.topics and any(exam.startswith(f"{piece.name} ") for exam in exams):
                    continue
                if piece.is_due and words.names_exam(piece.name):
                    exams.append(piece.name)
                is_topic_due |= piece.is_due and column in layout.topics
                if words.names_kinds(column) and piece.is_due and piece.name.isalpha():
                    piece = piece._replace(name=self._topic(fields) or piece.name)
                by_weekday = on_weekday_of(weekday, day)
                yield column, piece._replace(own_time=piece.own_time or row_due or by_weekday or own_day)

    def _topic(self, fields: dict[str, str]) -> str:
        """The first topic of a row's class, on one line, or ""."""
        topic = next((fields[column] for column in self._layout.topics if column in fields), "")
        return " ".join(markup.shown_text(topic).split())

    def _is_row_of_work(self, fields: dict[str, str]) -> bool:
        """Whether the row has no topic, and its cells of work only point to the work that its title names."""
        work = [fields[column] for column in self._layout.work if column in fields]
        has_topic = any(column in fields for column in self._layout.topics)
        return bool(work) and not has_topic and all(map(work_cells.is_nameless, work))

    def _piece(self, text: str, column: str) -> _Piece | None:
        # A bare number is that of the work, and no week.
        name, own_time = (text, "") if text.isdigit() else work_cells.split_time(text)
        name = (name or text).rstrip(":")
        is_work = column in self._layout.work
        says_due = bool(words.DUE.search(text)) and (is_work or not words.DUE_TO.search(text))
        says_out = work_cells.says_out(text)
        if says_due or says_out:
            name = work_cells.bare(name)
        if name.isdigit():
            name = f"{work_cells.bare(column)} {name}".strip()
        elif name and cells.flag(name, ""):
            name = work_cells.bare(column)
        is_in_class = words.is_exam_itself(name) or words.names_quiz(name)
        if says_due:
            is_due = True
        elif column in self._layout.handed_out or says_out:
            is_due = False
        elif is_work:
            is_due = is_in_class or self._is_due_unsaid(name, column)
        elif is_in_class and not _NAME_OF_NO_WORK.search(column) and not _WEEK_COLUMN.fullmatch(column):
            is_due = True
        else:
            return None
        return _Piece(name, is_due, own_time, says_due)

    def _is_due_unsaid(self, name: str, column: str) -> bool:
        """Whether work is due where it stands, though its cell does not say so.

        Where some cells say "due", the others only mention work, unless none of their kind ("Quiz") does.
        """
        said = self._kinds_said_due[column]
        if not said and not _WORK_AND_READING.search(column):
            return True
        kind = work_cells.numbered_kind(name)
        if kind or _WORK_AND_READING.search(column):
            return bool(kind) and kind not in said
        # "A1" may be handed out and "Assignment 1" due.
        series = picking.series_of(name)
        return bool(series) and not any(other.startswith(series) for other in said)


def _holds_modules(table: Table, name: str) -> bool:
    """Whether the column names modules, and does not just number the classes."""
    return words.names_modules(name) and not numbers_classes(name, table)


def _kinds_said_due(table: Table, column: str) -> set[str]:
    """The kinds of work that a column's cells call due. There are none if its name says that all is due."""
    if words.DUE.search(column) and not words.names_openings(column):
        return set()
    pieces = (text for cell in table.filled_cells(column) for text in work_cells.split(cell))
    names = (work_cells.bare(text) for text in pieces if words.DUE.search(text))
    return {work_cells.numbered_kind(name) or picking.series_of(name) for name in names}
