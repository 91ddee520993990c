"""The rule by which a present-biased agent chooses. This is its one home.

At a vertex, the agent looks at each arc that leads on to the goal. It *perceives* the arc as `w + β·rest`:
the arc's weight in full, and at a discount the *rest*, which is what it expects to pay from the arc's head.
It takes the arc that it perceives as cheapest, and gives up if even that is above β times the reward.

`Rule` is this for one β, in whole numbers. A change to it does not carry over by itself to these:

- `ranges`, which states the same rule as a function of β;
- `Walk.limit`, which is β·r in the user's units;
- `engines.shortening`, which makes the engines' `Rule` afresh from β and the reward;
- Verify, the schedules and a few inner loops of the engines, which keep copies of their own on purpose.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from solver.model.indexed import IndexedGraph
from solver.model.numbers import Number

Perception = tuple[int, int]
"""The perceived cost of an arc, and the arc's number."""


@dataclass(frozen=True, slots=True)
class Rule:
    """The choice of an agent with β = p/q. Perceived costs are multiplied by q, which keeps them whole.

    The agent gives up above `limit`, or never if that is None. If `ordered`, the arc with the lowest number
    wins a tie; otherwise the agent may take any of the tied arcs.

    >>> rule = Rule(p=1, q=2, limit=12, ordered=True)
    >>> write_now, put_off = rule.perceived(weight=4, rest=0), rule.perceived(weight=0, rest=6)
    >>> rule.choices([(write_now, 0), (put_off, 1)])
    [1]
    """

    p: int
    q: int
    limit: int | None
    ordered: bool

    @staticmethod
    def of(graph: IndexedGraph, beta: Number | None = None) -> "Rule":
        """The rule for the whole numbers of an indexed graph, with the instance's own β or this one."""
        if beta is None:
            beta = graph.instance.beta
        p, q = beta.as_integer_ratio()
        limit = None if graph.reward is None else p * graph.reward
        return Rule(p, q, limit, graph.ordered)

    def perceived(self, weight: int, rest: int) -> int:
        """The perceived cost of an arc with this weight, after which the agent expects to pay `rest`."""
        return self.q * weight + self.p * rest

    def affords(self, perceived: int) -> bool:
        """Whether the agent goes on, rather than give up, when its best arc looks like this."""
        return self.limit is None or perceived <= self.limit

    def favourites(self, perceptions: Sequence[Perception]) -> list[int]:
        """The arcs that tie for cheapest, in the given order. There are none if the agent gives up."""
        if not perceptions:
            return []
        least, _ = min(perceptions)
        if not self.affords(least):
            return []
        return [arc for perceived, arc in perceptions if perceived == least]

    def choices(self, perceptions: Sequence[Perception]) -> list[int]:
        """The favourites that the tie rule lets the agent take. `perceptions` must be in tie order."""
        tied = self.favourites(perceptions)
        return tied[:1] if self.ordered else tied

    def greatest_rest(self, weight: int, perceived: int) -> int:
        """The greatest rest with which an arc of this weight looks no dearer than `perceived`."""
        return (perceived - self.q * weight) // self.p

    def least_rest(self, weight: int, perceived: int) -> int:
        """The least rest with which an arc of this weight looks no cheaper than `perceived`."""
        return self.greatest_rest(weight, perceived - 1) + 1

    def margin(self, weight: int, rival_weight: int, *, may_tie: bool) -> int:
        """By how much a rival's rest must exceed an arc's own, for the rival not to tempt the agent.

        With `may_tie` the rival may look just as cheap as the arc; otherwise it must look dearer.
        """
        perceived = self.perceived(weight, rest=0)
        return self.least_rest(rival_weight, perceived if may_tie else perceived + 1)
