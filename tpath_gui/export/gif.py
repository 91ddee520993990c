"""The playback as a GIF. Frames are written one by one, and each holds only the pixels that changed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image

from solver.runtime import worker
from tpath_gui.export import devices
from tpath_gui.export.request import Product
from tpath_gui.export.screen import Shot
from tpath_gui.picture.style import LIGHT, Style

MOST_PIXELS = 4_000_000

# The transparent colour number, through which the frame before shows.
_UNCHANGED = 255
# GIF's disposal method that keeps a frame under the next.
_LEAVE_IN_PLACE = 1
_END_OF_FILE = b";"

Film = Sequence[tuple[Shot, float]]
"""Each shot with the seconds that it stays."""
Colours = NDArray[np.uint32]
"""Colours as 0xRRGGBB. Those of a frame have the axes (row, column)."""


def gif(film: Film, scale: float) -> Product:
    """A film as a GIF that loops."""
    first_shot, _ = film[0]
    used_scale = devices.fitted(first_shot.size, scale, MOST_PIXELS)
    palette = _Palette()
    chunks: list[bytes] = []
    shown: Colours | None = None
    for number, (shot, seconds) in enumerate(_merged(film)):
        colours = _colours(shot, used_scale)
        patch, corner = _changed_patch(colours, shown, palette)
        if shown is None:
            header, _ = GifImagePlugin.getheader(patch, info={"loop": 0})
            chunks += header
        milliseconds = 10 * round(100 * seconds)  # A GIF counts in hundredths.
        chunks += GifImagePlugin.getdata(
            patch, corner, duration=milliseconds, disposal=_LEAVE_IN_PLACE, transparency=_UNCHANGED
        )
        shown = colours
        worker.report(number / len(film))
    return replace(facts(film, scale), data=b"".join((*chunks, _END_OF_FILE)))


def facts(film: Film, scale: float) -> Product:
    """The size and length that a GIF would have, with a note if it is scaled down."""
    first_shot, _ = film[0]
    used_scale = devices.fitted(first_shot.size, scale, MOST_PIXELS)
    width, height = devices.pixels(first_shot.size, used_scale)
    seconds = sum(seconds for _, seconds in film)
    notes = devices.scaling_notes(scale, used_scale)
    return Product(b"", f"{width:,} × {height:,} pixels, {seconds:,.0f} s", notes)


def _colours(shot: Shot, scale: float) -> Colours:
    image = devices.raster(shot, scale)
    with_alpha = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)
    return with_alpha & np.uint32(0xFFFFFF)


def _changed_patch(
    colours: Colours, shown: Colours | None, palette: "_Palette"
) -> tuple[Image.Image, tuple[int, int]]:
    """The smallest image that turns the frame on show into this one, and its top left corner."""
    changed = np.ones(colours.shape, bool) if shown is None else colours != shown
    rows = np.flatnonzero(changed.any(axis=1))
    columns = np.flatnonzero(changed.any(axis=0))
    if len(rows) == 0:
        rows = columns = np.array([0])  # A frame needs at least one pixel.
    window = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    indices = np.full(changed[window].shape, _UNCHANGED, np.uint8)
    indices[changed[window]] = palette.nearest(colours[window][changed[window]])
    patch = Image.fromarray(indices)
    patch.putpalette(palette.table)
    return patch, (int(columns[0]), int(rows[0]))


def _merged(film: Film) -> Iterator[tuple[Shot, float]]:
    """The film with each run of equal shots as one."""
    for shot, run in groupby(film, lambda entry: entry[0]):
        yield shot, sum(seconds for _, seconds in run)


class _Palette:
    """The style's own colours, exactly, and the blends that smooth the edges between them.

    One palette for all frames keeps them from flickering.
    """

    def __init__(self) -> None:
        ramps = [
            np.linspace(_rgb(under), _rgb(over), steps + 1)
            for under, overs, steps in _blends(LIGHT)
            for over in overs
        ]
        # The axes are (colour number, channel).
        self._colours = np.unique(np.concatenate(ramps).round().astype(np.int32), axis=0)[::-1]
        self.table = self._colours.astype(np.uint8).tobytes().ljust(3 * 256, b"\xff")
        # The colour number for each 0xRRGGBB that has been looked up.
        self._known = np.full(1 << 24, _UNCHANGED, np.uint8)

    def nearest(self, colours: Colours) -> NDArray[np.uint8]:
        """The number of the palette's closest colour to each of these."""
        new = np.unique(colours[self._known[colours] == _UNCHANGED]).astype(np.int32)
        channels = np.stack([new >> 16, new >> 8 & 255, new & 255], axis=1)
        distances = ((channels[:, None] - self._colours) ** 2).sum(axis=2)  # (new colour, colour number)
        self._known[new] = distances.argmin(axis=1)
        return self._known[colours]


def _blends(style: Style) -> list[tuple[str, tuple[str, ...], int]]:
    """Each colour that is painted on, with those that are painted on it and the steps between the two."""
    return [
        (style.background, (style.text, style.muted, style.auxiliary, style.critical, style.fault), 10),
        (style.background, (style.deletion, style.addition, style.walk, style.walks[1]), 10),
        (style.background, (style.walk_band, style.fault_band, style.dropped, style.card_edge), 3),
        (style.vertex, (style.rim, style.walk, style.fault), 6),
        (style.walk_band, (style.walk, style.text, style.addition, style.critical), 6),
        (style.fault_band, (style.fault, style.text, style.critical), 6),
    ]


def _rgb(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:]))
