"""The one list of tasks that tables, workbooks, JSON and planners' files all become.

`task_graph` makes a graph of it, and `solver.schedules.task_lists` a schedule.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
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
    """`fields` holds the cells that are no name and no link. Without `has_row`, others only mention it."""

    id: str
    place: int
    label: str = ""
    fields: Fields = field(default_factory=dict)
    effort: Number | None = None
    has_row: bool = True

    @property
    def name(self) -> str:
        return self.label or self.id


class TaskLink(NamedTuple):
    earlier: str
    later: str
    kind: LinkKind
    place: int


@dataclass
class TaskList:
    """`unit` is what a place counts, such as rows. `columns` has the role of each field.

    With `courses`, the tasks are a degree's courses, each of which takes a term.
    """

    unit: str
    columns: dict[str, ColumnRole]
    tasks: dict[str, ListedTask] = field(default_factory=dict)
    links: list[TaskLink] = field(default_factory=list)
    title: str = ""
    effort_column: str | None = None
    effort_unit: str = ""
    courses: bool = False

    def playing(self, role: ColumnRole) -> list[str]:
        return [name for name, played in self.columns.items() if played == role]

    def spans(self) -> dict[str, tuple[Any, Any]]:
        """The first and the last day, or period, of the tasks whose columns give both."""
        columns = [*self.playing("start")[:1], *self.playing("finish")[:1]]
        tasks = [task for task in self.tasks.values() if len(task.fields.keys() & columns) == 2]
        times: list[Any] = dates.loosely([task.fields[name] for task in tasks for name in columns])
        ends = zip(tasks, times[::2], times[1::2], strict=True)
        kind = type(next((time for time in times if time is not None), 0))
        return {task.id: (a, b) for task, a, b in ends if type(a) is type(b) is kind and a <= b}

    def note_strangers(self, strangers: list[ListedTask], fate: str, report: Report) -> None:
        """Say what became of the tasks that have no row."""
        if strangers:
            tasks = some(len(strangers), "task is mentioned but has", "tasks are mentioned but have")
            names = listing([task.id for task in strangers], 4)
            report.note(f"{tasks} no {self.unit}, and {fate}: {names} (see {self.where(strangers[0])})")

    def where(self, item: ListedTask | TaskLink) -> str:
        return f"{self.unit} {item.place}"


def in_order(
    ids: Sequence[str], links: Iterable[TaskLink], key: Callable[[str], Any] = lambda _: 0
) -> list[str]:
    """Each task after those it needs; among the ready ones by `key`, then as given. Cycles come last."""
    number = {task: index for index, task in enumerate(ids)}
    waiting, following = dict.fromkeys(ids, 0), {task: list[str]() for task in ids}
    for link in links:
        waiting[link.later] += 1
        following[link.earlier].append(link.later)
    ready = [(key(task), number[task], task) for task in ids if not waiting[task]]
    heapify(ready)
    order = []
    while ready:
        order.append(task := heappop(ready)[2])
        for later in following[task]:
            waiting[later] -= 1
            if not waiting[later]:
                heappush(ready, (key(later), number[later], later))
    return order + [task for task in ids if waiting[task]]


def closing_cycles(ids: Sequence[str], links: Sequence[TaskLink]) -> list[TaskLink]:
    """Links without which there is no cycle. They are of the kind "before" only if those alone make one."""

    def backwards(among: Iterable[TaskLink]) -> list[TaskLink]:
        rank = {task: index for index, task in enumerate(in_order(ids, among))}
        return [link for link in links if rank[link.earlier] >= rank[link.later]]

    if not backwards(links):
        return []
    import networkx as nx

    def on_cycles(among: Iterable[TaskLink]) -> Callable[[TaskLink], bool]:
        parts = nx.strongly_connected_components(nx.DiGraph([link[:2] for link in among]))
        part = {task: index for index, tasks in enumerate(parts) for task in tasks}
        return lambda link: part[link.earlier] == part[link.later]

    firm = [link for link in links if link.kind == "before"]
    number, circles = {task: index for index, task in enumerate(ids)}, on_cycles(firm)
    kept = (link for link in firm if not circles(link) or number[link.earlier] < number[link.later])
    return list(filter(on_cycles(links), backwards(kept)))
