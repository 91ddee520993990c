"""Make a plan work by choosing a walk and deleting what tempts the agent off it.

Along a fixed walk the deletions can be found from the goal backwards, since the choice at a vertex depends
only on the arcs after it. The walk itself comes from a greedy estimate. Nothing here proves anything.
"""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

from solver.engines import replay
from solver.engines.problem import Problem

ChosenArcs = Mapping[int, int]
"""A walk, as the arc taken at each of its vertices, from the goal backwards."""

_Estimate = tuple[int, int, int, int]
"""Of a way from a vertex to the goal: by how much it exceeds the agent's limit, the cost of its edits, the
distance after them, and its first arc. A plain tuple, because it is made in an inner loop."""

_MOST_WAYS = 8
"""At a vertex with more walkable arcs, only this many of the most promising are weighed."""
_VERTICES_PER_CHECK = 512


@dataclass(slots=True)
class Repair:
    """A walk, with edits that are meant to keep the agent on it."""

    walk: ChosenArcs
    chosen: list[int]
    """The edits away from the walk, which a search may vary."""
    forced: list[int]
    """The edits that follow from the walk."""
    cost: int
    violation: int
    """By how much distance the reward or the locks defeat the edits. If 0, they are a working plan."""
    present: list[bool]
    distance: list[int]

    @property
    def plan(self) -> list[int]:
        """All of the edits."""
        return self.chosen + self.forced


def repair(problem: Problem, walk: ChosenArcs, edits: Iterable[int], check: Callable[[], None]) -> Repair:
    """The walk with these edits, except that deletions at its own vertices are made afresh, as needed."""
    infinite = problem.infinite_distance
    limit = problem.limit
    greatest_rest = problem.rule.greatest_rest
    tail = problem.tail
    chosen = [e for e in edits if tail[e] not in walk or not (problem.present[e] or walk[tail[e]] == e)]
    forced = [e for e in walk.values() if not problem.present[e]]
    present = replay.edited(problem, chosen + forced)

    def remove(e: int, deletions: list[int]) -> None:
        """Delete an arc, or take back its addition."""
        present[e] = False
        if problem.present[e]:
            deletions.append(e)
        else:
            chosen.remove(e)

    distance = [0] * problem.size
    known_from = problem.goal  # The distances are right from this vertex on.
    violations: dict[int, int] = {}
    vertices = list(walk)
    place = 0
    while place < len(vertices):
        u = vertices[place]
        place += 1
        replay.relax(problem.between(u + 1, known_from), present, distance, infinite)
        known_from = u + 1
        taken = walk[u]
        rest = distance[problem.head[taken]]
        violations[u] = max(0, rest - greatest_rest(problem.weight[taken], limit))
        locked_rival = None
        for e, v, _, margin in problem.rivals(taken, strict=True):
            if distance[v] < rest + margin and present[e] and distance[v] < infinite:
                if problem.price[e] is None:
                    locked_rival = e
                    shortfall = rest + margin - distance[v]
                else:
                    remove(e, forced)
        if locked_rival is None:
            continue
        cut = _cut_behind(problem, walk, present, distance, locked_rival)
        if cut is None:
            violations[u] += shortfall
            continue
        check()
        remove(cut, chosen)
        # That changes the distances before the cut, so the walk's vertices there are done again.
        known_from = tail[cut] + 1
        while place and vertices[place - 1] < known_from:
            place -= 1
    replay.relax(problem.between(problem.start, known_from), present, distance, infinite)
    cost = problem.cost(chosen + forced)
    return Repair(walk, chosen, forced, cost, sum(violations.values()), present, distance)


def _cut_behind(
    problem: Problem, walk: ChosenArcs, present: list[bool], distance: list[int], locked: int
) -> int | None:
    """The cheapest arc off the walk that can be removed from the shortest path after a locked arc."""
    path = replay.intention(problem, present, distance, locked)
    removable = (e for e in path if problem.price[e] and walk.get(problem.tail[e]) != e)
    return min(removable, key=problem.deletion_price.__getitem__, default=None)


