"""The Analysis dock: the β–reward map, pay or edit, and the three agents."""

from tpath_gui.graph.panels.analysis.panel import AnalysisPanel

__all__ = ["AnalysisPanel"]
