"""Schedules as a kind of tab: their commands, menus and gestures. The rest is imported with the first one."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from shiboken6 import isValid

from tpath_gui.icons import icon
from tpath_gui.importing.work import Opened
from tpath_gui.tab import TabKind
from tpath_gui.tab.commands import Command, Std, command, entries, given, unless

if TYPE_CHECKING:
    from solver.schedules import Schedule
    from tpath_gui.schedule.tab import ScheduleTab

_USUAL_WEEKS = 12
_MENUS = {
    "&File": entries("export-calendar export-table export"),
    "&Edit": entries(
        "cut copy paste delete select-all - add-task task-up task-down task-details",
        "- deadline-earlier deadline-later clear-deadline",
    ),
    "&View": entries("overview side-panel"),
    "&Schedule": entries(
        "fewer more after apply reject unlock stop - play stop-playing step step-back",
        "- show-graph read-graph",
    ),
}
_GESTURES = {
    "Timeline": [
        ("Drag a diamond", "Move a deadline"),
        ("Double-click in a task's lane", "Set a deadline, or remove the one there"),
        ("Drag a task's name", "Move its row, as far as its prerequisites allow"),
        ("Click a period's heading", "Make it a break, or add other commitments"),
    ]
}


class Schedules(TabKind):
    name, keys = "schedule", ("Ctrl+Shift+N",)
    menus, gestures = _MENUS, _GESTURES

    _front: "ScheduleTab | None" = None

    @property
    def content(self) -> type:
        from solver.schedules import Schedule

        return Schedule

    def commands(self) -> Iterator[Command]:
        yield from given("editing", _table())
        yield from given("planner", _deadlines())
        yield from given("planner.player", _playback())
        yield from _tab()

    def blank(self) -> "Schedule":
        from solver.schedules import Period, Schedule

        return Schedule((Period(),) * _USUAL_WEEKS)

    def loads(self, text: str) -> "Schedule":
        from solver.schedules import file

        return file.loads(text)

    def make_tab(self, content: "Schedule", name: str, opened: Opened | None) -> "ScheduleTab":
        from tpath_gui.schedule.tab import ScheduleTab

        tab = ScheduleTab(content, name, opened, self.actions)
        tab.planner.player.state_changed.connect(self._show_playing)
        return tab

    def follow(self, tab: "ScheduleTab | None") -> None:
        left, self._front = self._front, tab
        if left is not None and left is not tab and isValid(left):
            left.planner.player.pause()
        self._show_playing()

    def show_notes(self) -> None:
        if self._front:
            self._front.notify(self._front.planner.schedule.notes)

    def _show_playing(self) -> None:
        playing = self._front is not None and self._front.planner.player.playing
        self.actions["play"].setIcon(icon("pause" if playing else "play", "accent"))


def _table() -> Iterator[Command]:
    some = partial(command, needs=unless(lambda e: e.tasks, "Select a task first."))
    one = partial(command, needs=unless(lambda e: len(e.tasks) == 1, "Select one task first."), repeats=True)
    yield some("cut", "Cu&t", lambda e: e.cut(), Std.Cut)
    yield some("copy", "&Copy", lambda e: e.copy(), Std.Copy)
    yield some(
        "delete",
        "&Delete",
        lambda e: e.delete(),
        "Del",
        "Backspace",
        meaning="Delete tasks; in the Due column, deadlines",
    )
    yield some("delete-tasks", "&Delete Task", lambda e: e.delete_tasks())
    yield command("select-all", "Select &All", lambda e: e.board.selectAll(), "Ctrl+A")
    yield command("add-task", "Add Tas&k", lambda e: e.add_task(), "Ctrl+Return", "Ctrl+Enter", "Ins")
    yield one("task-up", "M&ove Task Up", lambda e: e.move_task(-1), "Alt+Up")
    yield one("task-down", "Move Task Do&wn", lambda e: e.move_task(1), "Alt+Down")
    yield one("deadline-earlier", "Deadline &Earlier", lambda e: e.move_deadline(-1), "Alt+Left")
    yield one("deadline-later", "Deadline &Later", lambda e: e.move_deadline(1), "Alt+Right")
    dated = unless(
        lambda e: e.has_deadline,
        "Select a task with a deadline first.",
    )
    yield command("clear-deadline", "Re&move Deadline", lambda e: e.clear_deadlines(), needs=dated)
    yield command(
        "reject",
        "&Reject Deadline",
        lambda e: e.planner.reject(e.tasks[0]),
        needs=unless(
            lambda e: e.is_proposed,
            "Select a proposed deadline first.",
        ),
        tip="Lock this task, and search again",
    )


def _deadlines() -> Iterator[Command]:
    found = partial(
        command, needs=unless(lambda p: p.advice.rows, "No deadlines have been found yet."), repeats=True
    )
    chosen = partial(command, needs=unless(lambda p: p.proposed, "Choose a number of deadlines first."))
    yield found("fewer", "&Fewer Deadlines", lambda planner: planner.choose_next(-1), "Shift+F8")
    yield found("more", "&More Deadlines", lambda planner: planner.choose_next(1), "F8")
    yield chosen(
        "after",
        "Show Aft&er",
        lambda p: p.show_after(not p.after),
        "Ctrl+B",
        checked=lambda p: bool(p.frame.before),
    )
    yield chosen(
        "apply",
        "&Apply Deadlines",
        lambda p: p.apply(),
        "Ctrl+Shift+Return",
        tip="Make these the due dates. Undo takes it back",
    )
    yield command(
        "unlock",
        "Un&lock All Tasks",
        lambda p: p.unlock_all(),
        needs=unless(lambda p: any(task.locked for task in p.schedule.tasks), "No task is locked."),
        tip="Let the tasks with a padlock get new deadlines again",
    )


def _playback() -> Iterator[Command]:
    playback = partial(command, needs=unless(lambda player: player.duration, "There is no work to follow."))
    yield playback(
        "play",
        "&Play",
        lambda player: player.toggle(),
        "F5",
        icon="play",
        tip="Watch one person, period by period",
        retitle=lambda player: "&Pause" if player.playing else "&Play",
    )
    yield playback(
        "step",
        "Step F&orward",
        lambda p: p.step(1),
        "Ctrl+Right",
        icon="step-forward",
        tip="Step forward",
        repeats=True,
    )
    yield playback(
        "step-back",
        "Step &Back",
        lambda p: p.step(-1),
        "Ctrl+Left",
        icon="step-back",
        tip="Step back",
        repeats=True,
    )
    yield command(
        "stop-playing",
        "Stop Play&ing",
        lambda player: player.seek(None),
        "Shift+F5",
        needs=unless(lambda player: player.time is not None, "Nothing is playing."),
        icon="stop",
        tip="Leave playback",
    )


def _tab() -> Iterator[Command]:
    filled = partial(command, needs=unless(lambda tab: tab.planner.schedule.tasks, "Add some tasks first."))
    yield filled(
        "export-calendar",
        "Export Calen&dar…",
        lambda tab: tab.export_calendar(),
        "Ctrl+Shift+E",
        short="Export Calendar…",
        tip="The deadlines as an .ics file, for any calendar program",
    )
    yield filled(
        "export-table", "Export &Table…", lambda tab: tab.exports.table(), tip="The deadlines as CSV"
    )
    yield filled(
        "export",
        "&Export Before and After…",
        lambda tab: tab.exports.page(),
        "Ctrl+E",
        tip="One page, as PDF, SVG or PNG",
    )
    yield filled(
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
        needs=unless(lambda tab: tab.overview.wanted, "All tasks are in sight."),
        checked=lambda tab: not tab.overview.isHidden(),
    )
    yield command(
        "side-panel",
        "Side &Panel",
        lambda tab: tab.panels.setVisible(tab.panels.isHidden()),
        "F9",
        checked=lambda tab: not tab.panels.isHidden(),
    )
