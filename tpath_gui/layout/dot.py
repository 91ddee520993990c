"""Layout by Graphviz's `dot`. It holds the GIL throughout, so the window runs it in a child process."""

from dataclasses import replace

from solver.instance import Instance, Point
from tpath_gui.layout.layers import Direction, Layers, fan_spacing
from tpath_gui.layout.quick import moved

_INCH = 72
_SLOW = 4000
_HURRIED = 1500


def lay_out(instance: Instance, direction: Direction = "right") -> Instance:
    """The instance with every vertex placed and every arc routed around the vertices."""
    import pygraphviz

    layers = Layers(instance, direction)
    graph = pygraphviz.AGraph(string=_source(layers))
    graph.layout("dot")
    centres = {str(node): _point(node.attr["pos"]) for node in graph.nodes()}
    splines = {
        (str(edge[0]), str(edge[1])): [_point(text) for text in (edge.attr["pos"] or "").split()]
        for edge in graph.edges()
    }
    graph.close()
    routes: dict[tuple[int, int], tuple[Point, ...]] = {}
    for u, v in layers.pairs:
        middle = f"fan{u}_{v}"
        if middle in centres:
            points = _through(centres[f"v{u}"], centres[middle], centres[f"v{v}"], direction)
        else:
            points = [centres[f"v{u}"], *splines[f"v{u}", f"v{v}"][1:-1], centres[f"v{v}"]]
        if len(points) % 3 == 1 and not _is_straight(points):
            routes[u, v] = tuple((round(p.real, 1), round(p.imag, 1)) for p in points)
            routes[v, u] = routes[u, v][::-1]
    places = (centres[f"v{v}"] for v in range(len(instance.vertices)))
    return replace(
        instance,
        vertices=tuple(moved(v, (p.real, p.imag)) for v, p in zip(instance.vertices, places, strict=True)),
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


def _source(layers: Layers) -> str:
    """The graph in the DOT language, made of numbers alone: Graphviz never sees a user's text."""
    between, within = layers.gaps()
    sideways = layers.direction == "right"
    lines = [
        f"rankdir={'LR' if sideways else 'TB'}; ranksep={between / _INCH:.3f}; nodesep={within / _INCH:.3f}",
        'node [label="", fixedsize=true]; edge [dir=none, headclip=false, tailclip=false]',
    ]
    if _work(layers) > _HURRIED:
        lines.append("nslimit=2; mclimit=0.3")
    for v in range(len(layers.order)):
        width, height = layers.size(v)
        shape = "circle" if width == height else "box"
        lines.append(f"v{v} [shape={shape}, width={width / _INCH:.3f}, height={height / _INCH:.3f}]")
    for (u, v), parallel in layers.pairs.items():
        if parallel < 3:
            lines.append(f"v{u} -> v{v}")
            continue
        # The canvas fans parallel arcs out around one route; an unseen vertex keeps room for them.
        breadth = (parallel - 1) * fan_spacing(parallel) / _INCH
        width, height = (breadth * 0.6, breadth) if sideways else (breadth, breadth * 0.6)
        lines.append(f"fan{u}_{v} [shape=box, width={width:.3f}, height={height:.3f}]")
        lines.append(f"v{u} -> fan{u}_{v} -> v{v} [weight=4]")
    return "digraph {\n" + "\n".join(lines) + "\n}"


def _point(text: str) -> complex:
    x, y = text.split(",")
    return complex(round(float(x), 1), 0.0 - round(float(y), 1))


def _through(start: complex, middle: complex, end: complex, direction: Direction) -> list[complex]:
    """A smooth spline that passes the middle point along the direction of the layout."""
    ahead = 1 if direction == "right" else 1j
    before, after = (middle - start) / 3, (end - middle) / 3
    lead, trail = ((step / ahead).real * ahead for step in (before, after))
    return [start, start + before, middle - lead, middle, middle + trail, end - after, end]


def _is_straight(points: list[complex]) -> bool:
    chord = points[-1] - points[0]
    return all(abs(((p - points[0]) * chord.conjugate()).imag) <= 2.5 * abs(chord) for p in points)
