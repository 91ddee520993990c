"""A key to the marks that a picture really has."""

from operator import attrgetter
from typing import NamedTuple

from PySide6.QtCore import QPointF, QSizeF
from PySide6.QtGui import QPainter

from solver import Instance
from tpath_gui.layout.sizes import shortened
from tpath_gui.picture import glyphs
from tpath_gui.picture.curves import Box, Spline, line
from tpath_gui.picture.glyphs import NO_BRUSH, brush, pen
from tpath_gui.picture.marks import DASHES, DOT_WIDTH, HEAVY_WIDTH, MARKED_WIDTH, NO_MARKS, LineStyle, Marks
from tpath_gui.picture.painting import BAND_WIDTH, FADED, STRIPE_WIDTH
from tpath_gui.picture.style import Style

_SIZE = 12
_ROW = 21.0
_SAMPLE = 40.0
_PADDING = 8.0
_INDENTS = {"note": 0.0, "hidden": 28.0}


class LegendEntry(NamedTuple):
    """`look` is the line of an entry that shows an arc, and `number` tells named walks apart."""

    kind: str
    label: str
    look: LineStyle | None = None
    number: int = 0


class Legend:
    """A column of entries or, given a `max_width`, rows that wrap at it."""

    def __init__(
        self, instance: Instance, style: Style, marks: Marks = NO_MARKS, playback: bool = False
    ) -> None:
        self._style = style
        plan, arcs = marks.plan, instance.arcs
        deletion = LineStyle(style.deletion, MARKED_WIDTH, badge="delete", faded=marks.after)
        addition = LineStyle(style.addition, MARKED_WIDTH, () if marks.after else DASHES, "add")
        walk = LineStyle(style.walk, MARKED_WIDTH, band=style.walk_band)
        critical = LineStyle(style.critical, HEAVY_WIDTH, badge="critical")
        fault = LineStyle(style.fault, MARKED_WIDTH, badge="fault", band=style.fault_band)
        highlight = LineStyle(style.arc, band=style.highlight_band) if marks.highlight.arcs else None
        candidates: tuple[tuple[object, LegendEntry], ...] = (
            (instance.start is not None, LegendEntry("start", "Start")),
            (instance.goal is not None, LegendEntry("goal", "Goal")),
            (arcs, LegendEntry("arc", "Arc", LineStyle(style.arc))),
            (
                any(arc.key not in marks.edited for arc in filter(attrgetter("auxiliary"), arcs)),
                LegendEntry("auxiliary", "Auxiliary arc", LineStyle(style.auxiliary, dashes=DASHES)),
            ),
            (any(map(attrgetter("critical"), arcs)), LegendEntry("critical", "Critical arc", critical)),
            (any(map(attrgetter("locked"), arcs)), LegendEntry("locked", "Locked arc", LineStyle(style.arc))),
            (marks.faults, LegendEntry("fault", "Faulty arc", fault)),
            (
                plan and plan.delete,
                LegendEntry("delete", "Deleted" if marks.after else "To delete", deletion),
            ),
            (plan and plan.add, LegendEntry("add", "Added" if marks.after else "To add", addition)),
            (marks.walked and not playback, LegendEntry("walk", marks.walk_name, walk)),
            (playback, LegendEntry("walk", "Walk so far", walk)),
            (playback, LegendEntry("plan", "Current plan", walk._replace(dotted=True))),
            (
                playback,
                LegendEntry("dropped", "Dropped plan", LineStyle(style.dropped, MARKED_WIDTH, dotted=True)),
            ),
            (
                marks.highlight.label,
                LegendEntry("highlight", shortened(marks.highlight.label, 60), highlight),
            ),
            (marks.folded, LegendEntry("fold", "Folded path", LineStyle(style.arc, badge="fold"))),
            (marks.hidden, LegendEntry("hidden", "Hidden arcs")),
        )
        self.entries = [entry for wanted, entry in candidates if wanted]
        self.entries += [
            LegendEntry("stripe", shortened(w.name, 60), number=i) for i, w in enumerate(marks.walks)
        ]
        self.entries += [LegendEntry("note", note) for note in marks.notes]

    def size(self, max_width: float | None = None) -> QSizeF:
        box = Box.union(self._cells(max_width))
        return QSizeF(box.right + _PADDING, box.bottom + _PADDING - 2) if box else QSizeF(0, 0)

    def paint(self, painter: QPainter, top_left: QPointF, max_width: float | None = None) -> None:
        if not self.entries:
            return
        style, size = self._style, self.size(max_width)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(top_left)
        frame = Box(0.5, 0.5, size.width() - 0.5, size.height() - 0.5)
        glyphs.card(painter, frame, 6, pen(style.card_edge, 0.8), brush(style.background))
        for entry, cell in zip(self.entries, self._cells(max_width), strict=True):
            self._sample(painter, entry, complex(cell.left, cell.centre.imag))
            middle = complex(cell.right - glyphs.advance(entry.label, _SIZE) / 2, cell.centre.imag)
            glyphs.write(
                painter, entry.label, middle, _SIZE, style.muted if entry.kind == "note" else style.text
            )
        painter.restore()

    def _cells(self, max_width: float | None) -> list[Box]:
        cells: list[Box] = []
        for entry in self.entries:
            width = _INDENTS.get(entry.kind, _SAMPLE + 7) + glyphs.advance(entry.label, _SIZE)
            left, top = (cells[-1].right + 16, cells[-1].top) if cells else (_PADDING, _PADDING - 2)
            if cells and left + width + _PADDING > (max_width or 0):
                left, top = _PADDING, top + _ROW
            cells.append(Box(left, top, left + width, top + _ROW))
        return cells

    def _sample(self, painter: QPainter, entry: LegendEntry, left: complex) -> None:
        style, middle = self._style, left + _SAMPLE / 2
        curve, rim, fill = Spline(line(left, left + _SAMPLE), True), pen(style.rim, 1.2), brush(style.vertex)
        if its := entry.look:
            if its.band:
                glyphs.stroke(painter, curve, pen(its.band, its.width + BAND_WIDTH))
            painter.setOpacity(FADED if its.faded else 1)
            solid = pen(its.colour, its.width, its.dashes)
            shaft = glyphs.dotted_pen(its.colour, DOT_WIDTH) if its.dotted else solid
            glyphs.arrow(painter, curve, shaft, min(its.width, MARKED_WIDTH))
            painter.setOpacity(1)
            if its.badge:
                glyphs.badge(painter, style, its.badge, middle - 5, 0.9)
            elif entry.kind == "locked":
                glyphs.disc(painter, middle - 5, 7, glyphs.NO_PEN, brush(style.background))
                glyphs.padlock(painter, middle - 5, style.text)
        elif entry.kind == "start":
            glyphs.arrow(painter, Spline(line(left + 2, middle + 2), True), rim, 0.8)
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
            glyphs.stroke(painter, curve, glyphs.stripe_pen(style, entry.number, STRIPE_WIDTH))
