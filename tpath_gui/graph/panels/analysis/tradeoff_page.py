"""Pay or edit: the fewest edits against the reward, drawn as it is computed. A click sets the reward."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QPointF, SignalInstance

from solver.analysis import Tradeoff
from solver.model.numbers import Number
from tpath_gui.graph.panels.analysis.page import PlotPage
from tpath_gui.graph.panels.analysis.tradeoff_figure import TradeoffFigure, reward_ends
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.analysis import with_beta_and_reward
from tpath_gui.text import counted, sentence


class TradeoffPage(PlotPage):
    """The page for pay or edit. The caption reads out the reward under the pointer, or else the agent's."""

    title = "Pay or edit"
    file_name = "pay-or-edit"

    def __init__(self) -> None:
        super().__init__()
        self.view.make_interactive()
        self.view.pressed.connect(self._set_reward_at)
        self.view.dragged.connect(self._set_reward_at)
        self.view.released.connect(lambda: self.workspace.document.end_gesture())
        self.view.hovered.connect(self._hover)
        self.view.nudged.connect(self._nudge)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.live.changed, workspace.solution.changed, workspace.analysis.curve.changed]

    def draw(self) -> None:
        analysis = self.workspace.analysis
        instance = self.workspace.document.instance
        curve = analysis.tradeoff(self.workspace.solution.options.edits) or Tradeoff()
        priced = any(arc.edit_cost != 1 for arc in instance.arcs)
        figure = TradeoffFigure(curve, instance.agent_settings, priced, *reward_ends(curve, instance.reward))
        last = self._figure
        if last and last.curve is curve and last.left <= (instance.reward or last.left) <= last.right:
            # The axis stays put while the user explores, as long as it holds the reward.
            figure = replace(figure, left=last.left, right=last.right)
        caption = figure.caption(instance.reward)
        if curve.message:
            caption = sentence(f"cut short: {curve.message}")
        doing = "Solving at each reward…"
        if curve.offers:
            doing = f"{counted(len(curve.offers), 'plan')} so far…"
        self.present(figure, caption, doing, analysis.curve)

    @property
    def _figure(self) -> TradeoffFigure | None:
        if isinstance(self.view.figure, TradeoffFigure):
            return self.view.figure
        return None

    def _reward_at(self, position: QPointF | None) -> Number | None:
        """The reward under the pointer, or None if that is off the plot."""
        if self._figure is None or position is None:
            return None
        frame = self._figure.frame(self.view.area, self.view.metrics)
        if not frame.reaches(position):
            return None
        return self._figure.pick(frame, position)

    def _set_reward_at(self, position: QPointF) -> None:
        reward = self._reward_at(position)
        if reward is not None:
            self._set_reward(reward)

    def _hover(self, position: QPointF | None) -> None:
        figure = self._figure
        if figure is None:
            return
        reward = self._reward_at(position)
        if reward is None:
            reward = figure.agent.reward
        self.caption.setText(figure.caption(reward))

    def _nudge(self, right: int, _up: int) -> None:
        """Go to the next reward, on the left or the right, at which the cost drops."""
        figure = self._figure
        if figure is None:
            return
        now = figure.agent.reward
        drops = [offer.reward for offer in figure.curve.offers]
        below = [reward for reward in drops if now is None or reward < now]
        above = [reward for reward in drops if now is not None and reward > now]
        if right > 0 and above:
            self._set_reward(above[0])
        elif right < 0 and below:
            self._set_reward(below[-1])

    def _set_reward(self, reward: Number) -> None:
        document = self.workspace.document
        changed = with_beta_and_reward(document.instance, document.instance.beta, reward)
        document.edit("Set Reward", changed, merge="reward")