def promising_walk(
    problem: Problem,
    present: Sequence[bool],
    length_penalty: float,
    check: Callable[[], None],
    avoid: Container[int] = (),
) -> ChosenArcs | None:
    """A walk that looks cheap to repair; None if `avoid` leaves none.

    Each vertex keeps one way on: an affordable one if it can, with the least estimated edits plus
    `length_penalty` times its distance as a share of the reward. A tight reward needs a high penalty.
    """
    # This is the annealing's inner loop, so `Rule.perceived` and the tie rule are written out.
    p, q = problem.rule.p, problem.rule.q
    ordered = problem.ordered
    limit = problem.limit
    infinite = problem.infinite_distance
    price = problem.price
    walkable = problem.walkable
    distance = [0] * problem.size
    known_from = problem.goal
    ahead: dict[int, _Estimate] = {problem.goal: (0, 0, 0, -1)}
    for u, _ in problem.ways_backwards:
        replay.relax(problem.between(u, known_from), present, distance, infinite)
        known_from = u
        if len(ahead) % _VERTICES_PER_CHECK == 0:
            check()
        arcs = problem.leaving[u]
        ways = [(ahead[v], w, e) for e, v, w in arcs if walkable[e] and v in ahead and e not in avoid]
        if len(ways) > _MOST_WAYS:
            ways = sorted(ways)[:_MOST_WAYS]
        rivals = [(q * w + p * distance[v], e, w + distance[v]) for e, v, w in arcs if present[e]]
        best_score = None
        for (excess, cost, length, _), w, taken in ways:
            perceived = q * w + p * length
            if perceived > limit:
                excess += perceived - limit
            length += w
            if not present[taken]:
                toggle_price = price[taken] or 0
                # Taking back a deletion saves its price.
                cost += -toggle_price if problem.present[taken] else toggle_price
            for rival_perceived, e, rival_length in rivals:
                if e == taken:
                    continue
                if rival_perceived < perceived or (
                    rival_perceived == perceived and (e < taken or not ordered)
                ):
                    # A locked rival must be cut further on, which is guessed to take two edits.
                    cost += price[e] or 2 * problem.least_price
                elif rival_length < length:
                    length = rival_length
            score = (excess, cost + length_penalty * (length / infinite), length)
            if best_score is None or score < best_score:
                best_score = score
                ahead[u] = (excess, cost, length, taken)
        if best_score is not None and u in problem.unavoidable:
            _, _, length, _ = ahead[u]
            distance[u] = min(infinite, length)
    if problem.start not in ahead:
        return None
    return _walk_along(problem, {u: e for u, (_, _, _, e) in ahead.items()})


def isolated_walk(problem: Problem, length_penalty: float) -> ChosenArcs:
    """The walk that is cheapest to isolate, by deleting every other way into its vertices.

    Where the agent has many ways out early on, that costs less than closing those. `length_penalty` is as
    for `promising_walk`.
    """
    infinite = problem.infinite_distance
    closing_cost = [sum(problem.deletion_price[e] for e in arcs) for arcs in problem.into]
    score = {problem.goal: 0.0}
    onward = {}

    def score_by(e: int) -> float:
        v = problem.head[e]
        # The walk's own arc is spared, or else has to be added.
        own_cost = -problem.deletion_price[e] if problem.present[e] else problem.cost([e])
        return score[v] + closing_cost[v] + own_cost + length_penalty * (problem.weight[e] / infinite)

    for u, ways in problem.ways_backwards:
        score[u], onward[u] = min((score_by(e), e) for e in ways)
    return _walk_along(problem, onward)


def _walk_along(problem: Problem, onward: Mapping[int, int]) -> ChosenArcs:
    """The walk from the start that takes the `onward` arc at each vertex."""
    goal = problem.goal
    arcs = []
    u = problem.start
    while u != goal:
        arcs.append(onward[u])
        u = problem.head[onward[u]]
    return {problem.tail[e]: e for e in reversed(arcs)}
