"""The costlier ways to a better bound or plan, each used about as often as it pays."""

from collections.abc import Iterable

from solver.engines import replay
from solver.engines.branch.corridor import Corridor
from solver.engines.branch.cuts import Network
from solver.engines.branch.draft import Draft
from solver.engines.branch.packing import Core, claimed, pack_lightest, pack_shortest, unclaimed
from solver.engines.branch.temptation import Temptation
from solver.engines.problem import Problem
from solver.engines.search import Search


class _Habit:
    """Rations a costly step: the longer it has not helped, the more rarely it is tried."""

    def __init__(self) -> None:
        self._misses = self._skips = 0

    def due(self) -> bool:
        self._skips -= 1
        return self._skips < 0

    def record(self, helped: bool) -> None:
        self._misses = 0 if helped else self._misses + 1
        self._skips = self._misses // 4


class Polisher:
    """A method that takes cores gives back the best packing that it has seen, and stops at `limit`."""

    def __init__(self, problem: Problem, search: Search) -> None:
        self.problem, self.search = problem, search
        self._extending, self._repacking, self._cutting, self._levelling, self._guessing = (
            _Habit() for _ in range(5)
        )

    def extend(self, temptation: Temptation, draft: Draft, cores: list[Core], limit: int) -> list[Core]:
        """Add paths that are measured from the goal."""
        enough = min(limit, self.search.cutoff) - draft.cost - claimed(cores)
        if enough <= 0 or not self._extending.due():
            return cores
        more = pack_lightest(
            temptation.from_the_goal, unclaimed(draft.room, cores), enough, self.search.check
        )
        self._extending.record(bool(more))
        return cores + more

    def repack(self, temptation: Temptation, draft: Draft, cores: list[Core], limit: int) -> list[Core]:
        enough = min(limit, self.search.cutoff) - draft.cost
        if enough <= claimed(cores) or not self._repacking.due():
            return cores
        again = pack_shortest(temptation, draft, enough, self.search.check)
        self._repacking.record(claimed(again) > claimed(cores))
        return max(cores, again, key=claimed)

    def cut(self, temptation: Temptation, draft: Draft, cores: list[Core], limit: int) -> list[Core]:
        """Try minimum cuts as plans, and pack along their flows."""
        search = self.search
        for levels, habit in ((False, self._cutting), (True, self._levelling)):
            if draft.cost + claimed(cores) >= min(limit, search.cutoff) or not habit.due():
                continue
            cut, paths = Network(temptation, draft.room, levels, search.check).solve(cores)
            paths += pack_lightest(temptation, unclaimed(draft.room, paths), limit, search.check)
            habit.record(self._try(draft, cut) or claimed(paths) > claimed(cores))
            cores = max(cores, paths, key=claimed)
            if cut is not None and search.problem.cost(cut) == claimed(cores):
                break
        return cores

    def guess(self, corridor: Corridor, draft: Draft) -> None:
        """Try the cut that counts on no lure."""
        if self._guessing.due():
            self._guessing.record(self._try(draft, plain_cut(self.search, corridor, draft, corridor.stops)))

    def _try(self, draft: Draft, cut: list[int] | None) -> bool:
        search, problem = self.search, self.problem
        if cut is None or problem.cost(plan := draft.edits + cut) >= search.cutoff:
            return False
        if works := replay.works(problem, replay.edited(problem, plan)):
            search.offer(plan)
        return works


def plain_cut(search: Search, corridor: Corridor, draft: Draft, lureless: Iterable[int]) -> list[int] | None:
    """A minimum cut through what tempts the agent, if nothing is added and these stops have no lure."""
    temptation = Temptation(
        draft.problem,
        corridor,
        draft.present,
        dict.fromkeys(lureless, ()),
        firm=search.problem.betas is not None,
    )
    cores = pack_lightest(temptation, list(draft.room), search.problem.dear, search.check)
    return Network(temptation, draft.room, levels=False, check=search.check).solve(cores)[0]
