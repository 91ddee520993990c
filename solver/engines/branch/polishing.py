"""The costlier ways to a better bound or plan, each used about as often as it pays."""

from solver.engines import replay
from solver.engines.branch.corridor import Corridor
from solver.engines.branch.cuts import Network
from solver.engines.branch.packing import Core, claimed, pack_lightest, pack_shortest, unclaimed
from solver.engines.branch.partial_plan import PartialPlan
from solver.engines.branch.temptation import Lures, Temptation
from solver.engines.problem import Problem
from solver.engines.search import Search

_MISSES_PER_SKIP = 4


class _Backoff:
    """Rations a costly step: the longer it has not helped, the more rarely it is tried."""

    def __init__(self) -> None:
        self._misses = 0
        self._skips = 0

    def due(self) -> bool:
        """Whether to try the step this time."""
        self._skips -= 1
        return self._skips < 0

    def record(self, helped: bool) -> None:
        """Note how a try went."""
        self._misses = 0 if helped else self._misses + 1
        self._skips = self._misses // _MISSES_PER_SKIP


class Polisher:
    """The steps that improve a packing or try a plan. Any of them may skip its turn.

    One that takes cores gives back the best packing that it has seen, and stops once the bound is `limit`.
    """

    def __init__(self, problem: Problem, search: Search) -> None:
        self.problem = problem
        self.search = search
        self._extending = _Backoff()
        self._repacking = _Backoff()
        self._cutting = _Backoff()
        self._cutting_with_levels = _Backoff()
        self._cutting_without_lures = _Backoff()

    def extend(
        self, temptation: Temptation, partial: PartialPlan, cores: list[Core], limit: int
    ) -> list[Core]:
        """Add paths that are measured from the goal."""
        enough = min(limit, self.search.cutoff) - partial.cost - claimed(cores)
        if enough <= 0 or not self._extending.due():
            return cores
        capacity = unclaimed(partial.capacity, cores)
        more = pack_lightest(temptation.from_the_goal, capacity, enough, self.search.check)
        self._extending.record(helped=bool(more))
        return cores + more

    def repack(
        self, temptation: Temptation, partial: PartialPlan, cores: list[Core], limit: int
    ) -> list[Core]:
        """Pack again from scratch, by the slower and better method."""
        enough = min(limit, self.search.cutoff) - partial.cost
        if enough <= claimed(cores) or not self._repacking.due():
            return cores
        again = pack_shortest(temptation, partial, enough, self.search.check)
        self._repacking.record(helped=claimed(again) > claimed(cores))
        return max(cores, again, key=claimed)

    def cut(self, temptation: Temptation, partial: PartialPlan, cores: list[Core], limit: int) -> list[Core]:
        """Try minimum cuts as plans, and pack along their flows."""
        search = self.search
        for levels, backoff in ((False, self._cutting), (True, self._cutting_with_levels)):
            if partial.cost + claimed(cores) >= min(limit, search.cutoff) or not backoff.due():
                continue
            cut, paths = Network(temptation, partial.capacity, levels, search.check).solve(cores)
            paths += pack_lightest(temptation, unclaimed(partial.capacity, paths), limit, search.check)
            found_plan = self._offer_if_better(partial, cut)
            backoff.record(helped=found_plan or claimed(paths) > claimed(cores))
            cores = max(cores, paths, key=claimed)
            if cut is not None and search.problem.cost(cut) == claimed(cores):
                break
        return cores

    def cut_without_lures(self, corridor: Corridor, partial: PartialPlan) -> None:
        """Try, as a plan, the cut that counts on no lure."""
        if self._cutting_without_lures.due():
            cut = plain_cut(self.search, corridor, partial, allow_lures=False)
            self._cutting_without_lures.record(helped=self._offer_if_better(partial, cut))

    def _offer_if_better(self, partial: PartialPlan, cut: list[int] | None) -> bool:
        """Offer the partial plan together with the cut if that works and beats the best, and say whether."""
        if cut is None:
            return False
        problem = self.problem
        plan = partial.edits + cut
        if problem.cost(plan) >= self.search.cutoff or not replay.works(
            problem, replay.edited(problem, plan)
        ):
            return False
        self.search.offer(plan)
        return True


def plain_cut(
    search: Search, corridor: Corridor, partial: PartialPlan, *, allow_lures: bool
) -> list[int] | None:
    """A minimum cut through what tempts the agent if nothing more is added; None if locks leave none."""
    lures: Lures = {} if allow_lures else dict.fromkeys(corridor.stops, ())
    strict = search.problem.betas is not None
    temptation = Temptation(partial.problem, corridor, partial.present, lures, strict)
    cores = pack_lightest(temptation, list(partial.capacity), search.problem.infinite_cost, search.check)
    cut, _ = Network(temptation, partial.capacity, levels=False, check=search.check).solve(cores)
    return cut
