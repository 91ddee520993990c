"""Make a plan work by choosing a walk and deleting what tempts the agent off it."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

from solver.engines import replay
from solver.engines.problem import Problem

ChosenArcs = Mapping[int, int]
"""The arc taken at each vertex, from the goal backwards."""

_MOST_WAYS = 8


@dataclass(slots=True)
class Repair:
    """`chosen` edits were given, and `forced` ones follow from the walk.

    It is a plan if `fault` is 0. Otherwise that measures by how much the reward or the locks defeat it.
    """

    walk: ChosenArcs
    chosen: list[int]
    forced: list[int]
    cost: int
    fault: int
    present: list[bool]
    distance: list[int]

    @property
    def plan(self) -> list[int]:
        return self.chosen + self.forced


def repair(problem: Problem, walk: ChosenArcs, edits: Iterable[int], check: Callable[[], None]) -> Repair:
    """Keep the edits, but for deletions at the walk's own vertices, which are made as needed."""
    far, price, tail, head = problem.far, problem.price, problem.tail, problem.head
    chosen = [e for e in edits if tail[e] not in walk or not (problem.present[e] or walk[tail[e]] == e)]
    forced = [e for e in walk.values() if not problem.present[e]]
    present = replay.edited(problem, chosen + forced)
    distance = [0] * problem.size
    faults: dict[int, int] = {}
    stops, place, done = list(walk), 0, problem.goal
    while place < len(stops):
        u = stops[place]
        replay.relax(problem.between(u + 1, done), present, distance, far)
        taken, stubborn, done = walk[u], None, u + 1
        rest = distance[head[taken]]
        faults[u] = max(0, rest - (problem.limit - problem.q * problem.weight[taken]) // problem.p)
        for e, v, _, margin in problem.rivals(taken, firm=True):
            if distance[v] < rest + margin and present[e] and distance[v] < far:
                if price[e] is None:
                    stubborn, shortfall = e, rest + margin - distance[v]
                else:
                    present[e] = False
                    forced.append(e) if problem.present[e] else chosen.remove(e)
        place += 1
        if stubborn is not None:
            if (cut := _cut_behind(problem, walk, present, distance, stubborn)) is None:
                faults[u] += shortfall
            else:
                check()
                present[cut] = False
                chosen.append(cut) if problem.present[cut] else chosen.remove(cut)
                done = tail[cut] + 1
                while place and stops[place - 1] < done:
                    place -= 1
    replay.relax(problem.between(0, done), present, distance, far)
    return Repair(
        walk, chosen, forced, problem.cost(chosen + forced), sum(faults.values()), present, distance
    )


def _cut_behind(
    problem: Problem, walk: ChosenArcs, present: list[bool], distance: list[int], locked: int
) -> int | None:
    path = replay.intention(problem, present, distance, locked)
    open_arcs = (e for e in path if problem.price[e] and walk.get(problem.tail[e]) != e)
    return min(open_arcs, key=problem.deletion_price.__getitem__, default=None)


def promising_walk(
    problem: Problem,
    present: Sequence[bool],
    thrift: float,
    check: Callable[[], None],
    avoid: Container[int] = (),
) -> ChosenArcs | None:
    """A walk that looks cheap to repair; None if `avoid` leaves none.

    Each vertex keeps one way on: an affordable one if it can, with the least estimated edits plus `thrift`
    times its distance as a share of the reward. A tight reward needs much thrift.
    """
    p, q, far, price = problem.p, problem.q, problem.far, problem.price
    walkable, limit, unavoidable = problem.walkable, problem.limit, problem.unavoidable
    distance = [0] * problem.size
    ahead = {problem.goal: (0, 0, 0, -1)}  # Excess over the limit, edits, distance after them, and the arc.
    done = problem.goal
    for u, _ in problem.ways_backwards:
        replay.relax(problem.between(u, done), present, distance, far)
        arcs, done = problem.leaving[u], u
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
    return _traced(problem, {u: way[3] for u, way in ahead.items()}) if 0 in ahead else None


def secluded_walk(problem: Problem, thrift: float) -> ChosenArcs:
    """The walk that is cheapest to wall off, by deleting every other way into its vertices.

    Where the agent has many ways out early on, that costs less than closing those. `thrift` is as above.
    """
    wall = [sum(map(problem.deletion_price.__getitem__, arcs)) for arcs in problem.into]
    ahead = {problem.goal: (0.0, -1)}
    for u, ways in problem.ways_backwards:
        ahead[u] = min(
            (
                ahead[problem.head[e]][0]
                + wall[problem.head[e]]
                - (problem.deletion_price[e] if problem.present[e] else -(problem.price[e] or 0))
                + thrift * (problem.weight[e] / problem.far),
                e,
            )
            for e in ways
        )
    return _traced(problem, {u: e for u, (_, e) in ahead.items()})


def _traced(problem: Problem, onward: Mapping[int, int]) -> ChosenArcs:
    walk = [onward[0]]
    while (u := problem.head[walk[-1]]) != problem.goal:
        walk.append(onward[u])
    return {problem.tail[e]: e for e in reversed(walk)}
