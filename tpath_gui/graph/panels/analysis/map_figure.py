"""The β–reward map as a plot: one pair of axes before the edits and, if there are any, one after."""

import math
from dataclasses import dataclass
from fractions import Fraction

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF

from solver.analysis import BiasMap
from solver.analysis.bias import Band
from solver.analysis.words import OUTCOMES
from solver.model.numbers import Number
from solver.model.settings import BetaRange
from tpath_gui.controls.outcomes import outcome_colours, snapped_beta
from tpath_gui.graph.panels.analysis.figure import (
    RIGHT,
    Figure,
    Pen,
    PlotArea,
    margin_for,
    round_unit,
    rounded,
    ticks,
)

_GAP = 16
_SNAP = 3
_LEAST_WIDTH = 1.5
_MOST_SPOKEN = 12


@dataclass(frozen=True)
class MapFigure(Figure):
    """A dot marks `beta` and `reward`, and a bar through it `beta_range`. The reward axis ends at `top`."""

    maps: tuple[BiasMap, ...]
    beta: Number
    reward: Number | None
    top: Number
    beta_range: BetaRange | None = None

    def frames(self, area: QRectF, metrics: QFontMetricsF) -> list[PlotArea]:
        line = metrics.height()
        left = margin_for(self._reward_ticks(area, metrics), metrics)
        inside = area.adjusted(left, 1.4 * line, -5, -2.5 * line)
        width = (inside.width() - _GAP * (len(self.maps) - 1)) / len(self.maps)
        return [
            PlotArea(
                QRectF(inside.left() + i * (width + _GAP), inside.top(), width, inside.height()),
                0,
                1,
                self.top,
            )
            for i in range(len(self.maps))
        ]

    def pick(self, side: int, frame: PlotArea, position: QPointF) -> tuple[Number, Number]:
        """The round values of β and the reward at a position or, close to a boundary, the exact ones."""
        chosen = self.maps[side]
        reward = rounded(frame.y_at(position.y()), round_unit(Fraction(self.top) / 120))
        changes = [
            band.high
            for band, following in zip(chosen.bands, chosen.bands[1:], strict=False)
            if band.outcome != following.outcome
        ]
        beta = snapped_beta(frame.x_at(position.x()), changes, _SNAP / frame.rect.width())
        need = chosen.band(beta).need(beta)
        on_boundary = need <= self.top and abs(frame.y(need) - position.y()) <= _SNAP
        return beta, need if on_boundary else reward

    def description(self) -> str:
        sides = zip(("Before the edits", "After the edits"), self.maps, strict=False)
        return " ".join(
            f"{name}, at this reward: "
            + "; ".join(
                f"{s.interval()} {OUTCOMES[s.outcome]}" for s in each.spans(self.reward)[:_MOST_SPOKEN]
            )
            + "."
            for name, each in sides
        )

    def paint(self, pen: Pen, area: QRectF) -> None:
        colours, line = outcome_colours(pen.colours), pen.metrics.height()
        frames = self.frames(area, pen.metrics)
        for side, (frame, each) in enumerate(zip(frames, self.maps, strict=True)):
            pen.fill(frame.rect, colours["abandoned"])
            _paint_bands(pen, frame, each)
            pen.x_axis(frame, ticks(0, 1, 5 if frame.rect.width() > 300 else 2), "β")
            pen.y_axis(frame, self._reward_ticks(area, pen.metrics), labelled=not side)
            if len(frames) > 1:
                title = (
                    ("before the edits", "after the edits")
                    if frame.rect.width() > 200
                    else ("before", "after")
                )
                pen.text(
                    frame.rect.right(), area.top() + line / 2, title[side], RIGHT, pen.colours.text, bold=True
                )
            self._paint_marker(pen, frame)
        pen.text(area.left(), area.top() + line / 2, "reward", colour=pen.colours.text)
        pen.legend(area, [(colours[outcome], name) for outcome, name in OUTCOMES.items()])

    def _reward_ticks(self, area: QRectF, metrics: QFontMetricsF) -> list[Number]:
        return ticks(0, self.top, min(8, (area.height() / metrics.height() - 4) / 1.6))

    def _paint_marker(self, pen: Pen, frame: PlotArea) -> None:
        """With no limit on the reward, the marker is an arrow off the top."""
        x, rect, ink = frame.x(self.beta), frame.rect, pen.colours.text
        pen.line([QPointF(x, rect.top()), QPointF(x, rect.bottom())], ink, 0.7, dashed=True)
        if self.beta_range:
            y = max(rect.top() + 4, frame.y(self.top if self.reward is None else self.reward))
            low, high = (QPointF(frame.x(end), y) for end in self.beta_range)
            pen.line([low, high], ink, 2)
            for end in (low, high):
                pen.line([end - QPointF(0, 4), end + QPointF(0, 4)], ink, 1.5)
        if self.reward is None or self.reward > self.top:
            pen.fill(
                [QPointF(x, rect.top()), QPointF(x - 5, rect.top() + 9), QPointF(x + 5, rect.top() + 9)], ink
            )
            return
        y = frame.y(self.reward)
        pen.line([QPointF(rect.left(), y), QPointF(rect.right(), y)], ink, 0.7, dashed=True)
        pen.dot(QPointF(x, y), 4, ink, pen.colours.base)


def reward_axis(maps: tuple[BiasMap, ...], beta: Number, reward: Number | None) -> Number:
    """A round top for the reward axis that shows the boundaries and the agent's own reward."""
    betas = (max(beta, Fraction(1, 10)), 1)
    highest = max(reward or 0, *(each.band(b).need(b) for each in maps for b in betas)) * Fraction(8, 5) or 10
    unit = round_unit(Fraction(highest) / 8)
    return math.ceil(Fraction(highest) / unit) * unit


def _paint_bands(pen: Pen, frame: PlotArea, bias_map: BiasMap) -> None:
    colours, rect = outcome_colours(pen.colours), frame.rect
    # Neighbours with one outcome are filled as one shape, or seams would show between them.
    runs: list[list[Band]] = []
    for band in bias_map.bands:
        if runs and runs[-1][-1].outcome == band.outcome:
            runs[-1].append(band)
        else:
            runs.append([band])
    thin = []
    for run in runs:
        left, right = frame.x(run[0].low), frame.x(run[-1].high)
        edge = [point for band in run for point in _boundary(frame, band)]
        if right - left < _LEAST_WIDTH:
            thin.append((run[0].outcome, QPointF(right, min(point.y() for point in edge))))
        elif run[0].outcome != "abandoned":
            pen.fill([QPointF(left, rect.top()), *edge, QPointF(right, rect.top())], colours[run[0].outcome])
    # An outcome that holds at a single β would otherwise be invisible.
    for outcome, foot in thin:
        pen.line([foot, QPointF(foot.x(), rect.top())], colours[outcome], _LEAST_WIDTH)


def _boundary(frame: PlotArea, band: Band) -> list[QPointF]:
    """The curve r = weight/β + rest across the band, about a point to a pixel."""
    low, high, weight, rest = map(float, (band.low, band.high, band.weight, band.rest))
    count = max(1, round((high - low) * frame.rect.width())) if weight else 1
    betas = (low + (high - low) * i / count for i in range(count + 1))
    return [
        QPointF(frame.rect.left() + b * frame.rect.width(), frame.y(rest + weight / max(b, 1e-100)))
        for b in betas
    ]
