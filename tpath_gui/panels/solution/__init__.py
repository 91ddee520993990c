"""The Solution dock."""

from tpath_gui.panels.solution.panel import SolutionPanel

__all__ = ["SolutionPanel"]
