"""Depth-first search for the edits that keep the agent on a corridor.

The search looks only for plans that cost at most a *target*. A node's bound is the cost of its partial plan
plus what its cores claim, and its *slack* is how far that lies below the target. A node with negative slack
is left out. Any other is divided, on the first of these that applies:

1. the next arc of a lure that has been begun;
2. a lure or an addition, if the bound is low only because it grants those for free;
3. an arc of a core: cut it or keep it;
4. with no core left, the walk, or an arc that could mend the plan (see `remedies`).
"""

from dataclasses import dataclass, replace

from solver.engines import replay
from solver.engines.branch.corridor import Corridor, Stretch
from solver.engines.branch.packing import Core, claimed, pack_lightest, unclaimed
from solver.engines.branch.partial_plan import PartialPlan
from solver.engines.branch.polishing import Polisher
from solver.engines.branch.remedies import remedies, remedies_for_any_walk
from solver.engines.branch.temptation import Lures, Temptation
from solver.engines.problem import Problem
from solver.engines.reductions import with_agent
from solver.engines.search import Routine, Search

_MOST_LURES_PER_GAIN = 4


@dataclass(frozen=True, slots=True)
class _Node:
    """What a node assumes beyond the partial plan, and the decision that leads to it from its parent."""

    corridor: Corridor
    lures: Lures
    cores: list[Core]
    arc: int | None = None
    """The arc that is decided, if any."""
    present: bool = True
    """Whether that arc is to be there."""
    walked: bool = False
    """Whether the walk takes that arc."""
    try_cut: bool = True
    """Whether the corridor or the lures have changed, so that a cut may succeed where the last one failed."""


