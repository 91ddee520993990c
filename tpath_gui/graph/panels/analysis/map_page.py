"""The page with the β–reward map. Clicking or dragging on it sets both values."""

from collections.abc import Iterable
from fractions import Fraction

from PySide6.QtCore import QPointF, SignalInstance

from solver.analysis.intervals import format_beta
from solver.analysis.words import OUTCOMES, name_number
from solver.model.numbers import Number, format_number
from tpath_gui.controls.outcomes import NOTCHES, snapped_beta
from tpath_gui.graph.panels.analysis.figure import round_unit, rounded
from tpath_gui.graph.panels.analysis.map_figure import MapFigure, reward_axis
from tpath_gui.graph.panels.analysis.page import PlotPage
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.analysis import with_agent


class MapPage(PlotPage):
    title = "β–reward map"
    file_name = "map"

    def __init__(self) -> None:
        super().__init__()
        self._figure: MapFigure | None = None
        self._held: int | None = None
        """The side on which a drag began."""
        self.view.make_interactive()
        self.view.pressed.connect(self._press)
        self.view.dragged.connect(self._drag)
        self.view.released.connect(self._release)
        self.view.hovered.connect(self._hover)
        self.view.nudged.connect(self._nudge)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        analysis = workspace.analysis
        return [
            workspace.live.changed,
            workspace.solution.changed,
            analysis.before.changed,
            analysis.after.changed,
        ]

    def refresh(self) -> None:
        super().refresh()
        if self.view.figure is None:
            self._figure = self._held = None

    def draw(self) -> None:
        analysis, instance = self.workspace.analysis, self.workspace.document.instance
        plan = self.workspace.solution.latest_plan
        before, after = analysis.map(), plan and analysis.map(plan)
        tasks = (analysis.before, analysis.after) if plan else (analysis.before,)
        if before is None:
            self.present(None, "", "Finding the breakpoints…", *tasks)
            return
        maps = (before, after) if after else (before,)
        top = reward_axis(maps, instance.beta, instance.reward)
        # The axis stays put while the user explores, as long as it holds the reward.
        if (last := self._figure) and last.maps == maps and (instance.reward or 0) <= last.top:
            top = last.top
        self._figure = MapFigure(maps, instance.beta, instance.reward, top, instance.beta_range)
        self.present(self._figure, self._own_caption(self._figure), "Finding the breakpoints…", *tasks)

    def _own_caption(self, figure: MapFigure) -> str:
        return _caption(figure, self._side_on_show(figure), figure.beta, figure.reward)

    def _side_on_show(self, figure: MapFigure) -> int:
        return len(figure.maps) - 1 if self.workspace.solution.after else 0

    def _side_at(self, position: QPointF) -> int | None:
        frames = self._figure.frames(self.view.area, self.view.metrics) if self._figure else []
        return next(
            (i for i, f in enumerate(frames) if f.rect.adjusted(-4, -4, 4, 4).contains(position)), None
        )

    def _pick(self, figure: MapFigure, side: int, position: QPointF) -> tuple[Number, Number]:
        return figure.pick(side, figure.frames(self.view.area, self.view.metrics)[side], position)

    def _press(self, position: QPointF) -> None:
        self._held = self._side_at(position)
        if self._held is not None:
            self.workspace.document.end_gesture()
            self.workspace.solution.set_after(bool(self._held))
            self._drag(position)

    def _drag(self, position: QPointF) -> None:
        if self._figure and self._held is not None and self._held < len(self._figure.maps):
            self._set(*self._pick(self._figure, self._held, position))

    def _release(self) -> None:
        self._held = None
        self.workspace.document.end_gesture()

    def _hover(self, position: QPointF | None) -> None:
        if (figure := self._figure) is None:
            return
        if position is None or (side := self._side_at(position)) is None:
            self.caption.setText(self._own_caption(figure))
        else:
            self.caption.setText(_caption(figure, side, *self._pick(figure, side, position)))

    def _nudge(self, right: int, up: int) -> None:
        if (figure := self._figure) is None:
            return
        if right:
            self._set(snapped_beta(figure.beta + Fraction(right, NOTCHES), (), 0), figure.reward)
        elif figure.reward is not None or up < 0:
            unit = round_unit(Fraction(figure.top) / 120)
            reward = figure.top if figure.reward is None else rounded(figure.reward + up * unit, unit)
            self._set(figure.beta, max(0, reward))

    def _set(self, beta: Number, reward: Number | None) -> None:
        document = self.workspace.document
        document.edit("Set β and Reward", with_agent(document.instance, beta, reward), merge="map")


def _caption(figure: MapFigure, side: int, beta: Number, reward: Number | None) -> str:
    chosen = figure.maps[side]
    when = ("Before, ", "After, ")[side] if len(figure.maps) > 1 else ""
    paid = "" if reward is None else f", r = {format_number(reward)}"
    least = chosen.least_reward(beta)
    enough = "no reward makes it complete" if least is None else f"it completes for r ≥ {name_number(least)}"
    return (
        f"{when}β = {format_beta(beta)}{paid}: {OUTCOMES[chosen.outcome(beta, reward)]}.\nAt this β {enough}."
    )
