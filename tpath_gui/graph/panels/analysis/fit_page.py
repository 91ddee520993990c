"""Fit β: the walks that people took, each as the stretch of β that explains it."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QPointF, SignalInstance
from PySide6.QtWidgets import QFileDialog

from solver.analysis.fit import Fit, covering_range, summary
from solver.analysis.intervals import name_range
from solver.analysis.words import cite_vertex
from tpath_gui.controls.widgets import button, row
from tpath_gui.graph.panels.analysis.fit_figure import FitFigure, FitRow, fold_unexplained, group_fits
from tpath_gui.graph.panels.analysis.page import WalksPage
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.analysis import with_range
from tpath_gui.graph.workspace.observed import ObservedWalks
from tpath_gui.layout.sizes import shortened
from tpath_gui.notices import Tone
from tpath_gui.picture.marks import NamedWalk
from tpath_gui.text import counted, sentence, tooltip

_INVITATION = "Which β explain what people did? Click out a walk, or open a table or text file of them."
_FILES = "Walks (*.csv *.tsv *.txt *.log *.xlsx *.xls *.ods);;All files (*)"
_LONGEST_NAME = 24
_NO_ROW = -1


class FitPage(WalksPage):
    """The page on which the user adds observed walks, and sees which β explain each."""

    title = "Fit β"
    file_name = "fit"
    source = "fit"
    caption_lines = 3

    def __init__(self) -> None:
        super().__init__()
        # There may be thousands of fits, so what follows from them is kept until they change.
        self._fits: tuple[Fit, ...] = ()
        self._rows: tuple[FitRow, ...] = ()
        self._summary = ""
        self._cover_range = covering_range(())
        self.click_out = button("Add Walk", self._begin, "flat")
        self.open = button("Open…", self._open, "flat")
        self.cover = button("Cover", self._cover, "primary")
        self.remove = button("Remove", self._remove, "flat")
        self.gave_up = button("Gave Up Here", lambda: self._observed.finish("gave-up"), "flat")
        self.back = button("Back", lambda: self._observed.back(), "flat")
        self.cancel = button("Cancel", lambda: self._observed.finish(None), "flat")
        self.click_out.setToolTip(tooltip("Click out a walk on the canvas"))
        self.open.setToolTip(tooltip("A walk on each line, or a log with a row for each person and step"))
        on_the_left = (self.click_out, self.open, self.gave_up, self.back)
        self.column.insertLayout(0, row(*on_the_left, None, self.cancel, self.remove, self.cover))
        self.view.setMinimumHeight(50)
        self.view.make_interactive()
        self.view.pressed.connect(self._press)
        self.view.nudged.connect(self._nudge)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.live.changed, workspace.analysis.observed.changed]

    def set_workspace(self, workspace: Workspace) -> None:
        if self.has_workspace:
            self._observed.told.disconnect(self._tell)
        super().set_workspace(workspace)
        self._observed.told.connect(self._tell)

    def leave(self) -> None:
        self._observed.finish(None)
        super().leave()

    def refresh(self) -> None:
        drafting = self._observed.draft is not None
        usable = not self.workspace.live.faults
        for each in (self.gave_up, self.back, self.cancel):
            each.setVisible(drafting and usable)
        for each in (self.click_out, self.open):
            each.setVisible(not drafting and usable)
        super().refresh()
        self.remove.setVisible(bool(self._observed.walks) and usable and not drafting)
        self.cover.setVisible(self.remove.isVisible() and self._cover_range is not None)

    def draw(self) -> None:
        self._take_fits(self._observed.fits())
        chosen = self._chosen_fit
        figure = None
        if self._fits:
            beta_range = self.workspace.document.instance.beta_range
            figure = FitFigure(fold_unexplained(self._rows, chosen), chosen, beta_range)
        caption = self._caption(chosen)
        self.present(figure, caption, "Fitting the walks…", *self._observed.tasks)
        self.caption.setToolTip(tooltip(caption))  # Long names may not fit in its lines.
        self.remove.setText("Remove" if chosen else "Clear All")
        if self._cover_range:
            self.cover.setToolTip(
                tooltip(f"Plan for all who may have taken these walks: {name_range(self._cover_range)}")
            )
        if chosen:
            self.show_walks([NamedWalk("Observed walk", chosen.path)])
        else:
            self.show_walks(())

    @property
    def _observed(self) -> ObservedWalks:
        return self.workspace.analysis.observed

    @property
    def _chosen_place(self) -> int:
        for place, (fit, _) in enumerate(self._rows):
            if (fit.vertices, fit.ending) == self._observed.chosen:
                return place
        return _NO_ROW

    @property
    def _chosen_fit(self) -> Fit | None:
        return self._fit_at(self._chosen_place)

    def _fit_at(self, place: int) -> Fit | None:
        if 0 <= place < len(self._rows):
            return self._rows[place].fit
        return None

    def _take_fits(self, fits: tuple[Fit, ...]) -> None:
        if fits is not self._fits:
            self._fits = fits
            self._rows = group_fits(fits)
            self._summary = summary(fits)
            self._cover_range = covering_range(fits)

    def _caption(self, chosen: Fit | None) -> str:
        instance = self.workspace.document.instance
        draft = self._observed.draft
        if draft is not None:
            here = cite_vertex(instance, draft.vertices[-1])
            so_far = ""
            if chosen and len(chosen.vertices) > 1:
                so_far = chosen.sentence(instance)
            return f"Click where the walk went from {here}.\n{so_far}"
        if chosen is not None:
            who = shortened(chosen.name, _LONGEST_NAME)
            walkers = self._rows[self._chosen_place].walkers
            if walkers > 1:
                who += f" and {walkers - 1:,} more"
            return f"{who}. {chosen.sentence(instance)}"
        unfitted = self._observed.unfitted
        if unfitted:
            left_out = f"Left out: {counted(unfitted, 'walk')} with a deleted vertex or another start."
            return f"{self._summary} {left_out}" if self._fits else left_out
        if self._fits:
            return f"{self._summary} Click a row to see its walk."
        return _INVITATION

    def _tell(self, text: str, tone: Tone) -> None:
        self.workspace.notify(sentence(text) if text else "", tone)

    def _begin(self) -> None:
        self.workspace.solution.set_after(False)
        self.workspace.canvas.set_tool("select")
        self._observed.begin()

    def _open(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, "Open Walks", str(self.folder), _FILES)
        if path:
            self._observed.open(Path(path))

    def _remove(self) -> None:
        if self._chosen_fit is None:
            self._observed.chosen = None  # A walk that has left the graph is no longer on show.
        self._observed.remove()

    def _cover(self) -> None:
        document = self.workspace.document
        document.edit("Set Range of β", with_range(document.instance, self._cover_range))

    def _press(self, position: QPointF) -> None:
        """Choose the row under the pointer, or none if it is chosen already."""
        figure = self.view.figure
        if not isinstance(figure, FitFigure):
            return
        rect = figure.frame(self.view.area, self.view.metrics).rect
        place = int((position.y() - rect.top()) / rect.height() * len(figure.rows))
        if not 0 <= place < len(figure.rows):
            self._choose(_NO_ROW)
        elif figure.rows[place].fit is not figure.chosen:
            self._choose(place)
        elif place == len(figure.rows) - 1:
            # The last row may stand for many unexplained walks. Clicks go through them, and then to none.
            self._choose(self._chosen_place + 1)
        else:
            self._choose(_NO_ROW)

    def _nudge(self, _right: int, up: int) -> None:
        self._choose(self._chosen_place - up)

    def _choose(self, place: int) -> None:
        """Choose the walk in a row. A place outside the rows chooses none."""
        fit = self._fit_at(place)
        if self._observed.draft is None:
            self._observed.chosen = (fit.vertices, fit.ending) if fit else None
        self.refresh()
