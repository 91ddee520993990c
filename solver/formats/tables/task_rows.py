"""Which rows of a table are tasks, and which of those are the same task."""

import re
from itertools import count

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Report, listing, some
from solver.formats.meaning import cells, roles
from solver.formats.meaning.roles import ColumnRole
from solver.formats.meaning.vocabulary import folded, plain, words_in
from solver.formats.tables.asides import TOTALS
from solver.formats.tables.grid import Table
from solver.formats.tables.links import TaskRow
from solver.formats.tables.references import TaskFinder, mentions, spelling
from solver.formats.tables.task_columns import code_columns
from solver.formats.tables.tasks import ListedTask, TaskList
from solver.model.numbers import quote

# "Phase 2", "Fall semester" or "Reading:".
_HEADING = re.compile(
    r"(?i)\b(?:part|phase|stage|section|unit|module|sprint|week|year|term|semest\w+|fall|spring|summer|winter|"
    r"autumn|courses|electives|tasks)\b|:$"
)
_WORDS_IN_TOTALS = TOTALS | {
    "grand",
    "sub",
    "of",
    "for",
    "the",
    "fall",
    "spring",
    "project",
    "degree",
    "program",
}


class TaskRowReader:
    """Adds a table's tasks to a list.

    `key` and `label` are the columns of ids and of names, `links` the columns of links, and `mentioned` the
    spellings that those hold.
    """

    def __init__(
        self,
        listed: TaskList,
        table: Table,
        key: str,
        label: str | None,
        links: dict[str, ColumnRole],
        mentioned: set[str],
    ) -> None:
        self._listed = listed
        self._table = table
        self._key_column = key
        self._label_column = label
        self._link_columns = links
        self._code_columns = code_columns(table)
        self._alias_columns = [
            name for name in table.with_role(*roles.NAMING) if name not in self._code_columns
        ]
        self._effort_columns = table.with_role(*roles.EFFORT, "cost")
        self._mentioned = mentioned
        self._keys = set(map(cells.name_in, table.cells(key)))
        self._has_numeric_keys = any(map(str.isdigit, self._keys))
        mentions_numbers = any(name.isdigit() and name != "0" for name in mentioned)
        self._links_count_rows = mentions_numbers and not self._has_numeric_keys
        # By task, all that it is called.
        self._names: dict[str, list[str]] = {}
        # By name, its latest row, and the numbers for further tasks of that name.
        self._latest: dict[str, TaskRow] = {}
        self._copy_numbers: dict[str, count[int]] = {}
        # The names that are used twice within one module.
        self._namesakes: dict[str, None] = {}

    def read(self, report: Report) -> tuple[list[TaskRow], TaskFinder]:
        """The rows that are tasks, and the means to find the tasks that their cells name."""
        rows: list[TaskRow] = []
        skipped: list[tuple[int, str]] = []
        by_position: dict[str, str] = {}
        by_position_with_blanks: dict[str, str] = {}
        blanks = 0
        for position, (place, fields) in enumerate(self._table.records(), 1):
            blanks += self._table.blanks.get(place, 0)
            first_cell = next(iter(fields.values()))
            name = cells.name_in(fields.pop(self._key_column, ""))
            label = cells.name_in(fields.pop(self._label_column or "", ""))
            if self._is_aside(name, label, place, fields):
                skipped.append((place, first_cell))
                continue
            name = name or label
            task_above = rows[-1].task if rows else ""
            if self._repeats_task(name, label, place, fields, task_above):
                task = self._latest[name].task
            else:
                task = self._add_task(name, label, place, fields)
            rows.append(TaskRow(place, task, fields))
            self._latest[name] = rows[-1]
            by_position[str(position)] = task
            by_position_with_blanks[str(position + blanks)] = task
        self._note(rows, skipped, report)
        by_number = {}
        if not self._has_numeric_keys:
            # Planners number the empty rows too, but a person who leaves a gap may not.
            by_number = min(by_position_with_blanks, by_position, key=lambda each: self._misses(each, rows))
        return rows, TaskFinder(self._listed.tasks, self._names, by_number)

    def _note(self, rows: list[TaskRow], skipped: list[tuple[int, str]], report: Report) -> None:
        if skipped:
            place, cell = skipped[0]
            size = some(len(skipped), "row with no task is", "rows with no task are")
            report.note(f"{size} skipped ({self._table.unit} {place}: {quote(cell)})")
        if self._namesakes:
            report.note(f"rows with the same name are different tasks: {listing(list(self._namesakes), 4)}")
        repeats = len(rows) - len(self._names)
        if repeats and self._effort_columns:
            report.note(
                f"{some(repeats, 'row repeats a task, and adds', 'rows repeat a task, and add')} only links"
            )

    def _is_aside(self, name: str, label: str, place: int, fields: dict[str, str]) -> bool:
        """Whether the row is a heading, a remark or a sum. A task with no name is refused."""
        has_links = any(column in fields for column in self._link_columns)
        is_mentioned = any(each and each in self._mentioned for each in (spelling(name), spelling(label)))
        if not has_links and not is_mentioned and self._is_heading_or_sum(name, label, fields):
            return True
        if name or label:
            return False
        has_effort = any(column in fields for column in self._effort_columns)
        if has_links or (has_effort and len(fields) > 1 and any(map(cells.is_wordy, fields.values()))):
            where = f"{self._table.unit} {place}"
            raise InputError(
                f"{where}: the column {quote(self._key_column)} is empty, so the task has no name"
            )
        return True

    def _is_heading_or_sum(self, name: str, label: str, fields: dict[str, str]) -> bool:
        if not name and not fields:
            return True
        # A spreadsheet's subtotal for "Design" is "Design Total".
        group, _, last_word = name.rpartition(" ")
        if group and group in self._keys and plain(last_word) in TOTALS:
            return True
        texts = [name, label] if name or label else list(fields.values())
        if _is_total(" ".join(texts)):
            return True
        if label or fields or self._links_count_rows or not self._effort_columns:
            return False
        return bool(_HEADING.search(name))

    def _add_task(self, name: str, label: str, place: int, fields: dict[str, str]) -> str:
        """Add a task and return its id, which is "Review (2)" for the second of that name."""
        task = name
        if name in self._latest:
            copies = (f"{name} ({number})" for number in self._copy_numbers.setdefault(name, count(2)))
            task = next(copy for copy in copies if copy not in self._keys)
            label = label or name
            if self._same_module(fields, self._latest[name].fields):
                self._namesakes[name] = None
        self._listed.tasks[task] = ListedTask(task, place, label)
        limits.check_counts(vertices=len(self._listed.tasks))
        code = " ".join(fields.get(column, "") for column in self._code_columns).strip()
        aliases = (label, code, *map(fields.get, self._alias_columns))
        self._names[task] = [name, *(alias for alias in aliases if alias and not alias.isdigit())]
        return task

    def _repeats_task(
        self, name: str, label: str, place: int, fields: dict[str, str], task_above: str
    ) -> bool:
        """Whether an earlier row has this task. It may have a row for each predecessor, if they agree."""
        earlier = self._latest.get(name)
        if earlier is None or self._links_count_rows or not self._same_module(fields, earlier.fields):
            return False
        if label and self._listed.tasks[earlier.task].label not in ("", name, label):
            return False
        clash = self._clashing_column(fields, earlier.fields)
        keys_are_ids = self._table.roles[self._key_column] != "name"
        if keys_are_ids and (name.isdigit() or spelling(name) in self._mentioned):
            if clash:
                unit = self._table.unit
                raise InputError(
                    f"{unit} {place}: the task {quote(name)} has {quote(fields[clash])} here, "
                    f"but {quote(earlier.fields[clash])} in {unit} {earlier.place}"
                )
            return True
        adds_links = any(fields.get(column) != earlier.fields.get(column) for column in self._link_columns)
        return adds_links and not clash and (earlier.task == task_above or not self._effort_columns)

    def _same_module(self, one: dict[str, str], other: dict[str, str]) -> bool:
        return all(one.get(column) == other.get(column) for column in self._table.with_role("module"))

    def _clashing_column(self, one: dict[str, str], other: dict[str, str]) -> str | None:
        """The first column in which two rows give different efforts or due dates."""
        for column in (*self._effort_columns, *self._table.with_role("due")):
            if column in one and column in other and one[column] != other[column]:
                return column
        return None

    def _misses(self, by_number: dict[str, str], rows: list[TaskRow]) -> int:
        """How many of the numbers in links would name no task, or the task itself."""
        if not self._table.blanks:
            return 0
        return sum(
            by_number.get(name, row.task) == row.task
            for row in rows
            for column in self._link_columns
            for name in set(mentions(row.fields.get(column, "")))
            if name.isdigit()
        )


def _is_total(text: str) -> bool:
    """Whether the text names a sum, as "Total credits, year 1" does and "Total Quality Management" not."""
    words = words_in(folded(text[:200]))
    return not TOTALS.isdisjoint(words) and all(
        word in _WORDS_IN_TOTALS or roles.role(word) for word in words
    )
