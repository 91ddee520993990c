"""Painting pages into PNG and PDF.

The *facts* of a file are its `Product` without the bytes. They are quick to find, so a preview can show them.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, floor, sqrt
from typing import Protocol

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPainter, QPdfWriter

from solver import InputError
from solver.runtime import worker
from tpath_gui.export.request import Product
from tpath_gui.picture.painting import ARROWS_FROM
from tpath_gui.text import counted

MOST_PIXELS = 50_000_000
# QPainter's coordinates end at 32,767 pixels, and Acrobat's pages at 200 inches.
LONGEST_SIDE = 32_000
LONGEST_PAGE = 14_400

_QUICK_FROM_PIXELS = 10_000_000
_QUICK_COMPRESSION = 35  # Of 100, which is zlib's level 3.

_POINTS_PER_INCH = 72
_PDF_DOTS_PER_POINT = 10

Size = tuple[float, float]
"""A width and a height, in points."""


class Paintable(Protocol):
    """Something to paint, `size` points large, from the origin. `scale` is as for `paint_graph`."""

    @property
    def size(self) -> Size: ...

    def paint(self, painter: QPainter, scale: float) -> None: ...


def fitted(size: Size, scale: float, most_pixels: int) -> float:
    """The scale that is asked for, or the largest below it that keeps within the limits."""
    width, height = size
    # Each side is rounded up to a whole pixel.
    spare = min(most_pixels // 2, 2 * LONGEST_SIDE)
    return min(scale, sqrt((most_pixels - spare) / (width * height)), LONGEST_SIDE / max(size))


def pixels(size: Size, scale: float) -> tuple[int, int]:
    """The width and height in whole pixels."""
    width, height = (max(1, ceil(side * scale - 1e-6)) for side in size)
    return width, height


def raster(page: Paintable, scale: float, transparent: bool = False, detail: float | None = None) -> QImage:
    """A page as an image. It has the `detail` that suits that scale, or else its own."""
    if transparent:
        layout = QImage.Format.Format_ARGB32_Premultiplied
        background = Qt.GlobalColor.transparent
    else:
        layout = QImage.Format.Format_RGB32
        background = Qt.GlobalColor.white
    image = QImage(*pixels(page.size, scale), layout)
    if image.isNull():
        raise InputError("there is not enough memory for a picture of this size; choose a smaller scale")
    image.fill(background)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        page.paint(painter, min(1.0, detail or scale))
    return image


def png(page: Paintable, scale: float, transparent: bool, most_pixels: int) -> Product:
    """A page as a PNG, scaled down if it would have more than `most_pixels`."""
    used = fitted(page.size, scale, most_pixels)
    image = raster(page, used, transparent)
    # A word processor then places it at the same size whatever the scale.
    density = max(1, round(used * _POINTS_PER_INCH / 0.0254))
    image.setDotsPerMeterX(density)
    image.setDotsPerMeterY(density)
    return replace(png_facts(page, scale, most_pixels), data=_encoded(image))


def png_facts(page: Paintable, scale: float, most_pixels: int = MOST_PIXELS) -> Product:
    """The size that a PNG would have, with a note if it is scaled down."""
    used = fitted(page.size, scale, most_pixels)
    width, height = pixels(page.size, used)
    return Product(b"", f"{width:,} × {height:,} pixels", scaling_notes(scale, used))


def scaling_notes(wanted: float, used: float) -> tuple[str, ...]:
    """A note on a raster that is smaller than was asked for, if it is."""
    if used >= wanted:
        return ()
    shown = f"{floor(used * 100) / 100:g}" if used >= 0.1 else f"{used:.2g}"
    return (f"It is scaled down to {shown}×, since it would be too large otherwise.",)


def thumbnail(page: Paintable, width: int, height: int, transparent: bool) -> bytes:
    """A PNG of a page that fits these pixels."""
    scale = min(width / page.size[0], height / page.size[1], 4.0)
    # All the detail, as in the file, unless the lines would fade away.
    detail = 1.0 if scale >= ARROWS_FROM else scale
    return _encoded(raster(page, scale, transparent, detail))


def pdf(pages: Sequence[Paintable], transparent: bool, title: str) -> Product:
    """Pages of one size as a PDF. Text stays text, with its fonts embedded."""
    shrink = _page_scale(pages[0].size)
    width, height = (max(3, side) for side in pixels(pages[0].size, shrink))
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator("T-Path")
    writer.setTitle(title)
    writer.setResolution(_POINTS_PER_INCH * _PDF_DOTS_PER_POINT)
    exact = QPageSize.SizeMatchPolicy.ExactMatch
    writer.setPageSize(QPageSize(QSizeF(width, height), QPageSize.Unit.Point, "", exact))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        for number, page in enumerate(pages):
            if number:
                worker.report(number / len(pages))
                writer.newPage()
            painter.resetTransform()
            painter.scale(_PDF_DOTS_PER_POINT, _PDF_DOTS_PER_POINT)
            if not transparent:
                painter.fillRect(QRectF(0, 0, width, height), Qt.GlobalColor.white)
            painter.scale(shrink, shrink)
            page.paint(painter, 1.0)
    return replace(pdf_facts(pages), data=bytes(buffer.data().data()))


def pdf_facts(pages: Sequence[Paintable]) -> Product:
    """The number of pages of a PDF, or the size of its only one."""
    if len(pages) > 1:
        return Product(b"", counted(len(pages), "page"))
    width, height = pages[0].size
    shrink = _page_scale(pages[0].size)
    return Product(b"", in_cm((width * shrink, height * shrink)))


def in_cm(size: Size) -> str:
    """A size in words, in centimetres."""
    return "{:,.1f} × {:,.1f} cm".format(*(side * 2.54 / _POINTS_PER_INCH for side in size))


def _page_scale(size: Size) -> float:
    """The factor that keeps a page within the size that PDF readers allow."""
    return min(1.0, LONGEST_PAGE / max(size))


def _encoded(image: QImage) -> bytes:
    buffer = QBuffer()
    writer = QImageWriter(buffer, b"png")
    if image.width() * image.height() > _QUICK_FROM_PIXELS:
        writer.setCompression(_QUICK_COMPRESSION)
    if not writer.write(image):
        raise InputError(f"the picture could not be encoded ({writer.errorString()})")
    return bytes(buffer.data().data())
