"""What all gestures share, and what lies under the pointer."""

from typing import Literal, NamedTuple

from tpath_gui.graph.canvas.viewer import Viewer
from tpath_gui.picture.painting import WEIGHTS_FROM, Artist

# Distances on the screen, in pixels.
_RIM_OUTSIDE = 8.0
_RIM_INSIDE = 4.0
_ARC_REACH = 6.0
# Handles stand clear of the rim, from which the next arc is drawn while the last is still selected.
_HANDLE_INSET = 19.0
_HANDLE_REACH = 11.0
_LEAST_RADIUS_FOR_RIM = 8.0

# The most of an arc's length that these may take, which leaves the middle of a short arc for bending it.
_MOST_INSET_SHARE = 0.3
_MOST_REACH_SHARE = 0.15


class Hit(NamedTuple):
    """What lies at a point. `name` is the id of a vertex or the key of an arc.

    The "tail" and the "head" are the handles near the ends of a selected arc.
    """

    part: Literal["space", "vertex", "rim", "arc", "weight", "tail", "head"] = "space"
    name: str = ""

    @property
    def on_vertex(self) -> bool:
        """Whether it is a vertex, or its rim."""
        return self.part in ("vertex", "rim")

    @property
    def on_arc(self) -> bool:
        """Whether it is an arc, its weight or one of its handles."""
        return self.part in ("arc", "weight", "tail", "head")


class Gesture:
    """What the pointer does from a press at `origin` to its release. Points are in the graph's coordinates.

    `drag` is called only once the pointer has really moved. After it comes `drop`, and without it `click`.
    """

    # Whether the view follows a pointer that has left it.
    scrolls = True
    # True while the gesture itself changes the document. Any other change ends it.
    editing = False

    def __init__(self, viewer: Viewer, origin: complex) -> None:
        self.viewer = viewer
        self.document = viewer.document
        self.drawing = viewer.drawing
        self.origin = origin

    def drag(self, point: complex) -> None:
        """Follow the pointer, with a preview, or with edits that `cancel` can take back."""

    def drop(self) -> None:
        """Make the edit that the drag has shown."""

    def click(self) -> bool:
        """Act on a click. True if the gesture goes on, following the pointer until the next click."""
        return False

    def clean_up(self) -> None:
        """Take back any preview. Comes however the gesture ends, and before `drop`, `click` or `cancel`."""

    def cancel(self) -> None:
        """Take back the edits that the drag has made."""

    def paint(self, artist: Artist) -> None:
        """Paint the preview on top of the graph."""


def handles(viewer: Viewer) -> dict[Hit, complex]:
    """Where the handles are that reconnect the one selected arc. There are none in a distant view."""
    selection = viewer.document.selection
    if len(selection) != 1 or not selection.arcs or viewer.zoom < WEIGHTS_FROM:
        return {}
    (key,) = selection.arcs
    curve = viewer.drawing.curve(key)
    share = min(_HANDLE_INSET / viewer.zoom / (curve.length or 1), _MOST_INSET_SHARE)
    tail, _ = curve.at(share)
    head, _ = curve.at(1 - share)
    return {Hit("tail", key): tail, Hit("head", key): head}


def hit_at(viewer: Viewer, point: complex, with_handles: bool = True) -> Hit:
    """What lies at a point. A vertex comes before a handle, that before a weight, and that before an arc."""
    hit = _vertex_at(viewer, point)
    if hit is None and with_handles:
        hit = _handle_at(viewer, point)
    if hit is None:
        hit = _arc_or_space_at(viewer, point)
    return hit


def pick(viewer: Viewer, hit: Hit, toggle: bool = False) -> None:
    """Select what was hit or, with `toggle`, add it to the selection or take it out."""
    vertices = set()
    arcs = set()
    if hit.on_vertex:
        vertices.add(hit.name)
    elif hit.on_arc:
        arcs.add(hit.name)
    if toggle:
        vertices ^= viewer.document.selection.vertices
        arcs ^= viewer.document.selection.arcs
    viewer.document.select(vertices, arcs)


def is_selected(viewer: Viewer, hit: Hit) -> bool:
    """Whether what was hit is part of the selection."""
    selection = viewer.document.selection
    if hit.on_vertex:
        return hit.name in selection.vertices
    return hit.on_arc and hit.name in selection.arcs


def _vertex_at(viewer: Viewer, point: complex) -> Hit | None:
    zoom = viewer.zoom
    vertex = viewer.drawing.vertex_at(point, _RIM_OUTSIDE / zoom)
    if vertex is None:
        return None
    node = viewer.drawing.nodes[vertex]
    well_inside = node.distance(point) * zoom < -_RIM_INSIDE
    too_small_for_rim = node.half_height * zoom < _LEAST_RADIUS_FOR_RIM
    if well_inside or too_small_for_rim:
        return Hit("vertex", vertex)
    return Hit("rim", vertex)


def _handle_at(viewer: Viewer, point: complex) -> Hit | None:
    for hit, handle in handles(viewer).items():
        reach = min(_HANDLE_REACH / viewer.zoom, _MOST_REACH_SHARE * viewer.drawing.curve(hit.name).length)
        if abs(handle - point) <= reach:
            return hit
    return None


def _arc_or_space_at(viewer: Viewer, point: complex) -> Hit:
    key = None
    if viewer.zoom >= WEIGHTS_FROM:
        key = viewer.drawing.plate_at(point)
    if key is not None:
        plate = viewer.drawing.plate(key)
        if plate is not None and plate.box.holds(point):  # Otherwise it is the arc's badge.
            return Hit("weight", key)
    else:
        key = viewer.drawing.arc_at(point, _ARC_REACH / viewer.zoom)
    if key is None:
        return Hit("space")
    return Hit("arc", key)
