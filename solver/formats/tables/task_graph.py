"""A list of tasks as a graph: each task is a vertex, with an arc from each of its predecessors."""

from solver.formats.choices import LISTED_TASK, Report, some
from solver.formats.raw import RawGraph
from solver.formats.tables.tasks import TaskLink, TaskList, closing_cycles
from solver.model.numbers import quote


def as_graph(listed: TaskList, report: Report) -> RawGraph:
    """The raw graph of a list. The efforts are its `task_costs`, which become weights later."""
    raw = RawGraph(unit=listed.unit, task_list=True)
    for task in listed.tasks.values():
        fields = dict(task.fields)
        if task.label:
            fields["label"] = task.label
        fields[LISTED_TASK] = True
        raw.declare(task.id, fields, task.place)
    raw.task_costs = {task.id: task.effort for task in listed.tasks.values()}
    if listed.effort_unit and listed.effort_column:
        report.note(f"the numbers in {quote(listed.effort_column)} are counted in {listed.effort_unit}")
    listed.note_rowless([task for task in listed.tasks.values() if not task.has_row], "added", report)
    for link in _links_for_arcs(listed, report):
        raw.connect(link.earlier, link.later, {}, link.place)
    if len({arc.target for arc in raw.arcs}) < len(raw.arcs):
        report.note("the agent follows one path, so a task's predecessors are alternative ways to reach it")
    return raw


def _links_for_arcs(listed: TaskList, report: Report) -> list[TaskLink]:
    """All links but the overlapping ones that would close a cycle, as when two corequisites name each other.

    Other cycles are mistakes, which the window helps to repair.
    """
    overlapping = [link for link in listed.links if link.kind != "before"]
    if not overlapping:
        return listed.links
    dropped = {link for link in closing_cycles(list(listed.tasks), listed.links) if link.kind != "before"}
    links = some(
        len(overlapping), "corequisite or overlapping link is", "corequisites or overlapping links are"
    )
    text = f"{links} read like any other link"
    if dropped:
        text += f", but for {len(dropped):,} that would close a cycle"
    report.note(f"{text} (see {listed.where(overlapping[0])})")
    return [link for link in listed.links if link not in dropped]
