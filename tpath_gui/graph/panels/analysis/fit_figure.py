"""Fit β as a plot: a row for each observed walk, with a bar over the values of β that explain it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF

from solver.analysis.fit import Fit, summary
from solver.model.settings import BetaRange
from tpath_gui.graph.panels.analysis.figure import CENTRE, RIGHT, Figure, Pen, PlotArea, ticks

# The greatest share of the width that the names may take, and how many of them are measured for it.
_NAME_SHARE = 0.3
_MOST_MEASURED = 200
_LEAST_WIDTH = 3
_MOST_UNEXPLAINED = 3


class FitRow(NamedTuple):
    """A row of the plot: the fit of a walk, and how many people the row stands for."""

    fit: Fit
    walkers: int

    @property
    def label(self) -> str:
        if self.walkers == 1:
            return self.fit.name
        return f"{self.walkers:,} walks"


@dataclass(frozen=True)
class FitFigure(Figure):
    """The rows, over a band for the range of β. If they are too low for text, only the chosen is named."""

    rows: tuple[FitRow, ...]
    chosen: Fit | None
    beta_range: BetaRange | None

    def frame(self, area: QRectF, metrics: QFontMetricsF) -> PlotArea:
        """The axes, with room on the left for the names."""
        widest = max(metrics.horizontalAdvance(row.label) for row in self.rows[:_MOST_MEASURED])
        margin = min(widest + 2, _NAME_SHARE * area.width()) + 8
        rect = area.adjusted(margin, 0, -5, -1.3 * metrics.height())
        rect.setHeight(min(rect.height(), 1.5 * metrics.height() * len(self.rows)))
        return PlotArea(rect, 0, 1, len(self.rows))

    def description(self) -> str:
        return summary([row.fit for row in self.rows for _ in range(row.walkers)])

    def paint(self, pen: Pen, area: QRectF) -> None:
        frame = self.frame(area, pen.metrics)
        rect = frame.rect
        if self.beta_range:
            low, high = map(frame.x, self.beta_range)
            pen.fill(QRectF(low, rect.top(), max(1, high - low), rect.height()), pen.colours.tint)
        pitch = rect.height() / len(self.rows)
        for place, row in enumerate(self.rows):
            self._paint_row(pen, area, frame, row, rect.top() + (place + 0.5) * pitch, pitch)
        pen.x_axis(frame, ticks(0, 1, 5), "β")

    def _paint_row(
        self, pen: Pen, area: QRectF, frame: PlotArea, row: FitRow, y: float, pitch: float
    ) -> None:
        """Paint a row whose middle is at `y`, and whose height is `pitch`."""
        colours = pen.colours
        chosen = row.fit is self.chosen
        fits_text = pitch >= 0.85 * pen.metrics.height()
        if chosen:
            pen.fill(QRectF(area.left(), y - pitch / 2, area.width(), max(1, pitch)), colours.selection_band)
        if fits_text or chosen:
            name_x = frame.rect.left() - 7
            name_y = max(y, area.top() + pen.metrics.height() / 2)
            name = pen.elided(row.label, name_x - area.left())
            pen.text(name_x, name_y, name, RIGHT, colours.text if chosen else colours.muted)
        if row.fit.betas:
            thickness = max(1, min(7, 0.6 * pitch))
            _paint_bars(pen, frame, row.fit, y, thickness, colours.accent if chosen else colours.muted)
        elif fits_text:
            words = "no β explains it" if row.walkers == 1 else "no β explains them"
            pen.text(frame.rect.center().x(), y, words, CENTRE, colours.bad)
        else:
            pen.horizontal(frame, y, colours.bad, dashed=True)


def group_fits(fits: Sequence[Fit]) -> tuple[FitRow, ...]:
    """A row for each distinct walk, named after the first who took it: by rising β, the unexplained last."""
    walkers = Counter((fit.vertices, fit.ending) for fit in fits)
    first_fit = {(fit.vertices, fit.ending): fit for fit in reversed(fits)}
    rows = [FitRow(first_fit[walk], count) for walk, count in walkers.items()]
    explained = [row for row in rows if row.fit.betas]
    unexplained = [row for row in rows if not row.fit.betas]
    explained.sort(key=lambda row: [(interval.low, interval.high) for interval in row.fit.betas])
    return (*explained, *unexplained)


def fold_unexplained(rows: tuple[FitRow, ...], chosen: Fit | None) -> tuple[FitRow, ...]:
    """The rows, with one for all the unexplained walks if so many would crowd out the rest."""
    unexplained = [row for row in rows if not row.fit.betas]
    if len(unexplained) <= _MOST_UNEXPLAINED:
        return rows
    explained = [row for row in rows if row.fit.betas]
    shown = unexplained[0].fit
    if chosen and not chosen.betas:
        shown = chosen
    return (*explained, FitRow(shown, sum(row.walkers for row in unexplained)))


def _paint_bars(pen: Pen, frame: PlotArea, fit: Fit, y: float, thickness: float, colour: str) -> None:
    for interval in fit.betas:
        left = frame.x(interval.low)
        right = frame.x(interval.high)
        bar = QRectF(0, 0, max(_LEAST_WIDTH, right - left), thickness)
        bar.moveCenter(QPointF((left + right) / 2, y))
        pen.fill(bar, colour)
