"""Painting a frame of playback on any QPainter, in the graph's own coordinates."""

from dataclasses import replace

from PySide6.QtGui import QPainter

from tpath_gui.layout.sizes import WEIGHT_SIZE, shortened
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box, Spline, line
from tpath_gui.picture.drawing import Drawing
from tpath_gui.picture.glyphs import NO_PEN, brush, pen
from tpath_gui.picture.marks import DOT_WIDTH, Marks, Thoughts, look
from tpath_gui.picture.painting import Artist
from tpath_gui.picture.playback.chips import AGENT_RADIUS, Chip, arrange, arrange_note, perch
from tpath_gui.picture.playback.timeline import PlaybackFrame
from tpath_gui.picture.style import Style

_FAR = 600.0


def frame_marks(marks: Marks, frame: PlaybackFrame) -> Marks:
    """The part of a frame that shows on the arcs themselves."""
    weighed = frozenset(each.arc for each in frame.sums)
    thoughts = Thoughts(weighed, frozenset(frame.intended), frozenset(frame.dropped), frozenset(frame.lost))
    return replace(marks, walk=frame.walked, walks=(), thoughts=thoughts)


def agent_point(drawing: Drawing, frame: PlaybackFrame, scale: float = 1.0) -> complex:
    size = _size(drawing, scale)
    here = perch(drawing.nodes[frame.vertex], size)
    if frame.moving is None:
        return here
    curve, there = drawing.curve(frame.moving), perch(drawing.nodes[drawing.arcs[frame.moving].target], size)
    # The agent climbs down from one perch and up to the next over a short stretch at each end.
    stretch = min(0.4, 45 * size / (curve.length or 1))
    down, up = (max(0.0, 1 - left / stretch) ** 2 for left in (frame.progress, 1 - frame.progress))
    return curve.at(frame.progress)[0] + (here - curve.points[0]) * down + (there - curve.points[-1]) * up


def frame_box(drawing: Drawing, frame: PlaybackFrame, scale: float = 1.0) -> Box:
    """The box around the agent and what is written beside it."""
    size = _size(drawing, scale)
    agent = Box.around(agent_point(drawing, frame, scale), AGENT_RADIUS * size, AGENT_RADIUS * size)
    boxes = [chip.box for chip, _ in _chips(drawing, frame, size)]
    boxes += [] if frame.moving else [drawing.nodes[frame.vertex].box]
    return Box.union((agent, *boxes)) or agent


def paint_agent(artist: Artist, frame: PlaybackFrame) -> None:
    """The part of a frame that lies on top of the graph."""
    painter, drawing, style, size = (
        artist.painter,
        artist.drawing,
        artist.style,
        _size(artist.drawing, artist.scale),
    )
    colour = style.fault if frame.caption.tone == "bad" else style.walk
    if frame.moving is None:
        artist.vertex(frame.vertex, colour)
    elif frame.progress > 0:
        its, curve = look(drawing.arcs[frame.moving], artist.marks, style), drawing.curve(frame.moving)
        behind = curve.part(0, min(frame.progress, max(0.1, 1 - 10 / (curve.length or 1))))
        glyphs.stroke(painter, behind, pen(its.band or style.walk_band, (DOT_WIDTH + 1) * artist.boost))
        glyphs.stroke(painter, behind, pen(its.colour, its.width * artist.boost))
        artist.badge(frame.moving, its)
    chips = _chips(drawing, frame, size)
    for chip, _ in chips:
        glyphs.stroke(painter, Spline(line(chip.anchor, chip.foot), True), pen(style.muted, 0.8 * size))
    for i, (chip, text) in enumerate(chips):
        fill, edge, ink = style.card, style.muted, style.text
        if i < len(frame.sums):
            glyphs.disc(painter, chip.anchor, 2.2 * size, NO_PEN, brush(style.rim))
            if frame.sums[i].chosen:
                fill, edge, ink = style.walk, style.walk, style.background
        elif text == frame.note:
            fill, edge = style.fault_band if colour == style.fault else style.walk_band, colour
        else:
            edge, ink = style.card_edge, style.muted
        painter.save()
        painter.translate(glyphs.qpoint(chip.box.centre))
        painter.scale(chip.size, chip.size)
        box = Box.around(0, chip.box.width / chip.size / 2, chip.box.height / chip.size / 2)
        glyphs.card(painter, box, 6, pen(edge, 0.9), brush(fill))
        glyphs.write(painter, text, 0, WEIGHT_SIZE, ink, box.width - 8)
        painter.restore()
    _figure(painter, style, agent_point(drawing, frame, artist.scale), size, colour)


def _size(drawing: Drawing, scale: float) -> float:
    """The agent and its sums stay readable however small the graph is shown."""
    return max(drawing.lettering, round(0.95 / scale, 1))


def _chips(drawing: Drawing, frame: PlaybackFrame, size: float) -> list[tuple[Chip, str]]:
    sums = tuple((each.arc, _heading(drawing, each.arc) + each.text) for each in frame.sums)
    texts = [text for _, text in sums]
    chips = arrange(drawing, drawing.version, frame.vertex, sums, size) if sums else ()
    for text in filter(None, (f"and {frame.more:,} more" if frame.more else "", frame.note)):
        chips += (arrange_note(drawing, drawing.version, frame.vertex, text, chips, size),)
        texts.append(text)
    return list(zip(chips, texts, strict=True))


def _heading(drawing: Drawing, key: str) -> str:
    """Where an arc leads, if that is too far off to be seen together with the agent."""
    far = drawing.tracks[key].length > _FAR and not drawing.fixed
    return f"{shortened(drawing.instance.vertex[drawing.arcs[key].target].name, 20)}: " if far else ""


def _figure(painter: QPainter, style: Style, centre: complex, size: float, colour: str) -> None:
    painter.save()
    painter.translate(glyphs.qpoint(centre))
    painter.scale(size, size)
    glyphs.disc(painter, 0, AGENT_RADIUS, pen(style.background, 1.5), brush(colour))
    glyphs.disc(painter, -2.9j, 2.7, NO_PEN, brush(style.background))
    painter.drawChord(glyphs.qrect(Box.around(5.2j, 4.9, 4.6)), 0, 180 * 16)
    painter.restore()
