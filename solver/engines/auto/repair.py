"""Make a plan work by choosing a walk and deleting what tempts the agent off it."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

from solver.engines import replay
from solver.problem import Problem

Walk = Mapping[int, int]
"""The arc taken at each vertex, from the goal backwards."""

_MOST_WAYS = 8


@dataclass(slots=True)
class Repair:
    """`chosen` edits were given, and `forced` ones follow from the walk.

    It is a plan if `fault` is 0. Otherwise that measures by how much the reward or the locks defeat it.
    """

    walk: Walk
    chosen: list[int]
    forced: list[int]
    cost: int
    fault: int
    present: list[bool]
    distance: list[int]

    @property
    def plan(self) -> list[int]:
        return self.chosen + self.forced


def repair(problem: Problem, walk: Walk, edits: Iterable[int], check: Callable[[], None]) -> Repair:
    """Keep the edits, but for deletions at the walk's own vertices, which are made as needed."""
    p, q, far, price, tail, steps = (
        problem.p,
        problem.q,
        problem.far,
        problem.price,
        problem.tail,
        problem.steps,
    )
    chosen = [e for e in edits if tail[e] not in walk or not (problem.present[e] or walk[tail[e]] == e)]
    forced = [e for e in walk.values() if not problem.present[e]]
    present = replay.edited(problem, chosen + forced)
    distance = [0] * problem.size
    faults: dict[int, int] = {}
    u = problem.goal
    while u:
        u -= 1
        if u in walk:
            taken, stubborn = walk[u], None
            perceived = q * problem.weight[taken] + p * distance[problem.head[taken]]
            faults[u] = max(0, perceived - p * problem.reward)
            for e, v, w in steps[u]:
                loses_ties = e < taken or not problem.ordered
                if present[e] and e != taken and q * w + p * distance[v] < perceived + loses_ties:
                    if price[e] is None:
                        stubborn = e
                    else:
                        present[e] = False
                        forced.append(e) if problem.present[e] else chosen.remove(e)
            if stubborn is not None:
                cut = _cut_behind(problem, walk, present, distance, stubborn)
                if cut is None:
                    faults[u] += (
                        1 + perceived - q * problem.weight[stubborn] - p * distance[problem.head[stubborn]]
                    )
                else:
                    check()
                    present[cut] = False
                    chosen.append(cut) if problem.present[cut] else chosen.remove(cut)
                    u = tail[cut] + 1
                    continue
        least = far
        for e, v, w in steps[u]:
            if present[e] and w + distance[v] < least:
                least = w + distance[v]
        distance[u] = least
    return Repair(
        walk, chosen, forced, problem.cost(chosen + forced), sum(faults.values()), present, distance
    )


def _cut_behind(
    problem: Problem, walk: Walk, present: list[bool], distance: list[int], locked: int
) -> int | None:
    if distance[problem.head[locked]] == problem.far:
        return None
    path = replay.intention(problem, present, distance, locked)
    open_arcs = (e for e in path if problem.price[e] and walk.get(problem.tail[e]) != e)
    return min(open_arcs, key=problem.deletion_price.__getitem__, default=None)


def promising_walk(
    problem: Problem,
    present: Sequence[bool],
    thrift: float,
    check: Callable[[], None],
    avoid: Container[int] = (),
) -> Walk | None:
    """A walk that looks cheap to repair; None if `avoid` leaves none.

    Each vertex keeps one way on: an affordable one if it can, with the least estimated edits plus `thrift`
    times its distance as a share of the reward. A tight reward needs much thrift.
    """
    p, q, far, price = problem.p, problem.q, problem.far, problem.price
    walkable, limit, unavoidable = problem.walkable, p * problem.reward, problem.unavoidable
    distance = [0] * problem.size
    ahead = {problem.goal: (0, 0, 0, -1)}  # Excess over the limit, edits, distance after them, and the arc.
    for u, arcs in problem.backwards:
        least = far
        for e, v, w in arcs:
            if present[e] and w + distance[v] < least:
                least = w + distance[v]
        distance[u] = least
        if problem.ceiling[u] < 0:
            continue
        if not len(ahead) % 512:
            check()
        ways = [(ahead[v], w, e) for e, v, w in arcs if walkable[e] and v in ahead and e not in avoid]
        rivals = [(q * w + p * distance[v], e, w + distance[v]) for e, v, w in arcs if present[e]]
        best = None
        for (excess, edits, rest, _), w, taken in (
            ways if len(ways) <= _MOST_WAYS else sorted(ways)[:_MOST_WAYS]
        ):
            perceived = q * w + p * rest
            if perceived > limit:
                excess += perceived - limit
            rest += w
            if not present[taken]:
                edits += (price[taken] or 0) * (-1 if problem.present[taken] else 1)
            for theirs, e, length in rivals:
                if e != taken:
                    if theirs < perceived or (theirs == perceived and (e < taken or not problem.ordered)):
                        edits += price[e] or 2 * problem.least_price
                    elif length < rest:
                        rest = length
            score = (excess, edits + thrift * (rest / far), rest)
            if best is None or score < best:
                best, ahead[u] = score, (excess, edits, rest, taken)
        if best is not None and u in unavoidable:
            distance[u] = min(far, ahead[u][2])
    if 0 not in ahead:
        return None
    walk = [ahead[0][3]]
    while (u := problem.head[walk[-1]]) != problem.goal:
        walk.append(ahead[u][3])
    return {problem.tail[e]: e for e in reversed(walk)}
