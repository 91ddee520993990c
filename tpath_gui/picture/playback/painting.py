"""Painting a frame of playback on any QPainter, in the graph's own coordinates."""

from dataclasses import replace

from PySide6.QtGui import QPainter

from tpath_gui.layout.sizes import WEIGHT_SIZE, shortened
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box, segment
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.glyphs import NO_PEN, brush, pen
from tpath_gui.picture.marks import DOT_WIDTH, Marks, Thoughts, line_style_of
from tpath_gui.picture.painting import Artist
from tpath_gui.picture.playback.chips import AGENT_RADIUS, Chip, arrange, arrange_note, standing_point
from tpath_gui.picture.playback.timeline import PlaybackFrame
from tpath_gui.picture.style import Style

# The target of a longer arc cannot be seen together with the agent.
_FAR = 600.0


def frame_marks(marks: Marks, frame: PlaybackFrame) -> Marks:
    """The part of a frame that shows on the arcs themselves."""
    weighed = frozenset(each.arc for each in frame.sums)
    thoughts = Thoughts(weighed, frozenset(frame.intended), frozenset(frame.dropped), frozenset(frame.lost))
    return replace(marks, walk=frame.walked, walks=(), thoughts=thoughts)


def agent_point(drawing: Drawing, frame: PlaybackFrame, scale: float = 1.0) -> complex:
    """Where the agent is: on top of its vertex, or on its way along an arc."""
    size = _size(drawing, scale)
    here = standing_point(drawing.nodes[frame.vertex], size)
    if frame.moving is None:
        return here
    there = standing_point(drawing.nodes[drawing.arcs[frame.moving].target], size)
    curve = drawing.curve(frame.moving)
    # The agent climbs down from one vertex and up to the next over a short stretch at each end.
    stretch = min(0.4, 45 * size / (curve.length or 1))
    on_source = max(0.0, 1 - frame.progress / stretch) ** 2
    on_target = max(0.0, 1 - (1 - frame.progress) / stretch) ** 2
    point, _ = curve.at(frame.progress)
    return point + (here - curve.points[0]) * on_source + (there - curve.points[-1]) * on_target


def frame_box(drawing: Drawing, frame: PlaybackFrame, scale: float = 1.0, enlargement: float = 1.0) -> Box:
    """The box around the agent and what is written beside it."""
    scale /= enlargement
    size = _size(drawing, scale)
    agent = Box.around(agent_point(drawing, frame, scale), AGENT_RADIUS * size, AGENT_RADIUS * size)
    boxes = [chip.box for chip, _ in _chips(drawing, frame, size, in_lanes=enlargement == 1)]
    if not frame.moving:
        boxes.append(drawing.nodes[frame.vertex].box)
    return Box.union((agent, *boxes)) or agent


def paint_agent(artist: Artist, frame: PlaybackFrame, enlargement: float = 1.0) -> None:
    """Paint the part of a frame that lies on top of the graph, at least so many times as large as usual."""
    style = artist.style
    scale = artist.scale / enlargement
    size = _size(artist.drawing, scale)
    colour = style.fault if frame.caption.tone == "bad" else style.walk
    if frame.moving is None:
        artist.vertex(frame.vertex, colour)
    elif frame.progress > 0:
        _paint_trail(artist, frame.moving, frame.progress)
    _paint_chips(artist, frame, size, in_lanes=enlargement == 1)
    _paint_figure(artist.painter, style, agent_point(artist.drawing, frame, scale), size, colour)


def _paint_trail(artist: Artist, key: str, progress: float) -> None:
    """Paint the part of an arc that is behind the agent as a solid line, over the dots of its plan."""
    line_style = line_style_of(artist.drawing.arcs[key], artist.marks, artist.style)
    curve = artist.drawing.curve(key)
    before_arrowhead = max(0.1, 1 - 10 / (curve.length or 1))
    behind = curve.part(0, min(progress, before_arrowhead))
    band = line_style.band or artist.style.walk_band
    glyphs.stroke(artist.painter, behind, pen(band, (DOT_WIDTH + 1) * artist.mark_scale))
    glyphs.stroke(artist.painter, behind, pen(line_style.colour, line_style.width * artist.mark_scale))
    artist.badge(key, line_style)


