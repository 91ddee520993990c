"""How far edits can stretch or shrink a series-parallel piece, for each cost.

The answer is a Pareto *front*: a list of points with rising cost, each of which buys a more extreme length
than the one before. The first point has no edits.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator

from solver.engines.auto.pieces import Piece
from solver.engines.problem import Problem

NestedArcs = int | tuple["NestedArcs", ...]
"""A set of arcs as nested tuples, so that uniting two sets copies nothing."""
FrontPoint = tuple[int, int, NestedArcs]
"""A cost, the length from tail to head that it buys, and the edits. A plain tuple, as there are millions."""

_PIECES_PER_CHECK = 2000
_LONGER = -1
_SHORTER = 1


class Stretcher:
    """Finds the greatest lengths that deletions buy. It remembers each piece's front, and those of its parts.

    The cutoff must never rise from one call to the next.
    """

    def __init__(self, problem: Problem, check: Callable[[], None]) -> None:
        self._problem = problem
        self._check = check
        self._fronts: dict[Piece, list[FrontPoint]] = {}

    def front(self, piece: Piece, cutoff: int) -> list[FrontPoint]:
        """The greatest length that each cost below the cutoff buys."""
        unknown = [] if piece in self._fronts else [piece]
        for part in unknown:
            unknown += (half for half in part.halves if half not in self._fronts)
        for done, part in enumerate(reversed(unknown), 1):
            if done % _PIECES_PER_CHECK == 0:
                self._check()
            self._fronts[part] = _pareto_front(self._points(part), cutoff, _LONGER)
        return _pareto_front(self._fronts[piece], cutoff, _LONGER)

    def _points(self, piece: Piece) -> list[FrontPoint]:
        """The candidates for the front of a piece whose halves have theirs."""
        infinite = self._problem.infinite_distance
        if not piece.halves:
            points: list[FrontPoint] = [(0, min(infinite, self._problem.weight[piece.arc]), ())]
            price = self._problem.price[piece.arc]
            if price is not None:
                points.append((price, infinite, piece.arc))
            return points
        first, second = piece.halves
        in_series = first.head != piece.head
        return [
            (
                cost + other_cost,
                min(infinite, length + other_length) if in_series else min(length, other_length),
                (edits, other_edits),
            )
            for cost, length, edits in self._fronts[first]
            for other_cost, other_length, other_edits in self._fronts[second]
        ]


def shrinking_front(problem: Problem, piece: Piece, shortcuts: list[int], cutoff: int) -> list[FrontPoint]:
    """The least length that each cost below the cutoff buys by adding some of the `shortcuts`."""
    leaving = defaultdict(list)
    for e in (*piece.arcs(), *shortcuts):
        leaving[problem.tail[e]].append(e)
    # A front's lengths are kept less an offset, so that a vertex with one arc can share its head's front.
    fronts: dict[int, list[FrontPoint]] = {piece.head: [(0, 0, ())]}
    offsets = {piece.head: 0}
    for u in sorted(leaving, reverse=True):
        if len(leaving[u]) == 1:
            (e,) = leaving[u]
            fronts[u] = fronts[problem.head[e]]
            offsets[u] = offsets[problem.head[e]] + problem.weight[e]
            continue
        points: list[FrontPoint] = []
        for e in leaving[u]:
            onward = fronts[problem.head[e]]
            offset = offsets[problem.head[e]] + problem.weight[e]
            if problem.present[e]:
                points += [(cost, length + offset, edits) for cost, length, edits in onward]
            else:
                price = problem.cost([e])
                points += [(cost + price, length + offset, (e, edits)) for cost, length, edits in onward]
        fronts[u] = _pareto_front(points, cutoff, _SHORTER)
        offsets[u] = 0
    return [(cost, length + offsets[piece.tail], edits) for cost, length, edits in fronts[piece.tail]]


def flattened(arcs: NestedArcs) -> Iterator[int]:
    """The arcs, out of their nested tuples."""
    waiting = [arcs]
    while waiting:
        item = waiting.pop()
        if isinstance(item, int):
            yield item
        else:
            waiting += item


def _pareto_front(points: list[FrontPoint], cutoff: int, sign: int) -> list[FrontPoint]:
    """The cheapest point, and those below the cutoff that lower `sign` times the length further."""
    front: list[FrontPoint] = []
    least = 0
    for point in sorted(points, key=lambda point: (point[0], sign * point[1])):
        cost, length, _ = point
        if not front or (cost < cutoff and sign * length < least):
            front.append(point)
            least = sign * length
    return front
