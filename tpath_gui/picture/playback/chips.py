"""Finding room for the sums and notes around the agent. No Qt.

A *chip* is a box with such a text, tied by a line to the point that it speaks of. Each chip tries spots ever
further from its anchors, and takes the one with the least penalty. A penalty counts as so many points of
distance. `size` is the factor by which the agent and its chips are enlarged.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

from tpath_gui.layout.sizes import WEIGHT_SIZE, text_width
from tpath_gui.picture.curves import Box
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.shapes import Node

AGENT_RADIUS = 10.0

_HALF_HEIGHT = 10.5
# Upwards, and then an eighth and a quarter of a circle to either side.
_AROUND_AGENT = tuple(-1j * (-1) ** (eighth / 4) for eighth in (0, 1, -1, 2, -2))

# Penalties for what a chip's box covers or nears, and for what its line crosses.
_COVERS_CHIP_OR_AGENT = 400
_COVERS_OTHER_BOX = 60
_COVERS_ARC = 25
_NEARS_OTHER_ARC = 14
_CROSSES_OWN_VERTEX = 300
_CROSSES_ARC = 60
_CROSSES_BOX = 40


class Chip(NamedTuple):
    """The box for a text, and the point that it speaks of."""

    box: Box
    anchor: complex

    @property
    def size(self) -> float:
        """How many times as large as usual it is."""
        return self.box.height / 2 / _HALF_HEIGHT

    @property
    def foot(self) -> complex:
        """Where the line from the anchor meets the box."""
        return self.box.grown(-self.box.height / 4).nearest(self.anchor)


class _Anchor(NamedTuple):
    """A point that a chip may speak of, and the unit direction in which the chip then stands."""

    point: complex
    direction: complex


def standing_point(node: Node, size: float) -> complex:
    """Where the agent stands: on top of its vertex, so that the name can still be read."""
    return complex(node.centre.real, node.box.top - 0.45 * AGENT_RADIUS * size)


@lru_cache(maxsize=4)
def arrange(
    drawing: Drawing,
    version: int,
    vertex: str,
    sums: tuple[tuple[str, str], ...],
    size: float,
    in_lanes: bool = True,
) -> tuple[Chip, ...]:
    """A chip for each (arc, text), near its arc and clear of the others.

    `version` is the drawing's, so that the cache notices a change. With `in_lanes`, a chip shrinks to fit the
    place that a layout has kept for it.
    """
    surroundings = _Surroundings(drawing, vertex, {key for key, _ in sums}, size)
    chips = []
    for key, text in sums:
        chip = _in_lane(drawing, key, text, size) if in_lanes else None
        if chip is None:
            chip = surroundings.best_chip(text, _anchors_on_arc(drawing, key, size), key)
        surroundings.taken.append(chip.box)
        chips.append(chip)
    return tuple(chips)


@lru_cache(maxsize=8)
def arrange_note(
    drawing: Drawing, version: int, vertex: str, text: str, others: tuple[Chip, ...], size: float
) -> Chip:
    """A chip beside the agent, or else under its vertex."""
    surroundings = _Surroundings(drawing, vertex, set(), size)
    surroundings.taken += [chip.box for chip in others]
    node = drawing.nodes[vertex]
    agent = standing_point(node, size)
    anchors = [_Anchor(agent + direction * AGENT_RADIUS * size, direction) for direction in _AROUND_AGENT]
    anchors.append(_Anchor(complex(node.centre.real, node.box.bottom + 1), 1j))
    return surroundings.best_chip(text, anchors)


def _anchors_on_arc(drawing: Drawing, key: str, size: float) -> list[_Anchor]:
    curve = drawing.curve(key)
    # On a long arc the sum stays near the agent, where the eye is.
    middle = min(0.5, 85 * size / (curve.length or 1))
    anchors = []
    for share in (1, 1.35, 0.6, 0.3):
        point, direction = curve.at(middle * share)
        anchors += [_Anchor(point, direction * -1j), _Anchor(point, direction * 1j)]
    return anchors


def _in_lane(drawing: Drawing, key: str, text: str, size: float) -> Chip | None:
    """A chip in the place that a layout has kept for the arc's text, if there is one and it fits there."""
    if key not in drawing.fixed:
        return None
    plate, badge = drawing.fixed[key]
    target = drawing.nodes[drawing.arcs[key].target]
    if abs(target.centre.imag - badge.imag) < 1:  # The target stands in this lane, and ends the room.
        room = abs(target.centre - badge) - target.box.width / 2 - 12
        usual_half_width, _ = _half_size(text, 1)
        size = min(size, room / 2 / usual_half_width)
    if size <= 0.8:
        return None
    width, height = _half_size(text, min(size, 1.1))
    direction = 1 if plate.centre.real > badge.real else -1
    anchor = badge + direction * (10 + width)
    return Chip(Box.around(anchor - (height + 4) * 1j, width, height), anchor)


def _half_size(text: str, size: float) -> tuple[float, float]:
    return (text_width(text, WEIGHT_SIZE) / 2 + 8) * size, _HALF_HEIGHT * size


