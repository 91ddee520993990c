"""A table with a row for each task, as a list of tasks."""

import re
from itertools import count

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import NO_COLUMN, Ambiguous, Choices, Report, ScheduleChoices, listing, some
from solver.formats.meaning import cells, dates, roles, vocabulary
from solver.formats.meaning.roles import ColumnRole
from solver.formats.meaning.vocabulary import folded, matching, plain
from solver.formats.tables.effort import read_effort
from solver.formats.tables.links import LinkEntry, link_by_events, link_columns, linking, read_links
from solver.formats.tables.outline import dissolve_summaries
from solver.formats.tables.references import Finder, mentions, spelling
from solver.formats.tables.shape import MOST_COLUMNS, TOTALS, Table
from solver.formats.tables.tasks import ListedTask, TaskList
from solver.model.numbers import quote

_HEADING = re.compile(
    r"(?i)\b(?:part|phase|stage|section|unit|module|sprint|week|year|term|semest\w+|fall|spring|summer|winter|"
    r"autumn|courses|electives|tasks)\b|:$"
)


def read(table: Table, told: dict[str, str], choices: Choices, report: Report) -> TaskList:
    """`told` has the columns that the user chose for the task and its predecessors."""
    report.task_list = True
    scheduling = isinstance(choices, ScheduleChoices)
    unlinked = scheduling and choices.predecessors == NO_COLUMN
    columns = {} if unlinked else link_columns(table, told)
    if table.names and table.names[-1] in columns:
        table.widen(max((len(row) for _, row in table.rows), default=0))
    table.fit_widths(report)
    mentioned = {name for column in columns for cell in set(table.cells(column)) for name in mentions(cell)}
    report.chosen |= {"predecessors": next(iter(columns))} if columns else {}
    key = report.chosen["task"] = told.get("task") or _key_column(table, columns, mentioned)
    listed = TaskList(table.unit, table.roles, title=table.title)
    label = _label_column(table, key, columns, by_content=scheduling)
    reader = _Rows(listed, table, key, label, columns, mentioned)
    entries, finder = reader.read(report)
    if not (table.headed or columns or unlinked):
        columns = dict.fromkeys(linking(table, entries, finder, numbers=False), "before")
    strangers = read_links(listed, table, entries, columns, finder, report)
    unused = [] if unlinked else linking(table, entries, finder, numbers=not columns)
    table.roles.update(dict.fromkeys(unused, "other"))
    for _, task, own in reversed(entries):
        listed.tasks[task].fields |= own
    listed.tasks |= {name: ListedTask(name, row, has_row=False) for name, row in strangers}
    if not (columns or unlinked):
        link_by_events(listed, report)
    if not (columns or listed.links or scheduling):
        raise _no_links(table, unused)
    if unused:
        report.note(
            f"no links are made from {listing(unused, 4)}, where tasks seem to be named", "predecessors"
        )
    if not table.headed:
        _guess_due(table)
    read_effort(listed, table, choices, report)
    dissolve_summaries(listed, table, [label or key, key], finder, report)
    termed = table.playing("term", "alongside") and not table.playing("due")
    listed.courses = listed.effort_unit == "credits" or bool(termed)
    return listed


def unnamed_tasks(names: list[str]) -> Ambiguous:
    return Ambiguous(f"it is unclear which column names the tasks: {listing(names)}", "task")


def _no_links(table: Table, likely: list[str]) -> Ambiguous:
    if likely:
        return Ambiguous(f"it is unclear whether {listing(likely, 4)} lists the predecessors", "predecessors")
    return Ambiguous(
        "this list of tasks opens as a schedule (tpath schedule), while a graph needs a column of "
        f"predecessors; the columns are {listing(table.names)}",
        "predecessors",
    )


def _guess_due(table: Table) -> None:
    """Without a header, rows run: name, effort, due."""
    numbers = 0
    for name in table.names[1:MOST_COLUMNS]:
        filled = list(filter(None, table.cells(name, 200)))
        amounts = bool(filled) and all(map(cells.is_amount, filled)) and not any(map(dates.is_day, filled))
        numbers += amounts
        if filled and all(map(dates.is_time, filled)) and (numbers > 1 or not amounts):
            table.roles[name] = "when"
            return


