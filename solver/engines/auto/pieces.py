"""The series-parallel pieces of a graph.

A *piece* is one present arc, or two pieces in series or in parallel. The rest of the graph sees only its two
ends and its length, the distance between them. So a piece can stand in for all of its arcs.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from solver.engines.problem import Problem

_VERTICES_PER_CHECK = 256


@dataclass(eq=False, slots=True)
class Piece:
    """One present `arc`, or two `halves` in series or in parallel."""

    tail: int
    head: int
    arc: int = -1
    halves: tuple["Piece", ...] = ()
    parent: "Piece | None" = None
    """The piece that this one is a half of."""

    def arcs(self) -> Iterator[int]:
        """All arcs of the piece."""
        found = [self]
        for piece in found:
            found += piece.halves
        return (piece.arc for piece in found if not piece.halves)


class Pieces:
    """The present arcs, gathered into the largest pieces that leave some vertices in view.

    No piece has a `kept` vertex inside it, or merges the arcs of a `deciding` vertex, or mixes vertices where
    the agent can stand with others. An auxiliary arc that would cross a piece's border splits that piece.
    """

    def __init__(self, problem: Problem, check: Callable[[], None]) -> None:
        self._problem = problem
        self._check = check
        ends = enumerate(zip(problem.tail, problem.head, strict=True))
        self._leaves = {e: Piece(u, v, e) for e, (u, v) in ends if problem.present[e]}
        self._auxiliary = [e for e, present in enumerate(problem.present) if not present]
        self.kept = {problem.start, problem.goal}
        self.deciding: set[int] = set()
        """The kept vertices at which the agent's choice is modelled."""
        self.largest = dict.fromkeys(self._leaves.values())
        """The pieces that have no parent, as an ordered set."""
        self.shortcuts: defaultdict[Piece | None, list[int]] = defaultdict(list)
        """The auxiliary arcs inside each of the largest pieces, and under None the others."""

    def reveal(self, kept: set[int], deciding: set[int]) -> None:
        """Add to the kept and the deciding vertices. Pieces that have none of them stay the same objects."""
        problem = self._problem
        self.deciding |= deciding
        newly_kept = kept | deciding
        while True:
            self.kept |= newly_kept
            for v in sorted(newly_kept):
                for e in problem.out[v]:
                    if problem.present[e]:
                        self._split_down_to(self._leaves[e])
            self._merge()
            newly_kept = self._assign_shortcuts()
            if not newly_kept:
                return

    def _assign_shortcuts(self) -> set[int]:
        """Fill in `shortcuts`, and give the ends of the auxiliary arcs that cross a piece's border."""
        self.shortcuts.clear()
        crossing_ends = set()
        for e in self._auxiliary:
            u, v = self._problem.tail[e], self._problem.head[e]
            around_tail = self._piece_around(u)
            around_head = self._piece_around(v)
            piece = around_tail or around_head
            self.shortcuts[piece].append(e)
            if piece is None:
                continue
            starts_within = around_tail is piece or u == piece.tail
            ends_within = around_head is piece or v == piece.head
            if u in self.deciding or not (starts_within and ends_within):
                crossing_ends |= {u, v}
        return crossing_ends

    def _piece_around(self, v: int) -> Piece | None:
        """The largest piece that has this vertex inside it, and not as one of its ends."""
        piece = next((self._leaves[e] for e in self._problem.out[v] if e in self._leaves), None)
        if piece is None:
            return None
        while piece.parent:
            piece = piece.parent
        return None if piece.tail == v else piece

    def _split_down_to(self, leaf: Piece) -> None:
        """Take apart every piece that holds this one."""
        ancestors = []
        ancestor = leaf.parent
        while ancestor:
            ancestors.append(ancestor)
            ancestor = ancestor.parent
        for piece in reversed(ancestors):
            del self.largest[piece]
            for half in piece.halves:
                half.parent = None
                self.largest[half] = None

    def _merge(self) -> None:
        """Join pieces in series and in parallel for as long as the rules allow."""
        ceiling = self._problem.ceiling
        # The piece between two vertices is `leaving[tail][head]`, and also `entering[head][tail]`.
        leaving: defaultdict[int, dict[int, Piece]] = defaultdict(dict)
        entering: defaultdict[int, dict[int, Piece]] = defaultdict(dict)
        unmergeable = [piece for piece in self.largest if piece.tail in self.deciding]
        visible = self.kept | {piece.head for piece in unmergeable}

        def place(piece: Piece) -> None:
            parallel = leaving[piece.tail].get(piece.head)
            if parallel:
                piece = _joined(parallel, piece)
            leaving[piece.tail][piece.head] = entering[piece.head][piece.tail] = piece

        self._check()
        for piece in self.largest:
            if piece.tail not in self.deciding:
                place(piece)
        waiting = list(entering)
        while waiting:
            v = waiting.pop()
            if v % _VERTICES_PER_CHECK == 0:
                self._check()
            if len(entering[v]) == len(leaving[v]) == 1 and v not in visible:
                (first,) = entering[v].values()
                (second,) = leaving[v].values()
                if (ceiling[first.tail] < 0) == (ceiling[v] < 0):
                    del entering[v], leaving[v], leaving[first.tail][v], entering[second.head][v]
                    place(_joined(first, second))
                    waiting += (first.tail, second.head)
        merged = [piece for pieces in leaving.values() for piece in pieces.values()]
        self.largest = dict.fromkeys(unmergeable + merged)


def _joined(first: Piece, second: Piece) -> Piece:
    whole = Piece(first.tail, second.head, halves=(first, second))
    first.parent = second.parent = whole
    return whole
