"""A key to the marks that a picture really has."""

from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

from PySide6.QtCore import QPointF, QSizeF
from PySide6.QtGui import QPainter

from solver import Instance
from tpath_gui.layout.sizes import shortened
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box, segment
from tpath_gui.picture.glyphs import NO_BRUSH, brush, pen
from tpath_gui.picture.marks import DASHES, DOT_WIDTH, HEAVY_WIDTH, MARKED_WIDTH, NO_MARKS, LineStyle, Marks
from tpath_gui.picture.painting import BAND_WIDTH, FADED, STRIPE_WIDTH
from tpath_gui.picture.style import Style

_TEXT_SIZE = 12
_ROW_HEIGHT = 21.0
_SAMPLE_WIDTH = 40.0
_PADDING = 8.0
_LONGEST_LABEL = 60
# Where the label starts, for the kinds that have no sample of the usual width.
_INDENTS = {"note": 0.0, "hidden": 28.0}


class LegendEntry(NamedTuple):
    """A sample and its label. `look` is the line of an arc's sample, and `number` that of a named walk."""

    kind: str
    label: str
    look: LineStyle | None = None
    number: int = 0


def _graph_entries(instance: Instance, style: Style, marks: Marks) -> Iterator[LegendEntry]:
    """The entries for what the graph itself has."""
    arcs = instance.arcs
    if instance.start is not None:
        yield LegendEntry("start", "Start")
    if instance.goal is not None:
        yield LegendEntry("goal", "Goal")
    if arcs:
        yield LegendEntry("arc", "Arc", LineStyle(style.arc))
    # The canvas asks after every edit, and `attrgetter` is quickest on a large graph.
    if any(arc.key not in marks.edited for arc in filter(attrgetter("auxiliary"), arcs)):
        yield LegendEntry("auxiliary", "Auxiliary arc", LineStyle(style.auxiliary, dashes=DASHES))
    if any(map(attrgetter("critical"), arcs)):
        critical = LineStyle(style.critical, HEAVY_WIDTH, badge="critical")
        yield LegendEntry("critical", "Critical arc", critical)
    if any(map(attrgetter("locked"), arcs)):
        yield LegendEntry("locked", "Locked arc", LineStyle(style.arc))
    if marks.faults:
        fault = LineStyle(style.fault, MARKED_WIDTH, badge="fault", band=style.fault_band)
        yield LegendEntry("fault", "Faulty arc", fault)


def _edit_entries(style: Style, marks: Marks) -> Iterator[LegendEntry]:
    if marks.plan and marks.plan.delete:
        deletion = LineStyle(style.deletion, MARKED_WIDTH, badge="delete", faded=marks.after)
        if marks.after:
            yield LegendEntry("delete", "Deleted", deletion)
        else:
            yield LegendEntry("delete", "To delete", deletion)
    if marks.plan and marks.plan.add:
        addition = LineStyle(style.addition, MARKED_WIDTH, badge="add")
        if marks.after:
            yield LegendEntry("add", "Added", addition)
        else:
            yield LegendEntry("add", "To add", addition._replace(dashes=DASHES))


def _walk_entries(style: Style, marks: Marks, playback: bool) -> Iterator[LegendEntry]:
    walk = LineStyle(style.walk, MARKED_WIDTH, band=style.walk_band)
    if playback:
        yield LegendEntry("walk", "Walk so far", walk)
        yield LegendEntry("plan", "Current plan", walk._replace(dotted=True))
        yield LegendEntry("dropped", "Dropped plan", LineStyle(style.dropped, MARKED_WIDTH, dotted=True))
    elif marks.walked:
        yield LegendEntry("walk", marks.walk_name, walk)


def _explaining_entries(style: Style, marks: Marks) -> Iterator[LegendEntry]:
    """The entries for what an analysis or Focus adds."""
    if marks.highlight.label:
        look = None
        if marks.highlight.arcs:
            look = LineStyle(style.arc, band=style.highlight_band)
        yield LegendEntry("highlight", shortened(marks.highlight.label, _LONGEST_LABEL), look)
    if marks.folded:
        yield LegendEntry("fold", "Folded path", LineStyle(style.arc, badge="fold"))
    if marks.hidden:
        yield LegendEntry("hidden", "Hidden arcs")
    for number, walk in enumerate(marks.walks):
        yield LegendEntry("stripe", shortened(walk.name, _LONGEST_LABEL), number=number)
    for note in marks.notes:
        yield LegendEntry("note", note)


