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
    """False if no successful agent takes the arc. A start-goal path of walkable arcs has every critical one."""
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

    @cached_property
    def out(self) -> list[list[int]]:
        """The arcs that leave each vertex, in tie order."""
        return self._grouped(self.tail)

    @cached_property
    def into(self) -> list[list[int]]:
        return self._grouped(self.head)

    def cost(self, toggled: Iterable[int]) -> int:
        return sum(self.price[e] or 0 for e in toggled)

    def _grouped(self, ends: list[int]) -> list[list[int]]:
        groups: list[list[int]] = [[] for _ in range(self.size)]
        for e, v in enumerate(ends):
            groups[v].append(e)
        return groups