def _paint_chips(artist: Artist, frame: PlaybackFrame, size: float, in_lanes: bool) -> None:
    painter = artist.painter
    style = artist.style
    chips = _chips(artist.drawing, frame, size, in_lanes)
    for chip, _ in chips:
        glyphs.stroke(painter, segment(chip.anchor, chip.foot), pen(style.muted, 0.8 * size))
    for (chip, text), each in zip(chips, frame.sums, strict=False):
        glyphs.disc(painter, chip.anchor, 2.2 * size, NO_PEN, brush(style.rim))
        if each.chosen:
            _paint_chip(painter, chip, text, fill=style.walk, edge=style.walk, ink=style.background)
        else:
            _paint_chip(painter, chip, text, fill=style.card, edge=style.muted, ink=style.text)
    for chip, text in chips[len(frame.sums) :]:
        if text != frame.note:
            _paint_chip(painter, chip, text, fill=style.card, edge=style.card_edge, ink=style.muted)
        elif frame.caption.tone == "bad":
            _paint_chip(painter, chip, text, fill=style.fault_band, edge=style.fault, ink=style.text)
        else:
            _paint_chip(painter, chip, text, fill=style.walk_band, edge=style.walk, ink=style.text)


def _paint_chip(painter: QPainter, chip: Chip, text: str, *, fill: str, edge: str, ink: str) -> None:
    painter.save()
    painter.translate(glyphs.qpoint(chip.box.centre))
    painter.scale(chip.size, chip.size)
    box = Box.around(0, chip.box.width / chip.size / 2, chip.box.height / chip.size / 2)
    glyphs.card(painter, box, 6, pen(edge, 0.9), brush(fill))
    glyphs.write(painter, text, 0, WEIGHT_SIZE, ink, box.width - 8)
    painter.restore()


def _size(drawing: Drawing, scale: float) -> float:
    """The factor that keeps the agent and its sums readable however small the graph is shown."""
    return max(drawing.lettering, round(0.95 / scale, 1))


def _chips(drawing: Drawing, frame: PlaybackFrame, size: float, in_lanes: bool) -> list[tuple[Chip, str]]:
    """Each chip with its text: the sums, then the count of the other arcs, and then the note."""
    sums = tuple((each.arc, _destination(drawing, each.arc) + each.text) for each in frame.sums)
    chips: tuple[Chip, ...] = ()
    if sums:
        chips = arrange(drawing, drawing.version, frame.vertex, sums, size, in_lanes)
    notes = []
    if frame.more:
        notes.append(f"and {frame.more:,} more")
    if frame.note:
        notes.append(frame.note)
    for note in notes:
        chips += (arrange_note(drawing, drawing.version, frame.vertex, note, chips, size),)
    texts = [text for _, text in sums] + notes
    return list(zip(chips, texts, strict=True))


def _destination(drawing: Drawing, key: str) -> str:
    """Words before a sum that say where its arc leads, if that is too far off to be seen."""
    if drawing.fixed or drawing.tracks[key].length <= _FAR:
        return ""
    target = drawing.instance.vertex[drawing.arcs[key].target]
    return f"{shortened(target.name, 20)}: "


def _paint_figure(painter: QPainter, style: Style, centre: complex, size: float, colour: str) -> None:
    """Paint the agent: a head and shoulders on a disc."""
    painter.save()
    painter.translate(glyphs.qpoint(centre))
    painter.scale(size, size)
    glyphs.disc(painter, 0, AGENT_RADIUS, pen(style.background, 1.5), brush(colour))
    glyphs.disc(painter, -2.9j, 2.7, NO_PEN, brush(style.background))
    painter.drawChord(glyphs.qrect(Box.around(5.2j, 4.9, 4.6)), 0, 180 * 16)
    painter.restore()
