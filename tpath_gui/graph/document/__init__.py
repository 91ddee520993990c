"""An open graph: its undoable edits, its selection, and what each edit changed."""

from tpath_gui.graph.document.changes import GraphChange
from tpath_gui.graph.document.document import Document, Selection

__all__ = ["Document", "GraphChange", "Selection"]
