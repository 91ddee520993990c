"""Enlarging the text of a drawing for a slide, as far as the room between its vertices allows."""

from tpath_gui.layout.sizes import NAME_SIZE, WEIGHT_SIZE
from tpath_gui.picture.drawing import Drawing

# In points: the size that text should have on a slide, and the least that an arc should keep of its length.
_PROJECTED_SIZE = 17.0
_SHORTEST_ARC = 30.0
_MOST_CHECKED_ARCS = 300
# The shares of the wanted growth that names and weights get, in the order of trying. Names give way first.
_SHARES = ((1, 1), (0.7, 1), (0.4, 1), (0.2, 1), (0, 1), (0, 0.6), (0, 0.3), (0, 0))


def enlarge_for_slide(drawing: Drawing, zoom: float) -> None:
    """Bring the text of a drawing that is shown at this zoom near to the size for projecting."""
    name_growth = max(0.0, _PROJECTED_SIZE / NAME_SIZE / zoom - 1)
    weight_growth = max(0.0, _PROJECTED_SIZE / WEIGHT_SIZE / zoom - 1)
    if len(drawing.arcs) > _MOST_CHECKED_ARCS:
        drawing.enlarge(1, 1 + weight_growth)
        return
    # What is cramped already need not hold back the rest.
    roomy = [key for key in drawing.arcs if drawing.curve(key).length > _SHORTEST_ARC and drawing.plate(key)]
    crowded = _crowded_vertices(drawing)
    for name_share, weight_share in _SHARES:
        drawing.enlarge(1 + name_growth * name_share, 1 + weight_growth * weight_share)
        if _crowded_vertices(drawing) <= crowded and _are_roomy(drawing, roomy):
            return


def _are_roomy(drawing: Drawing, keys: list[str]) -> bool:
    """Whether all these arcs are long enough, and have room for their plates."""
    if any(drawing.curve(key).length <= _SHORTEST_ARC for key in keys):
        return False
    drawing.place_plates()
    return all(drawing.plate(key) for key in keys)


def _crowded_vertices(drawing: Drawing) -> int:
    """How many vertices nearly touch another."""
    count = 0
    for vertex, node in drawing.nodes.items():
        near = drawing.room.occupants(node.box.grown(8))
        if any(kind == "vertex" and other != vertex for kind, other in near):
            count += 1
    return count
