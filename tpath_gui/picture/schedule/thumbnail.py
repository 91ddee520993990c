"""A schedule in small, with no words."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from solver.schedules import Schedule
from tpath_gui.picture.schedule.columns import paint_columns
from tpath_gui.picture.schedule.lanes import paint_lanes
from tpath_gui.picture.schedule.scene import ScheduleFrame, observe
from tpath_gui.picture.style import Style


def paint_thumbnail(painter: QPainter, schedule: Schedule, style: Style, box: QRectF) -> None:
    """Paint the lanes of whoever fares worst, so that they fill the box."""
    frame = ScheduleFrame(observe(schedule))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    paint_columns(painter, frame, style, box)
    paint_lanes(painter, frame, style, box, frame.rows, size=9)