def _key_column(table: Table, links: dict[str, ColumnRole], mentioned: set[str]) -> str:
    """The column whose values the links mention most, or else the likeliest that tells the rows apart."""
    names = [name for name in table.names[:MOST_COLUMNS] if name not in links]
    if code := _code_columns(table):
        # Neither half of "CS, 101" tells the courses apart, unless the number does so alone.
        alone = len(set(table.cells(code[1]))) == len(table.rows)
        names = [name for name in names if name not in code or (name == code[1] and alone)] or names
    exact = matching(names, vocabulary.TASK_ID + vocabulary.TASK_NAME)
    likely = [*exact, *(name for name in table.playing(*roles.NAMING, "outline") if name in names)]
    values = {name: list(filter(None, table.cells(name))) for name in names}
    worded = {name for name in names if not all(map(cells.is_amount, values[name][:200]))}
    rest = [name for name in names if table.roles[name] in ("", "other") and values[name]]
    rest = [name for name in rest if name in worded or name == names[0]]
    hits = {name: len(mentioned.intersection(map(spelling, values[name]))) for name in (*likely, *rest)}
    if any(hits.values()):
        return max(hits, key=hits.__getitem__)
    candidates = (
        [name for name in likely if values[name]] or [name for name in rest if name in worded] or rest
    )
    if candidates:
        # Half of the rows, since others may be headings, or have the same name.
        most = max(len(set(values[name])) for name in candidates)
        whole = [name for name in candidates if len(set(values[name])) == len(table.rows)]
        return (whole or [name for name in candidates if 2 * len(set(values[name])) > most])[0]
    if likely or len(names) == 1:
        return (likely or names)[0]
    raise unnamed_tasks(names)


def _code_columns(table: Table) -> list[str]:
    """The two columns that together give a course's code, or none."""
    prefix = table.playing("prefix") or matching(table.names, ("subject",))
    number = matching(table.names, ("number", "coursenumber", "catalognumber", "no", "num"))
    return [prefix[0], number[0]] if prefix and number else []


def _label_column(table: Table, key: str, links: dict[str, ColumnRole], *, by_content: bool) -> str | None:
    """The column of names beside one of ids."""
    others = [name for name in table.names[:MOST_COLUMNS] if name != key and name not in links]
    usual = matching(others, vocabulary.TASK_NAME)
    if table.roles[key] == "name":
        likely = [name for name in usual if plain(name) not in ("summary", "description", "course", "module")]
    else:
        likely = [*usual, *(name for name in others if table.roles[name] == "name")]
    if by_content and all(map(str.isdigit, filter(None, table.cells(key, 200)))):
        unknown = (name for name in others if not table.roles[name])
        likely += [name for name in unknown if not any(map(dates.is_time, table.cells(name, 3)))][:1]
    # A column that many rows share, beside their own names, is their group.
    fewest = len(set(table.cells(key))) * 3 // 4 if table.roles[key] == "name" else 0
    return next((name for name in likely if len(set(table.cells(name)) - {""}) > fewest), None)


