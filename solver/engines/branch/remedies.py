"""What could mend a draft that has cut every path that is sure to tempt, and still fails."""

from solver.engines import replay
from solver.engines.branch.corridor import Corridor
from solver.engines.branch.draft import Draft
from solver.engines.problem import Problem


def remedies(draft: Draft, walk: Corridor, distance: list[int]) -> list[int]:
    """Open arcs, of which any plan that completes the draft on this single walk edits one."""
    problem, present = draft.problem, draft.present
    head = problem.head
    for u, (taken,) in walk.choices.items():
        favourites = replay.favourites(problem, present, distance, u)
        if not favourites:
            allowed = (problem.limit - problem.q * problem.weight[taken]) // problem.p
            return _shortcuts(draft, head[taken], allowed)
        for rival in favourites:
            allowed = distance[head[rival]] - problem.margin(taken, rival)
            if rival != taken and distance[head[taken]] > allowed:
                path = replay.intention(problem, present, distance, rival)
                return [e for e in path if draft.open[e]] + _shortcuts(draft, head[taken], allowed)
    # The walk holds, but a tie leads astray.
    return remedies_for_any_walk(draft, problem)


def remedies_for_any_walk(draft: Draft, agent: Problem) -> list[int]:
    """The same for an agent that may go anywhere. It fails while its plans stand and nothing is added."""
    present = draft.present
    distance = replay.distances(agent, present)
    stray = replay.failure(agent, present, distance) or []
    plans = [e for arc in reversed(stray) for e in replay.intention(agent, present, distance, arc)]
    absent = [e for e, there in enumerate(present) if not there]
    return [e for e in plans + absent if draft.open[e]]


def _shortcuts(draft: Draft, start: int, allowed: int) -> list[int]:
    """The auxiliary arcs that can be the first one on a path to the goal of at most that weight."""
    problem = draft.problem
    nearest = replay.distances(problem, draft.usable)
    spare = {start: allowed}
    found = []
    for u in range(start, problem.goal):
        for e, v, w in problem.leaving[u] if u in spare else ():
            if draft.usable[e] and nearest[v] <= (left := spare[u] - w):
                if draft.present[e]:
                    spare[v] = max(left, spare.get(v, left))
                else:
                    found.append(e)
    return found
