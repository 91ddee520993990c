"""The reduced, whole-number problem that every engine solves."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property


@dataclass
class Problem:
    """Vertices are 0 … size − 1 in topological order, from the start to the goal; arcs are in tie order.

    The task: toggle arcs at the least total price, so that the agent reaches the goal over walkable arcs
    alone. At u it perceives arc e as `q·weight[e] + p·d(head[e])`, and abandons above `p·reward`. Under
    `ordered` the lowest arc number wins a tie; otherwise every tied arc must lead to success.
    """

    size: int
    tail: list[int]
    head: list[int]
    weight: list[int]
    present: list[bool]
    """Before any edit. An arc that cannot be edited is always present."""
    price: list[int | None]
    """The cost of toggling the arc; None if it cannot be edited."""
    walkable: list[bool]
    """False if no successful agent takes the arc. A whole path of walkable arcs has every critical one."""
    p: int
    q: int
    reward: int
    ordered: bool
    nearest: list[int]
    """A lower bound on d(v): the distance with every arc present."""
    horizon: list[int]
    """A distance from v above this never changes a decision, so it may be treated as no path at all."""
    ceiling: list[int]
    """The most that a successful agent perceives at v, at most `p·reward`; −1 if it never stands there."""
    origin: list[int]
    """Each arc's index in the instance."""

    @property
    def goal(self) -> int:
        return self.size - 1

    @property
    def far(self) -> int:
        """Stands for "no path": no decision depends on a distance above the reward."""
        return self.reward + 1

    @cached_property
    def out(self) -> list[list[int]]:
        """The arcs that leave each vertex, in tie order."""
        return self._grouped(self.tail)

    @cached_property
    def into(self) -> list[list[int]]:
        return self._grouped(self.head)

    @cached_property
    def steps(self) -> list[list[tuple[int, int, int]]]:
        """`out` as (arc, head, weight), which inner loops unpack faster than they index."""
        return [[(e, self.head[e], self.weight[e]) for e in arcs] for arcs in self.out]

    @cached_property
    def backwards(self) -> list[tuple[int, list[tuple[int, int, int]]]]:
        """Each vertex before the goal with its `steps`, the last one first."""
        return list(enumerate(self.steps))[-2::-1]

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

    def may_tie(self, taken: int, rival: int) -> bool:
        """Whether a successful agent can take one arc when its rival looks just as cheap.

        Under "any" this picks out one of the agent's walks: the one over the earliest of the tied arcs.
        """
        return taken < rival and (self.ordered or self.walkable[rival])

    def margin(self, taken: int, rival: int) -> int:
        """The least `d(head[rival]) − d(head[taken])` at which the rival does not tempt the agent."""
        lead = self.q * (self.weight[taken] - self.weight[rival]) + (not self.may_tie(taken, rival))
        return -(-lead // self.p)

    def cost(self, toggled: Iterable[int]) -> int:
        return sum(self.price[e] or 0 for e in toggled)

    def _grouped(self, ends: list[int]) -> list[list[int]]:
        groups: list[list[int]] = [[] for _ in range(self.size)]
        for e, v in enumerate(ends):
            groups[v].append(e)
        return groups
