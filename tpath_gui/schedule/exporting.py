"""What leaves a schedule's tab: the calendar, the table, the page and the graph. Each is made in a child."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog
from shiboken6 import isValid

from solver.model.numbers import Number
from solver.schedules import Schedule, save, words
from solver.schedules.fixed import unfolding
from tpath_gui.background.jobs import Job
from tpath_gui.export.request import Product
from tpath_gui.graph.exporting.flow import may_replace
from tpath_gui.limits import MOST_ARCS
from tpath_gui.notices import Offer, Tone
from tpath_gui.schedule.planner import Planner
from tpath_gui.tab import Tab
from tpath_gui.text import file_name, sentence

_CALENDAR = {"Calendar (*.ics)": ".ics"}
_TABLE = {"CSV (*.csv)": ".csv", "Tab-separated (*.tsv)": ".tsv"}
_PAGE = {"PDF (*.pdf)": ".pdf", "SVG (*.svg)": ".svg", "PNG (*.png)": ".png"}
_READABLE_ARCS = 1_500


class Exports:
    """A calendar or a table has the deadlines that are in sight, whether they are applied or not."""

    def __init__(self, tab: Tab, planner: Planner) -> None:
        self._tab, self._planner = tab, planner
        self._unfolding = Job(planner)
        self._unfolding.finished.connect(
            lambda graph: tab.show_asked.emit(graph, f"{tab.file.name} as a graph")
        )
        self._unfolding.failed.connect(lambda reason: tab.notify(sentence(reason), "bad"))

    def calendar(self) -> None:
        self._deadlines("Export Calendar", _CALENDAR)

    def table(self) -> None:
        self._deadlines("Export Table", _TABLE)

    def page(self) -> None:
        from tpath_gui.export.schedule import write

        if path := self._ask_path("Export Before and After", "", _PAGE):
            before, after = map(self._titled, self._planner.before_and_after())
            self._run(partial(write, before, after, path), path)

    def graph(self) -> None:
        """One that is too large for the canvas is offered with a coarser step."""
        schedule = self._planner.shown
        if unfolding.count_arcs(schedule) <= MOST_ARCS:
            self._unfold(None)
            return
        steps = dict.fromkeys(unfolding.step_within(schedule, most) for most in (MOST_ARCS, _READABLE_ARCS))
        offers = [(f"Steps of {words.effort(schedule, s)}", partial(self._unfold, s)) for s in steps if s]
        way_out = (
            "Coarser steps of work fit, but the walk may then differ."
            if offers
            else "No coarser step is enough."
        )
        self._tab.notify(f"The graph of this schedule is too large to draw. {way_out}", "warning", offers)

    def _unfold(self, step: Number | None) -> None:
        scene = self._planner.frame.scene
        self._unfolding.start(unfolding.unfold, self._titled(scene.schedule), scene.person.beta, step)

    def _deadlines(self, title: str, formats: dict[str, str]) -> None:
        if path := self._ask_path(title, " deadlines", formats):
            self._run(partial(save, self._titled(self._planner.shown), path), path)

    def _titled(self, schedule: Schedule) -> Schedule:
        return replace(schedule, title=schedule.title or self._tab.file.name)

    def _ask_path(self, title: str, ending: str, formats: dict[str, str]) -> Path | None:
        tab, last = self._tab, str(QSettings().value("export/folder") or "")
        folder = Path(last) if last and Path(last).is_dir() else tab.file.folder or Path.cwd()
        suffixes = list(formats.values())
        proposal = folder / f"{file_name(tab.file.name)}{ending}{suffixes[0]}"
        name, chosen = QFileDialog.getSaveFileName(tab.window(), title, str(proposal), ";;".join(formats))
        if not name:
            return None
        typed = path = Path(name)
        suffix = formats.get(chosen, suffixes[0])
        if path.suffix.lower() not in suffixes:
            path = path.with_name(path.name + suffix)
        elif path.suffix == suffixes[0]:
            # Some dialogs keep the proposed ending when another format is chosen.
            path = path.with_suffix(suffix)
        if path != typed and path.exists() and not may_replace(tab, path):
            return None
        return path

    def _run(self, work: Callable[[], Product | None], path: Path) -> None:
        """It goes on if the tab is closed."""
        tab, job = self._tab, Job(self._tab.window())

        def end(text: str, tone: Tone, *offers: Offer) -> None:
            job.deleteLater()
            if isValid(tab):
                tab.notify(text, tone, offers)

        def done(product: Product | None) -> None:
            QSettings().setValue("export/folder", str(path.parent))
            notes = product.notes if product else ()
            show = "Show Folder", partial(QDesktopServices.openUrl, QUrl.fromLocalFile(path.parent))
            end(" ".join((f"Exported {path.name}.", *notes)), "warning" if notes else "good", show)

        job.finished.connect(done)
        job.failed.connect(lambda reason: end(sentence(reason), "bad"))
        job.start(work)
        tab.notify(f"Exporting {path.name}…")