class Tree:
    """The search within one corridor at a time."""

    def __init__(self, problem: Problem, search: Search, polisher: Polisher) -> None:
        self._problem = problem
        self._search = search
        self._polisher = polisher
        self._target = 0
        self.bound = 0
        """After `explore`, a lower bound on the plans that it left out."""
        self.nodes = 0
        """After `explore`, how many nodes it examined."""

    def explore(self, corridor: Corridor, cores: list[Core], target: int) -> Routine:
        """Offer the cheapest plan for the corridor, if one costs at most the target."""
        partial = self._partial = PartialPlan(self._problem, corridor.forced)
        self._target = target
        self.bound = self._problem.infinite_cost
        self.nodes = 0
        # Each node comes with the number of its parent's decisions.
        stack = [(len(partial.decided), _Node(corridor, {}, cores, try_cut=False))]
        while stack:
            decisions, waiting = stack.pop()
            partial.rewind(decisions)
            node = self._enter(waiting)
            if node is None:
                continue
            self.nodes += 1
            children = self._examine(node)
            stack += [(len(partial.decided), child) for child in reversed(children)]
            yield None

    def _enter(self, node: _Node) -> _Node | None:
        """Make the node's decision. Gives the node with its own corridor, or None if that cannot be done."""
        if node.arc is None:
            return node
        if not node.present:
            self._partial.decide(node.arc, False)
            return node
        needed = [node.arc]
        if node.walked:
            node = replace(node, corridor=Corridor(self._problem, (*node.corridor.required, node.arc)))
            needed = node.corridor.forced
        return node if self._partial.require(needed) else None

    def _examine(self, node: _Node) -> list[_Node]:
        """Raise the node's bound past the target, or else give its children."""
        partial = self._partial
        check = self._search.check
        cores = node.cores
        unfinished_lure = self._unfinished_lure(node)
        polished = False
        while (slack := self._slack(cores)) >= 0:
            check()
            temptation = Temptation(self._problem, node.corridor, partial.usable, node.lures)
            if not temptation.possible:
                return []
            cores = cores + pack_lightest(temptation, unclaimed(partial.capacity, cores), slack + 1, check)
            if not polished and self._slack(cores) >= 0:
                polished = True
                cores = self._polish(temptation, cores, try_cut=node.try_cut and unfinished_lure is None)
            slack = self._slack(cores)
            if slack < 0:
                break
            if self._settle_unaffordable_arcs(cores, slack):
                continue
            node = _Node(node.corridor, node.lures, cores)
            if unfinished_lure is not None:
                return self._branch_on_lure_arc(node, temptation, unfinished_lure)
            return self._branch_on_assumption(node, temptation, slack) or self._branch_on_edit(node)
        self.bound = min(self.bound, partial.cost + claimed(cores))
        return []

    def _slack(self, cores: list[Core]) -> int:
        return min(self._target, self._search.cutoff - 1) - self._partial.cost - claimed(cores)

    def _polish(self, temptation: Temptation, cores: list[Core], try_cut: bool) -> list[Core]:
        limit = self._target + 1
        cores = self._polisher.extend(temptation, self._partial, cores, limit)
        cores = self._polisher.repack(temptation, self._partial, cores, limit)
        if try_cut:
            cores = self._polisher.cut(temptation, self._partial, cores, limit)
        return cores

    def _settle_unaffordable_arcs(self, cores: list[Core], slack: int) -> bool:
        """Settle, as they are, the arcs whose edit would exceed the slack. True if there were any.

        An edit adds to the bound whatever part of its price no core has claimed.
        """
        if slack >= self._problem.greatest_price:
            return False
        partial = self._partial
        price = self._problem.price
        left = unclaimed(partial.capacity, cores)
        unaffordable = {}
        for e, is_open in enumerate(partial.open):
            if is_open:
                extra = left[e] if partial.present[e] else price[e]
                if extra is not None and extra > slack:
                    unaffordable[e] = extra
        if not unaffordable:
            return False
        for e in unaffordable:
            partial.decide(e, partial.present[e])
        self.bound = min(self.bound, partial.cost + claimed(cores) + min(unaffordable.values()))
        return True

    def _unfinished_lure(self, node: _Node) -> int | None:
        """A stop whose lure has been begun, and has not yet met another stop."""
        for u, lure in node.lures.items():
            if lure and self._problem.head[lure[-1]] not in node.corridor.stops:
                return u
        return None

    def _branch_on_lure_arc(self, node: _Node, temptation: Temptation, u: int) -> list[_Node]:
        """A child for each arc by which the lure from u can go on."""
        lure = node.lures.get(u, ())
        return [
            replace(node, lures={**node.lures, u: (*lure, e)}, arc=e) for e in temptation.lure_arcs(u, lure)
        ]

    def _branch_on_assumption(self, node: _Node, temptation: Temptation, slack: int) -> list[_Node]:
        """If the bound is low only because it grants lures and additions for free, decide on one of them."""
        partial = self._partial
        corridor = node.corridor
        gains = temptation.gains
        additions = [
            e for ways in corridor.ways.values() for e in ways if partial.open[e] and not partial.present[e]
        ]
        if not gains and not additions:
            return []
        check = self._search.check
        check()
        no_more_lures = {**node.lures, **dict.fromkeys(gains, ())}
        without_them = Temptation(self._problem, corridor, partial.present, no_more_lures)
        capacity = unclaimed(partial.capacity, node.cores)
        if (
            without_them.possible
            and claimed(pack_lightest(without_them, capacity, slack + 1, check)) <= slack
        ):
            return []
        if not gains:
            return self._edit_or_keep(node, additions[0], try_cut=True)
        u = self._stop_to_decide(gains)
        if len(corridor.ways[u]) > 1:
            stretch = next(stretch for stretch in corridor.stretches if stretch.first == u)
            return self._branch_on_walk(node, stretch)
        no_lure = replace(node, lures={**node.lures, u: ()})
        return [no_lure, *self._branch_on_lure_arc(node, temptation, u)]

    def _stop_to_decide(self, gains: dict[int, int]) -> int:
        """The last stop, which makes distances exact, unless it offers many lures for a small gain."""
        for u, gain in gains.items():
            if len(self._problem.out[u]) <= _MOST_LURES_PER_GAIN * gain:
                return u
        return max(gains, key=gains.__getitem__)

    def _branch_on_edit(self, node: _Node) -> list[_Node]:
        """Decide on an arc of a core. With no core left, offer the plan, or branch on why it fails."""
        partial = self._partial
        problem = self._problem
        if node.cores:
            arcs = self._open_arcs_of_best_core(node.cores)
        else:
            distance = replay.distances(problem, partial.present)
            if replay.failing_walk(problem, partial.present, distance) is None:
                beta = replay.failing_beta_in_range(problem, partial.present, distance)
                if beta is None:
                    self._search.offer(partial.edits)
                    return []
                self._search.context.betas.add(beta)
                arcs = remedies_for_any_walk(partial, with_agent(problem, beta))
            elif node.corridor.stretches:
                return self._branch_on_walk(node, node.corridor.stretches[-1])
            else:
                arcs = remedies(partial, node.corridor, distance)
        if not arcs:
            return []
        return self._edit_or_keep(node, arcs[0], try_cut=False)

    def _open_arcs_of_best_core(self, cores: list[Core]) -> list[int]:
        """A forced deletion is best, and then a long path that may still be cut at its exit."""
        is_open = self._partial.open

        def open_arcs(path: list[int]) -> list[int]:
            return [e for e in path if is_open[e]]

        def preference(path: list[int]) -> tuple[bool, bool, int]:
            return len(open_arcs(path)) > 1, not is_open[path[0]], -len(path)

        return open_arcs(min((path for _, path in cores), key=preference))

    def _edit_or_keep(self, node: _Node, arc: int, try_cut: bool) -> list[_Node]:
        """The two children for an open arc, with the edit first."""
        present = self._partial.present[arc]
        uncut = [(share, path) for share, path in node.cores if arc not in path]
        return [
            replace(node, cores=uncut, arc=arc, present=not present, try_cut=try_cut),
            replace(node, arc=arc, present=present, try_cut=try_cut),
        ]

    def _branch_on_walk(self, node: _Node, stretch: Stretch) -> list[_Node]:
        """A child for each fork of the stretch."""
        return [replace(node, arc=e, walked=True) for e in stretch.forks]
