"""Pay or edit as a plot: a staircase that falls as the reward rises."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF

from solver.analysis import Tradeoff
from solver.analysis.intervals import brief_beta
from solver.analysis.words import name_number
from solver.model.numbers import Number
from solver.model.settings import AgentSettings
from tpath_gui.controls.outcomes import outcome_colours
from tpath_gui.graph.panels.analysis.figure import (
    RIGHT,
    Figure,
    Pen,
    PlotArea,
    margin_for,
    round_unit,
    rounded,
    tick_text,
    ticks,
)
from tpath_gui.graph.panels.solution.words import name_edits

# Lengths in pixels.
_SNAP = 5
_ROOM_FOR_A_DOT = 8

_REWARD_STEPS = 150
_MOST_SPOKEN = 20


@dataclass(frozen=True)
class TradeoffFigure(Figure):
    """The least cost of a plan at each reward from `left` to `right`.

    The curve is for the agent's own β, even if it has a range. `priced` says that edits do not all cost 1.
    """

    curve: Tradeoff
    agent: AgentSettings
    priced: bool
    left: Number
    right: Number

    def frame(self, area: QRectF, metrics: QFontMetricsF) -> PlotArea:
        """The axes, with room around them for their labels."""
        costs = [offer.cost for offer in self.curve.offers] + [bound.cost or 0 for bound in self.curve.bounds]
        top = math.floor(max(costs, default=0) * Fraction(11, 10)) + 1
        line = metrics.height()
        right_margin = metrics.horizontalAdvance(tick_text(self.right)) / 2 + 1
        left_margin = max(margin_for([top], metrics), metrics.horizontalAdvance(tick_text(self.left)) / 2)
        rect = area.adjusted(left_margin, 1.4 * line, -right_margin, -2.5 * line)
        return PlotArea(rect, self.left, self.right, top)

    def pick(self, frame: PlotArea, position: QPointF) -> Number:
        """A round reward or, close to a drop in the cost, the exact one there."""

        def distance(reward: Number) -> float:
            return abs(frame.x(reward) - position.x())

        nearest = min((offer.reward for offer in self.curve.offers), key=distance, default=None)
        if nearest is not None and distance(nearest) <= _SNAP:
            return nearest
        step = round_unit(Fraction(self.right - self.left) / _REWARD_STEPS)
        return rounded(frame.x_at(position.x()), step)

    def caption(self, reward: Number | None) -> str:
        """What a plan costs at this reward, and what a greater reward would save."""
        where = "With no limit on the reward" if reward is None else f"At r = {name_number(reward)}"
        here = f"{where}: {self._cost_at(reward)}."
        for offer in self.curve.offers:
            if reward is not None and offer.reward > reward:
                return f"{here}\n{self._name_drop(offer.reward, offer.cost)}"
        if not self.curve.complete:
            return here
        best = self.curve.offer(reward)
        if best is None:
            return "No plan works at any reward."
        return f"{here}\nThe same for every r ≥ {name_number(best.reward)}."

    def description(self) -> str:
        offers = self.curve.offers[:_MOST_SPOKEN]
        return " ".join(self._name_drop(offer.reward, offer.cost) for offer in offers)

    def paint(self, pen: Pen, area: QRectF) -> None:
        frame = self.frame(area, pen.metrics)
        cost_ticks = ticks(0, frame.top, min(8, frame.rect.height() / pen.metrics.height() / 1.6), whole=True)
        for cost in cost_ticks[1:]:
            pen.horizontal(frame, frame.y(cost), pen.colours.border, 0.6, dashed=False)
        self._paint_bounds(pen, frame)
        label_width = pen.metrics.horizontalAdvance(tick_text(self.right)) + 22
        pen.x_axis(frame, ticks(self.left, self.right, min(10, frame.rect.width() / label_width)))
        pen.y_axis(frame, cost_ticks)
        self._paint_staircase(pen, frame)
        self._paint_agent(pen, frame)
        self._paint_labels(pen, area)

    def _name_drop(self, reward: Number, cost: int) -> str:
        return f"From r = {name_number(reward)}: {name_edits(cost, self.priced)}."

    def _cost_at(self, reward: Number | None) -> str:
        """What is known of the least cost at a reward, in words."""
        offer = self.curve.offer(reward)
        bound = self.curve.lower_bound(reward)
        if bound is None:
            return "no plan"
        if offer is None:
            if bound == 0:
                return "not known yet"
            return f"at least {name_edits(bound, self.priced)}, if any plan works"
        if offer.cost == bound:
            return name_edits(offer.cost, self.priced)
        return f"{name_edits(offer.cost, self.priced)}; at least {bound:,}"

    def _paint_bounds(self, pen: Pen, frame: PlotArea) -> None:
        """Shade where no plan exists, and the gap between the best plan and the best bound."""
        changes = [offer.reward for offer in self.curve.offers]
        changes += [bound.below or 0 for bound in self.curve.bounds]
        inside = {reward for reward in changes if self.left < reward < self.right}
        for low, high in pairwise([self.left, *sorted(inside), self.right]):
            offer = self.curve.offer(low)
            bound = self.curve.lower_bound(low)
            best_cost = frame.top if offer is None else offer.cost
            top_left = QPointF(frame.x(low), frame.y(best_cost))
            bottom_right = QPointF(frame.x(high), frame.y(bound or 0))
            shade = _no_plan_colour(pen) if bound is None else pen.colours.tint
            pen.fill(QRectF(top_left, bottom_right), shade)

    def _paint_staircase(self, pen: Pen, frame: PlotArea) -> None:
        accent = pen.colours.accent
        corners = [QPointF(frame.x(offer.reward), frame.y(offer.cost)) for offer in self.curve.offers]
        if not corners:
            return
        for corner, following in pairwise(corners):
            edge = QPointF(following.x(), corner.y())
            pen.line([corner, edge], accent, 2.2)
            pen.line([edge, following], accent, 0.8)
        pen.line([corners[-1], QPointF(frame.rect.right(), corners[-1].y())], accent, 2.2)
        if len(corners) * _ROOM_FOR_A_DOT < frame.rect.width():
            for corner in corners:
                pen.dot(corner, 2.4, accent, accent)

    def _paint_agent(self, pen: Pen, frame: PlotArea) -> None:
        """Mark the agent's reward with a line and a dot or, if it has none, with an arrow on the right."""
        ink = pen.colours.text
        offer = self.curve.offer(self.agent.reward)
        if self.agent.reward is not None:
            x = frame.x(self.agent.reward)
            pen.vertical(frame, x, ink, 0.7, dashed=True)
            if offer is not None:
                pen.dot(QPointF(x, frame.y(offer.cost)), 4, ink, pen.colours.base)
        elif offer is not None:
            tip = QPointF(frame.rect.right() + 2, frame.y(offer.cost))
            pen.fill([tip, tip + QPointF(-9, -5), tip + QPointF(-9, 5)], ink)

    def _paint_labels(self, pen: Pen, area: QRectF) -> None:
        half_line = pen.metrics.height() / 2
        title = "least cost of edits" if self.priced else "fewest edits"
        pen.text(area.left(), area.top() + half_line, title, colour=pen.colours.text)
        who = f"β = {brief_beta(self.agent.beta)}"
        if self.agent.beta_range:
            who += " alone"
        pen.text(area.right(), area.top() + half_line, who, RIGHT)
        name_width = pen.text(area.right(), area.bottom() - half_line, "reward", RIGHT, pen.colours.text)
        entries = [(_no_plan_colour(pen), "no plan")]
        if not self.curve.complete:
            entries.append((pen.colours.tint, "not yet known"))
        pen.legend(area.adjusted(name_width, 0, -name_width, 0), entries)


def reward_ends(curve: Tradeoff, reward: Number | None) -> tuple[Number, Number]:
    """Round ends for the reward axis, with room on either side of the drops and of the agent's reward."""
    shown = [offer.reward for offer in curve.offers]
    if not shown:
        shown = [bound.below for bound in curve.bounds if bound.below is not None]
    if reward is not None:
        shown.append(reward)
    low = min(shown, default=0)
    high = max(shown, default=0)
    least_room = Fraction(high) / 4
    if len(curve.offers) > 1:
        least_room = Fraction(high) / 50  # Drops that lie close together need the width.
    room = max(Fraction(high - low) / 8, least_room)
    if room == 0:
        room = Fraction(10)
    unit = round_unit(room / 2)
    left = max(0, (low - room) // unit * unit)
    right = math.ceil((high + room) / unit) * unit
    return left, right


def _no_plan_colour(pen: Pen) -> str:
    return outcome_colours(pen.colours)["abandoned"]
