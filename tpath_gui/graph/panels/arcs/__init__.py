"""The table of arcs."""

from tpath_gui.graph.panels.arcs.panel import ArcsPanel

__all__ = ["ArcsPanel"]
