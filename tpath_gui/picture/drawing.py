"""Where everything in a graph's picture is. No Qt, and the same on every machine."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise

from solver import Arc, Instance, Vertex
from tpath_gui.layout.layers import fan_spacing
from tpath_gui.picture import plates
from tpath_gui.picture.curves import Box, Spline
from tpath_gui.picture.marks import Marks
from tpath_gui.picture.plates import BADGE_RADIUS, Plate, Room
from tpath_gui.picture.shapes import Node, loop, track, trimmed

ENTRY_LENGTH = 30.0

# Up to here every edit places all the plates afresh, so that they do not depend on the order of edits.
_SMALL = 50
# Up to here plates also keep off the lines of other arcs.
_AVOID_LINES = 1000
# Beyond this, all the weights at once would hide the graph.
_DENSE = 150


class Drawing:
    """The geometry of an instance whose vertices have positions.

    `tracks` run from centre to centre. Trimmed curves and plates are worked out when they are first asked
    for, so a large graph costs only what is looked at. `version` grows with every change. With
    `mathematics`, names such as v₁ are set as formulas. `fixed` has the plates and badges that a layout has
    placed already.
    """

    def __init__(
        self, instance: Instance, mathematics: bool = False, fixed: Mapping[str, tuple[Plate, complex]] = {}
    ) -> None:
        self.version, self.mathematics, self.fixed = 0, mathematics, fixed
        self.lettering = 1.0
        self._room: Room | None = None
        self._extent: tuple[int, Box] | None = None
        self.reset(instance)

    def reset(self, instance: Instance) -> None:
        for _ in self.rebuilding(instance):
            pass

    def rebuilding(self, instance: Instance) -> Iterator[None]:
        """Start afresh, yielding often so that the work can be spread over frames."""
        self.instance = instance
        self.nodes: dict[str, Node] = {}
        self.arcs: dict[str, Arc] = dict(instance.arc)
        self.touching: dict[str, list[str]] = {}
        self._fans: dict[tuple[str, str], list[str]] = {}
        self.tracks: dict[str, Spline] = {}
        self._boxes: dict[str, Box] = {}
        self._curves: dict[str, Spline] = {}
        self._reach: float | None = None
        self._forget_plates()
        for vertex in instance.vertices:
            self.nodes[vertex.id], self.touching[vertex.id] = self._node(vertex), []
            yield
        for arc in instance.arcs:
            self._join(arc)
            yield
        for fan in self._fans.values():
            self._shape_fan(fan)
            yield

    def measuring(self) -> Iterator[None]:
        """Work out ahead, a little at a time, what the first frames of a large graph would wait for."""
        self._room = Room()
        for vertex, node in self.nodes.items():
            self._room.claim(("vertex", vertex), node.box)
            yield
        self._occupy((), self.arcs)
        _ = self.reach
        yield
        self.extent()

    @property
    def small(self) -> bool:
        return len(self.arcs) <= _SMALL

    @property
    def reach(self) -> float:
        """How far a plate can extend from its arc."""
        if self._reach is None:
            texts = {(arc.weight, arc.label): arc for arc in self.arcs.values()}
            widths = (2 * plate.half_width for plate, _ in self.fixed.values())
            self._reach = max((*map(_reach, texts.values()), *widths), default=0.0)
        return self._reach * self.lettering

    def update(self, instance: Instance, vertices: Collection[str], arcs: Collection[str]) -> Box | None:
        """Follow an edit that added, removed or altered these. Returns the area that looks different."""
        dragged = sum(len(self.touching.get(vertex, ())) for vertex in vertices) / 2
        if len(vertices) + len(arcs) + dragged > max(len(self.arcs), len(self.nodes)) / 2:
            before = self.extent()
            self.reset(instance)
            return Box.union((before, self.extent()))
        old, self.instance, ids = self.instance, instance, set(vertices)
        for was, now in ((old.start, instance.start), (old.goal, instance.goal)):
            ids.update(vertex for vertex in (was, now) if was != now and vertex is not None)
        if not ids and not arcs:
            return None
        keys = {*arcs, *(key for vertex in ids for key in self.touching.get(vertex, ()))}
        pairs = {_pair(arc) for side in (self.arcs, instance.arc) for key in keys if (arc := side.get(key))}
        keys.update(key for pair in pairs for key in self._fans.get(pair, ()))
        # The entry arrow may go to another side when the start's arcs change.
        start = [vertex for pair in pairs for vertex in pair if vertex == instance.start][:1]
        before_box = self.box_of([*ids, *start], keys)
        for key in keys & self.arcs.keys():
            self._part(self.arcs.pop(key))
        for vertex in ids:
            if vertex in instance.vertex:
                self.nodes[vertex] = self._node(instance.vertex[vertex])
                self.touching.setdefault(vertex, [])
            elif self.nodes.pop(vertex, None):
                del self.touching[vertex]
        for arc in instance.arcs if keys else ():
            if arc.key in keys:
                self.arcs[arc.key] = arc
                self._join(arc)
                self._reach = max(self.reach / self.lettering, _reach(arc))
        for pair in pairs & self._fans.keys():
            self._shape_fan(self._fans[pair])
        evicted = self._make_room(ids, keys, evict=True)
        return Box.union(filter(None, (before_box, self.box_of(ids, keys | evicted))))

    def preview(self, centres: Mapping[str, complex], arcs: Iterable[Arc] = ()) -> None:
        """Show vertices elsewhere, or arcs with another bend, until `update` is told of them."""
        keys = {key for vertex in centres for key in self.touching[vertex]}
        for vertex, centre in centres.items():
            self.nodes[vertex] = self.nodes[vertex]._replace(centre=centre)
        for arc in arcs:
            self.arcs[arc.key] = arc
            keys.add(arc.key)
        for pair in {_pair(self.arcs[key]) for key in keys}:
            self._shape_fan(self._fans[pair])
        self._make_room(centres, keys, evict=False)

    def curve(self, key: str) -> Spline:
        """An arc from its source's rim to the tip of its arrowhead."""
        if (curve := self._curves.get(key)) is None:
            arc = self.arcs[key]
            curve = trimmed(self.tracks[key], self.nodes[arc.source], self.nodes[arc.target])
            self._curves[key] = curve
        return curve

    def plate(self, key: str) -> Plate | None:
        """None if there is no free spot anywhere near the arc."""
        if key not in self._plates:
            if self.small:
                self.place_plates()
            else:
                self._place(key)
        return self._plates[key]

    def place_plates(self) -> None:
        """Place all that are still waiting. Short arcs have the least choice, so they choose first."""
        waiting = [arc for arc in self.instance.arcs if arc.key not in self._plates]
        for arc in sorted(waiting, key=lambda arc: (not arc.critical, self.tracks[arc.key].length)):
            self._place(arc.key)

    def enlarge(self, names: float, lettering: float) -> None:
        """Make the vertices, and the weights and sums, so many times as large as they are by themselves."""
        self.nodes = {vertex.id: self._node(vertex).enlarged(names) for vertex in self.instance.vertices}
        self.lettering = lettering
        self._curves.clear()
        self._forget_plates()

    def badge(self, key: str) -> complex:
        """The point of an arc where a badge covers neither a plate nor another badge."""
        self.plate(key)
        if key not in self._badges:
            self._place_badge(key)
        return self._badges[key]

    def entry(self) -> tuple[complex, complex] | None:
        """The tail and tip of the arrow into the start, on the side that its arcs leave most open."""
        start = self.instance.start
        if start is None:
            return None
        node = self.nodes[start]
        ways = []
        for key in self.touching[start][:40]:
            near = self.tracks[key].at(0.2 if self.arcs[key].source == start else 0.8)[0] - node.centre
            ways.append(near / (abs(near) or 1))
        side = min((-1, -1j, 1j, 1), key=lambda side: max([-0.45, *((way / side).real for way in ways)]))
        tip = node.centre + side * ((node.box.width if side.real else node.box.height) / 2 + 0.8)
        return tip + side * ENTRY_LENGTH, tip

    @property
    def room(self) -> Room:
        if self._room is None:
            self._room = Room()
            self._occupy(self.nodes, self.arcs)
        return self._room

    def extent(self) -> Box:
        """The box around vertices and arcs, which is quick because it leaves the plates out."""
        if self._extent is None or self._extent[0] != self.version:
            self._extent = self.version, self._measure()
        return self._extent[1]

    def _measure(self) -> Box:
        boxes = [node.box for node in self.nodes.values()]
        boxes += [Box.of(entry)] if (entry := self.entry()) else []
        inner = Box.union(boxes) or Box(0, 0, 0, 0)
        beyond = (self.tracks[key] for key, box in self._boxes.items() if not inner.contains(box))
        return Box.union((inner, *(Box.of(curve.polyline) for curve in beyond))) or inner

    def bounds(self) -> Box:
        """The box around everything that is painted."""
        self.place_plates()
        extent = self.extent().grown(BADGE_RADIUS)
        if self.fixed:
            extent = extent._replace(right=extent.right + 16)  # For the tag of the last vertex.
        return Box.union((extent, *(plate.box for plate in self._plates.values() if plate))) or extent

    def box_of(self, vertices: Iterable[str] = (), arcs: Iterable[str] = ()) -> Box | None:
        """The box around those of these that exist."""
        nodes = (node.box for node in map(self.nodes.get, vertices) if node)
        return Box.union((*nodes, *filter(None, map(self._boxes.get, arcs))))

    def vertices_in(self, box: Box) -> list[str]:
        left, top, right, bottom = box
        return [
            vertex
            for vertex, (centre, width, height, _, _, _, _, _) in self.nodes.items()
            if left - width < centre.real < right + width and top - height < centre.imag < bottom + height
        ]

    def arcs_near(self, box: Box, among: Iterable[str] | None = None) -> list[str]:
        """The arcs whose own boxes meet this one."""
        left, top, right, bottom = box
        boxes = self._boxes
        pairs = boxes.items() if among is None else ((key, boxes[key]) for key in among if key in boxes)
        return [key for key, (a, b, c, d) in pairs if a <= right and c >= left and b <= bottom and d >= top]

    def passes(self, key: str, box: Box) -> bool:
        """Whether an arc itself runs through a box."""
        return box.contains(self._boxes[key]) or any(
            box.crossed_by(a, b) for a, b in pairwise(self.tracks[key].polyline)
        )

    def loud(self, marks: Marks) -> frozenset[str] | None:
        """In a dense graph, the arcs that leave the walk or touch the selection. In any other, None."""
        if len(self.arcs) <= max(_DENSE, 1.5 * len(self.nodes)):
            return None
        visited = [arc.source for arc in map(self.arcs.get, marks.walk) if arc]
        leaving = (
            key for vertex in visited for key in self.touching[vertex] if self.arcs[key].source == vertex
        )
        chosen = marks.selection.vertices if len(marks.selection.vertices) <= _DENSE else ()
        return frozenset(leaving).union(*(self.touching.get(vertex, ()) for vertex in chosen))

    def vertex_at(self, point: complex, slack: float = 0.0) -> str | None:
        near = self.vertices_in(Box.around(point, slack + 5, slack + 5))[::-1]
        found = min(near, key=lambda vertex: self.nodes[vertex].distance(point), default=None)
        return found if found is not None and self.nodes[found].distance(point) <= slack else None

    def arc_at(self, point: complex, slack: float) -> str | None:
        spot = Box.around(point, slack, slack)
        passing = (key for key in self.arcs_near(spot) if self.passes(key, spot))
        return min(passing, key=lambda key: self.tracks[key].nearest(point)[0], default=None)

    def plates_in(self, box: Box) -> list[str]:
        """The arcs whose plates or badges have been placed there."""
        occupants = self._room.occupants(box) if self._room else {}
        return [key for kind, key in occupants if kind in ("plate", "badge")]

    def plate_at(self, point: complex) -> str | None:
        return next(iter(self.plates_in(Box.around(point, 1, 1))), None)

    def _node(self, vertex: Vertex) -> Node:
        centre = complex(vertex.x or 0.0, vertex.y or 0.0)
        start, goal = vertex.id == self.instance.start, vertex.id == self.instance.goal
        return Node.named(vertex.name, centre, start, goal, self.mathematics)

    def _join(self, arc: Arc) -> None:
        self._fans.setdefault(_pair(arc), []).append(arc.key)
        for vertex in {arc.source, arc.target}:
            self.touching[vertex].append(arc.key)

    def _part(self, arc: Arc) -> None:
        self._fans[_pair(arc)].remove(arc.key)
        if not self._fans[_pair(arc)]:
            del self._fans[_pair(arc)]
        for vertex in {arc.source, arc.target}:
            self.touching[vertex].remove(arc.key)
        del self.tracks[arc.key], self._boxes[arc.key]
        self._curves.pop(arc.key, None)

    def _shape_fan(self, fan: list[str]) -> None:
        spacing = fan_spacing(len(fan)) if len(fan) > 1 and not self.fixed else 0.0
        first = self.arcs[fan[0]].source
        for place, key in enumerate(fan):
            arc = self.arcs[key]
            source, target = self.nodes[arc.source], self.nodes[arc.target]
            aside = (place - (len(fan) - 1) / 2) * (spacing if arc.source == first else -spacing)
            if arc.source == arc.target:
                curve = loop(source, place)
            else:
                curve = track(source.centre, target.centre, arc.bend + aside, arc.route)
            self.tracks[key] = curve
            self._boxes[key] = (
                Box.between(source.centre, target.centre) if curve.straight else Box.of(curve.points)
            )
            self._curves.pop(key, None)

    def _forget_plates(self) -> None:
        self.version += 1
        self._room = None
        self._plates: dict[str, Plate | None] = {}
        self._badges: dict[str, complex] = {}

    def _make_room(self, vertices: Collection[str], arcs: Collection[str], evict: bool) -> set[str]:
        """Drop the plates of changed arcs. Returns the other arcs whose plates a vertex has displaced."""
        room = self._room
        if room is None or (self.small and evict):
            self._forget_plates()
            return set()
        self.version += 1
        for vertex in vertices:
            room.release(("vertex", vertex))
        for key in arcs:
            room.lift_line(key)
        claimed = self._occupy(
            filter(self.nodes.__contains__, vertices), filter(self.arcs.__contains__, arcs)
        )
        covered = (owner for box in claimed if evict for owner in room.occupants(box))
        evicted = {key for kind, key in covered if kind in ("plate", "badge")}
        for key in (*arcs, *evicted):
            room.release(("plate", key))
            room.release(("badge", key))
            self._plates.pop(key, None)
            self._badges.pop(key, None)
        return evicted

    def _occupy(self, vertices: Iterable[str], arcs: Iterable[str]) -> list[Box]:
        room = self.room
        boxes = {("vertex", vertex): self.nodes[vertex].box for vertex in vertices}
        room.release(("entry", ""))
        if entry := self.entry():
            boxes["entry", ""] = Box.of(entry).grown(4)
        for owner, box in boxes.items():
            room.claim(owner, box)
        for key in arcs if len(self.arcs) <= _AVOID_LINES else ():
            room.lay_line(key, self.tracks[key])
        return list(boxes.values())

    def _place_badge(self, key: str) -> None:
        at = self._badges[key] = plates.find_badge(self.room, self.curve(key))
        self.room.claim(("badge", key), Box.around(at, BADGE_RADIUS - 1, BADGE_RADIUS - 1))

    def _place(self, key: str) -> None:
        arc, curve, room = self.arcs[key], self.curve(key), self.room
        if key in self.fixed:
            self._plates[key], self._badges[key] = self.fixed[key]
            room.claim(("plate", key), self.fixed[key][0].box)
            return
        if arc.critical:
            self._place_badge(key)
        start, end = curve.points[0], curve.points[-1]
        bulge = 0.0 if curve.straight or start == end else ((curve.at(0.5)[0] - start) / (end - start)).imag
        outward = 0 if abs(bulge) < 0.03 else 1 if bulge > 0 else -1
        crowded = len(self._fans[_pair(arc)]) > 2 or len(self.arcs) > _AVOID_LINES
        self._plates[key] = plate = plates.find_plate(room, arc, curve, outward, crowded, self.lettering)
        if plate:
            room.claim(("plate", key), plate.box)


def _pair(arc: Arc) -> tuple[str, str]:
    return (arc.source, arc.target) if arc.source < arc.target else (arc.target, arc.source)


def _reach(arc: Arc) -> float:
    return 2 * plates.half_width(arc) + plates.PADLOCK_WIDTH + plates.FARTHEST + plates.HALF_HEIGHT
