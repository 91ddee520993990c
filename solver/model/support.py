"""What an instance asks for beyond the paper's problem, and which methods can give it.

Every engine, reduction and analysis declares a `Support`. A feature that it does not list is one that it
cannot take, so a new feature is refused everywhere until a method has been taught it.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum

from solver.errors import Unsupported
from solver.model.instance import Instance


class Feature(Enum):
    """One way to go beyond a single naive agent. The value is its name in a refusal."""

    BETA_RANGE = "a range of β"


Features = frozenset[Feature]


def features_of(instance: Instance) -> Features:
    """The features that an instance uses. A range that holds a single β is none."""
    used = set()
    lowest, highest = instance.agent_settings.served
    if lowest < highest:
        used.add(Feature.BETA_RANGE)
    return frozenset(used)


@dataclass(frozen=True)
class Support:
    """A method's `name`, such as "sweep", its `kind`, such as "engine", and the `features` that it takes."""

    name: str
    kind: str
    features: Features = frozenset()

    def covers(self, needed: Features) -> bool:
        """Whether the method takes all of these features."""
        return needed <= self.features

    def require(self, needed: Features, alternatives: Iterable["Support"] = ()) -> None:
        """Raise Unsupported unless it does. The message names those of the `alternatives` that would."""
        if self.covers(needed):
            return
        lacking = " and ".join(sorted(feature.value for feature in needed - self.features))
        message = f"the {self.name} {self.kind} cannot solve for {lacking}"
        able = [method.name for method in alternatives if method.covers(needed)]
        if able:
            message += f"; use one of {', '.join(able)}"
        raise Unsupported(message)
