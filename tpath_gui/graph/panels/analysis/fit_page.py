"""Fit β: the walks that people took, each as the stretch of β that explains it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF, SignalInstance
from PySide6.QtGui import QFontMetricsF
from PySide6.QtWidgets import QFileDialog

from solver.analysis.fit import Fit, covering, summary
from solver.analysis.intervals import name_range
from solver.analysis.words import cite_vertex
from solver.model.settings import BetaRange
from tpath_gui.controls.widgets import button, row
from tpath_gui.graph.panels.analysis.figure import CENTRE, RIGHT, Figure, Pen, PlotArea, ticks
from tpath_gui.graph.panels.analysis.page import WalksPage
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.analysis import with_range
from tpath_gui.graph.workspace.observed import Observed
from tpath_gui.layout.sizes import shortened
from tpath_gui.notices import Tone
from tpath_gui.picture.marks import NamedWalk
from tpath_gui.text import sentence, tooltip

_INVITATION = "Which β explain what people did? Click out a walk, or open a table or text file of them."
_FILES = "Walks (*.csv *.tsv *.txt *.log *.xlsx *.xls *.ods);;All files (*)"
_NAME_SHARE = 0.3
_LONGEST_NAME = 24
_LEAST_WIDTH = 3
_MOST_UNEXPLAINED = 3


@dataclass(frozen=True)
class FitFigure(Figure):
    """A row for each distinct walk, with how many took it. Low rows have a name only if chosen."""

    rows: tuple[tuple[Fit, int], ...]
    chosen: Fit | None
    beta_range: BetaRange | None

    def frame(self, area: QRectF, metrics: QFontMetricsF) -> PlotArea:
        widest = max(metrics.horizontalAdvance(_label(*each)) for each in self.rows[:200])
        rect = area.adjusted(min(widest + 2, _NAME_SHARE * area.width()) + 8, 0, -5, -1.3 * metrics.height())
        rect.setHeight(min(rect.height(), 1.5 * metrics.height() * len(self.rows)))
        return PlotArea(rect, 0, 1, len(self.rows))

    def description(self) -> str:
        return summary([fit for fit, count in self.rows for _ in range(count)])

    def paint(self, pen: Pen, area: QRectF) -> None:
        frame, colours = self.frame(area, pen.metrics), pen.colours
        rect, pitch = frame.rect, frame.rect.height() / len(self.rows)
        if self.beta_range:
            low, high = map(frame.x, self.beta_range)
            pen.fill(QRectF(low, rect.top(), max(1, high - low), rect.height()), colours.tint)
        roomy, thickness = pitch >= 0.85 * pen.metrics.height(), max(1, min(7, 0.6 * pitch))
        for place, (fit, count) in enumerate(self.rows):
            y, chosen = rect.top() + (place + 0.5) * pitch, fit is self.chosen
            if chosen:
                pen.fill(
                    QRectF(area.left(), y - pitch / 2, area.width(), max(1, pitch)), colours.selection_band
                )
            if roomy or chosen:
                name = pen.elided(_label(fit, count), rect.left() - area.left() - 7)
                height = max(y, area.top() + pen.metrics.height() / 2)
                pen.text(rect.left() - 7, height, name, RIGHT, colours.text if chosen else "")
            for each in fit.betas:
                left, right = frame.x(each.low), frame.x(each.high)
                bar = QRectF(0, 0, max(_LEAST_WIDTH, right - left), thickness)
                bar.moveCenter(QPointF((left + right) / 2, y))
                pen.fill(bar, colours.accent if chosen else colours.muted)
            if not fit.betas and roomy:
                pen.text(
                    rect.center().x(),
                    y,
                    f"no β explains {'it' if count == 1 else 'them'}",
                    CENTRE,
                    colours.bad,
                )
            elif not fit.betas:
                pen.line([QPointF(rect.left(), y), QPointF(rect.right(), y)], colours.bad, dashed=True)
        pen.x_axis(frame, ticks(0, 1, 5), "β")


def _label(fit: Fit, count: int) -> str:
    return fit.name if count == 1 else f"{count:,} walks"


def _grouped(fits: Sequence[Fit]) -> tuple[tuple[Fit, int], ...]:
    """By rising β, and the unexplained last."""
    counts = Counter((fit.vertices, fit.ending) for fit in fits)
    firsts = {(fit.vertices, fit.ending): fit for fit in reversed(fits)}
    rows = ((firsts[walk], count) for walk, count in counts.items())
    return tuple(sorted(rows, key=lambda row: [(each.low, each.high) for each in row[0].betas] or [(2, 2)]))


def _folded(rows: tuple[tuple[Fit, int], ...], chosen: Fit | None) -> tuple[tuple[Fit, int], ...]:
    """Many unexplained walks share one row, or they would crowd out the rest."""
    unexplained = [row for row in rows if not row[0].betas]
    if len(unexplained) <= _MOST_UNEXPLAINED:
        return rows
    shown = chosen if chosen and not chosen.betas else unexplained[0][0]
    return *rows[: -len(unexplained)], (shown, sum(count for _, count in unexplained))


class FitPage(WalksPage):
    title = "Fit β"
    file_name = "fit"
    source = "fit"
    caption_lines = 3

    def __init__(self) -> None:
        super().__init__()
        self._fits: tuple[Fit, ...] = ()
        self._rows: tuple[tuple[Fit, int], ...] = ()
        self._summary, self._cover_range = "", covering(())
        self.click_out = button("Add Walk", self._begin, "flat")
        self.open = button("Open…", self._open, "flat")
        self.cover = button("Cover", self._cover, "primary")
        self.remove = button("Remove", lambda: self._observed.remove(), "flat")
        self.gave_up = button("Gave Up Here", lambda: self._observed.finish("gave-up"), "flat")
        self.back = button("Back", lambda: self._observed.back(), "flat")
        self.cancel = button("Cancel", lambda: self._observed.finish(None), "flat")
        self.click_out.setToolTip(tooltip("Click out a walk on the canvas"))
        self.open.setToolTip(tooltip("A walk on each line, or a log with a row for each person and step"))
        buttons = (
            self.click_out,
            self.open,
            self.gave_up,
            self.back,
            None,
            self.cancel,
            self.remove,
            self.cover,
        )
        self.column.insertLayout(0, row(*buttons))
        self.view.setMinimumHeight(50)
        self.view.make_interactive()
        self.view.pressed.connect(self._press)
        self.view.nudged.connect(self._nudge)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.live.changed, workspace.analysis.observed.changed]

    def set_workspace(self, workspace: Workspace) -> None:
        if hasattr(self, "workspace"):
            self._observed.told.disconnect(self._tell)
        super().set_workspace(workspace)
        self._observed.told.connect(self._tell)

    def leave(self) -> None:
        self._observed.finish(None)
        super().leave()

    def refresh(self) -> None:
        drafting, usable = self._observed.draft is not None, not self.workspace.live.faults
        for each in (self.gave_up, self.back, self.cancel):
            each.setVisible(drafting and usable)
        for each in (self.click_out, self.open):
            each.setVisible(not drafting and usable)
        super().refresh()
        self.remove.setVisible(self.view.figure is not None and not drafting)
        self.cover.setVisible(self.remove.isVisible() and self._cover_range is not None)

    def draw(self) -> None:
        observed, instance = self._observed, self.workspace.document.instance
        if (fits := observed.fits()) is not self._fits:
            self._fits, self._rows = fits, _grouped(fits)
            self._summary, self._cover_range = summary(fits), covering(fits)
        chosen = self._chosen_fit
        if observed.draft is not None:
            here = cite_vertex(instance, observed.draft.vertices[-1])
            so_far = chosen.sentence(instance) if chosen and len(chosen.vertices) > 1 else ""
            caption = f"Click where the walk went from {here}.\n{so_far}"
        elif chosen is not None:
            count = next(count for fit, count in self._rows if fit is chosen)
            others = f" and {count - 1:,} more" * (count > 1)
            caption = f"{shortened(chosen.name, _LONGEST_NAME)}{others}. {chosen.sentence(instance)}"
        else:
            caption = f"{self._summary} Click a row to see its walk." if fits else _INVITATION
        figure = FitFigure(_folded(self._rows, chosen), chosen, instance.beta_range) if fits else None
        self.present(figure, caption, "Fitting the walks…", *observed.tasks)
        self.caption.setToolTip(tooltip(caption))  # Long names may not fit in its lines.
        self.remove.setText("Remove" if chosen else "Clear All")
        if self._cover_range:
            self.cover.setToolTip(
                tooltip(f"Plan for all who may have taken these walks: {name_range(self._cover_range)}")
            )
        self.show_walks([NamedWalk("Observed walk", chosen.path)] if chosen else ())

    @property
    def _observed(self) -> Observed:
        return self.workspace.analysis.observed

    @property
    def _chosen_fit(self) -> Fit | None:
        return next(
            (fit for fit, _ in self._rows if (fit.vertices, fit.ending) == self._observed.chosen), None
        )

    def _tell(self, text: str, tone: Tone) -> None:
        self.workspace.notify(text and sentence(text), tone)

    def _begin(self) -> None:
        self.workspace.solution.set_after(False)
        self.workspace.canvas.set_tool("select")
        self._observed.begin()

    def _open(self) -> None:
        folder = self.workspace.path.parent if self.workspace.path else Path.home()
        if path := QFileDialog.getOpenFileName(self, "Open Walks", str(folder), _FILES)[0]:
            self._observed.open(Path(path))

    def _cover(self) -> None:
        document = self.workspace.document
        document.edit("Set Range of β", with_range(document.instance, self._cover_range))

    def _press(self, position: QPointF) -> None:
        if isinstance(figure := self.view.figure, FitFigure):
            rect = figure.frame(self.view.area, self.view.metrics).rect
            place = int((position.y() - rect.top()) / rect.height() * len(figure.rows))
            if not 0 <= place < len(figure.rows):
                self._choose(-1)
            elif figure.rows[place][0] is not figure.chosen:
                self._choose(place)
            elif place == len(figure.rows) - 1:
                self._nudge(0, -1)  # Through a shared row, and then to none.
            else:
                self._choose(-1)

    def _nudge(self, _right: int, up: int) -> None:
        chosen = self._chosen_fit
        self._choose(next((place for place, (fit, _) in enumerate(self._rows) if fit is chosen), -1) - up)

    def _choose(self, place: int) -> None:
        """A place outside the rows chooses none."""
        fit = self._rows[place][0] if 0 <= place < len(self._rows) else None
        if self._observed.draft is None:
            self._observed.chosen = (fit.vertices, fit.ending) if fit else None
        self.refresh()
