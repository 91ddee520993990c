"""A small graph that stands for part of a whole one, and how walks and frames carry over to it."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, replace
from functools import cached_property

from solver import Instance
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.focus.folding import FoldedArc, stretches
from tpath_gui.picture.focus.lanes import BADGE_ROOM, Lines, place
from tpath_gui.picture.focus.threads import ArcPath
from tpath_gui.picture.marks import NO_MARKS, Highlight, Marks
from tpath_gui.picture.plates import HALF_HEIGHT, Plate, half_width
from tpath_gui.picture.playback.timeline import PlaybackFrame, Sum, Timeline


@dataclass(frozen=True)
class Focus:
    """A small graph that explains a walk or a plan. `lines`, `names` and `room` are as for `lanes.place`.

    The first of the notes in its `marks` says what "feels" means, and any other says what is not drawn.
    """

    lines: Lines
    names: Mapping[str, str]
    room: complex
    start: str | None
    goal: str | None
    marks: Marks = NO_MARKS

    @cached_property
    def links(self) -> Mapping[str, FoldedArc]:
        """Every link, by the key of its arc in the small graph."""
        return {link.arc.key: link for each in self.lines for link in each}

    def drawing(self, mathematics: bool = False, playback: bool = False) -> Drawing:
        """The small graph laid out. Playback tells what each arc feels like, so then the plates do not."""
        placement = place(self.lines, self.names, self.room, sums=playback)
        fixed = {}
        for key, link in self.links.items():
            start, direction = placement.stretches[key]
            text = link.text if playback else link.caption()
            width = half_width(text, link.arc.locked)
            centre = start + direction * (BADGE_ROOM - 5 + width) - (HALF_HEIGHT + 4) * 1j
            badge = start + 6 * direction
            fixed[key] = Plate(centre, width, HALF_HEIGHT, text, link.arc.locked), badge
        return Drawing(replace(placement.graph, start=self.start, goal=self.goal), mathematics, fixed)

    @property
    def playback_marks(self) -> Marks:
        """The marks without the walks, which playback draws itself, or the note on what arcs feel like."""
        return replace(self.marks, walk=(), highlight=Highlight(), notes=self.marks.notes[1:])

    def holds(self, vertices: Set[str], arcs: Set[str]) -> bool:
        """Whether all these of the whole graph are shown, if only in a fold or a bundle."""
        members = {key for link in self.links.values() for key in link.members}
        return vertices <= self.names.keys() and arcs <= members

    def selected(self, selection: Highlight) -> Highlight:
        """A selection in the whole graph, as it shows here."""
        arcs = (key for key, link in self.links.items() if selection.arcs.issuperset(link.members))
        return Highlight(selection.vertices, frozenset(arcs))

    def stands_for(self, name: str, vertex: bool) -> tuple[ArcPath, ArcPath]:
        """The vertices and arcs of the whole graph that a vertex or an arc here stands for."""
        if not vertex:
            return (), self.links[name].members
        for link in self.links.values():
            if link.bundle and link.arc.target == name:
                return (), link.members
        return (name,), ()

    def along(self, whole: Instance, path: ArcPath) -> ArcPath:
        """The links for those stretches of a path that are shown."""
        parts = stretches(whole, path, self.names)
        return tuple(self._link_for[part] for part in parts if part in self._link_for)

    def frame(self, timeline: Timeline, frame: PlaybackFrame) -> PlaybackFrame | None:
        """The same moment here, with its captions and sums. None if this is not the walk that is shown."""
        whole = timeline.instance
        walked: list[str] = []
        next_link = None
        arcs_into_next = len(frame.walked)
        for part in stretches(whole, timeline.walk.path, self.names):
            if part not in self._link_for:
                return None
            if len(part) > arcs_into_next:
                next_link = self._link_for[part]
                break
            walked.append(self._link_for[part])
            arcs_into_next -= len(part)

        sums = self._shown_sums(frame.sums, next_link)
        here = replace(
            frame,
            walked=tuple(walked),
            sums=sums,
            more=frame.more + len(frame.sums) - len(sums),
            intended=self.along(whole, frame.intended),
            dropped=self.along(whole, frame.dropped),
            lost=tuple(key for key in frame.lost if key in self.links),
        )
        if next_link is None or (arcs_into_next == 0 and frame.moving is None):
            return here
        # Within a fold the agent stands part of the way along it, and the caption has the sums.
        link = self.links[next_link]
        progress = (arcs_into_next + frame.progress) / len(link.members)
        return replace(
            here, vertex=link.arc.source, moving=next_link, progress=progress, sums=(), more=0, note=""
        )

    def _shown_sums(self, sums: tuple[Sum, ...], next_link: str | None) -> tuple[Sum, ...]:
        """The sums that have a link to stand on: a single arc, or the fold that the agent enters next."""
        starting_with = {
            part[0]: key for part, key in self._link_for.items() if len(part) == 1 or key == next_link
        }
        return tuple(each._replace(arc=starting_with[each.arc]) for each in sums if each.arc in starting_with)

    @cached_property
    def _link_for(self) -> dict[ArcPath, str]:
        """The key of the link for each path that has one."""
        return {link.members: key for key, link in self.links.items() if not link.bundle}
