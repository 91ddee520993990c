"""The β–reward map as a plot: one pair of axes before the edits and, if there are any, one after."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby, pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF

from solver.analysis import BiasMap
from solver.analysis.bias import Band
from solver.analysis.words import OUTCOMES
from solver.model.numbers import Number
from solver.model.settings import AgentSettings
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

BEFORE = 0
AFTER = 1
"""The two sides of the figure, as places in `MapFigure.maps`."""

_SIDE_NAMES = ("before", "after")
# Lengths in pixels.
_GAP = 16
_SNAP = 3
_LEAST_WIDTH = 1.5

_REWARD_STEPS = 120
_MOST_SPOKEN = 12


class MapPoint(NamedTuple):
    """A point of the map."""

    beta: Number
    reward: Number | None


@dataclass(frozen=True)
class MapFigure(Figure):
    """The agent's outcome for every β and reward. The reward axis ends at `top`.

    A dot marks the agent's own β and reward, and a bar through the dot its range of β.
    """

    maps: tuple[BiasMap, ...]
    agent: AgentSettings
    top: Number

    @property
    def has_after(self) -> bool:
        """Whether there is a second map, for the graph after the edits."""
        return len(self.maps) > 1

    @property
    def reward_step(self) -> Number:
        """The round amount by which the pointer and the arrow keys change the reward."""
        return round_unit(Fraction(self.top) / _REWARD_STEPS)

    def frames(self, area: QRectF, metrics: QFontMetricsF) -> list[PlotArea]:
        """The axes of each map, side by side."""
        line = metrics.height()
        margin = margin_for(self._reward_ticks(area, metrics), metrics)
        inside = area.adjusted(margin, 1.4 * line, -5, -2.5 * line)
        width = (inside.width() - _GAP * (len(self.maps) - 1)) / len(self.maps)
        frames = []
        for side in range(len(self.maps)):
            rect = QRectF(inside.left() + side * (width + _GAP), inside.top(), width, inside.height())
            frames.append(PlotArea(rect, 0, 1, self.top))
        return frames

    def pick(self, side: int, frame: PlotArea, position: QPointF) -> MapPoint:
        """The round values of β and the reward at a position or, close to a boundary, the exact ones."""
        bias_map = self.maps[side]
        breakpoints = [left.high for left, right in pairwise(bias_map.bands) if left.outcome != right.outcome]
        beta = snapped_beta(frame.x_at(position.x()), breakpoints, _SNAP / frame.rect.width())
        needed = bias_map.band(beta).needed_reward(beta)
        if needed <= self.top and abs(frame.y(needed) - position.y()) <= _SNAP:
            return MapPoint(beta, needed)
        return MapPoint(beta, rounded(frame.y_at(position.y()), self.reward_step))

    def description(self) -> str:
        sentences = []
        for name, bias_map in zip(_SIDE_NAMES, self.maps, strict=False):
            spans = bias_map.spans(self.agent.reward)[:_MOST_SPOKEN]
            outcomes = "; ".join(f"{span.interval()} {OUTCOMES[span.outcome]}" for span in spans)
            sentences.append(f"{name.capitalize()} the edits, at this reward: {outcomes}.")
        return " ".join(sentences)

    def paint(self, pen: Pen, area: QRectF) -> None:
        colours = outcome_colours(pen.colours)
        heading_y = area.top() + pen.metrics.height() / 2
        for side, frame in enumerate(self.frames(area, pen.metrics)):
            pen.fill(frame.rect, colours["abandoned"])
            _paint_bands(pen, frame, self.maps[side])
            parts = 5 if frame.rect.width() > 300 else 2
            pen.x_axis(frame, ticks(0, 1, parts), "β")
            pen.y_axis(frame, self._reward_ticks(area, pen.metrics), labelled=side == BEFORE)
            if self.has_after:
                title = _SIDE_NAMES[side]
                if frame.rect.width() > 200:
                    title += " the edits"
                pen.text(frame.rect.right(), heading_y, title, RIGHT, pen.colours.text, bold=True)
            self._paint_agent(pen, frame)
        pen.text(area.left(), heading_y, "reward", colour=pen.colours.text)
        pen.legend(area, [(colours[outcome], name) for outcome, name in OUTCOMES.items()])

    def _reward_ticks(self, area: QRectF, metrics: QFontMetricsF) -> list[Number]:
        lines_of_text = area.height() / metrics.height() - 4
        return ticks(0, self.top, min(8, lines_of_text / 1.6))

    def _paint_agent(self, pen: Pen, frame: PlotArea) -> None:
        """Mark the agent with a dot or, if its reward is off the axis, with an arrow at the top."""
        rect = frame.rect
        ink = pen.colours.text
        reward = self.agent.reward
        x = frame.x(self.agent.beta)
        y = frame.y(self.top if reward is None else reward)
        pen.vertical(frame, x, ink, 0.7, dashed=True)
        if self.agent.beta_range:
            bar_y = max(rect.top() + 4, y)
            ends = [QPointF(frame.x(beta), bar_y) for beta in self.agent.beta_range]
            pen.line(ends, ink, 2)
            for end in ends:
                pen.line([end - QPointF(0, 4), end + QPointF(0, 4)], ink, 1.5)
        if reward is None or reward > self.top:
            tip = QPointF(x, rect.top())
            pen.fill([tip, tip + QPointF(-5, 9), tip + QPointF(5, 9)], ink)
        else:
            pen.horizontal(frame, y, ink, 0.7, dashed=True)
            pen.dot(QPointF(x, y), 4, ink, pen.colours.base)


def reward_axis(maps: tuple[BiasMap, ...], agent: AgentSettings) -> Number:
    """A round top for the reward axis that shows the boundaries and the agent's own reward."""
    # The reward that is needed grows without bound as β falls.
    betas = (max(agent.beta, Fraction(1, 10)), 1)
    needed = [bias_map.band(beta).needed_reward(beta) for bias_map in maps for beta in betas]
    highest = max(agent.reward or 0, *needed) * Fraction(8, 5)
    if highest == 0:
        highest = Fraction(10)
    unit = round_unit(highest / 8)
    return math.ceil(highest / unit) * unit


