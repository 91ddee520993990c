"""Nice tree decompositions, rooted at the start and arranged so that few labels need guessing.

The dynamic program has to guess a vertex's label if an arc into it comes before the last arc out of it. So
arcs should come from the goal backwards, as far as a small width allows.

This is bucket elimination. Each arc goes into the bucket of whichever of its ends is eliminated first. A
bucket becomes a subtree, which goes on into the bucket of the next vertex on its *boundary*: the vertices
that have arcs both inside it and outside.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from solver.engines.problem import Problem
from solver.parameters.effort import Spend
from solver.parameters.elimination import eliminate_greedily, undirected

NodeKind = Literal["leaf", "introduce", "arc", "forget", "join"]

_WORK_PER_PART = 4


@dataclass(frozen=True)
class Decomposition:
    """The nodes in post-order, each with its vertex or arc. A join's children are the two open subtrees.

    Leaves have empty bags, and the root's bag is the start alone.
    """

    nodes: list[tuple[NodeKind, int]]
    width: int

    def forgotten_after(self, node: int) -> list[int]:
        """The vertices of the forget nodes that come straight after this node."""
        forgotten = []
        for i in range(node + 1, len(self.nodes)):
            kind, v = self.nodes[i]
            if kind != "forget":
                break
            forgotten.append(v)
        return forgotten


def decompose(problem: Problem, spend: Spend, tied_degree: int, greatest_degree: int) -> Decomposition:
    """A path of subtrees, which come from eliminating the vertices with up to `greatest_degree` neighbours.

    Vertices with up to `tied_degree` neighbours count as equally good, and the one nearest the goal goes
    first. The path takes the rest from the goal backwards.
    """
    bucket_of = _elimination_order(problem, spend, tied_degree, greatest_degree)
    last_bucket = len(bucket_of)
    builder = _Builder(problem, spend)
    buckets: list[list[_Part]] = [[] for _ in range(last_bucket + 1)]

    def put_in_bucket(part: _Part) -> None:
        spend(_WORK_PER_PART)
        buckets[min(bucket_of.get(v, last_bucket) for v in builder.boundary(part))].append(part)

    for e in range(len(problem.tail)):
        put_in_bucket(e)
    for bucket in buckets[:last_bucket]:
        if bucket:
            put_in_bucket(builder.subtree(bucket))
    return builder.nice(builder.subtree(buckets[last_bucket]))


def _elimination_order(
    problem: Problem, spend: Spend, tied_degree: int, greatest_degree: int
) -> dict[int, int]:
    """The place of each vertex that is eliminated, by least degree first. The start never is."""
    graph = undirected(problem.size, zip(problem.tail, problem.head, strict=True), spend)

    def score(v: int) -> int:
        if v == problem.start:
            return problem.size + tied_degree
        return max(tied_degree, len(graph[v]))

    place: dict[int, int] = {}
    for v, neighbours in eliminate_greedily(graph, score, spend):
        if v == problem.start or len(neighbours) > greatest_degree:
            break
        place[v] = len(place)
    return place


@dataclass
class _Subtree:
    """Arcs and smaller subtrees, in the order of their nodes."""

    parts: list["_Part"]
    boundary: dict[int, int]
    """How many of its arcs are here, for each vertex that is not forgotten here."""
    tails: set[int]
    """The boundary's vertices that an arc leaves here."""


_Part = int | _Subtree
"""An arc or a subtree."""


class _Builder:
    """Gathers parts into subtrees, and spells those out as nodes."""

    def __init__(self, problem: Problem, spend: Spend) -> None:
        self._problem = problem
        self._spend = spend
        self._degree = Counter(problem.tail + problem.head)
        self._degree[problem.start] += 1  # So that the start is never forgotten.

    def boundary(self, part: _Part) -> dict[int, int]:
        """The part's boundary, with the number of arcs that each of those vertices has in it."""
        if isinstance(part, int):
            return {self._problem.tail[part]: 1, self._problem.head[part]: 1}
        return part.boundary

    def subtree(self, parts: list[_Part]) -> _Subtree:
        """One subtree of all these parts."""
        alike: defaultdict[frozenset[int], list[_Part]] = defaultdict(list)
        for part in parts:
            self._spend(_WORK_PER_PART)
            alike[frozenset(self.boundary(part))].append(part)
        merged: list[_Part] = []
        for group in alike.values():
            # Subtrees side by side are cheaper to join with each other than with a wider bag.
            if len(group) > 1 and any(isinstance(part, _Subtree) for part in group):
                merged.append(self._in_order(group))
            else:
                merged += group
        return self._in_order(merged)

    def nice(self, root: _Subtree) -> Decomposition:
        """The subtree as the nodes of a nice decomposition."""
        nodes: list[tuple[NodeKind, int]] = [("leaf", -1)]
        width = 0
        # For each open subtree: its remaining parts, and its bag with the arcs that each vertex has so far.
        stack: list[tuple[Iterator[_Part], dict[int, int]]] = [(iter(root.parts), {})]

        def introduce(vertices: Iterable[int], bag: dict[int, int]) -> None:
            for v in vertices:
                self._spend(1)
                if v not in bag:
                    bag[v] = 0
                    nodes.append(("introduce", v))

        while True:
            parts, bag = stack[-1]
            part = next(parts, None)
            if isinstance(part, _Subtree):
                if bag:
                    introduce(part.boundary, bag)
                    nodes.append(("leaf", -1))
                stack.append((iter(part.parts), {}))
                continue
            if part is not None:
                arrived = self.boundary(part)
                introduce(arrived, bag)
                nodes.append(("arc", part))
            elif len(stack) == 1:
                return Decomposition(nodes, width)
            else:
                # A subtree has ended. It is joined with what its parent had before it, if anything.
                _, arrived = stack.pop()
                _, bag = stack[-1]
                if bag:
                    introduce(bag, dict(arrived))
                    nodes.append(("join", -1))
            width = max(width, len(bag or arrived) - 1)
            nodes += [("forget", v) for v in self._count_in(bag, arrived)]

    def _in_order(self, parts: list[_Part]) -> _Subtree:
        """The subtree of just these parts, in the order in which their nodes should come."""
        if len(parts) == 1 and isinstance(parts[0], _Subtree):
            return parts[0]
        boundary: dict[int, int] = {}
        tails: set[int] = set()
        for part in parts:
            self._count_in(boundary, self.boundary(part))
            if isinstance(part, int):
                tails.add(self._problem.tail[part])
            else:
                tails |= part.tails
        return _Subtree(sorted(parts, key=self._sort_key), boundary, tails & boundary.keys())

    def _sort_key(self, part: _Part) -> tuple[int, int, int]:
        """Late tails first. Then subtrees, walkable arcs and their rivals, so that hopeless rows go early."""
        self._spend(_WORK_PER_PART)
        if isinstance(part, int):
            group = 1 if self._problem.walkable[part] else 2
            return -self._problem.tail[part], group, -self._problem.head[part]
        return -max(part.tails), 0, len(part.boundary)

    def _count_in(self, bag: dict[int, int], arrived: dict[int, int]) -> list[int]:
        """Count more arcs in, and drop and return the vertices that now have all of theirs."""
        self._spend(len(arrived))
        complete = []
        for v, count in arrived.items():
            bag[v] = bag.get(v, 0) + count
            if bag[v] == self._degree[v]:
                del bag[v]
                complete.append(v)
        return complete