class _Surroundings:
    """What stands around the agent's vertex. The plates of the `weighed` arcs give way to their sums.

    `taken` has the boxes that must stay in view: the vertex, the agent, and the chips so far.
    """

    def __init__(self, drawing: Drawing, vertex: str, weighed: set[str], size: float) -> None:
        node = drawing.nodes[vertex]
        near = node.box.grown(260 * size)
        agent = Box.around(standing_point(node, size), AGENT_RADIUS * size, AGENT_RADIUS * size)
        self.taken = [node.box, agent]
        self._size = size
        self._vertex_box = node.box

        neighbours = [drawing.nodes[other].box for other in drawing.vertices_in(near)]
        neighbours.sort(key=lambda box: abs(box.centre - node.centre))
        self._boxes = neighbours[:16]
        entry = drawing.entry()
        if node.start and entry:
            self._boxes.append(Box.of(entry).grown(4))

        keys = _arcs_to_avoid(drawing, near, weighed)
        for key in sorted(keys):
            if key not in weighed:
                plate = drawing.plate(key)
                if plate:
                    self._boxes.append(plate.box)
            if drawing.arcs[key].critical or drawing.arcs[key].auxiliary or key in weighed:
                self._boxes.append(Box.around(drawing.badge(key), 8, 8))
        lines = ((key, a, b) for key in keys for a, b in pairwise(drawing.curve(key).polyline))
        self._lines = [(key, a, b) for key, a, b in lines if near.crossed_by(a, b)]

    def best_chip(self, text: str, anchors: list[_Anchor], arc: str | None = None) -> Chip:
        """The chip with the least penalty, for a text that speaks of this arc or of none."""
        best = None
        least = inf
        for gap, penalty, chip in self._spots(text, anchors):
            if gap >= least:
                break
            # The slower tests are made only while the spot can still win.
            if penalty < least:
                penalty += self._for_covering(self.taken, chip, _COVERS_CHIP_OR_AGENT)
                penalty += self._for_covering(self._boxes, chip, _COVERS_OTHER_BOX)
            if penalty < least:
                penalty += self._for_arcs(chip, arc)
            if penalty < least:
                penalty += self._for_line(chip)
            if penalty < least:
                best = chip
                least = penalty
        assert best is not None, "the first spot is better than none"
        return best

    def _for_covering(self, boxes: list[Box], chip: Chip, each: float) -> float:
        box = chip.box.grown(2 * self._size)
        return sum(each + box.overlap(other) / self._size**2 for other in filter(box.meets, boxes))

    def _for_arcs(self, chip: Chip, own_arc: str | None) -> float:
        covered = sum(chip.box.crossed_by(a, b) for _, a, b in self._lines)
        penalty = _COVERS_ARC * min(2, covered)
        # A sum that lies nearer to another arc would be read as that one's.
        around = chip.box.grown(18 * self._size)
        if any(key != own_arc and around.crossed_by(a, b) for key, a, b in self._lines):
            penalty += _NEARS_OTHER_ARC
        return penalty

    def _for_line(self, chip: Chip) -> float:
        """The penalty for what the line from a chip's anchor crosses."""
        foot = chip.foot
        start = chip.anchor + (foot - chip.anchor) / 8
        penalty = 0
        if any(_cross(start, foot, a, b) for _, a, b in self._lines):
            penalty += _CROSSES_ARC
        if self._vertex_box.grown(-6).crossed_by(start, foot):
            penalty += _CROSSES_OWN_VERTEX
        if any(box.crossed_by(start, foot) for box in (*self.taken, *self._boxes)):
            penalty += _CROSSES_BOX
        return penalty

    def _spots(self, text: str, anchors: list[_Anchor]) -> Iterator[tuple[float, float, Chip]]:
        """The (gap, penalty, chip) of each spot. The gap rises, and the penalty is never below it."""
        width, height = _half_size(text, self._size)
        for gap in (6, 12, 20, 30, 44, 66, 96):
            for rank, (point, direction) in enumerate(anchors):
                reach = abs(direction.real) * width + abs(direction.imag) * height + gap * self._size
                for slide in (0, 0.4, -0.4, 0.8, -0.8):
                    centre = point + direction * reach + slide * width * abs(direction.imag)
                    chip = Chip(Box.around(centre, width, height), point)
                    yield gap, abs(chip.foot - point) / self._size + rank + 6 * abs(slide), chip


def _arcs_to_avoid(drawing: Drawing, near: Box, weighed: set[str]) -> list[str]:
    """The arcs nearby. Beyond a few dozen no spot is clear of them, so then only the agent's own count."""
    if len(drawing.arcs) <= 300:
        keys = drawing.arcs_near(near)
        if 0 < len(keys) <= 40:
            return keys
    return list(weighed)


def _cross(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Whether the segments ab and cd cross: the ends of each lie on opposite sides of the other."""
    ab = (b - a).conjugate()
    cd = (d - c).conjugate()
    return (ab * (c - a)).imag * (ab * (d - a)).imag < 0 and (cd * (a - c)).imag * (cd * (b - c)).imag < 0
