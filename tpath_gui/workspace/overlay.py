"""Which panel's walks the canvas shows, when more than one has some."""

from collections.abc import Iterable
from typing import Literal, get_args

from tpath_gui.canvas.marks import NamedWalk
from tpath_gui.canvas.widget import Canvas

Source = Literal["reason", "agents"]
"""The most pressing first."""


class Overlay:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._walks: dict[Source, tuple[NamedWalk, ...]] = dict.fromkeys(get_args(Source), ())

    def show(self, source: Source, walks: Iterable[NamedWalk]) -> None:
        """No walks take this source's away, and bring back those that they covered."""
        self._walks[source] = tuple(walks)
        shown = next(filter(None, self._walks.values()), ())
        if shown != self._canvas.marks.walks:
            self._canvas.set_walks(shown)
