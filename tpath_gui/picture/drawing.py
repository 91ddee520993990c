"""Where everything in a graph's picture is. No Qt, and the same on every machine.

An arc's *track* runs from centre to centre, and its *curve* from rim to rim. The arcs between one pair of
vertices are a *fan*, and are spread side by side. Nodes and tracks are always up to date. Curves, plates and
badges are worked out when they are first asked for, so a large graph costs only what is looked at.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise

from solver import Arc, Instance, Vertex
from tpath_gui.layout.layers import fan_spacing
from tpath_gui.picture import plates
from tpath_gui.picture.curves import Box, Spline
from tpath_gui.picture.marks import Marks
from tpath_gui.picture.plates import BADGE_RADIUS, Plate, Room
from tpath_gui.picture.shapes import Node, entry_arrow, loop, track, trimmed

ENTRY_LENGTH = 30.0

# Up to this many arcs every edit places all the plates afresh, so that the order of edits does not matter.
_SMALL = 50
# Up to this many, plates also keep off the lines of other arcs.
_MOST_AVOIDED_LINES = 1000
# Beyond this, all the weights at once would hide the graph.
_DENSE = 150


class Drawing:
    """The geometry of an instance whose vertices have positions.

    `arcs_at` lists the arcs at each vertex, and `version` grows with every change. With `mathematics`, names
    such as v₁ are set as formulas. `fixed` has the plate and the badge's point of each arc for which a layout
    has placed them already. `lettering` is the factor by which weights and sums are enlarged.
    """

    def __init__(
        self, instance: Instance, mathematics: bool = False, fixed: Mapping[str, tuple[Plate, complex]] = {}
    ) -> None:
        self.version = 0
        self.mathematics = mathematics
        self.fixed = fixed
        self.lettering = 1.0
        self._room: Room | None = None
        self._extent: tuple[int, Box] | None = None
        self.reset(instance)

    def reset(self, instance: Instance) -> None:
        """Start afresh with this instance."""
        for _ in self.rebuilding(instance):
            pass

    def rebuilding(self, instance: Instance) -> Iterator[None]:
        """`reset`, in slices."""
        self.instance = instance
        self.nodes: dict[str, Node] = {}
        self.arcs: dict[str, Arc] = dict(instance.arc)
        self.arcs_at: dict[str, list[str]] = {}
        self._fans: dict[tuple[str, str], list[str]] = {}
        self.tracks: dict[str, Spline] = {}
        self._boxes: dict[str, Box] = {}
        self._curves: dict[str, Spline] = {}
        self._reach: float | None = None
        self._forget_plates()
        for vertex in instance.vertices:
            self.nodes[vertex.id] = self._node(vertex)
            self.arcs_at[vertex.id] = []
            yield
        for arc in instance.arcs:
            self._attach(arc)
            yield
        for fan in self._fans.values():
            self._shape_fan(fan)
            yield

    def measuring(self) -> Iterator[None]:
        """Work out ahead, in slices, what the first frames of a large graph would wait for."""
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
        """Whether it has so few arcs that all their plates are placed together."""
        return len(self.arcs) <= _SMALL

    @property
    def reach(self) -> float:
        """How far a plate can extend from its arc."""
        if self._reach is None:
            texts = {(arc.weight, arc.label): arc for arc in self.arcs.values()}
            widths = (2 * plate.half_width for plate, _ in self.fixed.values())
            self._reach = max((*map(plates.reach, texts.values()), *widths), default=0.0)
        return self._reach * self.lettering

    def update(self, instance: Instance, vertices: Collection[str], arcs: Collection[str]) -> Box | None:
        """Follow an edit that added, removed or altered these. Returns the area that looks different."""
        if self._is_much(vertices, arcs):
            old_extent = self.extent()
            self.reset(instance)
            return Box.union((old_extent, self.extent()))

        ids = set(vertices)
        for old_end, new_end in ((self.instance.start, instance.start), (self.instance.goal, instance.goal)):
            if old_end != new_end:
                ids.update(end for end in (old_end, new_end) if end is not None)
        self.instance = instance
        if not ids and not arcs:
            return None

        keys = {*arcs, *(key for vertex in ids for key in self.arcs_at.get(vertex, ()))}
        fans = {_fan_of(known[key]) for known in (self.arcs, instance.arc) for key in keys if key in known}
        keys.update(key for fan in fans for key in self._fans.get(fan, ()))
        # The entry arrow may go to another side when the start's arcs change.
        start = {vertex for fan in fans for vertex in fan if vertex == instance.start}
        old_area = self.box_of(ids | start, keys)
        self._reshape(ids, keys, fans)
        evicted = self._update_room(ids, keys, evict=True)
        new_area = self.box_of(ids, keys | evicted)
        return Box.union(filter(None, (old_area, new_area)))

    def preview(self, centres: Mapping[str, complex], arcs: Iterable[Arc] = ()) -> None:
        """Show vertices elsewhere, or arcs with another bend, until `update` is told of them."""
        keys = {key for vertex in centres for key in self.arcs_at[vertex]}
        for vertex, centre in centres.items():
            self.nodes[vertex] = self.nodes[vertex]._replace(centre=centre)
        for arc in arcs:
            self.arcs[arc.key] = arc
            keys.add(arc.key)
        for pair in {_fan_of(self.arcs[key]) for key in keys}:
            self._shape_fan(self._fans[pair])
        self._update_room(centres, keys, evict=False)

    def curve(self, key: str) -> Spline:
        """An arc from its source's rim to the tip of its arrowhead."""
        curve = self._curves.get(key)
        if curve is None:
            arc = self.arcs[key]
            curve = trimmed(self.tracks[key], self.nodes[arc.source], self.nodes[arc.target])
            self._curves[key] = curve
        return curve

    def plate(self, key: str) -> Plate | None:
        """An arc's plate, or None if there is no free spot anywhere near the arc."""
        if key not in self._plates:
            if self.small:
                self.place_plates()
            else:
                self._place_plate(key)
        return self._plates[key]

    def place_plates(self) -> None:
        """Place the plates that are still waiting: critical arcs first, then the short, with least choice."""
        waiting = [arc for arc in self.instance.arcs if arc.key not in self._plates]
        for arc in sorted(waiting, key=lambda arc: (not arc.critical, self.tracks[arc.key].length)):
            self._place_plate(arc.key)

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
        neighbours = []
        for key in self.arcs_at[start][:40]:
            near_start = 0.2 if self.arcs[key].source == start else 0.8
            neighbours.append(self.tracks[key].at(near_start)[0])
        return entry_arrow(self.nodes[start], neighbours, ENTRY_LENGTH)

    @property
    def room(self) -> Room:
        """What stands where, among the things that are placed so far."""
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
        if entry := self.entry():
            boxes.append(Box.of(entry))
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
        """The vertices that reach into a box. This runs for every frame, so it makes no boxes of its own."""
        left, top, right, bottom = box
        return [
            vertex
            for vertex, (centre, width, height, _, _, _, _, _) in self.nodes.items()
            if left - width < centre.real < right + width and top - height < centre.imag < bottom + height
        ]

    def arcs_near(self, box: Box, among: Iterable[str] | None = None) -> list[str]:
        """The arcs whose own boxes meet this one. The test is written out, for speed."""
        left, top, right, bottom = box
        boxes = self._boxes
        candidates: Iterable[tuple[str, Box]] = boxes.items()
        if among is not None:
            candidates = ((key, boxes[key]) for key in among if key in boxes)
        return [
            key
            for key, (west, north, east, south) in candidates
            if west <= right and east >= left and north <= bottom and south >= top
        ]

    def passes(self, key: str, box: Box) -> bool:
        """Whether an arc itself runs through a box."""
        if box.contains(self._boxes[key]):
            return True
        return any(box.crossed_by(a, b) for a, b in pairwise(self.tracks[key].polyline))

    def prominent_arcs(self, marks: Marks) -> frozenset[str] | None:
        """The arcs whose weights stand out in a dense graph: they leave the walk or touch the selection.

        None if the graph is not dense, and all its weights can be shown alike.
        """
        if len(self.arcs) <= max(_DENSE, 1.5 * len(self.nodes)):
            return None
        keys: set[str] = set()
        for vertex in (self.arcs[key].source for key in marks.walk if key in self.arcs):
            keys.update(key for key in self.arcs_at[vertex] if self.arcs[key].source == vertex)
        if len(marks.selection.vertices) <= _DENSE:
            for vertex in marks.selection.vertices:
                keys.update(self.arcs_at.get(vertex, ()))
        return frozenset(keys)

    def vertex_at(self, point: complex, slack: float = 0.0) -> str | None:
        """The nearest vertex within `slack` of a point. Of equals, it is the one that is painted on top."""
        near = self.vertices_in(Box.around(point, slack + 5, slack + 5))
        found = min(reversed(near), key=lambda vertex: self.nodes[vertex].distance(point), default=None)
        if found is None or self.nodes[found].distance(point) > slack:
            return None
        return found

    def arc_at(self, point: complex, slack: float) -> str | None:
        """The nearest arc within `slack` of a point."""
        spot = Box.around(point, slack, slack)
        passing = (key for key in self.arcs_near(spot) if self.passes(key, spot))
        return min(passing, key=lambda key: self.tracks[key].nearest(point)[0], default=None)

    def plates_in(self, box: Box) -> list[str]:
        """The arcs whose plates or badges have been placed there."""
        if self._room is None:
            return []
        return [key for kind, key in self._room.occupants(box) if kind in ("plate", "badge")]

    def plate_at(self, point: complex) -> str | None:
        """The arc whose plate or badge is at a point."""
        return next(iter(self.plates_in(Box.around(point, 1, 1))), None)

    def _node(self, vertex: Vertex) -> Node:
        centre = complex(vertex.x or 0.0, vertex.y or 0.0)
        is_start = vertex.id == self.instance.start
        is_goal = vertex.id == self.instance.goal
        return Node.named(vertex.name, centre, is_start, is_goal, self.mathematics)

    def _is_much(self, vertices: Collection[str], arcs: Collection[str]) -> bool:
        """Whether an edit of these changes so much that it is quicker to start afresh."""
        dragged_arcs = sum(len(self.arcs_at.get(vertex, ())) for vertex in vertices) / 2
        return len(vertices) + len(arcs) + dragged_arcs > max(len(self.arcs), len(self.nodes)) / 2

    def _reshape(self, ids: set[str], keys: set[str], fans: set[tuple[str, str]]) -> None:
        """Bring these vertices, arcs and fans into line with the instance."""
        instance = self.instance
        for key in keys & self.arcs.keys():
            self._detach(self.arcs.pop(key))
        for vertex in ids:
            if vertex in instance.vertex:
                self.nodes[vertex] = self._node(instance.vertex[vertex])
                self.arcs_at.setdefault(vertex, [])
            elif vertex in self.nodes:
                del self.nodes[vertex], self.arcs_at[vertex]
        if not keys:
            return
        for arc in instance.arcs:  # In the instance's order, which is also the order within a fan.
            if arc.key in keys:
                self.arcs[arc.key] = arc
                self._attach(arc)
                self._reach = max(self.reach / self.lettering, plates.reach(arc))
        for fan in fans & self._fans.keys():
            self._shape_fan(self._fans[fan])

    def _attach(self, arc: Arc) -> None:
        self._fans.setdefault(_fan_of(arc), []).append(arc.key)
        for vertex in {arc.source, arc.target}:
            self.arcs_at[vertex].append(arc.key)

    def _detach(self, arc: Arc) -> None:
        self._fans[_fan_of(arc)].remove(arc.key)
        if not self._fans[_fan_of(arc)]:
            del self._fans[_fan_of(arc)]
        for vertex in {arc.source, arc.target}:
            self.arcs_at[vertex].remove(arc.key)
        del self.tracks[arc.key], self._boxes[arc.key]
        self._curves.pop(arc.key, None)

    def _shape_fan(self, fan: list[str]) -> None:
        """Lay the tracks of the arcs between one pair of vertices."""
        spacing = 0.0
        if len(fan) > 1 and not self.fixed:
            spacing = fan_spacing(len(fan))
        first_source = self.arcs[fan[0]].source
        for place, key in enumerate(fan):
            arc = self.arcs[key]
            source = self.nodes[arc.source]
            target = self.nodes[arc.target]
            aside = (place - (len(fan) - 1) / 2) * spacing
            if arc.source != first_source:
                aside = -aside  # A bend is to the right of the arc's own direction.
            if arc.source == arc.target:
                curve = loop(source, place)
            else:
                curve = track(source.centre, target.centre, arc.bend + aside, arc.route)
            self.tracks[key] = curve
            if curve.straight:
                self._boxes[key] = Box.between(source.centre, target.centre)
            else:
                self._boxes[key] = Box.of(curve.points)
            self._curves.pop(key, None)

    def _forget_plates(self) -> None:
        self.version += 1
        self._room = None
        self._plates: dict[str, Plate | None] = {}
        self._badges: dict[str, complex] = {}

    def _update_room(self, vertices: Collection[str], arcs: Collection[str], evict: bool) -> set[str]:
        """Move what has changed in the room, and drop the plates of these arcs.

        With `evict`, also drop the plates that a vertex now covers, and return their arcs.
        """
        room = self._room
        if room is None or (self.small and evict):
            self._forget_plates()
            return set()
        self.version += 1
        for vertex in vertices:
            room.release(("vertex", vertex))
        for key in arcs:
            room.remove_line(key)
        remaining_vertices = [vertex for vertex in vertices if vertex in self.nodes]
        remaining_arcs = [key for key in arcs if key in self.arcs]
        claimed = self._occupy(remaining_vertices, remaining_arcs)
        evicted: set[str] = set()
        if evict:
            evicted = {key for box in claimed for key in self.plates_in(box)}
        for key in (*arcs, *evicted):
            room.release(("plate", key))
            room.release(("badge", key))
            self._plates.pop(key, None)
            self._badges.pop(key, None)
        return evicted

    def _occupy(self, vertices: Iterable[str], arcs: Iterable[str]) -> list[Box]:
        """Enter these, and the entry arrow, in the room. Returns the boxes that were claimed."""
        room = self.room
        boxes = {("vertex", vertex): self.nodes[vertex].box for vertex in vertices}
        room.release(("entry", ""))
        if entry := self.entry():
            boxes["entry", ""] = Box.of(entry).grown(4)
        for owner, box in boxes.items():
            room.claim(owner, box)
        if len(self.arcs) <= _MOST_AVOIDED_LINES:
            for key in arcs:
                room.add_line(key, self.tracks[key])
        return list(boxes.values())

    def _place_badge(self, key: str) -> None:
        at = self._badges[key] = plates.find_badge(self.room, self.curve(key))
        self.room.claim(("badge", key), Box.around(at, BADGE_RADIUS - 1, BADGE_RADIUS - 1))

    def _place_plate(self, key: str) -> None:
        arc = self.arcs[key]
        plate: Plate | None
        if key in self.fixed:
            plate, self._badges[key] = self.fixed[key]
        else:
            if arc.critical:
                self._place_badge(key)
            crowded = len(self._fans[_fan_of(arc)]) > 2 or len(self.arcs) > _MOST_AVOIDED_LINES
            plate = plates.find_plate(self.room, arc, self.curve(key), crowded, self.lettering)
        self._plates[key] = plate
        if plate:
            self.room.claim(("plate", key), plate.box)


def _fan_of(arc: Arc) -> tuple[str, str]:
    """An arc's two ends in sorted order, which name its fan."""
    if arc.source < arc.target:
        return arc.source, arc.target
    return arc.target, arc.source