def _paint_bands(pen: Pen, frame: PlotArea, bias_map: BiasMap) -> None:
    """Colour the part of each band in which the reward is enough."""
    colours = outcome_colours(pen.colours)
    top = frame.rect.top()
    too_thin = []
    # Neighbours with one outcome are filled as one shape, or seams would show between them.
    for outcome, neighbours in groupby(bias_map.bands, key=lambda band: band.outcome):
        bands = list(neighbours)
        left = frame.x(bands[0].low)
        right = frame.x(bands[-1].high)
        edge = [point for band in bands for point in _boundary(frame, band)]
        if right - left < _LEAST_WIDTH:
            too_thin.append((outcome, QPointF(right, min(point.y() for point in edge))))
        elif outcome != "abandoned":
            pen.fill([QPointF(left, top), *edge, QPointF(right, top)], colours[outcome])
    # An outcome that holds at a single β would otherwise be invisible.
    for outcome, foot in too_thin:
        pen.line([foot, QPointF(foot.x(), top)], colours[outcome], _LEAST_WIDTH)


def _boundary(frame: PlotArea, band: Band) -> list[QPointF]:
    """The curve r = weight/β + rest across the band, about a point to a pixel.

    This is `Band.need` in floats, since fractions would be too slow for every repaint.
    """
    low, high, weight, rest = map(float, (band.low, band.high, band.weight, band.rest))
    segments = max(1, round((high - low) * frame.rect.width()))
    if weight == 0:
        segments = 1  # The curve is flat.
    points = []
    for place in range(segments + 1):
        beta = low + (high - low) * place / segments
        reward = rest + weight / max(beta, 1e-100)
        points.append(QPointF(frame.rect.left() + beta * frame.rect.width(), frame.y(reward)))
    return points
