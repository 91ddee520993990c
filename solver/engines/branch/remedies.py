"""What could mend a partial plan that has cut every path that is sure to tempt, and still fails.

The *remedies* are open arcs, of which every working extension of the partial plan edits at least one. So the
search can branch on them, and where there are none it can give up.
"""

from solver.engines import replay
from solver.engines.branch.corridor import Corridor
from solver.engines.branch.partial_plan import PartialPlan
from solver.engines.problem import Problem


def remedies(partial: PartialPlan, walk: Corridor, distance: list[int]) -> list[int]:
    """The remedies for a corridor that is a single walk.

    At the last vertex where the agent leaves it, the rival's path must be cut or the walk's own made shorter.
    """
    problem = partial.problem
    for u, (taken,) in walk.ways.items():
        onward = problem.head[taken]
        choices = replay.choices(problem, partial.present, distance, u)
        if not choices:
            return _shortcuts(partial, onward, problem.affordable_rest(problem.weight[taken]))
        for rival in choices:
            allowed = distance[problem.head[rival]] - problem.margin(taken, rival)
            if rival != taken and distance[onward] > allowed:
                path = replay.intention(problem, partial.present, distance, rival)
                return [e for e in path if partial.open[e]] + _shortcuts(partial, onward, allowed)
    # The walk holds, but a tie leads astray.
    return remedies_for_any_walk(partial, problem)


def remedies_for_any_walk(partial: PartialPlan, agent: Problem) -> list[int]:
    """The remedies for an agent that may go anywhere.

    It goes on failing for as long as the paths that it intends on its way stand, and nothing is added.
    """
    present = partial.present
    distance = replay.distances(agent, present)
    walk = replay.failing_walk(agent, present, distance) or []
    intended = [e for arc in reversed(walk) for e in replay.intention(agent, present, distance, arc)]
    absent = [e for e, is_present in enumerate(present) if not is_present]
    return [e for e in intended + absent if partial.open[e]]


def _shortcuts(partial: PartialPlan, start: int, allowed: int) -> list[int]:
    """The absent arcs that can be the first addition on a path to the goal of at most the allowed weight."""
    problem = partial.problem
    least_distance = replay.distances(problem, partial.usable)
    most_left = {start: allowed}
    found = []
    for u in range(start, problem.goal):
        if u not in most_left:
            continue
        for e, v, w in problem.leaving[u]:
            left = most_left[u] - w
            if partial.usable[e] and least_distance[v] <= left:
                if partial.present[e]:
                    most_left[v] = max(left, most_left.get(v, left))
                else:
                    found.append(e)
    return found
