"""What could mend a draft that has cut every path that is sure to tempt, and still fails."""

from solver.engines import replay
from solver.engines.branch.course import Course
from solver.engines.branch.draft import Draft


def remedies(draft: Draft, walk: Course, distance: list[int], stray: list[int]) -> list[int]:
    """Open arcs, of which any plan that completes the draft on this single walk edits one."""
    problem, present = draft.problem, draft.present
    head = problem.head
    for u, (taken,) in walk.choices.items():
        favourites = replay.favourites(problem, present, distance, u)
        if not favourites:
            allowed = problem.reward + (-problem.q * problem.weight[taken] // problem.p)
            return _shortcuts(draft, head[taken], allowed)
        for rival in favourites:
            allowed = distance[head[rival]] - problem.margin(taken, rival)
            if rival != taken and distance[head[taken]] > allowed:
                path = replay.intention(problem, present, distance, rival)
                return [e for e in path if draft.open[e]] + _shortcuts(draft, head[taken], allowed)
    # The walk holds, but a tie leads astray. That persists while its plans stand and nothing is added.
    plans = {e for arc in stray for e in replay.intention(problem, present, distance, arc)}
    return [e for e, is_open in enumerate(draft.open) if is_open and (e in plans or not present[e])]


def _shortcuts(draft: Draft, start: int, allowed: int) -> list[int]:
    """The auxiliary arcs that can be the first one on a path to the goal of at most that weight."""
    problem = draft.problem
    nearest = replay.distances(problem, draft.usable)
    spare = {start: allowed}
    found = []
    for u in range(start, problem.goal):
        for e, v, w in problem.steps[u] if u in spare else ():
            if draft.usable[e] and nearest[v] <= (left := spare[u] - w):
                if draft.present[e]:
                    spare[v] = max(left, spare.get(v, left))
                else:
                    found.append(e)
    return found
