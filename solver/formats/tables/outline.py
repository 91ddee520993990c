"""Summary rows, which stand for the subtasks under them. Their links and effort go to those."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise, product

from solver.formats import limits
from solver.formats.choices import Report, listing, some
from solver.formats.meaning.vocabulary import folded
from solver.formats.tables.grid import Table
from solver.formats.tables.references import TaskFinder
from solver.formats.tables.tasks import ListedTask, TaskLink, TaskList, TaskSpan
from solver.model.numbers import Number, simplest

# A summary that only its dates show has at most so many subtasks, and is looked for in lists up to this size.
_MOST_UNMARKED_SUBTASKS = 300
_MOST_SEARCHED = 10_000
_LONGEST_CODE = 200
# "P2.1" or "P2-01", with its parent's code as the group.
_SUBTASK = re.compile(r"(\S+(?=\.)|\S*[0-9])[._-][0-9]+")
# The name of a column that says who does a task.
_STAFF = re.compile("res+ource|recurso|risors|ресурс|owner|assign|respons|verantw")


def dissolve_summaries(
    listed: TaskList, table: Table, named_by: list[str], finder: TaskFinder, report: Report
) -> None:
    """Replace each summary row by its subtasks. `named_by` has the columns whose names may be indented."""
    outline = _find_outline(listed, table, named_by, finder, report)
    if not outline.children:
        return
    listed.links = outline.relinked(listed.links)
    date_columns = table.with_role("due", "opens")
    deepest_first = sorted(outline.children, key=lambda task: len(outline.above(task)), reverse=True)
    for summary in deepest_first:
        leaves = [listed.tasks[leaf] for leaf in outline.leaves(summary)]
        _hand_down(listed.tasks[summary], leaves, date_columns)
    summaries = [task for task in listed.tasks.values() if task.id in outline.children]
    for task in summaries:
        del listed.tasks[task.id]
    rows = some(len(summaries), "summary row is", "summary rows are")
    names = listing([task.name for task in summaries], 4)
    report.note(f"{rows} replaced by the subtasks, which get the links and the effort: {names}")


def _hand_down(summary: ListedTask, leaves: list[ListedTask], date_columns: list[str]) -> None:
    """Share out a summary's effort if its subtasks have none, and give its dates to those without."""
    if summary.effort and not any(leaf.effort for leaf in leaves):
        for leaf in leaves:
            leaf.effort = simplest(Fraction(summary.effort, len(leaves)))
    dates = {name: summary.fields[name] for name in date_columns if name in summary.fields}
    for leaf in leaves:
        leaf.fields = dates | leaf.fields


class _Outline:
    """The tree of summaries and subtasks, from each subtask's parent."""

    def __init__(self, parents: dict[str, str]) -> None:
        self._parents = parents
        self.children: dict[str, list[str]] = {}
        for task, parent in parents.items():
            self.children.setdefault(parent, []).append(task)
            # This refuses a circle of parents.
            self.above(task)

    def above(self, task: str) -> list[str]:
        """The summaries that a task is part of, from the top."""
        chain = []
        while task in self._parents:
            task = self._parents[task]
            chain.append(task)
            if len(chain) > limits.MAX_NESTING:
                raise limits.too_deep()
        return chain[::-1]

    def leaves(self, task: str, keep: Callable[[str], bool] = lambda _: True) -> list[str]:
        """The tasks under this one that are no summaries, in the branches that `keep` allows."""
        if task not in self.children:
            return [task]
        return [leaf for child in self.children[task] if keep(child) for leaf in self.leaves(child, keep)]

    def relinked(self, links: list[TaskLink]) -> list[TaskLink]:
        """The links between leaves: into a summary's first subtasks, and out of its last."""
        links = [link for link in links if not self._is_within_own_summary(link)]
        # By task, how many summaries it shares with its closest successor, and with its closest predecessor.
        followed_within = defaultdict[str, int](int)
        preceded_within = defaultdict[str, int](int)
        for link in links:
            if link.kind == "before":
                shared = len(set(self.above(link.earlier)) & set(self.above(link.later)))
                followed_within[link.earlier] = max(followed_within[link.earlier], shared)
                preceded_within[link.later] = max(preceded_within[link.later], shared)
        last_subtasks = cache(lambda task: self._outermost(task, followed_within))
        first_subtasks = cache(lambda task: self._outermost(task, preceded_within))
        made: dict[tuple[str, str], TaskLink] = {}
        count = 0
        for link in links:
            sources = last_subtasks(link.earlier)
            targets = first_subtasks(link.later)
            count += len(sources) * len(targets)
            limits.check_counts(count)
            for ends in product(sources, targets):
                made.setdefault(ends, TaskLink(*ends, link.kind, link.place))
        return list(made.values())

    def _is_within_own_summary(self, link: TaskLink) -> bool:
        return link.earlier in self.above(link.later) or link.later in self.above(link.earlier)

    def _outermost(self, task: str, linked_within: dict[str, int]) -> list[str]:
        """The task's leaves that have no such link inside it, or all its leaves if each has one."""
        depth = len(self.above(task))
        return self.leaves(task, lambda child: linked_within[child] <= depth) or self.leaves(task)


