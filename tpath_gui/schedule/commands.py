"""The commands, menus and gestures of a schedule's tab."""

from collections.abc import Iterator
from functools import partial

from tpath_gui.tab.commands import Command, Std, command, menu_entries, unless, with_subject

MENUS = {
    "&File": menu_entries("export-calendar export-table export"),
    "&Edit": menu_entries(
        "cut copy paste delete select-all - add-task task-up task-down task-details",
        "- deadline-earlier deadline-later clear-deadline",
    ),
    "&View": menu_entries("overview side-panel"),
    "&Schedule": menu_entries(
        "fewer more after apply reject unlock stop - play stop-playing step step-back",
        "- show-graph read-graph",
    ),
}
GESTURES = {
    "Timeline": [
        ("Drag a diamond", "Move a deadline"),
        ("Double-click in a task's lane", "Set a deadline, or remove the one there"),
        ("Drag a task's name", "Move its row, as far as its prerequisites allow"),
        ("Click a period's heading", "Make it a break, or add other commitments"),
    ]
}


def schedule_commands() -> Iterator[Command]:
    """All the commands, each given the part of the tab that it acts on."""
    yield from with_subject("editing", _editing_commands())
    yield from with_subject("planner", _deadline_commands())
    yield from with_subject("planner.player", _playback_commands())
    yield from _tab_commands()


def _editing_commands() -> Iterator[Command]:
    on_selection = partial(command, needs=unless(lambda editing: editing.tasks, "Select a task first."))
    on_one_task = partial(
        command, needs=unless(lambda editing: len(editing.tasks) == 1, "Select one task first."), repeats=True
    )
    yield on_selection("cut", "Cu&t", lambda editing: editing.cut(), Std.Cut)
    yield on_selection("copy", "&Copy", lambda editing: editing.copy(), Std.Copy)
    yield on_selection(
        "delete",
        "&Delete",
        lambda editing: editing.delete(),
        "Del",
        "Backspace",
        meaning="Delete tasks; in the Due column, deadlines",
    )
    yield on_selection("delete-tasks", "&Delete Task", lambda editing: editing.delete_tasks())
    yield command("select-all", "Select &All", lambda editing: editing.board.selectAll(), "Ctrl+A")
    yield command(
        "add-task", "Add Tas&k", lambda editing: editing.add_task(), "Ctrl+Return", "Ctrl+Enter", "Ins"
    )
    yield on_one_task("task-up", "M&ove Task Up", lambda editing: editing.move_task(-1), "Alt+Up")
    yield on_one_task("task-down", "Move Task Do&wn", lambda editing: editing.move_task(1), "Alt+Down")
    yield on_one_task(
        "deadline-earlier", "Deadline &Earlier", lambda editing: editing.move_deadline(-1), "Alt+Left"
    )
    yield on_one_task(
        "deadline-later", "Deadline &Later", lambda editing: editing.move_deadline(1), "Alt+Right"
    )
    has_deadline = unless(lambda editing: editing.has_deadline, "Select a task with a deadline first.")
    yield command(
        "clear-deadline", "Re&move Deadline", lambda editing: editing.clear_deadlines(), needs=has_deadline
    )
    yield command(
        "reject",
        "&Reject Deadline",
        lambda editing: editing.planner.reject(editing.tasks[0]),
        needs=unless(lambda editing: editing.is_proposed, "Select a proposed deadline first."),
        tip="Lock this task, and search again",
    )


def _deadline_commands() -> Iterator[Command]:
    once_found = partial(
        command,
        needs=unless(lambda planner: planner.advice.rows, "No deadlines have been found yet."),
        repeats=True,
    )
    once_chosen = partial(
        command, needs=unless(lambda planner: planner.proposed, "Choose a number of deadlines first.")
    )
    yield once_found("fewer", "&Fewer Deadlines", lambda planner: planner.choose_next(-1), "Shift+F8")
    yield once_found("more", "&More Deadlines", lambda planner: planner.choose_next(1), "F8")
    yield once_chosen(
        "after",
        "Show Aft&er",
        lambda planner: planner.show_after(not planner.showing_after),
        "Ctrl+B",
        checked=lambda planner: bool(planner.frame.before),
    )
    yield once_chosen(
        "apply",
        "&Apply Deadlines",
        lambda planner: planner.apply(),
        "Ctrl+Shift+Return",
        tip="Make these the due dates. Undo takes it back",
    )
    yield command(
        "unlock",
        "Un&lock All Tasks",
        lambda planner: planner.unlock_all(),
        needs=unless(
            lambda planner: any(task.locked for task in planner.schedule.tasks), "No task is locked."
        ),
        tip="Let the tasks with a padlock get new deadlines again",
    )


def _playback_commands() -> Iterator[Command]:
    with_work = partial(command, needs=unless(lambda player: player.available, "There is no work to follow."))
    yield with_work(
        "play",
        "&Play",
        lambda player: player.toggle(),
        "F5",
        icon="play",
        tip="Watch one person, period by period",
        retitle=lambda player: "&Pause" if player.playing else "&Play",
    )
    yield with_work(
        "step",
        "Step F&orward",
        lambda player: player.step(1),
        "Ctrl+Right",
        icon="step-forward",
        tip="Step forward",
        repeats=True,
    )
    yield with_work(
        "step-back",
        "Step &Back",
        lambda player: player.step(-1),
        "Ctrl+Left",
        icon="step-back",
        tip="Step back",
        repeats=True,
    )
    yield command(
        "stop-playing",
        "Stop Play&ing",
        lambda player: player.stop(),
        "Shift+F5",
        needs=unless(lambda player: player.time is not None, "Nothing is playing."),
        icon="stop",
        tip="Leave playback",
    )


def _tab_commands() -> Iterator[Command]:
    with_tasks = partial(
        command, needs=unless(lambda tab: tab.planner.schedule.tasks, "Add some tasks first.")
    )
    yield with_tasks(
        "export-calendar",
        "Export Calen&dar…",
        lambda tab: tab.export_calendar(),
        "Ctrl+Shift+E",
        short="Export Calendar…",
        tip="The deadlines as an .ics file, for any calendar program",
    )
    yield with_tasks(
        "export-table", "Export &Table…", lambda tab: tab.exports.table(), tip="The deadlines as CSV"
    )
    yield with_tasks(
        "export",
        "&Export Before and After…",
        lambda tab: tab.exports.page(),
        "Ctrl+E",
        tip="One page, as PDF, SVG or PNG",
    )
    yield with_tasks(
        "show-graph",
        "Show as &Graph",
        lambda tab: tab.exports.graph(),
        "Ctrl+G",
        icon="layout",
        tip="Open every way of spreading the work as a graph, in a new tab",
    )
    yield command(
        "read-graph",
        "Rea&d the File as a Graph",
        lambda tab: tab.strip.read_as_graph(),
        needs=unless(lambda tab: tab.strip.opened, "This schedule was not just read from a list of tasks."),
    )
    yield command("task-details", "Task Deta&ils", lambda tab: tab.show_panel(tab.task), "Ctrl+I")
    yield command(
        "overview",
        "Show &All Tasks",
        lambda tab: tab.overview.toggle(),
        "Ctrl+0",
        needs=unless(lambda tab: tab.overview.is_useful, "All tasks are in sight."),
        checked=lambda tab: not tab.overview.isHidden(),
    )
    yield command(
        "side-panel",
        "Side &Panel",
        lambda tab: tab.panels.setVisible(tab.panels.isHidden()),
        "F9",
        checked=lambda tab: not tab.panels.isHidden(),
    )
