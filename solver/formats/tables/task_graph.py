"""A list of tasks as a graph: each task is a vertex, with an arc from each of its predecessors."""

from solver.formats.choices import LISTED_TASK, Report, some
from solver.formats.raw import RawGraph
from solver.formats.tables.tasks import TaskList, closing_cycles
from solver.model.numbers import quote


def as_graph(listed: TaskList, report: Report) -> RawGraph:
    raw = RawGraph(unit=listed.unit, task_list=True)
    for task in listed.tasks.values():
        label = {"label": task.label} if task.label else {}
        raw.declare(task.id, task.fields | label | {LISTED_TASK: True}, task.place)
    raw.task_costs = {task.id: task.effort for task in listed.tasks.values()}
    if listed.effort_unit and listed.effort_column:
        report.note(f"the numbers in {quote(listed.effort_column)} are counted in {listed.effort_unit}")
    listed.note_strangers([task for task in listed.tasks.values() if not task.has_row], "added", report)
    dropped = set()
    if loose := [link for link in listed.links if link.kind != "before"]:
        # Two corequisites often name each other. Other cycles are mistakes, which the window helps to repair.
        dropped = {link for link in closing_cycles(list(listed.tasks), listed.links) if link.kind != "before"}
        links = some(
            len(loose), "corequisite or overlapping link is", "corequisites or overlapping links are"
        )
        but = f", but for {len(dropped):,} that would close a cycle" if dropped else ""
        report.note(f"{links} read like any other link{but} (see {listed.where(loose[0])})")
    for link in listed.links:
        if link not in dropped:
            raw.connect(link.earlier, link.later, {}, link.place)
    if len({arc.target for arc in raw.arcs}) < len(raw.arcs):
        report.note("the agent follows one path, so a task's predecessors are alternative ways to reach it")
    return raw
