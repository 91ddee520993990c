"""What leaves a schedule's tab: the calendar, the table, the page and the graph. Each is made in a child."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from solver import Instance
from solver.model.numbers import Number
from solver.schedules import Schedule, disk, words
from solver.schedules.fixed import unfolding
from tpath_gui.background.jobs import Job
from tpath_gui.export.request import Product
from tpath_gui.limits import MOST_ARCS
from tpath_gui.notices import Offer
from tpath_gui.schedule.planner import Planner
from tpath_gui.tab import Tab
from tpath_gui.tab.exporting import (
    ExportFileType,
    ask_export_folder,
    ask_export_path,
    export_file,
    export_folder,
    may_replace,
)
from tpath_gui.text import file_name, sentence

_CALENDAR_TYPES = [ExportFileType("Calendar", [".ics"])]
_TABLE_TYPES = [
    ExportFileType("Excel workbook", [".xlsx"]),
    ExportFileType("CSV", [".csv"]),
    ExportFileType("Tab-separated", [".tsv"]),
]
_PAGE_TYPES = [
    ExportFileType("PDF", [".pdf"]),
    ExportFileType("SVG", [".svg"]),
    ExportFileType("PNG", [".png"]),
]
_READABLE_ARCS = 1_500


class ScheduleExports:
    """One tab's exports. A calendar or a table has the proposal that is in sight, applied or not."""

    def __init__(self, tab: Tab, planner: Planner) -> None:
        self._tab = tab
        self._planner = planner
        self._unfolding = Job(planner)
        self._unfolding.finished.connect(self._show_graph)
        self._unfolding.failed.connect(lambda reason: tab.notify(sentence(reason), "bad"))

    def calendar(self) -> None:
        """Export the deadlines for a calendar program."""
        write = partial(disk.export, self._planned)
        self._export("Export Calendar", " deadlines", _CALENDAR_TYPES, write)

    def module_calendars(self) -> None:
        """Export a calendar for each module, into one folder."""
        tab = self._tab
        schedule = self._planned
        folder = ask_export_folder(tab.window(), "Export a Calendar for Each Module", export_folder(tab.file))
        if folder is None:
            return
        base = folder / f"{file_name(tab.file.name)}.ics"
        paths = list(disk.module_calendar_paths(schedule, base).values())
        if may_replace(tab.window(), paths):
            write = partial(_write_module_calendars, schedule, base)
            name = words.counted(len(paths), "calendar")
            export_file(tab.window(), tab, base, write, self.module_calendars, name)

    def table(self) -> None:
        """Export the tasks and the load of each period, before and after, for a spreadsheet."""
        planner = self._planner
        before = planner.schedule
        if planner.just_applied:
            before = planner.before_and_after().before
        write = partial(disk.export, self._planned, before=before.as_first_set(), full=True)
        self._export("Export Table", " deadlines", _TABLE_TYPES, write)

    def page(self) -> None:
        """Export one page that compares before and after."""
        from tpath_gui.export.schedule import write

        before, after = map(self._titled, self._planner.before_and_after())
        self._export("Export Before and After", "", _PAGE_TYPES, partial(write, before, after))

    def graph(self) -> None:
        """Open the schedule as a graph. One that is too large to draw is offered with a coarser step."""
        schedule = self._planner.shown
        if unfolding.count_arcs(schedule) <= MOST_ARCS:
            self._unfold(step=None)
            return
        offers = self._coarser_graphs(schedule)
        if offers:
            remedy = "Coarser steps of work fit, but the walk may then differ."
        else:
            remedy = "No coarser step is enough."
        self._tab.notify(f"The graph of this schedule is too large to draw. {remedy}", "warning", offers)

    def _coarser_graphs(self, schedule: Schedule) -> list[Offer]:
        """Offers of the finest step whose graph can be drawn, and of the finest whose graph can be read."""
        steps = [unfolding.step_within(schedule, most) for most in (MOST_ARCS, _READABLE_ARCS)]
        return [
            (f"Steps of {words.effort(schedule, step)}", partial(self._unfold, step))
            for step in dict.fromkeys(steps)
            if step
        ]

    def _unfold(self, step: Number | None) -> None:
        scene = self._planner.frame.scene
        self._unfolding.start(unfolding.unfold, self._titled(scene.schedule), scene.person.beta, step)

    def _show_graph(self, graph: Instance) -> None:
        self._tab.show_asked.emit(graph, f"{self._tab.file.name} as a graph")

    def _export(
        self,
        title: str,
        name_ending: str,
        types: Sequence[ExportFileType],
        write: Callable[[Path], Product | None],
    ) -> None:
        """Ask for a file, whose proposed name is the tab's with this ending, and have it written."""
        tab = self._tab
        name = f"{file_name(tab.file.name)}{name_ending}{types[0].suffixes[0]}"
        path = ask_export_path(tab.window(), title, export_folder(tab.file) / name, types)
        if path is not None:
            retry = partial(self._export, title, name_ending, types, write)
            export_file(tab.window(), tab, path, partial(write, path), retry)

    @property
    def _planned(self) -> Schedule:
        """The schedule whose dates go out: the one in sight, but never with dates that Apply has replaced."""
        planner = self._planner
        return self._titled(planner.shown if planner.showing_proposal else planner.schedule)

    def _titled(self, schedule: Schedule) -> Schedule:
        """The schedule, with the tab's name for a title if it has none."""
        return replace(schedule, title=schedule.title or self._tab.file.name)


def _write_module_calendars(schedule: Schedule, base: Path) -> None:
    """Runs in the child process, whose result must be a `Product` or None."""
    disk.export_module_calendars(schedule, base)
