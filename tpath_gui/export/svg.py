"""SVG that is small and can be edited: Qt's own, with one plain element for each shape."""

import re
from functools import lru_cache
from math import ceil
from xml.parsers import expat
from xml.sax.saxutils import escape

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QFontInfo
from PySide6.QtSvg import QSvgGenerator

from tpath_gui.export.devices import Paintable, in_cm
from tpath_gui.export.request import Product
from tpath_gui.picture import glyphs

_SHAPES = {"path", "polyline", "polygon", "line", "rect", "circle", "ellipse", "text"}
_GEOMETRY = {"d", "points", "x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "x1", "y1", "x2", "y2"}
# Each property that is kept, with the value that needs no mention.
_FILL = {"fill": "none", "fill-opacity": "1"}
_STROKE = {
    "stroke": "none",
    "stroke-width": "1",
    "stroke-opacity": "1",
    "stroke-linecap": "butt",
    "stroke-dasharray": "none",
}
_FONT = {"font-size": "", "font-weight": "400", "font-style": "normal"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FRACTION = re.compile(r"-?\d+\.\d{3,}(?:e[-+]?\d+)?")


def svg(page: Paintable, transparent: bool, title: str) -> Product:
    """A page as an SVG file."""
    width, height = map(ceil, page.size)
    buffer = QBuffer()
    generator = QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setResolution(72)
    generator.setSize(QSize(width, height))
    # Qt would cut a text wherever its script changes, and fix its left end, which suits only one font.
    painter = glyphs.TextRecorder(generator)
    with painter:
        page.paint(painter, 1.0)
    family = re.sub(r"['\"\\]", "", QFontInfo(glyphs.font(12)).family()) or "DejaVu Sans"
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}" fill="none" stroke-linejoin="round" text-anchor="middle" '
        f'font-family="{_text(repr(family))}, Helvetica, Arial, sans-serif">',
    ]
    if title:
        lines.append(f"<title>{_text(title)}</title>")
    if not transparent:
        lines.append(f'<rect width="{width}" height="{height}" fill="#ffffff"/>')
    lines += _Tidier(painter.texts).elements(bytes(buffer.data().data()))
    lines.append("</svg>\n")
    return Product("\n".join(lines).encode(), in_cm(page.size))


class _Tidier:
    """A rewriter of Qt's SVG, which opens a group with every property at each change of pen, brush or font.

    It gives each shape only the properties that matter, and puts the recorded `texts` in their places.
    """

    def __init__(self, texts: list[tuple[str, int]]) -> None:
        self._texts = iter(texts)
        self._inherited: list[dict[str, str]] = [{}]
        self._transform = ""
        self._lines: list[str] = []

    def elements(self, document: bytes) -> list[str]:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._open
        parser.EndElementHandler = lambda _: self._inherited.pop()
        parser.Parse(document, True)
        self._enter("")
        return self._lines

    def _open(self, tag: str, own: dict[str, str]) -> None:
        style = self._inherited[-1] | own
        self._inherited.append(style)
        if tag not in _SHAPES:
            return
        self._enter(style.get("transform", ""))
        kept = {name: _tidied(value) for name, value in own.items() if name in _GEOMETRY}
        for name, usual in _properties(tag, style).items():
            if style.get(name, usual) != usual:
                kept[name] = _tidied(style[name])
        if tag == "text":
            text, align = next(self._texts)
            kept |= _text_attributes(text, align, style["font-family"])
            end = f">{_text(text)}</text>"
        else:
            end = "/>"
        attributes = "".join(f' {name}="{value}"' for name, value in kept.items())
        self._lines.append(f"<{tag}{attributes}{end}")

    def _enter(self, transform: str) -> None:
        """Go on in a group with this transform, or in none if it is empty."""
        if transform == self._transform:
            return
        if self._transform:
            self._lines.append("</g>")
        if transform:
            self._lines.append(f'<g transform="{transform}">')
        self._transform = transform


def _properties(tag: str, style: dict[str, str]) -> dict[str, str]:
    """The properties that matter to a shape, each with the value that needs no mention."""
    properties = {"opacity": "1"}
    if style["fill"] != "none":
        properties |= _FILL
    if tag == "text":
        properties |= _FONT
    elif style["stroke"] != "none":
        properties |= _STROKE
    return properties


def _text_attributes(text: str, align: int, families: str) -> dict[str, str]:
    """What sets a text apart from the usual one, which is centred and in the picture's font."""
    attributes = {}
    if align:
        attributes["text-anchor"] = "start" if align < 0 else "end"
    if glyphs.MATHEMATICAL_FAMILIES[-1] in families.split(",")[1:]:
        attributes["font-family"] = ", ".join([*glyphs.MATHEMATICAL_FAMILIES, "serif"])
    if text != " ".join(text.split()):
        attributes["xml:space"] = "preserve"
    return attributes


@lru_cache(maxsize=1 << 10)
def _tidied(value: str) -> str:
    """An attribute's value with its numbers rounded to two places."""
    return _FRACTION.sub(_rounded, value).strip()


def _rounded(number: re.Match[str]) -> str:
    return f"{float(number[0]):.2f}".rstrip("0").rstrip(".")


def _text(text: str) -> str:
    """Any text as XML that shows it."""
    return escape(_NOT_IN_XML.sub(" ", text))
