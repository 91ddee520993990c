"""The page with the β–reward map. Clicking or dragging on it sets both values."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from PySide6.QtCore import QPointF, SignalInstance

from solver.analysis import BiasMap
from solver.analysis.intervals import format_beta
from solver.analysis.words import OUTCOMES, name_number
from solver.model.numbers import Number, format_number
from tpath_gui.controls.outcomes import NOTCHES, nearest_notch
from tpath_gui.graph.panels.analysis.figure import rounded
from tpath_gui.graph.panels.analysis.map_figure import AFTER, BEFORE, MapFigure, MapPoint, reward_axis
from tpath_gui.graph.panels.analysis.page import PlotPage
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.analysis import with_beta_and_reward

_DOING = "Finding the breakpoints…"


class MapPage(PlotPage):
    """The β–reward map. The caption reads out the point under the pointer, or else the agent's own."""

    title = "β–reward map"
    file_name = "map"

    def __init__(self) -> None:
        super().__init__()
        self._figure: MapFigure | None = None
        self._dragged_side: int | None = None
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
            self._figure = None
            self._dragged_side = None

    def draw(self) -> None:
        analysis = self.workspace.analysis
        solution = self.workspace.solution
        before = analysis.map()
        after = None
        tasks = [analysis.before]
        if solution.has_edits and not solution.searching:
            after = analysis.map(solution.plan)
            tasks.append(analysis.after)
        if before is None:
            self.present(None, "", _DOING, *tasks)
            return
        maps: tuple[BiasMap, ...] = (before, after) if after else (before,)
        agent = self.workspace.document.instance.agent_settings
        last = self._figure
        if last and self._dragged_side is not None:
            maps = last.maps  # The plan follows the drag, but the plots must stay under the pointer.
        if last and last.maps == maps and (agent.reward or 0) <= last.top:
            # The axis stays put while the user explores, as long as it holds the reward.
            self._figure = replace(last, agent=agent)
        else:
            self._figure = MapFigure(maps, agent, reward_axis(maps, agent))
        self.present(self._figure, self._agent_caption(self._figure), _DOING, *tasks)

    def _agent_caption(self, figure: MapFigure) -> str:
        """The caption for the document's own β and reward, on the side that the canvas shows."""
        side = BEFORE
        if self.workspace.solution.after and figure.has_after:
            side = AFTER
        return _caption(figure, side, MapPoint(figure.agent.beta, figure.agent.reward))

    def _side_at(self, position: QPointF) -> int | None:
        if self._figure is None:
            return None
        for side, frame in enumerate(self._figure.frames(self.view.area, self.view.metrics)):
            if frame.reaches(position):
                return side
        return None

    def _pick(self, figure: MapFigure, side: int, position: QPointF) -> MapPoint:
        frames = figure.frames(self.view.area, self.view.metrics)
        return figure.pick(side, frames[side], position)

    def _press(self, position: QPointF) -> None:
        self._dragged_side = self._side_at(position)
        if self._dragged_side is not None:
            self.workspace.document.end_gesture()
            self.workspace.solution.set_after(self._dragged_side == AFTER)
            self._drag(position)

    def _drag(self, position: QPointF) -> None:
        side = self._dragged_side
        if self._figure and side is not None and side < len(self._figure.maps):
            self._set(*self._pick(self._figure, side, position))

    def _release(self) -> None:
        self._dragged_side = None
        self.workspace.document.end_gesture()
        self.invalidate()

    def _hover(self, position: QPointF | None) -> None:
        figure = self._figure
        if figure is None:
            return
        side = None if position is None else self._side_at(position)
        if position is None or side is None:
            self.caption.setText(self._agent_caption(figure))
        else:
            self.caption.setText(_caption(figure, side, self._pick(figure, side, position)))

    def _nudge(self, right: int, up: int) -> None:
        """Move β by a notch or the reward by a step. Down from no reward goes to the top of the axis."""
        figure = self._figure
        if figure is None:
            return
        agent = figure.agent
        if right:
            self._set(nearest_notch(agent.beta + Fraction(right, NOTCHES)), agent.reward)
        elif agent.reward is not None:
            step = figure.reward_step
            self._set(agent.beta, max(0, rounded(agent.reward + up * step, step)))
        elif up < 0:
            self._set(agent.beta, figure.top)

    def _set(self, beta: Number, reward: Number | None) -> None:
        document = self.workspace.document
        document.edit("Set β and Reward", with_beta_and_reward(document.instance, beta, reward), merge="map")


def _caption(figure: MapFigure, side: int, point: MapPoint) -> str:
    """The outcome at a point of the map, and the least reward that is enough at its β."""
    bias_map = figure.maps[side]
    where = f"β = {format_beta(point.beta)}"
    if point.reward is not None:
        where += f", r = {format_number(point.reward)}"
    if figure.has_after:
        when = "After" if side == AFTER else "Before"
        where = f"{when}, {where}"
    outcome = OUTCOMES[bias_map.outcome(point.beta, point.reward)]
    least = bias_map.least_reward(point.beta)
    if least is None:
        return f"{where}: {outcome}.\nAt this β no reward makes it complete."
    return f"{where}: {outcome}.\nAt this β it completes for r ≥ {name_number(least)}."
