"""A small graph that stands for part of a whole one, and how walks and frames carry over to it."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, replace
from functools import cached_property

from solver import Instance
from tpath_gui.layout.sizes import WEIGHT_SIZE, text_width
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.focus.folding import FoldedArc, stretches
from tpath_gui.picture.focus.lanes import BADGE_ROOM, Lines, place
from tpath_gui.picture.focus.threads import ArcPath
from tpath_gui.picture.marks import NO_MARKS, Highlight, Marks
from tpath_gui.picture.plates import HALF_HEIGHT, PADLOCK_WIDTH, Plate
from tpath_gui.picture.playback.timeline import PlaybackFrame, Timeline


@dataclass(frozen=True)
class Focus:
    """`lines`, `names` and `room` are as for `lanes.place`."""

    lines: Lines
    names: Mapping[str, str]
    room: complex
    start: str | None
    goal: str | None
    marks: Marks = NO_MARKS

    @cached_property
    def links(self) -> Mapping[str, FoldedArc]:
        return {link.arc.key: link for each in self.lines for link in each}

    def drawing(self, mathematics: bool = False, playback: bool = False) -> Drawing:
        """Playback tells what each arc feels like as it goes, so then the arcs have only their weights."""
        graph, spots, _ = place(self.lines, self.names, self.room, playback)
        fixed = {}
        for key, link in self.links.items():
            text, locked, (spot, way) = link.caption(not playback), link.arc.locked, spots[key]
            half = (text_width(text, WEIGHT_SIZE) + PADLOCK_WIDTH * locked) / 2 + 3
            centre = spot + way * (BADGE_ROOM - 5 + half) - (HALF_HEIGHT + 4) * 1j
            fixed[key] = Plate(centre, half, HALF_HEIGHT, text, locked), spot + 6 * way
        return Drawing(replace(graph, start=self.start, goal=self.goal), mathematics, fixed)

    @property
    def playback_marks(self) -> Marks:
        """Without the walks, which playback draws itself, and the note on what arcs feel like."""
        return replace(self.marks, walk=(), highlight=Highlight(), notes=self.marks.notes[1:])

    def holds(self, vertices: Set[str], arcs: Set[str]) -> bool:
        """Whether all these of the whole graph are shown, if only in a fold or a bundle."""
        members = {key for link in self.links.values() for key in link.members}
        return vertices <= self.names.keys() and arcs <= members

    def selected(self, selection: Highlight) -> Highlight:
        """A selection in the whole graph, as it shows here."""
        arcs = (key for key, link in self.links.items() if selection.arcs.issuperset(link.members))
        return Highlight(selection.vertices, frozenset(arcs))

    def meant(self, name: str, vertex: bool) -> tuple[ArcPath, ArcPath]:
        """The vertices and arcs of the whole graph that a vertex or an arc here stands for."""
        if not vertex:
            return (), self.links[name].members
        bundles = (link for link in self.links.values() if link.bundle and link.arc.target == name)
        return next((((), link.members) for link in bundles), ((name,), ()))

    def along(self, whole: Instance, path: ArcPath) -> ArcPath:
        """The links for those stretches of a path that are shown."""
        return tuple(filter(None, map(self._keys.get, stretches(whole, path, self.names))))

    def frame(self, timeline: Timeline, frame: PlaybackFrame) -> PlaybackFrame | None:
        """The same moment here, with its captions and sums. None if this is not the walk that is shown."""
        whole, done, behind = timeline.instance, len(frame.walked), 0
        walked: list[str] = []
        ahead: str | None = None
        for part in stretches(whole, timeline.walk.path, self.names):
            if (ahead := self._keys.get(part)) is None:
                return None
            if behind + len(part) > done:
                break
            walked.append(ahead)
            behind, ahead = behind + len(part), None
        leaving = {part[0]: key for part, key in self._keys.items() if len(part) == 1 or key == ahead}
        sums = tuple(each._replace(arc=leaving[each.arc]) for each in frame.sums if each.arc in leaving)
        intended = self.along(whole, frame.intended)
        here = replace(
            frame,
            walked=tuple(walked),
            sums=sums,
            more=frame.more + len(frame.sums) - len(sums),
            intended=intended,
            dropped=self.along(whole, frame.dropped),
            lost=tuple(key for key in frame.lost if key in self.links),
        )
        if ahead is None or (behind == done and frame.moving is None):
            return here
        # Within a fold the agent stands part of the way along it, and the caption has the sums.
        link = self.links[ahead]
        progress = (done - behind + frame.progress) / len(link.members)
        return replace(
            here, vertex=link.arc.source, moving=ahead, progress=progress, sums=(), more=0, note=""
        )

    @cached_property
    def _keys(self) -> dict[ArcPath, str]:
        return {link.members: key for key, link in self.links.items() if not link.bundle}
