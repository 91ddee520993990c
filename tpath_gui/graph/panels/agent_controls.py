"""β, its range and the reward, in the toolbar."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from PySide6.QtCore import SignalInstance

from solver import InputError
from solver.analysis import OutcomeSpan
from solver.model.numbers import Number, format_number, parse_typed
from solver.model.settings import BetaRange
from tpath_gui.controls.beta_controls import BetaControls
from tpath_gui.controls.widgets import NumberField, label, row
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.analysis import with_beta_and_reward, with_range
from tpath_gui.text import tooltip

_WORDS_FOR_NO_REWARD = ("", "none", "inf", "∞")


class AgentControls(Panel):
    """The controls for the agent's settings. The slider also shows the outcome at each β."""

    def __init__(self) -> None:
        super().__init__()
        self.beta_controls = BetaControls()
        self.slider = self.beta_controls.slider
        self.beta = self.beta_controls.beta
        self.reward = NumberField("Reward", "none")
        reward_label = label(" Reward", wrap=False)
        for widget in (reward_label, self.reward):
            widget.setToolTip(tooltip("What the goal is worth. With none, the agent never gives up."))
        self.setLayout(row(self.beta_controls, reward_label, self.reward, margins=(4, 0, 4, 0)))
        self.reward.setFixedWidth(self.reward.sizeHint().width())
        for left in (self.beta_controls.left, self.reward.left):
            left.connect(lambda: self.workspace.canvas.setFocus())
        self.beta_controls.beta_chosen.connect(self._set_beta)
        self.beta_controls.range_chosen.connect(self._set_range)
        self.beta_controls.released.connect(lambda: self.workspace.document.end_gesture())
        self.reward.entered.connect(self._enter_reward)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [
            workspace.live.changed,
            workspace.analysis.before.changed,
            workspace.analysis.after.changed,
            workspace.analysis.observed.changed,
        ]

    def leave(self) -> None:
        self.beta_controls.commit()
        self.reward.commit()

    def refresh(self) -> None:
        agent = self.workspace.document.instance.agent_settings
        self.beta_controls.show_values(agent.beta, agent.beta_range, self._outcomes(agent.reward))
        self.slider.show_marks(self._fitted_betas())
        self.reward.show_value("" if agent.reward is None else format_number(agent.reward))

    def _outcomes(self, reward: Number | None) -> Sequence[OutcomeSpan]:
        """The outcome at each β on the graph that the canvas shows, if that is known yet."""
        if self.workspace.live.faults:
            return ()
        solution = self.workspace.solution
        bias_map = self.workspace.analysis.map(solution.plan if solution.after else None)
        return bias_map.spans(reward) if bias_map else ()

    def _fitted_betas(self) -> list[BetaRange]:
        """The intervals of β that explain the observed walks."""
        if self.workspace.live.faults:
            return []
        fits = self.workspace.analysis.observed.fits()
        return [(interval.low, interval.high) for fit in fits for interval in fit.betas]

    def _set_beta(self, beta: Number, sliding: bool) -> None:
        document = self.workspace.document
        changed = with_beta_and_reward(document.instance, beta, document.instance.reward)
        document.edit("Set β", changed, merge="beta" if sliding else None)

    def _set_range(self, ends: BetaRange | None, sliding: bool) -> None:
        document = self.workspace.document
        changed = with_range(document.instance, ends)
        document.edit("Set Range of β", changed, merge="range" if sliding else None)

    def _enter_reward(self, text: str) -> None:
        document = self.workspace.document
        try:
            reward = None if text.strip().lower() in _WORDS_FOR_NO_REWARD else parse_typed(text)
            document.edit("Set Reward", replace(document.instance, reward=reward))
        except InputError as error:
            self.reward.refuse(str(error))
