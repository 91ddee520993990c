"""β, its range and the reward, in the toolbar."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, SignalInstance

from solver import InputError
from solver.model.numbers import Number, format_number, parse_typed
from solver.model.settings import BetaRange
from tpath_gui.assessment import name_in_sentence
from tpath_gui.controls.beta_controls import BetaControls
from tpath_gui.controls.beta_track import BetaTrack
from tpath_gui.controls.widgets import NumberField, label, row
from tpath_gui.graph.panels.panel import Panel
from tpath_gui.graph.workspace import Workspace
from tpath_gui.graph.workspace.analysis import with_beta_and_reward, with_range
from tpath_gui.text import tooltip

_WORDS_FOR_NO_REWARD = ("", "none", "inf", "∞")
# In pixels, with room for the steps above the track.
_SLIDER_SIZE = QSize(174, 38)


class AgentControls(Panel):
    """The controls for the agent's settings. The slider also shows the answer for each β."""

    def __init__(self) -> None:
        super().__init__()
        self.beta_controls = BetaControls()
        self.slider = self.beta_controls.slider
        self.slider.setFixedSize(_SLIDER_SIZE)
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
            workspace.solution.changed,
            workspace.analysis.walks.changed,
            workspace.analysis.steps.changed,
            workspace.analysis.observed.changed,
        ]

    def leave(self) -> None:
        self.beta_controls.commit()
        self.reward.commit()

    def refresh(self) -> None:
        agent = self.workspace.document.instance.agent_settings
        self.beta_controls.show_values(agent.beta, agent.beta_range)
        self.slider.show_track(self._track())
        self.slider.show_marks(self._fitted_betas())
        self.reward.show_value("" if agent.reward is None else format_number(agent.reward))

    def _track(self) -> BetaTrack:
        """The walks on the graph that the canvas shows and, after Solve, the edits that each β needs."""
        if self.workspace.live.faults:
            return BetaTrack()
        instance = self.workspace.document.instance
        analysis = self.workspace.analysis
        solution = self.workspace.solution
        walks = analysis.walks_by_beta(solution.plan if solution.after else None)
        name = partial(name_in_sentence, instance)
        if not solution.asked:
            analysis.steps.forget()
            return BetaTrack(walks, name=name)
        steps = analysis.edit_steps(solution.options.edits, give_way=solution.running)
        priced = any(arc.edit_cost != 1 for arc in instance.arcs)
        nothing_required = not any(arc.critical for arc in instance.arcs)
        return BetaTrack(walks, steps, name, priced, nothing_required)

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
