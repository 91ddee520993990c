"""The open graph: its undoable edits, its selection, and its safety on disk."""

from tpath_gui.document.changes import Change
from tpath_gui.document.document import Document, Selection

__all__ = ["Change", "Document", "Selection"]
