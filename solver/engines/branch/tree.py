"""Depth-first search for the edits that keep the agent on a corridor."""

from dataclasses import dataclass, replace

from solver.engines import replay
from solver.engines.branch.corridor import Corridor, Stretch
from solver.engines.branch.draft import Draft
from solver.engines.branch.packing import Core, claimed, pack_lightest, unclaimed
from solver.engines.branch.polishing import Polisher
from solver.engines.branch.remedies import remedies, remedies_for_any_walk
from solver.engines.branch.temptation import Lures, Temptation
from solver.engines.problem import Problem
from solver.engines.reductions import led_by
from solver.engines.search import Routine, Search


@dataclass(frozen=True, slots=True)
class _Branch:
    """What a node assumes beyond its draft, and the arc that it decides on the way there."""

    corridor: Corridor
    lures: Lures
    cores: list[Core]
    arc: int | None = None
    present: bool = True
    fork: bool = False
    """The walk takes the arc."""
    fresh: bool = True
    """The corridor or the lures have changed, so a cut may succeed where the last one failed."""


class Tree:
    """Offers the cheapest plan for a corridor if one costs at most the target."""

    def __init__(self, problem: Problem, search: Search, polisher: Polisher) -> None:
        self.search, self.problem, self._polisher = search, problem, polisher
        self.bound = self.nodes = self._target = 0

    def explore(self, corridor: Corridor, cores: list[Core], target: int) -> Routine:
        """Afterwards `bound` is a lower bound on the plans that were left out, and `nodes` the effort."""
        draft = self._draft = Draft(self.problem, corridor.forced)
        self.bound, self.nodes, self._target = self.problem.dear, 0, target
        stack = [(len(draft.decided), _Branch(corridor, {}, cores, fresh=False))]
        while stack:
            decisions, branch = stack.pop()
            draft.rewind(decisions)
            if (arc := branch.arc) is not None:
                if branch.fork:
                    branch = replace(branch, corridor=Corridor(self.problem, (*branch.corridor.route, arc)))
                if not branch.present:
                    draft.decide(arc, False)
                elif not draft.require(branch.corridor.forced if branch.fork else [arc]):
                    continue
            self.nodes += 1
            children = self._examine(branch)
            stack += [(len(draft.decided), child) for child in reversed(children)]
            yield None

    def _examine(self, branch: _Branch) -> list[_Branch]:
        """Raise the node's bound past the target, or else divide it."""
        draft, check, cores = self._draft, self.search.check, branch.cores
        polished = False
        while (slack := self._slack(cores)) >= 0:
            check()
            temptation = Temptation(self.problem, branch.corridor, draft.usable, branch.lures)
            if not temptation.possible:
                return []
            cores = cores + pack_lightest(temptation, unclaimed(draft.room, cores), slack + 1, check)
            unfinished = self._unfinished_lure(branch)
            if not polished and self._slack(cores) >= 0:
                polished = True
                cores = self._polisher.extend(temptation, draft, cores, self._target + 1)
                cores = self._polisher.repack(temptation, draft, cores, self._target + 1)
                if branch.fresh and unfinished is None:
                    cores = self._polisher.cut(temptation, draft, cores, self._target + 1)
            if (slack := self._slack(cores)) >= 0 and not self._settle_dear_arcs(cores, slack):
                branch = _Branch(branch.corridor, branch.lures, cores)
                if unfinished is not None:
                    return self._lengthen(branch, temptation, unfinished)
                return self._doubts(branch, temptation, slack) or self._cuts(branch)
        self.bound = min(self.bound, draft.cost + claimed(cores))
        return []

    def _slack(self, cores: list[Core]) -> int:
        return min(self._target, self.search.cutoff - 1) - self._draft.cost - claimed(cores)

    def _settle_dear_arcs(self, cores: list[Core], slack: int) -> bool:
        """An edit adds to the bound whatever part of its price no core has claimed."""
        draft, price = self._draft, self.problem.price
        if slack >= self.problem.top_price:
            return False
        room = unclaimed(draft.room, cores)
        extra = {
            e: added
            for e, is_open in enumerate(draft.open)
            if is_open and (added := room[e] if draft.present[e] else price[e] or 0) > slack
        }
        for e in extra:
            draft.decide(e, draft.present[e])
        if extra:
            self.bound = min(self.bound, draft.cost + claimed(cores) + min(extra.values()))
        return bool(extra)

    def _unfinished_lure(self, branch: _Branch) -> int | None:
        head, stops = self.problem.head, branch.corridor.stops
        return next((u for u, lure in branch.lures.items() if lure and head[lure[-1]] not in stops), None)

    def _lengthen(self, branch: _Branch, temptation: Temptation, u: int) -> list[_Branch]:
        lure = branch.lures.get(u, ())
        return [
            replace(branch, lures={**branch.lures, u: (*lure, e)}, arc=e)
            for e in temptation.lure_arcs(u, lure)
        ]

    def _doubts(self, branch: _Branch, temptation: Temptation, slack: int) -> list[_Branch]:
        """If the bound is low only because it grants lures and additions for free, decide on one of them."""
        draft, corridor, gains = self._draft, branch.corridor, temptation.gains
        additions = [
            e for ways in corridor.choices.values() for e in ways if draft.open[e] and not draft.present[e]
        ]
        if not gains and not additions:
            return []
        self.search.check()
        sober = Temptation(
            self.problem, corridor, draft.present, {**branch.lures, **dict.fromkeys(gains, ())}
        )
        room = unclaimed(draft.room, branch.cores)
        if sober.possible and claimed(pack_lightest(sober, room, slack + 1, self.search.check)) <= slack:
            return []
        if not gains:
            return self._either_way(branch, additions[0], fresh=True)
        # The last stop first, which makes distances exact, unless it offers many lures for a small gain.
        u = next((u for u in gains if len(self.problem.out[u]) <= 4 * gains[u]), None) or max(
            gains, key=gains.__getitem__
        )
        if len(corridor.choices[u]) > 1:
            return self._forks(branch, next(stretch for stretch in corridor.stretches if stretch.first == u))
        return [replace(branch, lures={**branch.lures, u: ()}), *self._lengthen(branch, temptation, u)]

    def _cuts(self, branch: _Branch) -> list[_Branch]:
        draft, problem = self._draft, self.problem
        if branch.cores:
            # A forced deletion first, then a long path that may still be cut where it leaves the corridor.
            choices = [([e for e in path if draft.open[e]], path) for _, path in branch.cores]
            arcs = min(choices, key=lambda one: (len(one[0]) > 1, not draft.open[one[1][0]], -len(one[1])))[0]
        else:
            distance = replay.distances(problem, draft.present)
            stray = replay.failure(problem, draft.present, distance)
            if stray is None:
                if (beta := replay.failing_beta(problem, draft.present, distance)) is None:
                    self.search.offer(draft.edits)
                    return []
                self.search.ledger.betas.add(beta)
                arcs = remedies_for_any_walk(draft, led_by(problem, beta))
            elif branch.corridor.stretches:
                return self._forks(branch, branch.corridor.stretches[-1])
            else:
                arcs = remedies(draft, branch.corridor, distance)
        return self._either_way(branch, arcs[0], fresh=False) if arcs else []

    def _either_way(self, branch: _Branch, arc: int, fresh: bool) -> list[_Branch]:
        present = self._draft.present[arc]
        uncut = [core for core in branch.cores if arc not in core[1]]
        return [
            replace(branch, cores=uncut, arc=arc, present=not present, fresh=fresh),
            replace(branch, arc=arc, present=present, fresh=fresh),
        ]

    def _forks(self, branch: _Branch, stretch: Stretch) -> list[_Branch]:
        return [replace(branch, arc=e, fork=True) for e in stretch.forks]
