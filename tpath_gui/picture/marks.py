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
    """All that is shown on top of a graph. Arcs are named by their keys.

    `after` shows the plan as carried out. `walk` is the live walk, which gives way to any named `walks`.
    A `folded` arc stands for a path, and `hidden` counts each vertex's arcs that are not drawn. `notes` go in
    the legend. Unless `prominent_arcs` is None, the weights of all other unmarked arcs are shown faintly.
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
    prominent_arcs: frozenset[str] | None = None

    @cached_property
    def walked(self) -> frozenset[str]:
        """The arcs that are shown as the live walk."""
        if self.walks:
            return frozenset()
        return frozenset(self.walk)

    @cached_property
    def edited(self) -> frozenset[str]:
        """The arcs that the plan deletes or adds."""
        if self.plan is None:
            return frozenset()
        return frozenset(self.plan.edits)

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
        arcs |= (self.prominent_arcs or frozenset()) ^ (other.prominent_arcs or frozenset())
        vertices = self.selection.vertices ^ other.selection.vertices
        return vertices | (self.highlight.vertices ^ other.highlight.vertices), arcs

    def _layers(self) -> tuple[frozenset[str], ...]:
        """Each set of arcs that has a look of its own."""
        return (
            self.faults,
            self.walked,
            self.edited,
            self.highlight.arcs,
            self.selection.arcs,
            self.folded,
            self.thoughts.weighed,
            self.thoughts.intended,
            self.thoughts.dropped,
            self.thoughts.lost,
        )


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


def line_style_of(arc: Arc, marks: Marks, style: Style) -> LineStyle:
    """How an arc is drawn under these marks.

    `legend` spells out the line of each of its samples, so a change here must be made there too.
    """
    if arc.critical:
        line = LineStyle(style.critical, HEAVY_WIDTH, badge="critical")
    elif arc.auxiliary:
        line = LineStyle(style.auxiliary, dashes=DASHES)
    else:
        line = LineStyle(style.arc)
    key = arc.key
    if key not in marks.arcs:
        return line
    if key in marks.folded:
        line = line._replace(badge="fold")
    line = _marked_line(arc, line, marks, style)
    dotted = key in marks.thoughts.intended or key in marks.thoughts.dropped
    return line._replace(band=_band(key, marks, style), dotted=dotted)


def _marked_line(arc: Arc, plain: LineStyle, marks: Marks, style: Style) -> LineStyle:
    """The colour, width and badge that the most important of an arc's marks gives it."""
    key = arc.key
    thoughts = marks.thoughts
    width = max(plain.width, MARKED_WIDTH)
    if key in marks.faults:
        return LineStyle(style.fault, width, plain.dashes, "fault")
    if key in marks.edited and marks.after:
        if arc.auxiliary:
            return LineStyle(style.addition, width, badge="add")
        return LineStyle(style.deletion, badge="delete", faded=True)
    if key in marks.edited:
        if arc.auxiliary:
            return LineStyle(style.addition, width, DASHES, "add")
        return LineStyle(style.deletion, width, badge="delete")
    if key in marks.walked or key in thoughts.intended:
        return LineStyle(style.walk, width, badge=plain.badge)
    if key in thoughts.dropped and not arc.critical:
        return LineStyle(style.dropped, width, badge=plain.badge)
    if key in thoughts.weighed and not arc.critical:
        return LineStyle(style.rim, 1.7, badge=plain.badge)
    return plain


def _band(key: str, marks: Marks, style: Style) -> str:
    """The colour of the band under an arc, or "" if it has none."""
    if key in marks.selection.arcs:
        return style.selection_band
    if key in marks.highlight.arcs:
        return style.highlight_band
    if key in marks.walked or key in marks.thoughts.intended:
        return style.walk_band
    if key in marks.faults or key in marks.thoughts.lost:
        return style.fault_band
    return ""


def arrow_size(width: float) -> tuple[float, float]:
    """The length and half-width of the arrowhead on a line of this width."""
    return 7.2 + 1.9 * width, 2.6 + 0.95 * width
