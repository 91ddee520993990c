"""A set of walks that end in the same way."""

from solver.problem import Problem


class Course:
    """Every walk that ends with the arcs of `ending`, which are listed from the goal backwards.

    `stops` are the vertices on all of those walks and `forced` the arcs on all of them. `choices` gives the
    arcs by which a walk may leave each vertex, the last vertex first. `forks` are the arcs by which a walk
    may enter the ending; there are none when the course is a single walk.
    """

    def __init__(self, problem: Problem, ending: tuple[int, ...] = ()) -> None:
        tail, head, walkable = problem.tail, problem.head, problem.walkable
        arcs = list(ending)
        first = tail[arcs[-1]] if arcs else problem.goal
        while len(forks := [e for e in problem.into[first] if walkable[e]]) == 1:
            arcs += forks
            first = tail[forks[0]]
        self.ending, self.forks = tuple(arcs), forks
        self.choices = {tail[e]: [e] for e in arcs}
        self.stops = {problem.goal, first, *self.choices}
        self.forced = arcs

        earlier: dict[int, list[int]] = {first: []}
        waiting = [first]
        while waiting:
            for e in problem.into[waiting.pop()]:
                if walkable[e]:
                    if tail[e] not in earlier:
                        earlier[tail[e]] = []
                        waiting.append(tail[e])
                    earlier[tail[e]].append(e)
        order = sorted(earlier)[:-1]
        reach = 0
        for u in order:
            if reach <= u:
                self.stops.add(u)
                if len(earlier[u]) == 1:
                    self.forced += earlier[u]
            reach = max(reach, *(head[e] for e in earlier[u]))
        self.choices.update((u, earlier[u]) for u in reversed(order))
