"""The table of arcs."""

from tpath_gui.panels.arcs.panel import ArcsPanel

__all__ = ["ArcsPanel"]
