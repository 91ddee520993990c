"""Pay or edit: the fewest edits against the reward, drawn as it is computed. A click sets the reward."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, SignalInstance
from PySide6.QtGui import QFontMetricsF

from solver.analysis import Tradeoff
from solver.analysis.intervals import brief_beta
from solver.analysis.words import name_number
from solver.model.numbers import Number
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
from tpath_gui.graph.panels.analysis.page import PlotPage
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.analysis import with_agent
from tpath_gui.text import counted, sentence

_SNAP = 5
_MOST_SPOKEN = 20


@dataclass(frozen=True)
class TradeoffFigure(Figure):
    """The reward axis runs from `left` to `right`. `priced` says that edits do not all cost 1.

    `ranged` says that the graph has a range of β, which the curve is not about.
    """

    curve: Tradeoff
    beta: Number
    reward: Number | None
    priced: bool
    left: Number
    right: Number
    ranged: bool = False

    def frame(self, area: QRectF, metrics: QFontMetricsF) -> PlotArea:
        costs = [offer.cost for offer in self.curve.offers] + [bound.cost or 0 for bound in self.curve.bounds]
        top = math.floor(max(costs, default=0) * Fraction(11, 10)) + 1
        line = metrics.height()
        right = metrics.horizontalAdvance(tick_text(self.right)) / 2 + 1
        left = max(margin_for([top], metrics), metrics.horizontalAdvance(tick_text(self.left)) / 2)
        return PlotArea(area.adjusted(left, 1.4 * line, -right, -2.5 * line), self.left, self.right, top)

    def pick(self, frame: PlotArea, position: QPointF) -> Number:
        """A round reward or, close to a drop in the cost, the exact one there."""
        drops = [(abs(frame.x(offer.reward) - position.x()), offer.reward) for offer in self.curve.offers]
        if drops and min(drops)[0] <= _SNAP:
            return min(drops)[1]
        return rounded(frame.x_at(position.x()), round_unit(Fraction(self.right - self.left) / 150))

    def caption(self, reward: Number | None) -> str:
        offer, bound = self.curve.offer(reward), self.curve.lower_bound(reward)
        where = "With no limit on the reward" if reward is None else f"At r = {name_number(reward)}"
        if bound is None:
            known = "no plan"
        elif offer is None:
            known = f"at least {self._amount(bound)}, if any plan works" if bound else "not known yet"
        else:
            known = self._amount(offer.cost) + ("" if offer.cost == bound else f"; at least {bound:,}")
        cheaper = next((o for o in self.curve.offers if reward is not None and o.reward > reward), None)
        if cheaper is not None:
            return f"{where}: {known}.\nFrom r = {name_number(cheaper.reward)}: {self._amount(cheaper.cost)}."
        if not self.curve.complete:
            return f"{where}: {known}."
        if offer is None:
            return "No plan works at any reward."
        return f"{where}: {known}.\nThe same for every r ≥ {name_number(offer.reward)}."

    def description(self) -> str:
        drops = self.curve.offers[:_MOST_SPOKEN]
        return " ".join(f"From r = {name_number(o.reward)}: {self._amount(o.cost)}." for o in drops)

    def paint(self, pen: Pen, area: QRectF) -> None:
        frame, line, colours = self.frame(area, pen.metrics), pen.metrics.height(), pen.colours
        rect, no_plan = frame.rect, outcome_colours(pen.colours)["abandoned"]
        costs = ticks(0, frame.top, min(8, rect.height() / line / 1.6), whole=True)
        for cost in costs[1:]:
            pen.line(
                [QPointF(rect.left(), frame.y(cost)), QPointF(rect.right(), frame.y(cost))],
                colours.border,
                0.6,
            )
        self._paint_doubt(pen, frame, no_plan)
        label_width = pen.metrics.horizontalAdvance(tick_text(self.right)) + 22
        pen.x_axis(frame, ticks(self.left, self.right, min(10, rect.width() / label_width)))
        pen.y_axis(frame, costs)
        self._paint_drops(pen, frame)
        title = "least cost of edits" if self.priced else "fewest edits"
        pen.text(area.left(), area.top() + line / 2, title, colour=colours.text)
        pen.text(
            area.right(), area.top() + line / 2, f"β = {brief_beta(self.beta)}{' alone' * self.ranged}", RIGHT
        )
        width = pen.text(area.right(), area.bottom() - line / 2, "reward", RIGHT, colours.text)
        entries = [(no_plan, "no plan"), *[(colours.tint, "not yet known")] * (not self.curve.complete)]
        pen.legend(area.adjusted(width, 0, -width, 0), entries)

    def _amount(self, cost: int) -> str:
        return "no edits" if not cost else f"edits costing {cost:,}" if self.priced else counted(cost, "edit")

    def _paint_doubt(self, pen: Pen, frame: PlotArea, no_plan: str) -> None:
        """Shade where no plan exists, and the gap between the best plan and the best bound."""
        cuts = [*(offer.reward for offer in self.curve.offers), *(b.below or 0 for b in self.curve.bounds)]
        for low, high in pairwise(
            sorted({self.left, self.right, *(c for c in cuts if self.left < c < self.right)})
        ):
            offer, bound = self.curve.offer(low), self.curve.lower_bound(low)
            corner = QPointF(frame.x(low), frame.y(frame.top if offer is None else offer.cost))
            shade = no_plan if bound is None else pen.colours.tint
            pen.fill(QRectF(corner, QPointF(frame.x(high), frame.y(bound or 0))), shade)

    def _paint_drops(self, pen: Pen, frame: PlotArea) -> None:
        colours, rect = pen.colours, frame.rect
        corners = [QPointF(frame.x(offer.reward), frame.y(offer.cost)) for offer in self.curve.offers]
        for corner, following in zip(corners, [*corners[1:], None], strict=False):
            end = QPointF(rect.right() if following is None else following.x(), corner.y())
            pen.line([corner, end], colours.accent, 2.2)
            if following is not None:
                pen.line([end, following], colours.accent, 0.8)
        for corner in corners if len(corners) < rect.width() / 8 else ():
            pen.dot(corner, 2.4, colours.accent, colours.accent)
        offer = self.curve.offer(self.reward)
        if self.reward is not None:
            x = frame.x(self.reward)
            pen.line([QPointF(x, rect.top()), QPointF(x, rect.bottom())], colours.text, 0.7, dashed=True)
            if offer is not None:
                pen.dot(QPointF(x, frame.y(offer.cost)), 4, colours.text, colours.base)
        elif offer is not None:
            tip = QPointF(rect.right() + 2, frame.y(offer.cost))
            pen.fill([tip, tip + QPointF(-9, -5), tip + QPointF(-9, 5)], colours.text)


def _reward_axis(curve: Tradeoff, reward: Number | None) -> tuple[Number, Number]:
    """Round ends, with room on either side of the drops and of the agent's own reward."""
    values = [offer.reward for offer in curve.offers] or [
        b.below for b in curve.bounds if b.below is not None
    ]
    values += [] if reward is None else [reward]
    low, high = min(values, default=0), max(values, default=0)
    room = max(Fraction(high - low) / 8, Fraction(high) / (50 if len(curve.offers) > 1 else 4)) or 10
    unit = round_unit(Fraction(room) / 2)
    return max(0, (low - room) // unit * unit), math.ceil(Fraction(high + room) / unit) * unit


class TradeoffPage(PlotPage):
    title = "Pay or edit"
    file_name = "pay-or-edit"

    def __init__(self) -> None:
        super().__init__()
        self.view.make_interactive()
        self.view.pressed.connect(self._point)
        self.view.dragged.connect(self._point)
        self.view.released.connect(lambda: self.workspace.document.end_gesture())
        self.view.hovered.connect(self._hover)
        self.view.nudged.connect(self._nudge)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.live.changed, workspace.solution.changed, workspace.analysis.curve.changed]

    def draw(self) -> None:
        analysis, instance = self.workspace.analysis, self.workspace.document.instance
        curve = analysis.tradeoff(self.workspace.solution.options.edits) or Tradeoff()
        left, right = _reward_axis(curve, instance.reward)
        # The axis stays put while the user explores, as long as it holds the reward.
        if (
            (last := self._figure)
            and last.curve is curve
            and last.left <= (instance.reward or last.left) <= last.right
        ):
            left, right = last.left, last.right
        priced = any(arc.edit_cost != 1 for arc in instance.arcs)
        figure = TradeoffFigure(
            curve, instance.beta, instance.reward, priced, left, right, bool(instance.beta_range)
        )
        caption = (
            sentence(f"cut short: {curve.message}") if curve.message else figure.caption(instance.reward)
        )
        doing = f"{counted(len(curve.offers), 'plan')} so far…" if curve.offers else "Solving at each reward…"
        self.present(figure, caption, doing, analysis.curve)

    @property
    def _figure(self) -> TradeoffFigure | None:
        return self.view.figure if isinstance(self.view.figure, TradeoffFigure) else None

    def _point(self, position: QPointF) -> None:
        if (reward := self._pick(position)) is not None:
            self._set(reward)

    def _pick(self, position: QPointF | None) -> Number | None:
        if self._figure is None or position is None:
            return None
        frame = self._figure.frame(self.view.area, self.view.metrics)
        return (
            self._figure.pick(frame, position)
            if frame.rect.adjusted(-4, -4, 4, 4).contains(position)
            else None
        )

    def _hover(self, position: QPointF | None) -> None:
        if (figure := self._figure) is not None:
            reward = self._pick(position)
            self.caption.setText(figure.caption(figure.reward if reward is None else reward))

    def _nudge(self, right: int, _up: int) -> None:
        """The arrow keys go from drop to drop."""
        if (figure := self._figure) is None or not right:
            return
        now = math.inf if figure.reward is None else figure.reward
        drops = [o.reward for o in figure.curve.offers if (o.reward > now if right > 0 else o.reward < now)]
        if drops:
            self._set(drops[0 if right > 0 else -1])

    def _set(self, reward: Number) -> None:
        document = self.workspace.document
        document.edit(
            "Set Reward", with_agent(document.instance, document.instance.beta, reward), merge="reward"
        )
