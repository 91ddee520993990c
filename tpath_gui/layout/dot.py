"""Layout by Graphviz's `dot`. It holds the GIL throughout, so the window runs it in a child process.

Graphviz knows the vertex with index 7 as "v7". Its points are read as complex numbers, with the real part
along the layers and the imaginary part across them, whatever the direction.
"""

from dataclasses import replace
from itertools import pairwise

from solver.model.instance import Instance, Point
from tpath_gui.layout.layers import Direction, Layers, fan_spacing, stretch
from tpath_gui.layout.quick import moved

_INCH = 72
_RANKDIR = {"right": "LR", "down": "TB"}
# In pieces of arcs; see `_work`.
_SLOW_WORK = 4000
_HURRIED_WORK = 1500
_CROWDED_WORK = 150
_NARROW_LANE = 16.0
_LONGEST_FAN = 12

Pair = tuple[int, int]
"""The indices of two vertices that arcs join, with the earlier one first."""


def lay_out(instance: Instance, direction: Direction = "right", most_stretch: float = 100.0) -> Instance:
    """The instance with every vertex placed and every arc routed around the vertices."""
    if not instance.vertices:
        return instance
    layers = Layers(instance, direction)
    chains = _fan_chains(layers)
    centres, splines = _run_dot(_source(layers, chains), direction)
    _level(centres)
    along = [point.real for point in centres.values()]
    across = [point.imag for point in centres.values()]
    factor = stretch(max(along) - min(along), max(across) - min(across), direction, most_stretch)

    def on_canvas(point: complex) -> Point:
        pair = round(point.real * factor, 1), round(point.imag, 1)
        if direction == "right":
            return pair
        return pair[::-1]

    routes: dict[Pair, tuple[Point, ...]] = {}
    for u, v in layers.pairs:
        start = centres[f"v{u}"]
        end = centres[f"v{v}"]
        if (u, v) in chains:
            points = _through([start, *(centres[name] for name in chains[u, v]), end])
        else:
            points = [start, *splines[f"v{u}", f"v{v}"][1:-1], end]
        if len(points) % 3 == 1 and not _is_straight(points):
            routes[u, v] = tuple(map(on_canvas, points))
            routes[v, u] = routes[u, v][::-1]

    vertices = tuple(moved(vertex, on_canvas(centres[f"v{v}"])) for v, vertex in enumerate(instance.vertices))
    arcs = []
    for arc in instance.arcs:
        route = routes.get((layers.index[arc.source], layers.index[arc.target]), ())
        arcs.append(replace(arc, bend=0.0, route=route))
    return replace(instance, vertices=vertices, arcs=tuple(arcs))


def dot_is_slow(instance: Instance) -> bool:
    """Whether `lay_out` may take more than a few seconds."""
    return len(instance.vertices) > _SLOW_WORK or _work(Layers(instance)) > _SLOW_WORK


def _run_dot(
    source: str, direction: Direction
) -> tuple[dict[str, complex], dict[tuple[str, str], list[complex]]]:
    """The centre of each vertex and the control points of each arc, by Graphviz's names."""
    import pygraphviz

    graph = pygraphviz.AGraph(string=source)
    graph.layout("dot")
    centres = {str(node): _point(node.attr["pos"], direction) for node in graph.nodes()}
    splines = {}
    for edge in graph.edges():
        texts = (edge.attr["pos"] or "").split()
        splines[str(edge[0]), str(edge[1])] = [_point(text, direction) for text in texts]
    graph.close()
    return centres, splines


def _work(layers: Layers) -> int:
    """Graphviz cuts each arc at every layer that it passes, and its time grows with the number of pieces."""
    return sum(layers.rank[v] - layers.rank[u] for u, v in layers.pairs)


def _fan_chains(layers: Layers) -> dict[Pair, list[str]]:
    """For each fan of three or more parallel arcs, the names of a chain of unseen vertices.

    The canvas spreads a fan out around one route, and the chain keeps room for that.
    """
    wide_fans = [pair for pair, parallel in layers.pairs.items() if parallel > 2]
    span = dict.fromkeys(wide_fans, 2)  # Such a fan passes at least one layer, and other arcs need not.
    rank = [0] * len(layers.order)
    for v in layers.order:
        rank[v] = max((rank[u] + span.get((u, v), 1) for u in layers.before[v]), default=0)
    chains = {}
    for u, v in wide_fans:
        length = min(rank[v] - rank[u] - 1, _LONGEST_FAN)
        chains[u, v] = [f"fan{u}_{v}_{i}" for i in range(length)]
    return chains


def _source(layers: Layers, chains: dict[Pair, list[str]]) -> str:
    """The graph in the DOT language, made of numbers alone: Graphviz never sees a user's text."""
    between, within = layers.gaps()
    sideways = layers.direction == "right"
    work = _work(layers)
    # Passing arcs keep the same distance as vertices. In a crowd they close up, and vertices are padded.
    lane = _NARROW_LANE if work > _CROWDED_WORK else within
    lines = [
        f"rankdir={_RANKDIR[layers.direction]}; ranksep={between / _INCH:.3f}; nodesep={lane / _INCH:.3f}",
        'node [label="", fixedsize=true, shape=box]; edge [dir=none, headclip=false, tailclip=false]',
    ]
    if work > _HURRIED_WORK:
        lines.append("nslimit=2; mclimit=0.3")

    def add(name: str, depth: float, breadth: float) -> None:
        width, height = (depth, breadth) if sideways else (breadth, depth)
        shape = "shape=circle, " if width == height else ""
        lines.append(f"{name} [{shape}width={width / _INCH:.3f}, height={height / _INCH:.3f}]")

    for v in range(len(layers.order)):
        depth, breadth = layers.size(v)
        add(f"v{v}", depth, breadth + within - lane)
    for (u, v), parallel in layers.pairs.items():
        chain = chains.get((u, v), [])
        widest = (parallel - 1) * fan_spacing(parallel)
        for i, name in enumerate(chain, 1):
            share = i / (len(chain) + 1)
            add(name, 0.5 * widest / len(chain), max(widest * 4 * share * (1 - share), _NARROW_LANE))
        statement = " -> ".join([f"v{u}", *chain, f"v{v}"])
        if chain:
            statement += " [weight=4]"  # Keeps the chain straight.
        lines.append(statement)
    return "digraph {\n" + "\n".join(lines) + "\n}"


def _point(text: str, direction: Direction) -> complex:
    x, up = map(float, text.split(","))
    y = 0.0 - up  # Unlike `-up`, this is never -0.0.
    if direction == "right":
        return complex(x, y)
    return complex(y, x)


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
    if len(inner) > 1:
        quarter = len(inner) // 4
        inner = [inner[quarter], inner[-1 - quarter]]
    points = [first]
    for a, b in pairwise([first, *inner, last]):
        third = (b - a) / 3
        leaving = third if a == first else third.real
        arriving = third if b == last else third.real
        points += [a + leaving, b - arriving, b]
    return points


def _is_straight(points: list[complex]) -> bool:
    """Whether a route strays so little that a straight line passes the same vertices as safely."""
    chord = points[-1] - points[0]
    return all(abs(((p - points[0]) * chord.conjugate()).imag) <= 9 * abs(chord) for p in points)
