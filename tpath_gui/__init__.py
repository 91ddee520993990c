"""The T-Path application, the `tpath` command, and `draw`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tpath_gui.notebook import draw

__all__ = ["draw"]


def __getattr__(name: str) -> object:
    """Import `draw` on first use. Every command imports this package, and most of them never draw."""
    if name == "draw":
        from tpath_gui.notebook import draw

        return draw
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
