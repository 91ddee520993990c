"""What a reading has given, in a line or two for the preview."""

from collections.abc import Iterable
from itertools import islice

from solver import Instance
from solver.model.numbers import format_number
from solver.schedules import Schedule, words
from tpath_gui.importing.rows import item_text
from tpath_gui.text import counted

_GRAPH_EXAMPLES = 4
_SCHEDULE_EXAMPLES = 2
_LONGEST_NAME = 70


def graph_in_short(instance: Instance) -> str:
    """The size of a graph, and its first arcs with their weights."""
    size = f"{counted(len(instance.vertices), 'vertex', 'vertices')} and {counted(len(instance.arcs), 'arc')}"
    if not instance.arcs:
        return size
    arcs = (f"{_short(instance.arc_name(arc.key))} ({format_number(arc.weight)})" for arc in instance.arcs)
    return f"{size}:  {_first(arcs, _GRAPH_EXAMPLES)}"


def schedule_in_short(schedule: Schedule, skipped: int = 0) -> str:
    """The size of a schedule, and its first tasks as they were understood, but for the first `skipped`."""
    numbers = range(skipped + 1, len(schedule.tasks) + 1)
    size = counted(len(numbers), "task")
    modules = {task.group for task in schedule.tasks[skipped:] if task.group}
    if modules:
        size += f" in {counted(len(modules), 'module')}"
    size += f", over {counted(len(schedule.periods), schedule.period_name)}"
    if schedule.start:
        size += f" from {words.day(schedule.start)}"
    tasks = (_task_in_short(schedule, number) for number in numbers)
    return f"{size}, in {schedule.order} order:\n{_first(tasks, _SCHEDULE_EXAMPLES)}"


def _task_in_short(schedule: Schedule, number: int) -> str:
    task = schedule.tasks[number - 1]
    facts = words.effort(schedule, task.hours)
    if task.estimated:
        facts = f"about {facts}"
    if task.due:
        facts += f", due {words.when_due(schedule, number, task.due)}"
    return f"{words.isolated(_short(schedule.task_name(number)))} ({facts})"


def _short(name: str) -> str:
    return item_text(name)[:_LONGEST_NAME]


def _first(examples: Iterable[str], most: int) -> str:
    first = list(islice(examples, most + 1))
    if len(first) > most:
        first[-1] = "…"
    return ",  ".join(first)
