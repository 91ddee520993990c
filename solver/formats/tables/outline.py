"""Summary rows, which stand for the subtasks under them. Their links and effort go to those."""

import re
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import pairwise

from solver.formats import limits
from solver.formats.choices import Report, listing, some
from solver.formats.meaning.vocabulary import folded
from solver.formats.tables.references import Finder
from solver.formats.tables.shape import Table
from solver.formats.tables.tasks import ListedTask, TaskLink, TaskList
from solver.model.numbers import Number, simplest

_MOST_UNMARKED, _MOST_SEARCHED = 300, 10_000
_SUBTASK = re.compile(r"(\S+(?=\.)|\S*[0-9])[._-][0-9]+")
_STAFF = re.compile("res+ource|recurso|risors|ресурс|owner|assign|respons|verantw")


def dissolve_summaries(
    listed: TaskList, table: Table, named_by: list[str], finder: Finder, report: Report
) -> None:
    tasks = [task for task in listed.tasks.values() if task.has_row]
    levels = _levels(tasks, table, named_by)
    tracked = {} if levels else _by_column(tasks, table, finder) or _by_code(tasks, table)
    parents = _by_level(tasks, levels) if levels else tracked or _by_span(tasks, listed)
    if not parents:
        return
    outline = _Outline(parents)
    # Where the outline is less than certain, so is that a parent's effort only adds up its subtasks'.
    if not table.playing("level"):
        summed = bool(tracked) and not _is_lasting(listed)
        own = {top for top in outline.children if _has_own_work(listed, top, outline, summed)}
        if own:
            rows = some(len(own), "row has subtasks, but stays a task", "rows have subtasks, but stay tasks")
            report.note(f"{rows}, since the efforts do not add up: {listing(sorted(own), 4)}")
        outline = _Outline({task: parent for task, parent in parents.items() if parent not in own})
    if not outline.children:
        return
    listed.links = outline.relinked(listed.links)
    due = table.playing("due")
    for summary in sorted(outline.children, key=lambda task: len(outline.above(task)), reverse=True):
        task, leaves = listed.tasks[summary], [listed.tasks[leaf] for leaf in outline.leaves(summary)]
        if task.effort and not any(leaf.effort for leaf in leaves):
            for leaf in leaves:
                leaf.effort = simplest(Fraction(task.effort, len(leaves)))
        for leaf in leaves:
            leaf.fields = {name: task.fields[name] for name in due if name in task.fields} | leaf.fields
    names = [listed.tasks.pop(task.id).name for task in tasks if task.id in outline.children]
    rows = some(len(names), "summary row is", "summary rows are")
    report.note(f"{rows} replaced by the subtasks, which get the links and the effort: {listing(names, 4)}")


class _Outline:
    def __init__(self, parents: dict[str, str]) -> None:
        self._parents = parents
        self.children: dict[str, list[str]] = {}
        for task, parent in parents.items():
            self.children.setdefault(parent, []).append(task)
            self.above(task)

    def above(self, task: str) -> list[str]:
        """The summaries that it is part of, from the top."""
        chain = []
        while task in self._parents:
            chain.append(task := self._parents[task])
            if len(chain) > limits.MAX_NESTING:
                raise limits.too_deep()
        return chain[::-1]

    def leaves(self, task: str, keep: Callable[[str], bool] = lambda _: True) -> list[str]:
        if task not in self.children:
            return [task]
        return [leaf for child in self.children[task] if keep(child) for leaf in self.leaves(child, keep)]

    def relinked(self, links: list[TaskLink]) -> list[TaskLink]:
        """A link to a summary goes to its first subtasks, and one from it leaves its last."""
        links = [
            k for k in links if k.earlier not in self.above(k.later) and k.later not in self.above(k.earlier)
        ]
        # For each end of a link: within how many summaries its task has such a link to another.
        inner = [defaultdict[str, int](int), defaultdict[str, int](int)]
        for link in links:
            shared = len(set(self.above(link.earlier)) & set(self.above(link.later)))
            for end, task in enumerate((link.earlier, link.later)):
                if link.kind == "before":
                    inner[end][task] = max(inner[end][task], shared)

        @cache
        def outermost(task: str, end: int) -> list[str]:
            depth = len(self.above(task))
            return self.leaves(task, lambda child: inner[end][child] <= depth) or self.leaves(task)

        made: dict[tuple[str, str], TaskLink] = {}
        count = 0
        for link in links:
            sources, targets = outermost(link.earlier, 0), outermost(link.later, 1)
            limits.check_counts(count := count + len(sources) * len(targets))
            for ends in ((source, target) for source in sources for target in targets):
                made.setdefault(ends, TaskLink(*ends, link.kind, link.place))
        return list(made.values())


def _is_lasting(listed: TaskList) -> bool:
    return listed.columns.get(listed.effort_column or "", "duration") == "duration"


