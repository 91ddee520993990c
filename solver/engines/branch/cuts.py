"""A maximum flow through the tempting paths. Its cut is a plan to try, and its paths are a packing.

The network has *nodes* and *links*, as the graph has vertices and arcs. The source leads to the exits, and
all stops together are the sink. A link's capacity is that of its arc.

The arcs of tempting paths also combine into paths that do not tempt, which a cut should spare. So a network
*with levels* has a node for each allowance that can be left on arrival at a vertex, and only tempting paths
remain. An arc may then need several links, which share its capacity, and the flow is no longer sure to be
greatest. No proof rests on that: a cut is replayed, and each path is checked before it becomes a core.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

from solver.engines.branch.packing import Core, least_lengths
from solver.engines.branch.temptation import Temptation

_Link = tuple[int, int, int]
"""The node that it leaves, the node that it enters, and its arc or `_DOWN`."""

_SOURCE = 0
_SINK = 1
_DOWN = -1
"""In place of an arc, for a link of unlimited capacity to the same vertex's next lower level."""
_MOST_LINKS_PER_ARC = 4
_WORK_TO_LINK_AN_ARC = 10
_WORK_TO_SEARCH_A_LINK = 3


class Network:
    """The flow network of the arcs that lie on tempting paths."""

    def __init__(
        self, temptation: Temptation, capacity: Sequence[int], levels: bool, check: Callable[[int], None]
    ) -> None:
        self._temptation = temptation
        self._capacity = capacity
        self._check = check
        self._links: list[_Link] = []
        self._node_count = 2
        self._complete = self._build(levels)

    def solve(self, cores: Sequence[Core]) -> tuple[list[int] | None, list[Core]]:
        """A cut, unless locked arcs leave none, and the flow's tempting paths. It starts from `cores`."""
        if not self._complete:
            return None, []
        links = self._links
        infinite = self._temptation.problem.infinite_cost
        self._leaving: list[list[int]] = [[] for _ in range(self._node_count)]
        self._entering: list[list[int]] = [[] for _ in range(self._node_count)]
        for i, (source, target, _) in enumerate(links):
            self._leaving[source].append(i)
            self._entering[target].append(i)
        self._flow = [0] * len(links)
        # The unused capacity of each arc. That of `_DOWN` comes last, where −1 finds it.
        self._spare = [*self._capacity, infinite * (len(self._capacity) + 1)]

        total = self._send_along(cores)
        while total < infinite:
            self._check(_WORK_TO_SEARCH_A_LINK * len(links))
            came_by, into_sink = self._search_residual()
            if not into_sink:
                leaving = (links[i] for node in came_by for i in self._leaving[node])
                cut = {e for _, target, e in leaving if target not in came_by}
                return list(cut), self._tempting_paths()
            gained = sum(self._augment(last, came_by) for last in into_sink)
            if not gained:
                break
            total += gained
        return None, self._tempting_paths()

    def _build(self, levels: bool) -> bool:
        """Make the nodes and links, in topological order. False if they grow too many."""
        problem = self._temptation.problem
        stops = self._temptation.stops
        capacity = self._capacity
        links = self._links
        shortest = least_lengths(self._temptation, capacity)
        top_level = self._greatest_lengths(shortest) if levels else shortest
        nodes: defaultdict[int, dict[int, int]] = defaultdict(dict)  # By vertex, then by level.
        most_left: dict[int, int] = {}

        def node(v: int, left: int) -> int:
            """The node for an arrival at v with this allowance left."""
            if v in stops:
                return _SINK
            most_left[v] = max(left, most_left.get(v, left))
            level = min(left, top_level[v])
            if level not in nodes[v]:
                nodes[v][level] = self._node_count
                self._node_count += 1
            return nodes[v][level]

        for e, allowance in self._temptation.exits:
            if capacity[e] and shortest[problem.head[e]] <= allowance:
                links.append((_SOURCE, node(problem.head[e], allowance), e))
        for u, arcs in enumerate(problem.leaving):
            if u not in nodes:
                continue
            self._check(_WORK_TO_LINK_AN_ARC * len(arcs))
            rising = sorted(nodes[u].items()) if levels else [(most_left[u], nodes[u][shortest[u]])]
            links += ((upper, lower, _DOWN) for (_, lower), (_, upper) in pairwise(rising))
            for e, v, w in arcs:
                if not capacity[e]:
                    continue
                previous_target = None
                for left, source in rising:
                    if shortest[v] <= left - w:
                        target = node(v, left - w)
                        # A higher level gets to the same node by going down first.
                        if target != previous_target:
                            links.append((source, target, e))
                            previous_target = target
            if len(links) > _MOST_LINKS_PER_ARC * len(capacity):
                return False
        return True

    def _greatest_lengths(self, shortest: list[int]) -> list[int]:
        """For each vertex, the allowance from which more makes no difference."""
        capacity = self._capacity
        longest = list(shortest)
        most = self._temptation.greatest_allowance()
        for u, arcs in self._temptation.corridor.non_stops:
            lengths = (w + longest[v] for e, v, w in arcs if capacity[e] and shortest[v] <= most)
            longest[u] = max(lengths, default=0)
        return longest

    def _send_along(self, cores: Sequence[Core]) -> int:
        """Start the flow with those of the cores that the network has. Gives its value."""
        link_by = {(source, e): i for i, (source, _, e) in enumerate(self._links)}
        total = 0
        for share, path in cores:
            node = _SOURCE
            used = []
            arcs_left = path[::-1]
            while arcs_left:
                i = link_by.get((node, arcs_left[-1]), link_by.get((node, _DOWN)))
                if i is None:
                    break
                _, node, e = self._links[i]
                used.append((i, e))
                if e != _DOWN:
                    arcs_left.pop()
            if node == _SINK:
                total += share
                for i, e in used:
                    self._flow[i] += share
                    self._spare[e] -= share
        return total

    def _search_residual(self) -> tuple[dict[int, int], list[int]]:
        """Search breadth first for more flow.

        Gives the link by which each node was reached, and the links by which the sink can be.
        """
        links = self._links
        spare = self._spare
        flow = self._flow
        came_by = {_SOURCE: -1}
        queue = [_SOURCE]
        into_sink = []
        for node in queue:
            for i in self._leaving[node]:
                _, target, e = links[i]
                if spare[e] and target == _SINK:
                    into_sink.append(i)
                elif spare[e] and target not in came_by:
                    came_by[target] = i
                    queue.append(target)
            for i in self._entering[node]:
                if flow[i]:
                    source, _, _ = links[i]
                    if source not in came_by:
                        came_by[source] = i
                        queue.append(source)
        return came_by, into_sink

    def _augment(self, last: int, came_by: dict[int, int]) -> int:
        """Send as much as fits along the search's path that ends with this link, and give the amount."""
        node, _, last_arc = self._links[last]
        forwards = [(last, last_arc)]
        backwards = []
        while node != _SOURCE:
            i = came_by[node]
            source, target, e = self._links[i]
            if target == node:
                forwards.append((i, e))
                node = source
            else:
                backwards.append((i, e))
                node = target
        uses = Counter(e for _, e in forwards)
        limits = [self._spare[e] // count for e, count in uses.items()]
        limits += [self._flow[i] for i, _ in backwards]
        amount = min(limits)
        for i, e in forwards:
            self._flow[i] += amount
            self._spare[e] -= amount
        for i, e in backwards:
            self._flow[i] -= amount
            self._spare[e] += amount
        return amount

    def _tempting_paths(self) -> list[Core]:
        """Take the flow apart into paths, and give those that tempt. This uses the flow up."""
        temptation = self._temptation
        problem = temptation.problem
        flow = self._flow
        allowances = dict(temptation.exits)
        carrying = [[i for i in leaving if flow[i]] for leaving in self._leaving]
        cores = []
        while carrying[_SOURCE]:
            used = []
            node = _SOURCE
            while node != _SINK:
                used.append(carrying[node][-1])
                _, node, _ = self._links[used[-1]]
            share = min(flow[i] for i in used)
            path = []
            for i in used:
                source, _, e = self._links[i]
                flow[i] -= share
                if not flow[i]:
                    carrying[source].pop()
                if e != _DOWN:
                    path.append(e)
            length = sum(problem.weight[e] for e in path[1:]) + temptation.low[problem.head[path[-1]]]
            if length <= allowances[path[0]]:
                cores.append((share, path))
        return cores
