"""Series-parallel pieces of a graph, and how far edits can stretch or shrink each of them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from solver.engines.problem import Problem

Rung = tuple[int, int, Any]
"""A cost, the length from tail to head that it buys, and the edits as nested tuples of arcs."""


@dataclass(eq=False, slots=True)
class Piece:
    """One present arc, or two pieces in series or in parallel."""

    tail: int
    head: int
    arc: int = -1
    halves: tuple["Piece", ...] = ()
    whole: "Piece | None" = None
    """The piece that this one is a half of."""
    stretches: list[Rung] | None = None

    def arcs(self) -> Iterator[int]:
        found = [self]
        for piece in found:
            found += piece.halves
        return (piece.arc for piece in found if not piece.halves)


class Pieces:
    """The present arcs, gathered into the largest pieces that leave some vertices in view.

    No piece has a kept vertex inside it, or merges the arcs of a deciding vertex, or mixes vertices where
    the agent can stand with others. An auxiliary arc that would cross a piece's border splits that piece.
    """

    def __init__(self, problem: Problem, check: Callable[[], None]) -> None:
        self._problem, self._check = problem, check
        ends = enumerate(zip(problem.tail, problem.head, strict=True))
        self._leaves = {e: Piece(u, v, e) for e, (u, v) in ends if problem.present[e]}
        self._auxiliary = [e for e, present in enumerate(problem.present) if not present]
        self.kept = {0, problem.goal}
        self.deciding: set[int] = set()
        self.largest = dict.fromkeys(self._leaves.values())
        self.shortcuts: defaultdict[Piece | None, list[int]] = defaultdict(list)
        """The auxiliary arcs inside each of the largest pieces, and under None the others."""

    def reveal(self, kept: set[int], deciding: set[int]) -> None:
        """Add to those vertices. Most pieces stay as they were, with what is known of them."""
        problem = self._problem
        self.deciding |= deciding
        fresh = kept | deciding
        while True:
            self.kept |= fresh
            for e in (e for v in sorted(fresh) for e in problem.out[v] if problem.present[e]):
                self._free(self._leaves[e])
            self._merge()
            self.shortcuts.clear()
            fresh = set()
            for e in self._auxiliary:
                u, v = problem.tail[e], problem.head[e]
                before, after = self._around(u), self._around(v)
                holder = before or after
                if holder and (
                    u in self.deciding
                    or not (before or u == holder.tail)
                    or not (after is holder or v == holder.head)
                ):
                    fresh |= {u, v}
                self.shortcuts[holder].append(e)
            if not fresh:
                return

    def _around(self, v: int) -> Piece | None:
        """The largest piece that has this vertex inside it."""
        piece = next((self._leaves[e] for e in self._problem.out[v] if e in self._leaves), None)
        while piece and piece.whole:
            piece = piece.whole
        return piece if piece and piece.tail != v else None

    def _free(self, leaf: Piece) -> None:
        above = [leaf]
        while above[-1].whole:
            above.append(above[-1].whole)
        for piece in reversed(above[1:]):
            del self.largest[piece]
            for half in piece.halves:
                half.whole = self.largest[half] = None

    def _merge(self) -> None:
        ceiling = self._problem.ceiling
        leaving: defaultdict[int, dict[int, Piece]] = defaultdict(dict)
        entering: defaultdict[int, dict[int, Piece]] = defaultdict(dict)
        pinned = [piece for piece in self.largest if piece.tail in self.deciding]
        fixed = self.kept | {piece.head for piece in pinned}

        def joined(first: Piece, second: Piece) -> Piece:
            first.whole = second.whole = Piece(first.tail, second.head, halves=(first, second))
            return first.whole

        def place(piece: Piece) -> None:
            if twin := leaving[piece.tail].get(piece.head):
                piece = joined(twin, piece)
            leaving[piece.tail][piece.head] = entering[piece.head][piece.tail] = piece

        self._check()
        for piece in self.largest:
            if piece.tail not in self.deciding:
                place(piece)
        waiting = list(entering)
        while waiting:
            v = waiting.pop()
            if not v % 256:
                self._check()
            if len(entering[v]) == len(leaving[v]) == 1 and v not in fixed:
                (first,), (second,) = entering[v].values(), leaving[v].values()
                if (ceiling[first.tail] < 0) == (ceiling[v] < 0):
                    del entering[v], leaving[v], leaving[first.tail][v], entering[second.head][v]
                    place(joined(first, second))
                    waiting += (first.tail, second.head)
        self.largest = dict.fromkeys([*pinned, *(p for pieces in leaving.values() for p in pieces.values())])


def stretches(problem: Problem, piece: Piece, cutoff: int, check: Callable[[], None]) -> list[Rung]:
    """The greatest length that each cost below the cutoff buys by deletions, from no edits upwards."""
    far, unknown = problem.far, [piece] * (piece.stretches is None)
    for member in unknown:
        unknown += (half for half in member.halves if half.stretches is None)
    for done, member in enumerate(reversed(unknown), 1):
        if not done % 2000:
            check()
        if not member.halves:
            ladder: list[Rung] = [(0, min(far, problem.weight[member.arc]), ())]
            if price := problem.price[member.arc]:
                ladder.append((price, far, member.arc))
        else:
            first, second = (half.stretches or [] for half in member.halves)
            series = member.halves[0].head != member.head
            ladder = [
                (a + b, min(far, x + y) if series else min(x, y), (one, other))
                for a, x, one in first
                for b, y, other in second
            ]
        member.stretches = _front(ladder, cutoff, -1)
    return _front(piece.stretches or [], cutoff, -1)


def shrinks(problem: Problem, piece: Piece, shortcuts: list[int], cutoff: int) -> list[Rung]:
    """The least length that each cost below the cutoff buys by additions, from no edits upwards."""
    leaving = defaultdict(list)
    for e in (*piece.arcs(), *shortcuts):
        leaving[problem.tail[e]].append(e)
    # Lengths are kept less an offset, so that a vertex with one arc can share its head's ladder.
    ladders: dict[int, tuple[int, list[Rung]]] = {piece.head: (0, [(0, 0, ())])}
    for u in sorted(leaving, reverse=True):
        ways: list[Rung] = []
        for e in leaving[u]:
            offset, ladder = ladders[problem.head[e]]
            offset += problem.weight[e]
            if len(leaving[u]) == 1:
                ladders[u] = offset, ladder
                break
            price = 0 if problem.present[e] else problem.price[e] or 0
            ways += [
                (cost + price, length + offset, (e, edits) if price else edits)
                for cost, length, edits in ladder
            ]
        else:
            ladders[u] = 0, _front(ways, cutoff, 1)
    offset, ladder = ladders[piece.tail]
    return [(cost, length + offset, edits) for cost, length, edits in ladder]


def flattened(edits: Any) -> Iterator[int]:
    waiting = [edits]
    while waiting:
        if isinstance(item := waiting.pop(), int):
            yield item
        else:
            waiting += item


def _front(rungs: Iterable[Rung], cutoff: int, sign: int) -> list[Rung]:
    front: list[Rung] = []
    for rung in sorted(rungs, key=lambda rung: (rung[0], sign * rung[1])):
        if not front or (rung[0] < cutoff and sign * rung[1] < sign * front[-1][1]):
            front.append(rung)
    return front