def _find_outline(
    listed: TaskList, table: Table, named_by: list[str], finder: TaskFinder, report: Report
) -> _Outline:
    """The outline by levels, or else by a tracker's parents or codes, or else by the tasks' dates."""
    tasks = [task for task in listed.tasks.values() if task.has_row]
    from_tracker = False
    if levels := _levels(tasks, table, named_by):
        parents = _by_level(tasks, levels)
    elif parents := _by_column(tasks, table, finder) or _by_code(tasks, table):
        from_tracker = True
    else:
        parents = _by_span(tasks, listed)
    outline = _Outline(parents)
    if table.with_role("level"):
        return outline
    # Where the outline is less than certain, so is that a parent's effort only adds up its subtasks'.
    summed = from_tracker and not _effort_is_duration(listed)
    staying = {parent for parent in outline.children if _has_own_work(listed, parent, outline, summed)}
    if staying:
        rows = some(len(staying), "row has subtasks, but stays a task", "rows have subtasks, but stay tasks")
        report.note(f"{rows}, since the efforts do not add up: {listing(sorted(staying), 4)}")
    return _Outline({task: parent for task, parent in parents.items() if parent not in staying})


def _effort_is_duration(listed: TaskList) -> bool:
    return listed.columns.get(listed.effort_column or "", "duration") == "duration"


def _has_own_work(listed: TaskList, task: str, outline: _Outline, summed: bool) -> bool:
    """Whether a parent's effort cannot be that of its subtasks.

    A planner's summary spans its subtasks. In a tracker, where efforts are `summed`, it has their sum.
    """
    effort = listed.tasks[task].effort
    parts: list[Number] = [listed.tasks[leaf].effort or 0 for leaf in outline.leaves(task)]
    if not effort or not any(parts):
        return False
    if summed:
        return effort != sum(parts)
    return effort < max(parts)


def _levels(tasks: list[ListedTask], table: Table, named_by: list[str]) -> list[int] | None:
    """Each task's depth: from a column of levels, from numbers such as 1.2.1, or from indented names."""
    for name in table.with_role("level"):
        texts = [task.fields.get(name, "") for task in tasks]
        if all(re.fullmatch(r"[0-9]{1,3}", text) for text in texts):
            return list(map(int, texts))
    for numbers in _possible_numberings(tasks, table):
        if levels := _levels_by_number(numbers, tasks):
            return levels
    for name in named_by:
        if levels := _indents(tasks, table, table.names.index(name)):
            return levels
    return None


def _possible_numberings(tasks: list[ListedTask], table: Table) -> Iterator[list[str]]:
    """The texts, one for each task, that may be outline numbers."""
    for name in table.with_role("outline"):
        yield [task.fields.get(name, "") for task in tasks]
    yield [task.id for task in tasks]
    if table.headed:
        # The numbers may also step to the right, through columns without a name.
        unnamed = [name for name in table.names[:10] if name in table.unnamed or name == "index"]
        yield ["".join(task.fields.get(name, "") for name in unnamed) for task in tasks]


def _levels_by_number(numbers: list[str], tasks: list[ListedTask]) -> list[int] | None:
    # "1.0" and "1." are 1.
    codes = [re.sub(r"(\.0)*\.?$", "", number[:_LONGEST_CODE]) for number in numbers]
    if not any("." in code for code in codes) or not all(re.fullmatch(r"[0-9.]*", code) for code in codes):
        return None
    ancestors: list[str] = []
    levels = []
    for code in codes:
        while ancestors and not code.startswith(ancestors[-1] + "."):
            ancestors.pop()
        levels.append(len(ancestors))
        ancestors.append(code)
    if codes[0] == "0" and (tasks[0].effort or 0) >= max(task.effort or 1 for task in tasks):
        # Microsoft Project's row for the whole project.
        levels[0] = -1
    return levels if any(levels) else None


