"""The Solution dock."""

from tpath_gui.graph.panels.solution.panel import SolutionPanel

__all__ = ["SolutionPanel"]
