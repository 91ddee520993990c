"""Parts of graphs, for the clipboard and for Duplicate. A part is itself an instance."""

from collections.abc import Iterator
from dataclasses import replace

from solver import Instance
from solver.model.instance import Point
from tpath_gui.graph.document import edits
from tpath_gui.graph.document.document import Selection

_STAGGER = 40.0


def extract(instance: Instance, selection: Selection) -> Instance:
    """The selected vertices with the arcs among them, and the selected arcs with their ends."""
    inside = selection.vertices
    arcs = [
        a for a in instance.arcs if a.key in selection.arcs or (a.source in inside and a.target in inside)
    ]
    ids = inside.union(*((arc.source, arc.target) for arc in arcs))
    return Instance(
        tuple(vertex for vertex in instance.vertices if vertex.id in ids),
        tuple(arcs),
        instance.start if instance.start in ids else None,
        instance.goal if instance.goal in ids else None,
        instance.beta,
        instance.reward,
        instance.ties,
    )


def insert(instance: Instance, part: Instance, centre: Point | None = None) -> tuple[Instance, Selection]:
    """Add a copy of a placed part, and say which items are new. Names that are taken give way to fresh ones.

    The part supplies a missing start or goal, and to an empty graph its agent as well.
    """
    dx, dy = _offset(instance, part, centre)
    names = {vertex.name for vertex in instance.vertices}
    ids = dict(zip(part.vertex, _free_ids(instance, part, names), strict=True))
    fresh = (key for key in edits.fresh_keys(instance) if key not in part.arc)
    vertices = [
        replace(
            vertex,
            id=ids[vertex.id],
            label=edits.free_name(vertex.label, names)
            if vertex.label and vertex.label in names
            else vertex.label,
            x=round((vertex.x or 0.0) + dx, 2),
            y=round((vertex.y or 0.0) + dy, 2),
            integer_id=vertex.integer_id and ids[vertex.id] == vertex.id,
        )
        for vertex in part.vertices
    ]
    arcs = [
        edits.altered(
            arc,
            source=ids[arc.source],
            target=ids[arc.target],
            key=next(fresh) if arc.key in instance.arc else arc.key,
            route=tuple((round(x + dx, 2), round(y + dy, 2)) for x, y in arc.route) if arc.route else (),
        )
        for arc in part.arcs
    ]
    if not instance.vertices:
        instance = replace(instance, beta=part.beta, reward=part.reward, ties=part.ties)
    result = replace(
        instance,
        vertices=(*instance.vertices, *vertices),
        arcs=(*instance.arcs, *arcs),
        start=ids[part.start] if instance.start is None and part.start is not None else instance.start,
        goal=ids[part.goal] if instance.goal is None and part.goal is not None else instance.goal,
    )
    return result, Selection.of(ids.values(), (arc.key for arc in arcs))


def duplicate(instance: Instance, selection: Selection) -> tuple[Instance, Selection]:
    """Arcs alone get parallel twins, which are not critical, since no walk could cross both."""
    if selection.vertices:
        return insert(instance, extract(instance, selection))
    originals = (arc for arc in instance.arcs if arc.key in selection.arcs)
    twins = [
        edits.altered(arc, key=key, critical=False, bend=0.0)
        for arc, key in zip(originals, edits.fresh_keys(instance), strict=False)
    ]
    return replace(instance, arcs=(*instance.arcs, *twins)), Selection.of(arcs=(arc.key for arc in twins))


def _offset(instance: Instance, part: Instance, centre: Point | None) -> Point:
    """Towards `centre`, and then on until the copy hides no earlier one."""
    points = list(edits.positions(part, part.vertex).values())
    dx = dy = 0.0
    if centre is not None and points:
        xs, ys = zip(*points, strict=True)
        dx, dy = centre[0] - (min(xs) + max(xs)) / 2, centre[1] - (min(ys) + max(ys)) / 2
    taken = {(round(x), round(y)) for x, y in edits.positions(instance, instance.vertex).values()}
    while any((round(round(x + dx, 2)), round(round(y + dy, 2))) in taken for x, y in points[:50]):
        dx, dy = dx + _STAGGER, dy + _STAGGER
    return dx, dy


def _free_ids(instance: Instance, part: Instance, names: set[str]) -> Iterator[str]:
    taken = {*names, *instance.vertex, *part.vertex}
    letters = edits.fresh_ids(instance)
    for old in part.vertex:
        if old in instance.vertex or old in names:
            new = (
                next(new for new in letters if new not in taken)
                if len(old) == 1
                else edits.free_name(old, taken)
            )
            taken.add(new)
            yield new
        else:
            yield old