def _indents(tasks: list[ListedTask], table: Table, column: int) -> list[int] | None:
    indents = []
    for task in tasks:
        row = table.padded.get(task.place, [])
        name = row[column] if column < len(row) else ""
        indents.append(len(name) - len(name.lstrip()))
    steps = {b - a for a, b in pairwise(indents) if b > a}
    # Names that are aligned to the right, or have a stray space, step in by uneven amounts or by one.
    if len(steps) == 1 and min(steps) > 1 and indents[0] == min(indents):
        return indents
    return None


def _by_level(tasks: list[ListedTask], levels: list[int]) -> dict[str, str]:
    """Each subtask's parent: the nearest row above it with a lower level."""
    parents = {}
    stack: list[tuple[int, str]] = []
    for task, level in zip(tasks, levels, strict=True):
        while stack and stack[-1][0] >= level:
            stack.pop()
        if stack:
            parents[task.id] = stack[-1][1]
        stack.append((level, task.id))
    return parents


def _by_column(tasks: list[ListedTask], table: Table, finder: TaskFinder) -> dict[str, str]:
    """Each subtask's parent, from a column that names it."""
    parents = {}
    for name in table.with_role("parent")[:1]:
        # Jira names a parent by its id, and links by their key.
        ids = {
            task.fields[own]: [task.id]
            for own in table.with_role("id")
            for task in tasks
            if own in task.fields
        }
        for task in tasks:
            cell = task.fields.get(name, "")
            found = list(finder.find(cell, task.place).tasks) or ids.get(cell, [])
            if len(found) == 1 and found[0] != task.id:
                parents[task.id] = found[0]
    return parents


def _by_code(tasks: list[ListedTask], table: Table) -> dict[str, str]:
    """Each subtask's parent by its code: P2-01.1 is under P2-01, wherever their rows are."""
    for name in (*table.with_role("outline", "id"), ""):
        ids = {task.fields.get(name, task.id)[:_LONGEST_CODE]: task.id for task in tasks}
        parents = {}
        for code, task_id in ids.items():
            subtask = _SUBTASK.fullmatch(code)
            if subtask and subtask[1] in ids:
                parents[task_id] = ids[subtask[1]]
        if parents:
            return parents
    return {}


def _by_span(tasks: list[ListedTask], listed: TaskList) -> dict[str, str]:
    """Each subtask's parent, where nothing marks a summary but its dates."""
    if len(tasks) > _MOST_SEARCHED:
        return {}
    spans = listed.spans()
    needs = defaultdict[str, set[str]](set)
    for link in listed.links:
        needs[link.later].add(link.earlier)
    staff = [name for name in listed.columns if _STAFF.search(folded(name))]
    parents: dict[str, str] = {}
    for index, task in enumerate(tasks, 1):
        if task.effort and task.id in spans:
            below = tasks[index : index + _MOST_UNMARKED_SUBTASKS]
            links_suffice = _effort_is_duration(listed) and task.fields.keys().isdisjoint(staff)
            for subtask in _spanned_rows(task, below, spans, needs, links_suffice):
                parents[subtask.id] = task.id
    return parents


def _spanned_rows(
    task: ListedTask,
    below: list[ListedTask],
    spans: dict[str, TaskSpan],
    needs: dict[str, set[str]],
    links_suffice: bool,
) -> list[ListedTask]:
    """The rows that a task sums up, since it lasts exactly from their first start to their last end.

    So may a task that runs beside them. Hence their efforts must add up to its own, or else, if
    `links_suffice`, they must be linked to each other.
    """
    whole = spans[task.id]
    seen: set[str] = set()
    total: Number = 0
    start_reached = end_reached = linked = False
    for row in below:
        span = spans.get(row.id)
        if not span or span.first < whole.first or span.last > whole.last or task.id in needs[row.id]:
            break
        start_reached |= span.first == whole.first
        end_reached |= span.last == whole.last
        linked |= span != whole and not needs[row.id].isdisjoint(seen)
        seen.add(row.id)
        total += row.effort or 0
        belong_together = total == task.effort or (linked and links_suffice)
        if start_reached and end_reached and len(seen) > 1 and belong_together:
            return below[: len(seen)]
    return []
