"""The commands, menus and gestures of a schedule's tab."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from tpath_gui.tab.commands import Command, Std, command, menu_entries, unless, with_subject
from tpath_gui.text import sentence

MENUS = {
    "&File": menu_entries("export-calendar export-module-calendars export-table export"),
    "&Edit": menu_entries(
        "cut copy paste delete select-all - add-task task-up task-down task-details",
        "- deadline-earlier deadline-later clear-deadline",
    ),
    "&View": menu_entries("overview fold-modules side-panel"),
    "&Schedule": menu_entries(
        "fewer more seek-limit after accept reject apply restore unlock stop",
        "- play stop-playing step step-back - free-order show-graph read-graph show-reading",
    ),
}
GESTURES = {
    "Timeline": [
        ("Drag a diamond", "Move a deadline"),
        ("Double-click in a task's lane", "Set a deadline, or remove the one there"),
        ("Drag a triangle", "Move a milestone. A double click removes it"),
        ("Drag the limit's line", "Change the most hours that you accept"),
        ("Drag a task's name", "Move its row, or put it under another module"),
        ("Click a period's heading", "Make it a break, or add other commitments"),
    ]
}


def schedule_commands() -> Iterator[Command]:
    """All the commands, each given the part of the tab that it acts on."""
    yield from with_subject("editing", _editing_commands())
    yield from with_subject("planner", _deadline_commands())
    yield from with_subject("planner.player", _playback_commands())
    yield from _tab_commands()


def _in_the_orders_words(
    fixed: Command, planner_of: Callable[[Any], Any] = lambda planner: planner
) -> Command:
    """A command about deadlines, which in free order speaks of changes."""

    def retitle(subject: Any) -> str:
        if planner_of(subject).schedule.order == "free":
            return fixed.text.replace("Deadline", "Change")
        return fixed.text

    meaning = fixed.text.replace("&", "").replace("Deadlines", "Deadlines or Changes")
    return replace(fixed, retitle=retitle, meaning=fixed.meaning or meaning)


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
        "accept",
        "A&ccept Change",
        lambda editing: editing.planner.advice.accept(editing.planner.advice.open_change(editing.tasks)),
        "F7",
        needs=_needs_to_accept,
        tip="Keep this task's change, and find the others again around it",
    )
    reject = command(
        "reject",
        "&Reject Deadline",
        lambda editing: editing.planner.reject(editing.planner.advice.open_change(editing.tasks)),
        "Shift+F7",
        needs=_needs_a_proposal,
        tip="Search again without what is proposed for this task",
        meaning="Reject Deadline or Change",
    )
    yield _in_the_orders_words(reject, lambda editing: editing.planner)


def _needs_a_proposal(editing: Any) -> str:
    if editing.planner.advice.open_change(editing.tasks) is None:
        return "Select a task that something is proposed for first."
    return ""


def _needs_to_accept(editing: Any) -> str:
    if editing.planner.schedule.order == "fixed":
        return "In fixed order, deadlines are applied all together."
    return _needs_a_proposal(editing)


def _deadline_commands() -> Iterator[Command]:
    once_found = partial(
        command,
        needs=unless(lambda planner: planner.advice.rows, "Nothing has been found yet."),
        repeats=True,
    )
    choose_first = "Choose a number in the side panel first."
    fewer = once_found("fewer", "&Fewer Deadlines", lambda planner: planner.choose_next(-1), "Shift+F8")
    more = once_found("more", "&More Deadlines", lambda planner: planner.choose_next(1), "F8")
    seek_limit = command(
        "seek-limit",
        "Fewest Deadlines &Within the Limit",
        lambda planner: planner.seek_limit(),
        needs=unless(
            lambda planner: planner.schedule.limit is not None, "Set a limit in the side panel first."
        ),
    )
    apply = command(
        "apply",
        "&Apply Deadlines",
        lambda planner: planner.apply(),
        "Ctrl+Shift+Return",
        needs=unless(lambda planner: planner.proposed, choose_first),
        tip="Make these the due dates. Undo takes it back",
    )
    yield from map(_in_the_orders_words, (fewer, more, seek_limit, apply))
    yield command(
        "after",
        "Show Aft&er",
        lambda planner: planner.show_after(not planner.showing_after),
        "Ctrl+B",
        needs=unless(lambda planner: len(planner.scenes) > 1, choose_first),
        checked=lambda planner: bool(planner.frame.before),
    )
    yield command(
        "restore",
        "Re&store First Dates",
        lambda planner: planner.restore_first_dates(),
        needs=unless(lambda planner: planner.has_first_dates, "No change has been applied in free order."),
        tip="Take back every change that was applied",
    )
    yield command(
        "unlock",
        "Un&lock All Tasks",
        lambda planner: planner.unlock_all(),
        needs=unless(
            lambda planner: any(task.locked for task in planner.schedule.tasks), "No task is locked."
        ),
        tip="Let the tasks with a padlock get new deadlines or changes again",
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


def _needs_a_graph(tab: Any) -> str:
    from solver.schedules.fixed.unfolding import NO_GRAPH_IN_FREE_ORDER

    schedule = tab.planner.schedule
    if schedule.order == "free":
        return sentence(NO_GRAPH_IN_FREE_ORDER)
    return "" if schedule.tasks else "Add some tasks first."


def _takes_several_modules(tab: Any) -> bool:
    schedule = tab.planner.schedule
    return len(set(schedule.groups) - set(schedule.left_out)) > 1


def _tab_commands() -> Iterator[Command]:
    with_tasks = partial(
        command, needs=unless(lambda tab: tab.planner.schedule.tasks, "Add some tasks first.")
    )
    yield with_tasks(
        "export-calendar",
        "Export Calen&dar…",
        lambda tab: tab.with_first_day(tab.exports.calendar),
        "Ctrl+Shift+E",
        short="Export Calendar…",
        tip="The deadlines as an .ics file, for any calendar program",
    )
    yield command(
        "export-module-calendars",
        "Export a Calendar for Each &Module…",
        lambda tab: tab.with_first_day(tab.exports.module_calendars),
        needs=unless(_takes_several_modules, "Fewer than two modules are taken."),
    )
    yield with_tasks(
        "export-table",
        "Export &Table…",
        lambda tab: tab.exports.table(),
        tip="Every task with its old and new date, and each week's load, for Excel or as CSV",
    )
    yield with_tasks(
        "export",
        "&Export Before and After…",
        lambda tab: tab.exports.page(),
        "Ctrl+E",
        tip="One page, as PDF, SVG or PNG",
    )
    yield command(
        "free-order",
        "Free Order of Tas&ks",
        lambda tab: tab.switch_order(),
        checked=lambda tab: tab.planner.schedule.order == "free",
        tip="Students work on whatever is due first, and not down the list",
    )
    yield command(
        "show-graph",
        "Show as &Graph",
        lambda tab: tab.exports.graph(),
        "Ctrl+G",
        needs=_needs_a_graph,
        icon="layout",
        tip="Open every way of spreading the work as a graph, in a new tab",
    )
    yield command(
        "read-graph",
        "Rea&d the File as a Graph",
        lambda tab: tab.strip.read_as_graph(),
        needs=unless(lambda tab: tab.strip.opened, "This schedule was not just read from a list of tasks."),
    )
    yield command(
        "show-reading",
        "&How It Was Read…",
        lambda tab: tab.strip.source.show_preview(),
        needs=unless(
            lambda tab: tab.strip.source.reading, "This schedule was not just read from a list of tasks."
        ),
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
        "fold-modules",
        "&Fold All Modules",
        lambda tab: tab.board.cells.fold_all(not tab.board.cells.are_all_folded),
        needs=unless(lambda tab: tab.board.cells.is_nested, "Only modules in free order fold."),
        checked=lambda tab: tab.board.cells.are_all_folded,
    )
    yield command(
        "side-panel",
        "Side &Panel",
        lambda tab: tab.panels.setVisible(tab.panels.isHidden()),
        "F9",
        checked=lambda tab: not tab.panels.isHidden(),
    )
