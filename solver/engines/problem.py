"""The reduced, whole-number problem that every engine solves.

Throughout the engines, u and v are vertices, e is an arc, w is a weight, and d(v) is the distance from v to
the goal over the arcs that are present. A *plan* is the list of the arcs that it toggles.

A vertex's *ways* are its walkable arcs. The *rivals* of an arc that the agent is to take are all the other
arcs from its tail, walkable or not, and one *tempts* if the agent would take it instead.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar

from solver.agent.rule import Rule
from solver.model.numbers import Number
from solver.model.settings import BetaRange
from solver.model.support import Features

# These three are plain tuples, because the inner loops unpack those fastest.
LeavingArc = tuple[int, int, int]
"""An arc, its head and its weight."""
RivalArc = tuple[int, int, int, int]
"""An arc, its head, its weight, and its `Problem.margin` against the arc that the agent is to take."""
VertexArcs = tuple[int, list[LeavingArc]]
"""A vertex and the arcs that leave it."""

_ARC_FIELDS = ("weight", "present", "price", "skips", "walkable")
_VERTEX_FIELDS = ("least_distance", "horizon", "ceiling")


@dataclass(kw_only=True)
class Problem:
    """The task to toggle arcs at the least total price, so that the agent reaches the goal on walkable arcs.

    Vertices are 0 … size − 1 in topological order, from the start to the goal, and arcs are in tie order.

    With `betas`, every agent in that range must succeed. `beta` is then one of them, so a bound for it alone
    holds for the range. `rule`, `walkable`, `horizon` and `ceiling` are that agent's; `reductions` sets them.
    """

    start: ClassVar[int] = 0
    size: int

    # For each arc.
    tail: list[int]
    head: list[int]
    weight: list[int]
    present: list[bool]
    """Whether the arc is there before any edit. One that cannot be edited always is."""
    price: list[int | None]
    """The cost of toggling the arc, at least 1; None if it cannot be edited."""
    skips: list[bool]
    """Whether an agent that takes the arc misses a critical one."""
    walkable: list[bool] = field(default_factory=list)
    """False if no successful agent takes the arc. A whole path of walkable arcs has every critical one."""
    origin: list[int]
    """The arc's number in the instance, or in the problem that this one is a part of."""

    # For each vertex.
    least_distance: list[int]
    """A lower bound on d(v): the distance with every arc present."""
    horizon: list[int] = field(default_factory=list)
    """The greatest d(v) that can change a decision. A greater one may be treated as no path at all."""
    ceiling: list[int] = field(default_factory=list)
    """The most that a successful agent perceives at v, at most `limit`; −1 if it never stands there."""

    rule: Rule
    """How the agent chooses, in short numbers that decide every comparison as `beta` and `reward` do."""
    beta: Number
    reward: Number | None
    betas: BetaRange | None = None
    features: Features
    """What a method must support to run on this problem."""

    weight_unit: int = 1
    price_unit: int = 1
    """What a weight or a price of 1 stands for in the indexed instance."""

    @property
    def goal(self) -> int:
        """The last vertex."""
        return self.size - 1

    @property
    def ordered(self) -> bool:
        """Whether the lowest arc number wins a tie. If not, every tied arc must lead to success."""
        return self.rule.ordered

    @property
    def limit(self) -> int:
        """The perceived cost above which the agent gives up. With no reward, no path exceeds it."""
        limit = self.rule.limit
        assert limit is not None, "the reductions always set a limit"
        return limit

    @property
    def infinite_distance(self) -> int:
        """The distance that stands for "no path". No decision depends on a distance above the reward."""
        return self.affordable_rest(weight=0) + 1

    @cached_property
    def infinite_cost(self) -> int:
        """The cost that stands for "no plan". It is more than all edits together."""
        return self.cost(range(len(self.price))) + 1

    def affordable_rest(self, weight: int) -> int:
        """The greatest distance after an arc of this weight at which the agent does not give up."""
        return self.rule.greatest_rest(weight, self.limit)

    def cost(self, toggled: Iterable[int]) -> int:
        """The total price of these edits."""
        return sum(self.price[e] or 0 for e in toggled)

    def subproblem(self, arcs: list[int], vertices: Sequence[int], **changes: Any) -> "Problem":
        """The problem on these arcs and vertices. `changes` must give the arcs' new tails and heads."""
        fields: dict[str, Any] = {}
        for names, chosen in ((_ARC_FIELDS, arcs), (_VERTEX_FIELDS, vertices)):
            for name in names:
                values = getattr(self, name)
                fields[name] = [values[i] for i in chosen]
        fields.update(changes)
        return replace(self, size=len(vertices), origin=arcs, **fields)

    @cached_property
    def out(self) -> list[list[int]]:
        """The arcs that leave each vertex, in tie order."""
        return self._arcs_by_end(self.tail)

    @cached_property
    def into(self) -> list[list[int]]:
        """The arcs that enter each vertex."""
        return self._arcs_by_end(self.head)

    @cached_property
    def leaving(self) -> list[list[LeavingArc]]:
        """`out` with each arc's head and weight, which inner loops unpack faster than they look up."""
        return [[(e, self.head[e], self.weight[e]) for e in arcs] for arcs in self.out]

    @cached_property
    def backwards(self) -> list[VertexArcs]:
        """The vertices before the goal with their arcs, the last one first."""
        return list(enumerate(self.leaving))[-2::-1]

    def between(self, first: int, last: int) -> list[VertexArcs]:
        """The part of `backwards` from just before `last` down to `first`."""
        return self.backwards[self.goal - last : self.goal - first]

    @cached_property
    def ways_backwards(self) -> list[tuple[int, list[int]]]:
        """Each vertex that the agent may leave, with its ways. The last vertex comes first."""
        return [
            (u, [e for e, _, _ in arcs if self.walkable[e]])
            for u, arcs in self.backwards
            if self.ceiling[u] >= 0
        ]

    @cached_property
    def unavoidable(self) -> set[int]:
        """The vertices on every path of walkable arcs."""
        found = set()
        furthest_head = self.start
        for u, arcs in enumerate(self.out):
            if u == furthest_head:
                found.add(u)
            for e in arcs:
                if self.walkable[e] and self.head[e] > furthest_head:
                    furthest_head = self.head[e]
        return found

    @cached_property
    def least_price(self) -> int:
        """The price of the cheapest edit, which is a lower bound on any plan that edits something."""
        return min((price for price in self.price if price is not None), default=self.infinite_cost)

    @cached_property
    def greatest_price(self) -> int:
        """The price of the most expensive edit."""
        return max((price for price in self.price if price is not None), default=0)

    @cached_property
    def deletion_price(self) -> list[int]:
        """What it costs for each arc to be absent: 0 if it already is, `infinite_cost` if it must stay."""
        prices = [self.infinite_cost if price is None else price for price in self.price]
        for e, present in enumerate(self.present):
            if not present:
                prices[e] = 0
        return prices

    def margin(self, taken: int, rival: int, strict: bool = False) -> int:
        """The least `d(head[rival]) − d(head[taken])` at which the rival does not tempt the agent.

        Under "any" it picks out one of the agent's walks: the one over the earliest of the tied arcs.
        A `strict` margin leaves no choice to a tie, and holds for every agent in the range.
        """
        rule = self.rule
        weight = self.weight[taken]
        rival_weight = self.weight[rival]
        if strict and self._extreme_rules is not None:
            # A lighter rival tempts the lowest β most, and a heavier one the highest.
            lowest, highest = self._extreme_rules
            rule = highest if rival_weight > weight else lowest
        tie_is_harmless = rule.ordered or (self.walkable[rival] and not strict)
        return rule.margin(weight, rival_weight, may_tie=taken < rival and tie_is_harmless)

    def rivals(self, taken: int, strict: bool = False) -> list[RivalArc]:
        """The other arcs from the same vertex."""
        found = self._known_rivals.get((taken, strict))
        if found is None:
            arcs = self.leaving[self.tail[taken]]
            found = [(e, v, w, self.margin(taken, e, strict)) for e, v, w in arcs if e != taken]
            self._known_rivals[taken, strict] = found
        return found

    @cached_property
    def _known_rivals(self) -> dict[tuple[int, bool], list[RivalArc]]:
        return {}

    @cached_property
    def _extreme_rules(self) -> list[Rule] | None:
        """The rules of the lowest and the highest β of the range, if there is one. They serve for margins."""
        if self.betas is None:
            return None
        return [Rule(*beta.as_integer_ratio(), limit=None, ordered=self.ordered) for beta in self.betas]

    def _arcs_by_end(self, ends: list[int]) -> list[list[int]]:
        groups: list[list[int]] = [[] for _ in range(self.size)]
        for e, v in enumerate(ends):
            groups[v].append(e)
        return groups
