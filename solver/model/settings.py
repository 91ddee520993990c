"""The settings of the agent, as one value.

To give the agent a new setting, add a field here and a keyword of the same name to `Instance`. Copying,
the keywords of `load`, and the question whether two instances are the same problem all follow from that.
"""

from dataclasses import dataclass, fields, replace
from fractions import Fraction
from typing import Literal, get_args

from solver.errors import InputError
from solver.model.numbers import Number, exact_named, format_number, format_ratio, quote
from solver.model.rounding import warn_if_rounded

Ties = Literal["order", "any"]
BetaRange = tuple[Number, Number]
"""The lowest and the highest β of a closed range."""


@dataclass(frozen=True)
class AgentSettings:
    """Who walks the graph: the bias β, the reward at the goal, and the rule for ties.

    A reward of None means that the agent never gives up. With a `beta_range`, a plan must serve every β in
    it, and `beta` is only the agent on show. The numbers are checked and made exact.
    """

    beta: Number = Fraction(1, 2)
    reward: Number | None = None
    ties: Ties = "order"
    beta_range: BetaRange | None = None

    def __post_init__(self) -> None:
        for name in AGENT_SETTINGS:
            warn_if_rounded(getattr(self, name), name)
        object.__setattr__(self, "beta", exact_beta(self.beta))
        if self.beta_range is not None:
            object.__setattr__(self, "beta_range", exact_range(self.beta_range))
        if self.reward is not None:
            object.__setattr__(self, "reward", _exact_reward(self.reward))
        if self.ties not in get_args(Ties):
            raise InputError(f'ties must be "order" or "any", not {quote(self.ties)}')

    @property
    def served(self) -> BetaRange:
        """The lowest and the highest β that a plan must serve. With no range, both are `beta`."""
        return self.beta_range or (self.beta, self.beta)

    def as_solved(self) -> "AgentSettings":
        """These settings as the solver sees them, for which it is all one who in a range is on show."""
        lowest, _ = self.served
        return replace(self, beta=lowest)

    def name_beta(self) -> str:
        """The agent on show in words, such as "β = 1/2" or "β = 1/2 (one of 1/3 to 1)"."""
        text = f"β = {format_ratio(self.beta)}"
        if self.beta_range is None:
            return text
        low, high = self.beta_range
        return f"{text} (one of {format_ratio(low)} to {format_ratio(high)})"


AGENT_SETTINGS = tuple(field.name for field in fields(AgentSettings))
"""The names of the settings, which are also fields of `Instance`."""


def exact_beta(value: object) -> Number:
    """A bias β, from any number or its text."""
    beta = exact_named(value, "β")
    if not 0 < beta <= 1:
        raise InputError(f"β must be above 0 and at most 1, not {format_number(beta)}")
    return beta


def exact_range(ends: object) -> BetaRange:
    """A closed range of β, from any pair of numbers."""
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        raise InputError(f"a range of β is two numbers, the lowest and the highest, not {quote(ends)}")
    low, high = map(exact_beta, ends)
    if low > high:
        raise InputError(f"a range of β goes upwards, not from {format_number(low)} to {format_number(high)}")
    return low, high


def _exact_reward(value: object) -> Number:
    reward = exact_named(value, "the reward")
    if reward < 0:
        raise InputError(f"the reward must be at least 0, not {format_number(reward)}")
    return reward