def _has_own_work(listed: TaskList, task: str, outline: _Outline, summed: bool) -> bool:
    """A planner's summary spans its subtasks. In a tracker, the parent's estimate is its own or their sum."""
    effort = listed.tasks[task].effort
    parts: list[Number] = [listed.tasks[leaf].effort or 0 for leaf in outline.leaves(task)]
    if not effort or not any(parts):
        return False
    return effort != sum(parts) if summed else effort < max(parts)


def _levels(tasks: list[ListedTask], table: Table, named_by: list[str]) -> list[int] | None:
    """From a column of levels, from numbers such as 1.2.1, or from the indentation of the names."""
    for name in table.playing("level"):
        texts = [task.fields.get(name, "") for task in tasks]
        if all(re.fullmatch(r"[0-9]{1,3}", text) for text in texts):
            return list(map(int, texts))
    # The numbers may also step to the right, through columns without a name.
    stairs = [name for name in table.names[:10] if name in table.unnamed or name == "index"]
    for columns in (*([name] for name in table.playing("outline")), [], stairs if table.headed else []):
        texts = [
            "".join(task.fields.get(name, "") for name in columns) if columns else task.id for task in tasks
        ]
        codes = [re.sub(r"(\.0)*\.?$", "", text[:200]) for text in texts]
        if any("." in code for code in codes) and all(re.fullmatch(r"[0-9.]*", code) for code in codes):
            stack: list[str] = []
            levels = []
            for code in codes:
                while stack and not code.startswith(stack[-1] + "."):
                    stack.pop()
                levels.append(len(stack))
                stack.append(code)
            if codes[0] == "0" and (tasks[0].effort or 0) >= max(task.effort or 1 for task in tasks):
                # Microsoft Project's row for the whole project.
                levels[0] = -1
            if any(levels):
                return levels
    for index in map(table.names.index, named_by):
        names = [(table.padded.get(task.place, [])[index:] or [""])[0] for task in tasks]
        indents = [len(name) - len(name.lstrip()) for name in names]
        steps = {b - a for a, b in pairwise(indents) if b > a}
        # Names that are aligned to the right, or have a stray space, step in by uneven amounts or by one.
        if len(steps) == 1 and min(steps) > 1 and indents[0] == min(indents):
            return indents
    return None


def _by_level(tasks: list[ListedTask], levels: list[int]) -> dict[str, str]:
    parents = {}
    stack: list[tuple[int, str]] = []
    for task, level in zip(tasks, levels, strict=True):
        while stack and stack[-1][0] >= level:
            stack.pop()
        if stack:
            parents[task.id] = stack[-1][1]
        stack.append((level, task.id))
    return parents


def _by_column(tasks: list[ListedTask], table: Table, finder: Finder) -> dict[str, str]:
    parents = {}
    for name in table.playing("parent")[:1]:
        # Jira names a parent by its id, and links by their key.
        ids = {
            task.fields[own]: [task.id] for own in table.playing("id") for task in tasks if own in task.fields
        }
        for task in tasks:
            cell = task.fields.get(name, "")
            found = list(finder.find(cell, task.place).tasks) or ids.get(cell, [])
            if len(found) == 1 and found[0] != task.id:
                parents[task.id] = found[0]
    return parents


def _by_code(tasks: list[ListedTask], table: Table) -> dict[str, str]:
    """P2-01.1 is under P2-01, and that under P2, wherever their rows are."""
    for name in (*table.playing("outline", "id"), ""):
        ids = {task.fields.get(name, task.id)[:200]: task.id for task in tasks}
        found = filter(None, map(_SUBTASK.fullmatch, ids))
        if parents := {ids[code[0]]: ids[code[1]] for code in found if code[1] in ids}:
            return parents
    return {}


def _by_span(tasks: list[ListedTask], listed: TaskList) -> dict[str, str]:
    """Unmarked, a summary lasts exactly from the first start to the last end of the rows under it.

    So may a task that runs beside them, so their efforts must add up to its own, or else they are linked to
    each other and nobody is assigned to it.
    """
    spans = listed.spans() if len(tasks) <= _MOST_SEARCHED else {}
    needs = defaultdict[str, set[str]](set)
    for link in listed.links:
        needs[link.later].add(link.earlier)
    staff = [name for name in listed.columns if _STAFF.search(folded(name))]
    parents: dict[str, str] = {}
    for index, task in enumerate(tasks):
        if not task.effort or task.id not in spans:
            continue
        (first, last), idle = spans[task.id], _is_lasting(listed) and task.fields.keys().isdisjoint(staff)
        under: set[str] = set()
        total: Number = 0
        begun = ended = linked = False
        for row in tasks[index + 1 : index + 1 + _MOST_UNMARKED]:
            span = spans.get(row.id)
            if not span or span[0] < first or span[1] > last or task.id in needs[row.id]:
                break
            begun, ended = begun or span[0] == first, ended or span[1] == last
            linked = linked or (idle and span != (first, last) and not needs[row.id].isdisjoint(under))
            under.add(row.id)
            total += row.effort or 0
            if begun and ended and len(under) > 1 and (linked or total == task.effort):
                parents |= dict.fromkeys(
                    (each.id for each in tasks[index + 1 : index + 1 + len(under)]), task.id
                )
                break
    return parents
