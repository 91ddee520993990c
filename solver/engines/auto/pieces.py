"""Series-parallel pieces of a graph, and how far edits can stretch or shrink each of them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from solver.problem import Problem

Rung = tuple[int, int, Any]
"""A cost, the length from tail to head that it buys, and the edits as nested tuples of arcs."""


@dataclass(eq=False, slots=True)
class Piece:
    """One present arc, or two pieces in series or in parallel. `shortcuts` are auxiliary arcs inside it."""

    tail: int
    head: int
    arc: int = -1
    halves: tuple["Piece", ...] = ()
    shortcuts: list[int] = field(default_factory=list)

    def members(self) -> list["Piece"]:
        """The piece and all within it, each before its halves."""
        found = [self]
        for piece in found:
            found += piece.halves
        return found


def contract(
    problem: Problem, deciding: set[int], kept: set[int], check: Callable[[], None]
) -> tuple[list[Piece], list[int]]:
    """The largest pieces, and the auxiliary arcs outside them.

    No piece has a kept vertex inside it, or merges the arcs of a deciding vertex, or mixes vertices where
    the agent can stand with others. An auxiliary arc that would cross a piece's border splits that piece.
    """
    tail, head = problem.tail, problem.head
    kept = kept | deciding | {0, problem.goal}
    auxiliary = [e for e, present in enumerate(problem.present) if not present]
    pieces = [Piece(tail[e], head[e], e) for e, present in enumerate(problem.present) if present]
    pieces = _merge(problem, pieces, deciding, kept, check)
    owner: dict[int, Piece] = {}
    fresh = pieces
    while fresh:
        for piece in fresh:
            check()
            owner.update((m.head, piece) for m in piece.members() if m.head != piece.head)
        crossing = {
            v for e in auxiliary if not _holder(problem, owner, e, deciding) for v in (tail[e], head[e])
        }
        kept |= crossing
        broken = dict.fromkeys(owner[v] for v in sorted(crossing) if v in owner)
        fresh = []
        for piece in broken:
            members = piece.members()
            for member in members:
                if member.head != piece.head:
                    owner.pop(member.head, None)
            kept |= {piece.tail, piece.head}
            fresh += _merge(problem, [m for m in members if not m.halves], deciding, kept, check)
        pieces = [piece for piece in pieces if piece not in broken] + fresh
    outside: list[int] = []
    for e in auxiliary:
        holder = _holder(problem, owner, e, deciding)
        (outside if holder is None else holder.shortcuts).append(e)
    return pieces, outside


def _holder(problem: Problem, owner: dict[int, Piece], e: int, deciding: set[int]) -> Piece | None:
    u, v = problem.tail[e], problem.head[e]
    piece = owner.get(u) or owner.get(v)
    if piece is None or u in deciding:
        return None
    return (
        piece
        if (u == piece.tail or owner.get(u) is piece) and (v == piece.head or owner.get(v) is piece)
        else None
    )


def _merge(
    problem: Problem, arcs: list[Piece], deciding: set[int], kept: set[int], check: Callable[[], None]
) -> list[Piece]:
    leaving: defaultdict[int, dict[int, Piece]] = defaultdict(dict)
    entering: defaultdict[int, dict[int, Piece]] = defaultdict(dict)
    pinned = [arc for arc in arcs if arc.tail in deciding]
    fixed = {arc.head for arc in pinned}

    def place(piece: Piece) -> None:
        if twin := leaving[piece.tail].get(piece.head):
            piece = Piece(piece.tail, piece.head, halves=(twin, piece))
        leaving[piece.tail][piece.head] = entering[piece.head][piece.tail] = piece

    for arc in arcs:
        if arc.tail not in deciding:
            place(arc)
    waiting = list(entering)
    while waiting:
        v = waiting.pop()
        if not v % 256:
            check()
        if len(entering[v]) == len(leaving[v]) == 1 and v not in kept and v not in fixed:
            (first,), (second,) = entering[v].values(), leaving[v].values()
            if (problem.ceiling[first.tail] < 0) == (problem.ceiling[v] < 0):
                del entering[v], leaving[v], leaving[first.tail][v], entering[second.head][v]
                place(Piece(first.tail, second.head, halves=(first, second)))
                waiting += (first.tail, second.head)
    return pinned + [piece for pieces in leaving.values() for piece in pieces.values()]


def stretches(problem: Problem, piece: Piece, cutoff: int) -> list[Rung]:
    """The greatest length that each cost below the cutoff buys by deletions, from no edits upwards."""
    far = problem.far
    ladders: dict[Piece, list[Rung]] = {}
    for member in reversed(piece.members()):
        if not member.halves:
            ladder: list[Rung] = [(0, min(far, problem.weight[member.arc]), ())]
            if price := problem.price[member.arc]:
                ladder.append((price, far, member.arc))
        else:
            first, second = map(ladders.pop, member.halves)
            series = member.halves[0].head != member.head
            ladder = [
                (a + b, min(far, x + y) if series else min(x, y), (one, other))
                for a, x, one in first
                for b, y, other in second
            ]
        ladders[member] = _front(ladder, cutoff, -1)
    return ladders[piece]


def shrinks(problem: Problem, piece: Piece, cutoff: int) -> list[Rung]:
    """The least length that each cost below the cutoff buys by additions, from no edits upwards."""
    leaving = defaultdict(list)
    for e in (*(member.arc for member in piece.members() if not member.halves), *piece.shortcuts):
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
