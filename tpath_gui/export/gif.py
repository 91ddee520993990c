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
from tpath_gui.picture.style import LIGHT

MOST_PIXELS = 4_000_000

_UNCHANGED = 255
_LEAVE_IN_PLACE = 1

Film = Sequence[tuple[Shot, float]]


def gif(film: Film, scale: float) -> Product:
    used, palette = devices.fitted(film[0][0].size, scale, MOST_PIXELS), _Palette()
    chunks: list[bytes] = []
    shown: NDArray[np.uint32] | None = None
    for number, (shot, seconds) in enumerate(_merged(film)):
        image = devices.raster(shot, used)
        colours = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1) & np.uint32(
            0xFFFFFF
        )
        changed = np.ones(colours.shape, bool) if shown is None else colours != shown
        rows, columns = (np.flatnonzero(changed.any(axis)) if changed.any() else [0] for axis in (1, 0))
        window = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        indices = np.full(changed[window].shape, _UNCHANGED, np.uint8)
        indices[changed[window]] = palette.nearest(colours[window][changed[window]])
        patch = Image.fromarray(indices)
        patch.putpalette(palette.table)
        if shown is None:
            chunks += GifImagePlugin.getheader(patch, info={"loop": 0})[0]
        chunks += GifImagePlugin.getdata(
            patch,
            (int(columns[0]), int(rows[0])),
            duration=10 * round(100 * seconds),
            disposal=_LEAVE_IN_PLACE,
            transparency=_UNCHANGED,
        )
        shown = colours
        worker.report(number / len(film))
    return replace(facts(film, scale), data=b"".join((*chunks, b";")))


def facts(film: Film, scale: float) -> Product:
    size = film[0][0].size
    used = devices.fitted(size, scale, MOST_PIXELS)
    (width, height), seconds = devices.pixels(size, used), sum(seconds for _, seconds in film)
    notes = (devices.scaled_down(used),) if used < scale else ()
    return Product(b"", f"{width:,} × {height:,} pixels, {seconds:,.0f} s", notes)


def _merged(film: Film) -> Iterator[tuple[Shot, float]]:
    for shot, run in groupby(film, lambda entry: entry[0]):
        yield shot, sum(seconds for _, seconds in run)


class _Palette:
    """The style's own colours, exactly, and the blends that smooth the edges between them.

    One palette for all frames keeps them from flickering.
    """

    def __init__(self) -> None:
        s = LIGHT
        inks = s.text, s.muted, s.auxiliary, s.critical, s.deletion, s.addition, s.walk, s.fault, s.walks[1]
        pairs = [(s.background, ink, 10) for ink in inks]
        pairs += [(s.background, pale, 3) for pale in (s.walk_band, s.fault_band, s.dropped, s.card_edge)]
        pairs += [(s.vertex, ink, 6) for ink in (s.rim, s.walk, s.fault)]
        pairs += [(s.walk_band, ink, 6) for ink in (s.walk, s.text, s.addition, s.critical)]
        pairs += [(s.fault_band, ink, 6) for ink in (s.fault, s.text, s.critical)]
        ramps = [np.linspace(_rgb(a), _rgb(b), steps + 1) for a, b, steps in pairs]
        self._colours = np.unique(np.concatenate(ramps).round().astype(np.int32), axis=0)[::-1]
        self.table = self._colours.astype(np.uint8).tobytes().ljust(3 * 256, b"\xff")
        self._known = np.full(1 << 24, _UNCHANGED, np.uint8)

    def nearest(self, colours: NDArray[np.uint32]) -> NDArray[np.uint8]:
        new = np.unique(colours[self._known[colours] == _UNCHANGED]).astype(np.int32)
        channels = np.stack([new >> 16, new >> 8 & 255, new & 255], axis=1)
        self._known[new] = ((channels[:, None] - self._colours) ** 2).sum(axis=2).argmin(axis=1)
        return self._known[colours]


def _rgb(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:]))
