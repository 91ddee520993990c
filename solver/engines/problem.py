"""The reduced, whole-number problem that every engine solves."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar

from solver.model.numbers import Number
from solver.model.settings import BetaRange

VertexArcs = tuple[int, list[tuple[int, int, int]]]
"""A vertex, with the arc, head and weight of each arc that leaves it."""


@dataclass(kw_only=True)
class Problem:
    """Vertices are 0 … size − 1 in topological order, from the start to the goal; arcs are in tie order.

    The task: toggle arcs at the least total price, so that the agent reaches the goal over walkable arcs
    alone. At u it perceives arc e as `q·weight[e] + p·d(head[e])`, and abandons above `limit`. Under
    `ordered` the lowest arc number wins a tie; otherwise every tied arc must lead to success.

    With `betas`, every agent in that range must succeed too. `beta` is then one of them, so a bound for it
    alone holds for the range. `reductions` fills in the fields from `p` to `ceiling`, which depend on it.
    """

    start: ClassVar[int] = 0
    size: int
    tail: list[int]
    head: list[int]
    weight: list[int]
    present: list[bool]
    """Before any edit. An arc that cannot be edited is always present."""
    price: list[int | None]
    """The cost of toggling the arc; None if it cannot be edited."""
    skips: list[bool]
    """Whoever takes the arc misses a critical one."""
    ordered: bool
    beta: Number
    reward: Number | None
    betas: BetaRange | None = None
    nearest: list[int]
    """A lower bound on d(v): the distance with every arc present."""
    origin: list[int]
    """Each arc's index in the instance, or in the problem that this one is a part of."""
    weight_unit: int = 1
    price_unit: int = 1
    """What a weight or a price of 1 stands for in the indexed instance."""

    p: int = 1
    q: int = 1
    limit: int = 0
    walkable: list[bool] = field(default_factory=list)
    """False if no successful agent takes the arc. A whole path of walkable arcs has every critical one."""
    horizon: list[int] = field(default_factory=list)
    """A distance from v above this never changes a decision, so it may be treated as no path at all."""
    ceiling: list[int] = field(default_factory=list)
    """The most that a successful agent perceives at v, at most `limit`; −1 if it never stands there."""

    @property
    def goal(self) -> int:
        return self.size - 1

    @property
    def far(self) -> int:
        """Stands for "no path": no decision depends on a distance above the reward."""
        return self.limit // self.p + 1

    def excerpt(self, arcs: list[int], vertices: Sequence[int], **changes: Any) -> "Problem":
        """The problem on these arcs and vertices. `changes` must give the arcs' new tails and heads."""
        fields: dict[str, Any] = {
            name: list(map(getattr(self, name).__getitem__, chosen))
            for chosen, names in (
                (arcs, ("weight", "present", "price", "skips", "walkable")),
                (vertices, ("nearest", "horizon", "ceiling")),
            )
            for name in names
        }
        return replace(self, size=len(vertices), origin=arcs, **fields | changes)

    @cached_property
    def out(self) -> list[list[int]]:
        """The arcs that leave each vertex, in tie order."""
        return self._grouped(self.tail)

    @cached_property
    def into(self) -> list[list[int]]:
        return self._grouped(self.head)

    @cached_property
    def leaving(self) -> list[list[tuple[int, int, int]]]:
        """`out` as (arc, head, weight), which inner loops unpack faster than they index."""
        return [[(e, self.head[e], self.weight[e]) for e in arcs] for arcs in self.out]

    @cached_property
    def backwards(self) -> list[VertexArcs]:
        """The vertices before the goal, the last one first."""
        return list(enumerate(self.leaving))[-2::-1]

    def between(self, first: int, last: int) -> list[VertexArcs]:
        """The part of `backwards` from just before `last` down to `first`."""
        return self.backwards[self.goal - last : self.goal - first]

    @cached_property
    def ways_backwards(self) -> list[tuple[int, list[int]]]:
        """Each vertex that has walkable arcs with those arcs, the last one first."""
        ways = (
            (u, [e for e, _, _ in arcs if self.walkable[e]])
            for u, arcs in self.backwards
            if self.ceiling[u] >= 0
        )
        return list(ways)

    @cached_property
    def unavoidable(self) -> set[int]:
        """The vertices on every path of walkable arcs."""
        found, reach = set(), 0
        for u, arcs in enumerate(self.out):
            if u == reach:
                found.add(u)
            for e in arcs:
                if self.walkable[e] and self.head[e] > reach:
                    reach = self.head[e]
        return found

    @cached_property
    def dear(self) -> int:
        """More than any plan costs."""
        return self.cost(range(len(self.price))) + 1

    @cached_property
    def least_price(self) -> int:
        """A lower bound on any plan that edits something."""
        return min((price for price in self.price if price is not None), default=self.dear)

    @cached_property
    def top_price(self) -> int:
        return max((price for price in self.price if price is not None), default=0)

    @cached_property
    def deletion_price(self) -> list[int]:
        """What it costs for each arc to be absent; `dear` if it cannot be."""
        return [
            (price or self.dear) if present else 0
            for price, present in zip(self.price, self.present, strict=True)
        ]

    def margin(self, taken: int, rival: int, firm: bool = False) -> int:
        """The least `d(head[rival]) − d(head[taken])` at which the rival does not tempt the agent.

        Under "any" it picks out one of the agent's walks: the one over the earliest of the tied arcs.
        A `firm` margin leaves no choice to a tie, and holds for every agent in the range.
        """
        p, q, lead = self.p, self.q, self.weight[taken] - self.weight[rival]
        if firm and self.betas:
            # A lighter rival tempts the lowest β most, and a heavier one the highest.
            p, q = self.betas[lead < 0].as_integer_ratio()
        may_tie = taken < rival and (self.ordered or (self.walkable[rival] and not firm))
        return -(-(q * lead + (not may_tie)) // p)

    def rivals(self, taken: int, firm: bool = False) -> list[tuple[int, int, int, int]]:
        """The other arcs from the same vertex, as arc, head, weight and `margin`."""
        if (found := self._rivals.get((taken, firm))) is None:
            arcs = self.leaving[self.tail[taken]]
            found = [(e, v, w, self.margin(taken, e, firm)) for e, v, w in arcs if e != taken]
            self._rivals[taken, firm] = found
        return found

    @cached_property
    def _rivals(self) -> dict[tuple[int, bool], list[tuple[int, int, int, int]]]:
        return {}

    def cost(self, toggled: Iterable[int]) -> int:
        return sum(self.price[e] or 0 for e in toggled)

    def _grouped(self, ends: list[int]) -> list[list[int]]:
        groups: list[list[int]] = [[] for _ in range(self.size)]
        for e, v in enumerate(ends):
            groups[v].append(e)
        return groups
