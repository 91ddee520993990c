"""What is shown on top of a graph, and how that makes each arc look."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from solver import Arc, Plan
from tpath_gui.picture.style import Style

Badge = Literal["", "critical", "delete", "add", "fault", "fold"]

PLAIN_WIDTH = 1.3
MARKED_WIDTH = 2.2
HEAVY_WIDTH = 3.4
DOT_WIDTH = 3.8
DASHES = (5.0, 3.5)


@dataclass(frozen=True)
class NamedWalk:
    """A path of arc keys, and what the legend calls it."""

    name: str
    path: tuple[str, ...]


@dataclass(frozen=True)
class Highlight:
    """Vertex ids and arc keys to draw the eye to, and what the legend calls them."""

    vertices: frozenset[str] = frozenset()
    arcs: frozenset[str] = frozenset()
    label: str = ""


@dataclass(frozen=True)
class Thoughts:
    """The arcs on the agent's mind during playback. A `weighed` arc shows its sum in place of its plate."""

    weighed: frozenset[str] = frozenset()
    intended: frozenset[str] = frozenset()
    dropped: frozenset[str] = frozenset()
    lost: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Marks:
    """`after` shows the plan as carried out. `walk` is the live walk, which gives way to any `walks`.

    A `folded` arc stands for a path, and `hidden` counts each vertex's arcs that are not drawn. `notes` go in
    the legend. If some arcs are `loud`, the weights of the others recede.
    """

    plan: Plan | None = None
    after: bool = False
    faults: frozenset[str] = frozenset()
    walk: tuple[str, ...] = ()
    walks: tuple[NamedWalk, ...] = ()
    highlight: Highlight = Highlight()
    selection: Highlight = Highlight()
    thoughts: Thoughts = Thoughts()
    walk_name: str = "The agent's walk"
    folded: frozenset[str] = frozenset()
    hidden: Mapping[str, int] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    loud: frozenset[str] | None = None

    @cached_property
    def walked(self) -> frozenset[str]:
        return frozenset(() if self.walks else self.walk)

    @cached_property
    def edited(self) -> frozenset[str]:
        return frozenset(self.plan.edits if self.plan else ())

    @cached_property
    def stripes(self) -> Mapping[str, list[int]]:
        """For each arc of the named walks, the numbers of those that use it."""
        users: dict[str, list[int]] = {}
        for number, walk in enumerate(self.walks):
            for key in walk.path:
                users.setdefault(key, []).append(number)
        return users

    @cached_property
    def arcs(self) -> frozenset[str]:
        """Every arc that looks different for these marks."""
        return frozenset(self.stripes).union(*self._layers())

    def differences(self, other: "Marks") -> tuple[frozenset[str], frozenset[str]]:
        """The vertices and arcs that may look different under other marks."""
        arcs = frozenset[str]().union(*(a ^ b for a, b in zip(self._layers(), other._layers(), strict=True)))
        if self.walks != other.walks:
            arcs = arcs.union(self.stripes, other.stripes)
        if self.after != other.after:
            arcs |= self.edited
        arcs |= (self.loud or frozenset()) ^ (other.loud or frozenset())
        vertices = self.selection.vertices ^ other.selection.vertices
        return vertices | (self.highlight.vertices ^ other.highlight.vertices), arcs

    def _layers(self) -> tuple[frozenset[str], ...]:
        mind = self.thoughts
        fixed = self.faults, self.walked, self.edited, self.highlight.arcs, self.selection.arcs
        return *fixed, self.folded, mind.weighed, mind.intended, mind.dropped, mind.lost


NO_MARKS = Marks()


class LineStyle(NamedTuple):
    """An arc's line. `dashes` are lengths on and off, and `band` is the colour under it."""

    colour: str
    width: float = PLAIN_WIDTH
    dashes: tuple[float, ...] = ()
    badge: Badge = ""
    band: str = ""
    faded: bool = False
    dotted: bool = False


def look(arc: Arc, marks: Marks, style: Style) -> LineStyle:
    key = arc.key
    if arc.critical:
        own = LineStyle(style.critical, HEAVY_WIDTH, badge="critical")
    else:
        own = LineStyle(style.auxiliary, dashes=DASHES) if arc.auxiliary else LineStyle(style.arc)
    if key not in marks.arcs:
        return own
    if key in marks.folded:
        own = own._replace(badge="fold")
    width, mind = max(own.width, MARKED_WIDTH), marks.thoughts
    if key in marks.faults:
        own = LineStyle(style.fault, width, own.dashes, "fault", style.fault_band)
    elif key in marks.edited and arc.auxiliary:
        own = LineStyle(style.addition, width, () if marks.after else DASHES, "add")
    elif key in marks.edited:
        own = LineStyle(
            style.deletion, PLAIN_WIDTH if marks.after else width, badge="delete", faded=marks.after
        )
    elif key in marks.walked or key in mind.intended:
        own = LineStyle(style.walk, width, badge=own.badge)
    elif key in mind.dropped and not arc.critical:
        own = LineStyle(style.dropped, width, badge=own.badge)
    elif key in mind.weighed and not arc.critical:
        own = LineStyle(style.rim, 1.7, badge=own.badge)
    if key in mind.intended or key in mind.dropped:
        own = own._replace(dotted=True)
    if key in mind.lost:
        own = own._replace(band=style.fault_band)
    if key in marks.selection.arcs:
        return own._replace(band=style.selection_band)
    if key in marks.highlight.arcs:
        return own._replace(band=style.highlight_band)
    return own._replace(band=style.walk_band) if key in marks.walked or key in mind.intended else own


def arrow_size(width: float) -> tuple[float, float]:
    """The length and half-width of the arrowhead on a line of this width."""
    return 7.2 + 1.9 * width, 2.6 + 0.95 * width
