"""The one list of tasks that tables, workbooks, JSON and planners' files all become.

`task_graph` makes a graph of it, and `solver.schedules.task_lists` a schedule.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from heapq import heapify, heappop, heappush
from typing import Any, Literal, NamedTuple

from solver.formats.choices import Report, listing, some
from solver.formats.meaning import dates
from solver.formats.meaning.roles import ColumnRole
from solver.formats.raw import Fields
from solver.model.numbers import Number

# The earlier task is finished first; may go on alongside; or belongs with the later, as a lab does.
LinkKind = Literal["before", "alongside", "together"]


@dataclass(slots=True)
class ListedTask:
    """A task of a list, with its place in the file.

    `fields` holds the cells that are no name and no link. Without `has_row`, others only mention it. `group`
    is its module, `credits` are that module's, `share` is its percentage of the mark, and `uid` is that of
    the calendar event which it came from. `estimated` is the mark that T-Path's own exports put on hours.
    """

    id: str
    place: int
    label: str = ""
    fields: Fields = field(default_factory=dict)
    effort: Number | None = None
    has_row: bool = True
    group: str = ""
    uid: str = ""
    kind: str = ""
    share: Number | None = None
    credits: Number | None = None
    estimated: bool = False

    @property
    def name(self) -> str:
        """What the user calls the task."""
        return self.label or self.id


class TaskSpan(NamedTuple):
    """When a task starts and ends: two days, or the numbers of two periods."""

    first: Any
    last: Any


class ClassDay(NamedTuple):
    """When a class is, as its row says: a day or else a week, and the week's number if there is one."""

    day: str
    week: str


class TaskLink(NamedTuple):
    """That one task comes after another, by their ids, and where the file says so."""

    earlier: str
    later: str
    kind: LinkKind
    place: int


@dataclass
class TaskList:
    """The tasks of a file by their ids, and the links between them.

    `unit` is what a place counts, such as rows. `columns` has the role of each field. With `courses`, the
    tasks are a degree's courses, each of which takes a term. `start` and `finish` are a project's own first
    and last day. `commitments` has the hours that classes and the like take on each day.

    For a schedule, `used` has the one column in use for each role such as "due" or "module", `is_assessed`
    says that the tasks are a course's assessments, and `class_days` come from a list of classes.
    """

    unit: str
    columns: dict[str, ColumnRole]
    tasks: dict[str, ListedTask] = field(default_factory=dict)
    links: list[TaskLink] = field(default_factory=list)
    title: str = ""
    effort_column: str | None = None
    effort_unit: str = ""
    courses: bool = False
    start: date | None = None
    finish: date | None = None
    commitments: dict[date, Number] = field(default_factory=dict)
    used: dict[str, str] = field(default_factory=dict)
    is_assessed: bool = False
    class_days: list[ClassDay] = field(default_factory=list)

    def with_role(self, role: ColumnRole) -> list[str]:
        """The columns with this role."""
        return [name for name, its_role in self.columns.items() if its_role == role]

    def spans(self) -> dict[str, TaskSpan]:
        """The span of each task whose columns give one. All are in days, or all in periods."""
        columns = [*self.with_role("start")[:1], *self.with_role("finish")[:1]]
        tasks = [task for task in self.tasks.values() if len(task.fields.keys() & columns) == 2]
        times: list[Any] = dates.guess_times([task.fields[name] for task in tasks for name in columns])
        time_type = next((type(time) for time in times if time is not None), int)
        spans = {}
        for task, first, last in zip(tasks, times[::2], times[1::2], strict=True):
            if type(first) is type(last) is time_type and first <= last:
                spans[task.id] = TaskSpan(first, last)
        return spans

    def note_rowless(self, rowless: list[ListedTask], outcome: str, report: Report) -> None:
        """Say what became of the tasks that are mentioned but have no row."""
        if rowless:
            tasks = some(len(rowless), "task is mentioned but has", "tasks are mentioned but have")
            names = listing([task.id for task in rowless], 4)
            report.note(f"{tasks} no {self.unit}, and {outcome}: {names} (see {self.where(rowless[0])})")

    def where(self, item: ListedTask | TaskLink) -> str:
        """The place of a task or a link in words, such as "row 4"."""
        return f"{self.unit} {item.place}"


def in_order(
    ids: Sequence[str], links: Iterable[TaskLink], key: Callable[[str], Any] = lambda _: 0
) -> list[str]:
    """The tasks, each after those it needs; among the ready ones by `key`, then as given.

    Tasks on or after a cycle come last.
    """
    number = {task: index for index, task in enumerate(ids)}
    waiting = dict.fromkeys(ids, 0)
    following = {task: list[str]() for task in ids}
    for link in links:
        waiting[link.later] += 1
        following[link.earlier].append(link.later)
    ready = [(key(task), number[task], task) for task in ids if not waiting[task]]
    heapify(ready)
    order = []
    while ready:
        _, _, task = heappop(ready)
        order.append(task)
        for later in following[task]:
            waiting[later] -= 1
            if not waiting[later]:
                heappush(ready, (key(later), number[later], later))
    return order + [task for task in ids if waiting[task]]


def closing_cycles(ids: Sequence[str], links: Sequence[TaskLink]) -> list[TaskLink]:
    """Links without which there is no cycle. They are of the kind "before" only if those alone make one."""
    if not _running_backwards(links, in_order(ids, links)):
        return []
    strict = [link for link in links if link.kind == "before"]
    # Where strict links make a cycle, the file's order decides which of them give way.
    dropped = set(_running_backwards(_on_cycles(strict), ids))
    order = in_order(ids, [link for link in strict if link not in dropped])
    return _running_backwards(_on_cycles(links), order)


def _running_backwards(links: Sequence[TaskLink], order: Sequence[str]) -> list[TaskLink]:
    rank = {task: index for index, task in enumerate(order)}
    return [link for link in links if rank[link.earlier] >= rank[link.later]]


def _on_cycles(links: Sequence[TaskLink]) -> list[TaskLink]:
    import networkx as nx

    components = nx.strongly_connected_components(nx.DiGraph([(link.earlier, link.later) for link in links]))
    component_of = {task: index for index, tasks in enumerate(components) for task in tasks}
    return [link for link in links if component_of[link.earlier] == component_of[link.later]]
