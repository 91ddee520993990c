"""What both layouts need to know of a graph: its layers, and the room that its vertices and arcs take.

The layers follow each other to the right or downwards. Whichever it is, the layouts speak of *along* for that
direction, and of *across* for the one within a layer. A vertex's *depth* is its size along, and its *breadth*
its size across.
"""

from collections import Counter
from functools import lru_cache
from typing import Literal

from solver.model.instance import Instance
from tpath_gui.layout.sizes import GOAL_RING, WEIGHT_SIZE, arc_text, outline, text_width

Direction = Literal["right", "down"]

# Width over height: of the canvas in a window on a wide screen, and of a slide.
_CANVAS_SHAPE = 1.9


class Layers:
    """A graph as a DAG, with vertices by their index. Loops are left out, and arcs that close cycles turned.

    `order` is topological, `before` and `after` list each vertex's neighbours, and `rank` is its layer.
    """

    def __init__(self, instance: Instance, direction: Direction = "right") -> None:
        self.instance = instance
        self.direction = direction
        self.index = {vertex.id: i for i, vertex in enumerate(instance.vertices)}
        ends = [(self.index[a.source], self.index[a.target]) for a in instance.arcs if a.source != a.target]
        self.order = self._topological_order(ends)
        place = {v: i for i, v in enumerate(self.order)}
        # The number of parallel arcs between each pair of vertices.
        self.pairs = Counter((u, v) if place[u] < place[v] else (v, u) for u, v in ends)
        self.after: list[list[int]] = [[] for _ in self.order]
        self.before: list[list[int]] = [[] for _ in self.order]
        for u, v in self.pairs:
            self.after[u].append(v)
            self.before[v].append(u)
        self.rank = self._ranks()

    def size(self, v: int) -> tuple[float, float]:
        """A vertex's depth and breadth."""
        vertex = self.instance.vertices[v]
        _, half_width, half_height = outline(vertex.name)
        ring = GOAL_RING if vertex.id == self.instance.goal else 0
        width = 2 * (half_width + ring)
        height = 2 * (half_height + ring)
        if self.direction == "right":
            return width, height
        return height, width

    def gaps(self) -> tuple[float, float]:
        """The room between layers and within one, enough for the weights to stand beside their arcs."""
        arcs = self.instance.arcs
        sample = arcs[:: len(arcs) // 200 + 1]
        widths = sorted(text_width(arc_text(arc), WEIGHT_SIZE) for arc in sample)
        label_width = widths[len(widths) * 9 // 10] if widths else 0  # Nine in ten are no wider.
        arcs_per_vertex = len(self.pairs) / max(len(self.order), 1)
        for_crowding = min(50.0, max(0.0, 30 * (arcs_per_vertex - 1.5)))
        # A small graph can afford room for the sums of playback too.
        for_sums = 18.0 if len(arcs) <= 30 else 0.0
        if self.direction == "right":
            return max(70.0 + for_sums, label_width + 50) + for_crowding, 32.0 + for_sums
        return 50.0 + for_sums + for_crowding, max(38.0 + for_sums, label_width + 10)

    def _topological_order(self, ends: list[tuple[int, int]]) -> list[int]:
        """Reverse postorder of a depth-first search: topological, but for the arcs that close cycles."""
        leaving: list[list[int]] = [[] for _ in self.index]
        for u, v in ends:
            leaving[u].append(v)
        entered = {v for _, v in ends}
        start = None
        if self.instance.start is not None:
            start = self.index.get(self.instance.start)
        # The search begins at the start, and then at the other vertices that no arc enters.
        roots = sorted(range(len(leaving)), key=lambda v: (v != start, v in entered, -v))
        seen = set()
        finished = []
        for root in roots:
            if root in seen:
                continue
            seen.add(root)
            stack = [root]
            while stack:
                if not leaving[stack[-1]]:
                    finished.append(stack.pop())
                    continue
                v = leaving[stack[-1]].pop()
                if v not in seen:
                    seen.add(v)
                    stack.append(v)
        return finished[::-1]

    def _ranks(self) -> list[int]:
        """Each vertex as early as it can be, or as late if that shortens more arcs than it lengthens."""
        rank = [0] * len(self.order)
        for v in self.order:
            rank[v] = max(map(rank.__getitem__, self.before[v]), default=-1) + 1
        for v in reversed(self.order):
            if len(self.after[v]) > len(self.before[v]):
                rank[v] = min(rank[w] for w in self.after[v]) - 1
        return rank


@lru_cache(maxsize=256)
def fan_spacing(count: int) -> float:
    """The distance between the middles of neighbouring arcs in a fan of parallel ones."""
    return max(12.0, min(30.0, 19.0 + 22.0 / count, 600.0 / count))


def stretch(length: float, breadth: float, direction: Direction, most: float = 100.0) -> float:
    """How much to lengthen a broad drawing, so that it fills a canvas and its arcs leave their bundles."""
    if breadth < 700 or length == 0:
        return 1.0
    length_per_breadth = _CANVAS_SHAPE if direction == "right" else 1 / _CANVAS_SHAPE
    return min(max(breadth * length_per_breadth / length, 1.0), most)
