"""Layout by Graphviz's `dot`. It holds the GIL throughout, so the window runs it in a child process."""

from dataclasses import replace
from itertools import pairwise

from solver.model.instance import Instance, Point
from tpath_gui.layout.layers import Direction, Layers, fan_spacing, stretch
from tpath_gui.layout.quick import moved

_INCH = 72
# In pieces of arcs; see `_work`.
_SLOW = 4000
_HURRIED = 1500
_CROWDED = 150
_LANE = 16.0
_LONGEST_FAN = 12

Pair = tuple[int, int]


def lay_out(instance: Instance, direction: Direction = "right", most_stretch: float = 100.0) -> Instance:
    """The instance with every vertex placed and every arc routed around the vertices."""
    import pygraphviz

    if not instance.vertices:
        return instance
    layers = Layers(instance, direction)
    fans = _fans(layers)
    graph = pygraphviz.AGraph(string=_source(layers, fans))
    graph.layout("dot")
    # From here on the real axis runs along the layers, whatever the direction.
    centres = {str(node): _point(node.attr["pos"], direction) for node in graph.nodes()}
    splines = {
        (str(edge[0]), str(edge[1])): [_point(text, direction) for text in (edge.attr["pos"] or "").split()]
        for edge in graph.edges()
    }
    graph.close()
    _level(centres)
    along, across = zip(*((point.real, point.imag) for point in centres.values()), strict=True)
    factor = stretch(max(along) - min(along), max(across) - min(across), direction, most_stretch)

    def final(point: complex) -> Point:
        pair = round(point.real * factor, 1), round(point.imag, 1)
        return pair if direction == "right" else pair[::-1]

    routes: dict[Pair, tuple[Point, ...]] = {}
    for u, v in layers.pairs:
        start, end = centres[f"v{u}"], centres[f"v{v}"]
        if (u, v) in fans:
            points = _through([start, *(centres[name] for name in fans[u, v]), end])
        else:
            points = [start, *splines[f"v{u}", f"v{v}"][1:-1], end]
        if len(points) % 3 == 1 and not _is_straight(points):
            routes[u, v] = tuple(map(final, points))
            routes[v, u] = routes[u, v][::-1]
    return replace(
        instance,
        vertices=tuple(moved(vertex, final(centres[f"v{v}"])) for v, vertex in enumerate(instance.vertices)),
        arcs=tuple(
            replace(arc, bend=0.0, route=routes.get((layers.index[arc.source], layers.index[arc.target]), ()))
            for arc in instance.arcs
        ),
    )


def dot_is_slow(instance: Instance) -> bool:
    """Whether `lay_out` may take more than a few seconds."""
    return len(instance.vertices) > _SLOW or _work(Layers(instance)) > _SLOW


def _work(layers: Layers) -> int:
    """Graphviz cuts each arc at every layer that it passes, and its time grows with the number of pieces."""
    return sum(layers.rank[v] - layers.rank[u] for u, v in layers.pairs)


def _fans(layers: Layers) -> dict[Pair, list[str]]:
    """The canvas fans parallel arcs out around one route. A chain of unseen vertices keeps room for them."""
    rank = [0] * len(layers.order)
    for v in layers.order:
        rank[v] = max((rank[u] + 1 + (layers.pairs[u, v] > 2) for u in layers.before[v]), default=0)
    return {
        (u, v): [f"fan{u}_{v}_{i}" for i in range(min(rank[v] - rank[u] - 1, _LONGEST_FAN))]
        for (u, v), parallel in layers.pairs.items()
        if parallel > 2
    }


def _source(layers: Layers, fans: dict[Pair, list[str]]) -> str:
    """The graph in the DOT language, made of numbers alone: Graphviz never sees a user's text."""
    between, within = layers.gaps()
    sideways, work = layers.direction == "right", _work(layers)
    # Passing arcs keep the same distance as vertices. In a crowd they close up, and vertices are padded.
    lane = _LANE if work > _CROWDED else within
    lines = [
        f"rankdir={'LR' if sideways else 'TB'}; ranksep={between / _INCH:.3f}; nodesep={lane / _INCH:.3f}",
        'node [label="", fixedsize=true, shape=box]; edge [dir=none, headclip=false, tailclip=false]',
    ]
    if work > _HURRIED:
        lines.append("nslimit=2; mclimit=0.3")

    def add(name: str, depth: float, breadth: float) -> None:
        width, height = (depth, breadth) if sideways else (breadth, depth)
        shape = "shape=circle, " if width == height else ""
        lines.append(f"{name} [{shape}width={width / _INCH:.3f}, height={height / _INCH:.3f}]")

    for v in range(len(layers.order)):
        depth, breadth = layers.size(v)[:: 1 if sideways else -1]
        add(f"v{v}", depth, breadth + within - lane)
    for (u, v), parallel in layers.pairs.items():
        chain = fans.get((u, v), [])
        widest = (parallel - 1) * fan_spacing(parallel)
        for i, name in enumerate(chain, 1):
            share = i / (len(chain) + 1)
            add(name, 0.5 * widest / len(chain), max(widest * 4 * share * (1 - share), _LANE))
        lines.append(" -> ".join([f"v{u}", *chain, f"v{v}"]) + (" [weight=4]" if chain else ""))
    return "digraph {\n" + "\n".join(lines) + "\n}"


def _point(text: str, direction: Direction) -> complex:
    x, up = map(float, text.split(","))
    return complex(x, 0.0 - up) if direction == "right" else complex(0.0 - up, x)


def _level(centres: dict[str, complex]) -> None:
    """Put vertices that are within a few points of one line exactly on it."""
    level = float("-inf")
    for name in sorted(centres, key=lambda name: centres[name].imag):
        if centres[name].imag > level + 8:
            level = centres[name].imag
        centres[name] = complex(centres[name].real, level)


def _through(anchors: list[complex]) -> list[complex]:
    """A smooth spline that starts and ends straight, and passes the inner points along the layers."""
    first, *inner, last = anchors
    # Following every point of a long chain would make the fan wobble.
    inner = inner if len(inner) == 1 else [inner[len(inner) // 4], inner[-1 - len(inner) // 4]]
    points = [first]
    for a, b in pairwise([first, *inner, last]):
        third = (b - a) / 3
        points += [a + (third if a == first else third.real), b - (third if b == last else third.real), b]
    return points


def _is_straight(points: list[complex]) -> bool:
    """Whether a route strays so little that a straight line passes the same vertices as safely."""
    chord = points[-1] - points[0]
    return all(abs(((p - points[0]) * chord.conjugate()).imag) <= 9 * abs(chord) for p in points)
