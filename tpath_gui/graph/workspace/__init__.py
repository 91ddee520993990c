"""What one tab holds: a document, its canvas, and everything that is computed from it."""

from tpath_gui.graph.workspace.workspace import Workspace

__all__ = ["Workspace"]
