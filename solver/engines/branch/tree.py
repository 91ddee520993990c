"""Depth-first search for the edits that keep the agent on one walk."""

from solver.engines import replay
from solver.engines.branch.course import Course
from solver.engines.branch.draft import Draft
from solver.engines.branch.temptation import Core, Temptation
from solver.search import Search, Steps


class Tree:
    """Offers the cheapest plan for the walk if one costs at most `target`.

    Afterwards `bound` is a lower bound on the plans that were left out, and `nodes` the effort spent.
    """

    def __init__(self, search: Search, course: Course, target: int) -> None:
        self.search, self.problem, self.course, self.target = search, search.problem, course, target
        self.draft = Draft(self.problem, course.forced)
        self.bound = self.problem.dear
        self.nodes = 0

    def explore(self, cores: list[Core]) -> Steps:
        draft = self.draft
        cores, candidates = self._examine(cores)
        stack = [(cores, candidates[::-1], len(draft.decided), -1)]
        while stack:
            cores, candidates, decisions, tried = stack.pop()
            if not candidates:
                continue
            draft.rewind(decisions)
            if tried >= 0:
                draft.settle(tried)
            arc = candidates.pop()
            stack.append((cores, candidates, len(draft.decided), arc))
            draft.edit(arc)
            cores, candidates = self._examine([core for core in cores if arc not in core[1]])
            stack.append((cores, candidates[::-1], len(draft.decided), -1))
            yield

    def _examine(self, cores: list[Core]) -> tuple[list[Core], list[int]]:
        """Extend the packing. Returns it, with arcs of which every better plan edits one."""
        draft, problem = self.draft, self.problem
        self.nodes += 1
        target = min(self.target, self.search.cutoff - 1)
        bound = draft.cost + sum(share for share, _ in cores)
        while bound <= target:
            temptation = Temptation(problem, self.course, draft.usable)
            if not temptation.affordable:
                return [], []
            room = list(draft.room)
            for share, path in cores:
                for e in path:
                    room[e] -= share
            found = temptation.pack(room, target + 1 - bound, self.search.check)
            cores = cores + found
            bound += sum(share for share, _ in found)
            if bound <= target and not self._settle_dear_arcs(room, target - bound, bound):
                if cores:
                    return cores, min(([e for e in path if draft.open[e]] for _, path in cores), key=len)
                return [], self._remedies()
        self.bound = min(self.bound, bound)
        return [], []

    def _settle_dear_arcs(self, room: list[int], slack: int, bound: int) -> bool:
        """An edit adds to the bound whatever part of its price no core has claimed."""
        draft, price = self.draft, self.problem.price
        extra = {
            e: unclaimed
            for e, is_open in enumerate(draft.open)
            if is_open and (unclaimed := room[e] if draft.present[e] else price[e] or 0) > slack
        }
        for e in extra:
            draft.settle(e)
        if extra:
            self.bound = min(self.bound, bound + min(extra.values()))
        return bool(extra)

    def _remedies(self) -> list[int]:
        """The open arcs that could mend the last place where the agent strays. Offers the draft if none."""
        problem, draft = self.problem, self.draft
        present, head = draft.present, problem.head
        distance = replay.distances(problem, present)
        stray = replay.failure(problem, present, distance)
        if stray is None:
            self.search.offer(draft.edits)
            return []
        for u, (taken,) in self.course.choices.items():
            favourites = replay.favourites(problem, present, distance, u)
            if not favourites:
                allowed = problem.reward + (-problem.q * problem.weight[taken] // problem.p)
                return self._shortcuts(head[taken], allowed)
            for rival in favourites:
                allowed = distance[head[rival]] - problem.margin(taken, rival)
                if rival != taken and distance[head[taken]] > allowed:
                    path = replay.intention(problem, present, distance, rival)
                    return [e for e in path if draft.open[e]] + self._shortcuts(head[taken], allowed)
        # The walk holds, but a tie leads elsewhere. That persists while its plans stand and nothing is added.
        plans = {e for arc in stray for e in replay.intention(problem, present, distance, arc)}
        return [e for e, is_open in enumerate(draft.open) if is_open and (e in plans or not present[e])]

    def _shortcuts(self, start: int, allowed: int) -> list[int]:
        """The auxiliary arcs that can be the first one on a path to the goal of at most that weight."""
        draft = self.draft
        nearest = replay.distances(self.problem, draft.usable)
        spare = {start: allowed}
        found = []
        for u in range(start, self.problem.goal):
            for e, v, w in self.problem.steps[u] if u in spare else ():
                if draft.usable[e] and nearest[v] <= (left := spare[u] - w):
                    if draft.present[e]:
                        spare[v] = max(left, spare.get(v, left))
                    else:
                        found.append(e)
        return found
