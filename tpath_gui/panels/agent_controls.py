"""β and the reward, in the toolbar."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import SignalInstance

from solver import InputError
from solver.numbers import Number, format_number, format_ratio, parse_typed
from tpath_gui.panels.beta_slider import MEANING, BetaSlider
from tpath_gui.panels.panel import Panel
from tpath_gui.text import tooltip
from tpath_gui.widgets import NumberField, label, row
from tpath_gui.workspace import Workspace
from tpath_gui.workspace.analysis import with_agent


class AgentControls(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.slider = BetaSlider()
        self.beta = NumberField("Present bias β")
        self.reward = NumberField("Reward", "none")
        beta_label, reward_label = label("β", wrap=False), label("  Reward", wrap=False)
        for widget in (beta_label, self.beta):
            widget.setToolTip(tooltip(MEANING))
        for widget in (reward_label, self.reward):
            widget.setToolTip(tooltip("What the goal is worth. With none, the agent never gives up."))
        self.setLayout(
            row(beta_label, self.slider, self.beta, reward_label, self.reward, margins=(4, 0, 4, 0))
        )
        for field in (self.beta, self.reward):
            field.setFixedWidth(field.sizeHint().width())
            field.left.connect(lambda: self.workspace.canvas.setFocus())
        self.slider.moved.connect(self._slide)
        self.slider.sliderReleased.connect(lambda: self.workspace.document.end_gesture())
        self.beta.entered.connect(self._enter_beta)
        self.reward.entered.connect(self._enter_reward)

    def watched(self, workspace: Workspace) -> Iterable[SignalInstance]:
        return [workspace.live.changed, workspace.analysis.before.changed, workspace.analysis.after.changed]

    def leave(self) -> None:
        self.beta.commit()
        self.reward.commit()

    def refresh(self) -> None:
        instance = self.workspace.document.instance
        solution = self.workspace.solution
        found = (
            None
            if self.workspace.live.faults
            else self.workspace.analysis.map(solution.plan if solution.after else None)
        )
        self.slider.show_value(instance.beta, found.spans(instance.reward) if found else ())
        self.beta.show_value(format_ratio(instance.beta))
        self.reward.show_value("" if instance.reward is None else format_number(instance.reward))

    def _slide(self, beta: Number) -> None:
        document = self.workspace.document
        document.edit("Set β", with_agent(document.instance, beta, document.instance.reward), merge="beta")

    def _enter_beta(self, text: str) -> None:
        document = self.workspace.document
        try:
            document.edit("Set β", replace(document.instance, beta=parse_typed(text)))
        except InputError as error:
            self.beta.refuse(str(error))

    def _enter_reward(self, text: str) -> None:
        document = self.workspace.document
        try:
            reward = None if text.strip().lower() in ("", "none", "inf", "∞") else parse_typed(text)
            document.edit("Set Reward", replace(document.instance, reward=reward))
        except InputError as error:
            self.reward.refuse(str(error))
