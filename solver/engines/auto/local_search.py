"""A quick first plan, and better ones for as long as it runs. It proves nothing."""

import random
from collections.abc import Generator

from solver.engines import replay
from solver.engines.auto.repair import enforce, promising_walk
from solver.engines.branch.course import Course
from solver.engines.branch.cuts import minimum_cut
from solver.engines.branch.draft import Draft
from solver.engines.branch.temptation import Temptation
from solver.problem import Problem
from solver.search import Search, Steps

Attempt = Generator[None, None, list[int] | None]


def first_plan(problem: Problem, search: Search) -> None:
    """Two passes over the graph, which find a plan unless locks or a tight reward are in the way."""
    for thrift in (0, problem.dear * problem.far):
        present = list(problem.present)
        walk = promising_walk(problem, present, thrift)
        if walk is not None and enforce(problem, present, walk, search.check):
            search.offer(e for e, was in enumerate(problem.present) if present[e] != was)
            return


def steps(problem: Problem, search: Search) -> Steps:
    return _LocalSearch(problem, search).steps()


class _LocalSearch:
    def __init__(self, problem: Problem, search: Search) -> None:
        self.problem, self.search = problem, search
        self.random = random.Random(0)
        self.walk: list[int] = []
        self.cut_walks: set[int] = set()

    def steps(self) -> Steps:
        problem, rng = self.problem, self.random
        current = yield from self._mend([])
        if (seed := self._cut(Course(problem), lures=True)) is not None:
            current = self._cheaper(current, (yield from self._mend(seed)))
        stale = 0
        while True:
            yield None
            if self.search.best is not None and (current is None or stale > 100 + 10 * len(current)):
                current, stale = list(self.search.best), 0
            stale += 1
            kept, avoid = self._shake(current or [])
            thrift = (
                rng.choice([0, 0, 1, 4, 16, 64])
                if current
                else rng.choice([4, 64, problem.dear * problem.far])
            )
            found = yield from self._mend(kept, thrift, avoid)
            if found is not None and (
                current is None or problem.cost(found) <= problem.cost(current) or rng.random() < 0.02
            ):
                if current is None or problem.cost(found) < problem.cost(current):
                    stale = 0
                current = found

    def _shake(self, plan: list[int]) -> tuple[list[int], set[int]]:
        problem, rng = self.problem, self.random
        plan = sorted(plan, key=problem.tail.__getitem__)
        count = min(len(plan), rng.choice([1, 2, 3, 5, 8]))
        if rng.random() < 0.5:
            first = rng.randint(0, len(plan) - count)
            kept = plan[:first] + plan[first + count :]
        else:
            kept = rng.sample(plan, len(plan) - count)
        present = replay.edited(problem, kept)
        distance = replay.distances(problem, present)
        stray = replay.failure(problem, present, distance)
        if stray and rng.random() < 0.5 and distance[problem.head[stray[-1]]] < problem.far:
            path = replay.intention(problem, present, distance, rng.choice(stray[-3:]))
            if deletable := [e for e in path if problem.price[e] and problem.present[e]]:
                kept.append(rng.choice(deletable))
        avoid = set(rng.sample(self.walk, 1)) if self.walk and rng.random() < 0.5 else set()
        return kept, avoid

    def _mend(self, plan: list[int], thrift: int = 0, avoid: set[int] | None = None) -> Attempt:
        problem = self.problem
        present = replay.edited(problem, plan)
        walk = promising_walk(problem, present, thrift, avoid or ())
        if walk is None:
            return None
        self.walk = walk
        found = yield from self._finish(present, walk)
        if hash(tuple(walk)) not in self.cut_walks:
            self.cut_walks.add(hash(tuple(walk)))
            for lures in (True, False):
                if (cut := self._cut(Course(problem, tuple(walk)), lures)) is not None:
                    if found is None or problem.cost(cut) <= problem.cost(found) + 1:
                        found = self._cheaper(
                            found, (yield from self._finish(replay.edited(problem, cut), walk))
                        )
                    else:
                        break
        return found

    def _cut(self, course: Course, lures: bool) -> list[int] | None:
        draft = Draft(self.problem, course.forced)
        temptation = Temptation(self.problem, course, draft.present, lures)
        cores = temptation.pack(list(draft.room), self.problem.dear, self.search.check)
        cut = minimum_cut(temptation, draft.room, cores, self.search.check)
        return cut and draft.edits + cut[0]

    def _finish(self, present: list[bool], walk: list[int]) -> Attempt:
        problem = self.problem
        if not enforce(problem, present, walk, self.search.check):
            return None
        plan = [e for e, was in enumerate(problem.present) if present[e] != was]
        self.search.offer(plan)
        yield
        on_walk = {problem.tail[e]: e for e in walk}
        distance = replay.distances(problem, present)
        self.random.shuffle(plan)
        needed = []
        for e in plan:
            u = problem.tail[e]
            present[e] = not present[e]
            if u in on_walk and on_walk[u] not in replay.favourites(problem, present, distance, u):
                spare = False
            elif (
                present[e]
                and u not in on_walk
                and problem.weight[e] + distance[problem.head[e]] >= distance[u]
            ):
                spare = True
            else:
                after = replay.distances(problem, present)
                if spare := replay.failure(problem, present, after) is None:
                    distance = after
                yield
            if not spare:
                present[e] = not present[e]
                needed.append(e)
        self.search.offer(needed)
        return needed

    def _cheaper(self, one: list[int] | None, other: list[int] | None) -> list[int] | None:
        return min((plan for plan in (other, one) if plan is not None), key=self.problem.cost, default=None)
