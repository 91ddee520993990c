"""The Analysis panel: the β–reward map, pay or edit, the three agents, and the fit of β to walks."""

from tpath_gui.graph.panels.analysis.panel import AnalysisPanel

__all__ = ["AnalysisPanel"]
