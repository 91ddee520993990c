"""The table at one node of the decomposition. `program` explains the fields that a vertex has in it."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solver.engines.treewidth.rows import BOUND, COST, STATE, Block

LABEL, DISTANCE, CHOICE = range(3)


class ArcCount(NamedTuple):
    """A number of arcs that leave a vertex, and how many of them are walkable."""

    arcs: int = 0
    walkable: int = 0

    def plus(self, other: "ArcCount") -> "ArcCount":
        """Both counts together."""
        return ArcCount(self.arcs + other.arcs, self.walkable + other.walkable)


NO_ARCS = ArcCount()


@dataclass
class BagTable:
    """The rows at one node of the decomposition, and what their fields mean."""

    blocks: list[Block]
    lines: dict[tuple[int, int], int] = field(default_factory=dict)
    """The line of the blocks that holds each field: (LABEL, DISTANCE or CHOICE, vertex)."""
    introduced: dict[int, ArcCount] = field(default_factory=dict)
    """For each vertex of the bag, its outgoing arcs in this subtree."""
    must_enter: bool = False
    """Whether a vertex that the agent must visit is forgotten in this subtree."""
    has_goal: bool = False
    """Whether the goal is."""
    least_cost: int = 0
    """That of the cheapest row, once the table waits for its join."""

    @property
    def cells(self) -> int:
        """How many numbers the blocks hold."""
        return sum(block.size for block in self.blocks)

    def least(self, line: int) -> int:
        """The least value of a line in any row."""
        return min(int(block[line].min()) for block in self.blocks)

    def line(self, kind: int, v: int) -> int:
        """The line of a field, which gets the next one if it is new."""
        return self.lines.setdefault((kind, v), STATE + len(self.lines))


def pareto_front(block: Block, most: int) -> Block:
    """The Pareto front of cost and distance, for a block whose state is a single label.

    Where all paths meet, the distance shifts every earlier option alike, so less is never worse.

    Past the `most` cheapest rows, one optimistic row stands for the rest, with their least cost and least
    distance. Unlike dropping them, that leaves a bound that goes on rising with the edits still to come.
    """
    block = block.take(block[STATE].argsort(), axis=1)
    cheaper = np.ones(block.shape[1], dtype=bool)
    cheaper[1:] = block[COST, 1:] < np.minimum.accumulate(block[COST])[:-1]
    front: Block = block.compress(cheaper, axis=1)
    optimistic = -most - 1
    if front.shape[1] > most + 1:
        front[BOUND, optimistic] = front[BOUND, :-most].min()
        front[STATE, optimistic] = front[STATE, 0]
    return front[:, optimistic:]