class Legend:
    """The key to a picture: a column of entries or, given a `max_width`, rows that wrap at it."""

    def __init__(
        self, instance: Instance, style: Style, marks: Marks = NO_MARKS, playback: bool = False
    ) -> None:
        self._style = style
        self.entries = [
            *_graph_entries(instance, style, marks),
            *_edit_entries(style, marks),
            *_walk_entries(style, marks, playback),
            *_explaining_entries(style, marks),
        ]

    def size(self, max_width: float | None = None) -> QSizeF:
        box = Box.union(self._cells(max_width))
        if box is None:
            return QSizeF(0, 0)
        return QSizeF(box.right + _PADDING, box.bottom + _PADDING - 2)

    def paint(self, painter: QPainter, top_left: QPointF, max_width: float | None = None) -> None:
        if not self.entries:
            return
        style = self._style
        size = self.size(max_width)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(top_left)
        frame = Box(0.5, 0.5, size.width() - 0.5, size.height() - 0.5)
        glyphs.card(painter, frame, 6, pen(style.card_edge, 0.8), brush(style.background))
        for entry, cell in zip(self.entries, self._cells(max_width), strict=True):
            left = complex(cell.left, cell.centre.imag)
            if entry.look:
                self._paint_arc_sample(painter, entry.look, left, locked=entry.kind == "locked")
            else:
                self._paint_other_sample(painter, entry, left)
            middle = complex(cell.right - glyphs.advance(entry.label, _TEXT_SIZE) / 2, cell.centre.imag)
            colour = style.muted if entry.kind == "note" else style.text
            glyphs.write(painter, entry.label, middle, _TEXT_SIZE, colour)
        painter.restore()

    def _cells(self, max_width: float | None) -> list[Box]:
        """The box of each entry."""
        cells: list[Box] = []
        left = _PADDING
        top = _PADDING - 2
        for entry in self.entries:
            width = _INDENTS.get(entry.kind, _SAMPLE_WIDTH + 7) + glyphs.advance(entry.label, _TEXT_SIZE)
            if cells and (max_width is None or left + width + _PADDING > max_width):
                left = _PADDING
                top += _ROW_HEIGHT
            cells.append(Box(left, top, left + width, top + _ROW_HEIGHT))
            left = cells[-1].right + 16
        return cells

    def _paint_arc_sample(self, painter: QPainter, look: LineStyle, left: complex, locked: bool) -> None:
        style = self._style
        curve = segment(left, left + _SAMPLE_WIDTH)
        if look.band:
            glyphs.stroke(painter, curve, pen(look.band, look.width + BAND_WIDTH))
        shaft = pen(look.colour, look.width, look.dashes)
        if look.dotted:
            shaft = glyphs.dotted_pen(look.colour, DOT_WIDTH)
        if look.faded:
            painter.setOpacity(FADED)
        glyphs.arrow(painter, curve, shaft, min(look.width, MARKED_WIDTH))
        painter.setOpacity(1)
        sign = left + _SAMPLE_WIDTH / 2 - 5
        if look.badge:
            glyphs.badge(painter, style, look.badge, sign, 0.9)
        elif locked:
            glyphs.disc(painter, sign, 7, glyphs.NO_PEN, brush(style.background))
            glyphs.padlock(painter, sign, style.text)

    def _paint_other_sample(self, painter: QPainter, entry: LegendEntry, left: complex) -> None:
        style = self._style
        middle = left + _SAMPLE_WIDTH / 2
        rim = pen(style.rim, 1.2)
        fill = brush(style.vertex)
        if entry.kind == "start":
            glyphs.arrow(painter, segment(left + 2, middle + 2), rim, 0.8)
            glyphs.disc(painter, middle + 9.5, 7, rim, fill)
        elif entry.kind == "goal":
            glyphs.disc(painter, middle, 8, rim, NO_BRUSH)
            glyphs.disc(painter, middle, 5.2, rim, fill)
        elif entry.kind == "highlight":
            glyphs.disc(painter, middle, 9.5, glyphs.NO_PEN, brush(style.highlight_band))
            glyphs.disc(painter, middle, 6, pen(style.highlight, 1.5), fill)
        elif entry.kind == "hidden":
            glyphs.tag(painter, style, 3, left + 11)
        elif entry.kind == "stripe":
            stripe = glyphs.stripe_pen(style, entry.number, STRIPE_WIDTH)
            glyphs.stroke(painter, segment(left, left + _SAMPLE_WIDTH), stripe)
