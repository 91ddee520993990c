"""What stays readable when a graph is shown too small for its text: the badges, and the names that matter."""

from collections.abc import Iterable, Iterator
from itertools import chain

from tpath_gui.layout.sizes import shortened, text_width
from tpath_gui.picture.curves import Box
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.marks import Marks
from tpath_gui.picture.plates import BADGE_RADIUS, Owner, Room
from tpath_gui.picture.shapes import Node

# Below this scale a vertex's own name is too small to read.
LANDMARKS_BELOW = 0.55
# On the screen, whatever the scale.
LABEL_SIZE = 11
BADGE_SCALE = 0.8

_HALF_HEIGHT = 8.0
# The places along an arc that a badge tries, from the middle outwards.
_FRACTIONS = (0.5, *(0.5 + side * i / 25 for i in range(1, 12) for side in (1, -1)))
# Later badges get one try each, since by then there is hardly any room.
_MOST_SEARCHED_BADGES = 300


class Landmarks:
    """The badges and names of an overview, of which none covers another. What finds no room is left out.

    `badges` and `labels` are in the graph's coordinates, and are filled by `place`. The search for room is
    in those of the screen, where their sizes are fixed.
    """

    def __init__(self, drawing: Drawing, marks: Marks, scale: float) -> None:
        self.badges: dict[str, complex] = {}
        self.labels: dict[str, tuple[Box, str]] = {}
        self._drawing = drawing
        self._scale = scale
        self._room = Room()
        self._tried_names: set[str] = set()
        self._work = self._placing(marks)

    def place(self) -> Iterator[None]:
        """Go on with the work, in slices. It may be left, and taken up again."""
        # `yield from` would close the work when this generator is dropped.
        for _ in self._work:
            yield

    def _placing(self, marks: Marks) -> Iterator[None]:
        """Place what matters most first: start and goal, critical arcs, the walk, then faults and edits."""
        drawing = self._drawing
        instance = drawing.instance
        critical = [arc.key for arc in instance.arcs if arc.critical]
        edits = marks.plan.edits if marks.plan else ()
        badged = dict.fromkeys(chain(sorted(marks.faults), critical, edits))
        yield
        self._inside = Box(*(side * self._scale for side in drawing.extent())).grown(15)
        for vertex in sorted({end for end in (instance.start, instance.goal) if end in drawing.nodes}):
            self._place_name(vertex)
        yield
        yield from self._placing_badges(critical)
        yield from self._naming_ends(critical)
        yield from self._naming_ends(marks.walk)
        yield from self._placing_badges(badged)
        yield from self._naming_ends(badged)

    def _placing_badges(self, keys: Iterable[str]) -> Iterator[None]:
        drawn = [key for key in keys if key in self._drawing.arcs]
        fractions = _FRACTIONS
        for number, key in enumerate(drawn):
            if number == _MOST_SEARCHED_BADGES:
                fractions = fractions[:1]
            if key not in self.badges:
                self._place_badge(key, fractions)
            yield

    def _naming_ends(self, keys: Iterable[str]) -> Iterator[None]:
        arcs = [self._drawing.arcs[key] for key in keys if key in self._drawing.arcs]
        for arc in arcs:
            for vertex in (arc.source, arc.target):
                if vertex not in self._tried_names:
                    self._place_name(vertex)
                    yield

    def _place_badge(self, key: str, fractions: tuple[float, ...]) -> None:
        radius = BADGE_RADIUS * BADGE_SCALE + 1
        track = self._drawing.tracks[key]
        for fraction in fractions:
            point, _ = track.at(fraction)
            if self._claim(("badge", key), Box.around(point * self._scale, radius, radius)):
                self.badges[key] = point
                return

    def _place_name(self, vertex: str) -> None:
        self._tried_names.add(vertex)
        node = self._drawing.nodes[vertex]
        if node.formula:
            text = node.formula.plain
        else:
            text = shortened(self._drawing.instance.vertex[vertex].name, 24)
        half_width = text_width(text, LABEL_SIZE) / 2 + 4
        for offset in self._offsets(node, half_width):
            box = Box.around(node.centre * self._scale + offset, half_width, _HALF_HEIGHT)
            if self._inside.contains(box) and self._claim(("name", vertex), box.grown(1)):
                self.labels[vertex] = Box(*(side / self._scale for side in box)), text
                return

    def _offsets(self, node: Node, half_width: float) -> tuple[complex, ...]:
        """Where a name may stand, from the centre of its vertex."""
        # Beside a vertex that can still be made out, a name would pass for its neighbour's.
        if node.half_height * self._scale >= _HALF_HEIGHT / 2 and not (node.start or node.goal):
            return (0,)
        across = node.box.width / 2 * self._scale + half_width + 3
        down = node.box.height / 2 * self._scale + _HALF_HEIGHT + 3
        return -1j * down, 1j * down, across, -across

    def _claim(self, owner: Owner, box: Box) -> bool:
        """Take a box if it is free, and say whether it was."""
        if not self._room.is_free(box):
            return False
        self._room.claim(owner, box)
        return True