class _Rows:
    """Decides which rows are tasks, and which of those are the same task."""

    def __init__(
        self,
        listed: TaskList,
        table: Table,
        key: str,
        label: str | None,
        links: dict[str, ColumnRole],
        mentioned: set[str],
    ) -> None:
        self._listed, self._table, self._key, self._label = listed, table, key, label
        self._links, self._mentioned = links, mentioned
        self._keys = set(map(cells.name_in, table.cells(key)))
        self._counted = not any(map(str.isdigit, self._keys))
        self._names: dict[str, list[str]] = {}
        self._latest: dict[str, LinkEntry] = {}
        self._copies: dict[str, count[int]] = {}
        self._code = _code_columns(table)
        self._aliases = [name for name in table.playing(*roles.NAMING) if name not in self._code]
        self._efforts = table.playing(*roles.EFFORT, "cost")
        self._by_row = self._counted and any(name.isdigit() and name != "0" for name in mentioned)

    def read(self, report: Report) -> tuple[list[LinkEntry], Finder]:
        entries: list[LinkEntry] = []
        skipped: list[tuple[int, str]] = []
        numberings: tuple[dict[str, str], ...] = ({}, {})
        blanks = 0
        for position, (row, own) in enumerate(self._table.records(), 1):
            blanks += self._table.blanks.get(row, 0)
            shown = next(iter(own.values()))
            name, label = (cells.name_in(own.pop(column or "", "")) for column in (self._key, self._label))
            if self._is_aside(name, label, row, own):
                skipped.append((row, shown))
                continue
            task = self._task(name or label, label, row, own, entries[-1][1] if entries else "")
            entries.append((row, task, own))
            self._latest[name or label] = entries[-1]
            numberings[0][str(position + blanks)] = numberings[1][str(position)] = task
        if skipped:
            rows = some(len(skipped), "row with no task is", "rows with no task are")
            report.note(f"{rows} skipped ({self._table.unit} {skipped[0][0]}: {quote(skipped[0][1])})")
        if self._copies:
            report.note(f"rows with the same name are different tasks: {listing(list(self._copies), 4)}")
        if self._efforts and (merged := len(entries) - len(self._names)):
            report.note(
                f"{some(merged, 'row repeats a task, and adds', 'rows repeat a task, and add')} only links"
            )
        # Planners number the empty rows too, but a person who leaves a gap may not.
        by_row = (
            min(numberings, key=lambda numbering: self._slips(numbering, entries)) if self._counted else {}
        )
        return entries, Finder(self._listed.tasks, self._names, by_row)

    def _is_aside(self, name: str, label: str, row: int, own: dict[str, str]) -> bool:
        """A heading, a remark or a sum."""
        linked = any(column in own for column in self._links)
        if not linked and not {spelling(name), spelling(label)} - {""} & self._mentioned:
            texts = [name, label] if name or label else list(own.values())
            part, _, word = name.rpartition(" ")
            summed = bool(part) and part in self._keys and plain(word) in TOTALS
            if summed or _is_total(" ".join(texts)) or (not name and not own):
                return True
            if not (label or own or self._by_row) and self._efforts and _HEADING.search(name):
                return True
        if name or label:
            return False
        if linked or (
            len(own) > 1 and any(cells.is_wordy(cell) for cell in own.values()) and own.keys() & self._efforts
        ):
            place = f"{self._table.unit} {row}"
            raise InputError(f"{place}: the column {quote(self._key)} is empty, so the task has no name")
        return True

    def _task(self, name: str, label: str, row: int, own: dict[str, str], above: str) -> str:
        """The row's task, which is added unless an earlier row has it."""
        task = name
        if name in self._latest:
            if self._repeats(name, label, row, own, above):
                return self._latest[name][1]
            copies = (f"{name} ({number})" for number in self._copies.setdefault(name, count(2)))
            task, label = next(copy for copy in copies if copy not in self._keys), label or name
        self._listed.tasks[task] = ListedTask(task, row, label)
        limits.check_counts(vertices=len(self._listed.tasks))
        code = " ".join(own.get(column, "") for column in self._code).strip()
        others = (label, code, *map(own.get, self._aliases))
        self._names[task] = [name, *(other for other in others if other and not other.isdigit())]
        return task

    def _repeats(self, name: str, label: str, row: int, own: dict[str, str], above: str) -> bool:
        """A task may have a row for each predecessor, as long as they agree."""
        place, task, earlier = self._latest[name]
        if label and self._listed.tasks[task].label not in ("", name, label):
            return False
        pairs = [(own.get(c), earlier.get(c)) for c in (*self._efforts, *self._table.playing("due"))]
        clash = next(((now, before) for now, before in pairs if now and before and now != before), None)
        is_id = self._table.roles[self._key] != "name"
        if is_id and (name.isdigit() or spelling(name) in self._mentioned) and not self._by_row:
            if clash:
                unit = self._table.unit
                raise InputError(
                    f"{unit} {row}: the task {quote(name)} has {quote(clash[0])} here, "
                    f"but {quote(clash[1])} in {unit} {place}"
                )
            return True
        more = any(own.get(column) != earlier.get(column) for column in self._links)
        return more and not clash and not self._by_row and (task == above or not self._efforts)

    def _slips(self, numbering: dict[str, str], entries: list[LinkEntry]) -> int:
        """How many of the numbers would name no task, or the task itself."""
        if not self._table.blanks:
            return 0
        return sum(
            numbering.get(name, task) == task
            for _, task, own in entries
            for column in self._links
            for name in set(mentions(own.get(column, "")))
            if name.isdigit()
        )


def _is_total(text: str) -> bool:
    """Such as "Total credits, year 1", but not "Total Quality Management"."""
    words = re.findall(r"[^\W\d_]+", folded(text[:200]))
    others = (
        word for word in words if word not in TOTALS and word not in ("grand", "sub", "of", "for", "the")
    )
    return not TOTALS.isdisjoint(words) and all(
        roles.role(word) or word in ("fall", "spring", "project", "degree", "program") for word in others
    )
