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


class Hit(NamedTuple):
    """`name` is a vertex id, or the key of an arc. A selected arc has a handle near either end."""

    part: Literal["space", "vertex", "rim", "arc", "tail", "head"] = "space"
    name: str = ""

    @property
    def on_vertex(self) -> bool:
        return self.part in ("vertex", "rim")

    @property
    def on_arc(self) -> bool:
        return self.part in ("arc", "tail", "head")


class Gesture:
    """From a press to its release. Points are in the graph's coordinates.

    `drag` is called only once the pointer has really moved. After it comes `drop`, and without it `click`.
    """

    # Whether the view follows a pointer that has left it.
    scrolls = True

    def __init__(self, viewer: Viewer, origin: complex) -> None:
        self.viewer, self.document, self.drawing, self.origin = (
            viewer,
            viewer.document,
            viewer.drawing,
            origin,
        )

    def drag(self, point: complex) -> None:
        pass

    def drop(self) -> None:
        pass

    def click(self) -> bool:
        """True if the gesture goes on, following the pointer until the next click."""
        return False

    def clean_up(self) -> None:
        """Take back any preview. Comes before `drop` and `click`, and alone if the gesture is cancelled."""

    def paint(self, artist: Artist) -> None:
        pass


def handles(viewer: Viewer) -> dict[Hit, complex]:
    selection = viewer.document.selection
    if len(selection) != 1 or not selection.arcs or viewer.zoom < WEIGHTS_FROM:
        return {}
    (key,) = selection.arcs
    curve = viewer.drawing.curve(key)
    inset = min(_HANDLE_INSET / viewer.zoom / (curve.length or 1), 0.3)
    return {Hit("tail", key): curve.at(inset)[0], Hit("head", key): curve.at(1 - inset)[0]}


def hit_at(viewer: Viewer, point: complex, with_handles: bool = True) -> Hit:
    drawing, zoom = viewer.drawing, viewer.zoom
    vertex = drawing.vertex_at(point, _RIM_OUTSIDE / zoom)
    if vertex is not None:
        node = drawing.nodes[vertex]
        inner = node.distance(point) * zoom < -_RIM_INSIDE or node.half_height * zoom < _LEAST_RADIUS_FOR_RIM
        return Hit("vertex" if inner else "rim", vertex)
    for hit, handle in handles(viewer).items() if with_handles else ():
        # The middle of a short arc is left for bending it.
        if abs(handle - point) <= min(_HANDLE_REACH / zoom, 0.15 * drawing.curve(hit.name).length):
            return hit
    key = drawing.plate_at(point) if zoom >= WEIGHTS_FROM else None
    key = drawing.arc_at(point, _ARC_REACH / zoom) if key is None else key
    return Hit() if key is None else Hit("arc", key)


def pick(viewer: Viewer, hit: Hit, toggle: bool = False) -> None:
    """Select what was hit or, with `toggle`, add it to the selection or take it out."""
    vertices, arcs = {hit.name} if hit.on_vertex else set(), {hit.name} if hit.on_arc else set()
    if toggle:
        vertices ^= viewer.document.selection.vertices
        arcs ^= viewer.document.selection.arcs
    viewer.document.select(vertices, arcs)


def is_selected(viewer: Viewer, hit: Hit) -> bool:
    selection = viewer.document.selection
    return hit.part != "space" and hit.name in (selection.vertices if hit.on_vertex else selection.arcs)
