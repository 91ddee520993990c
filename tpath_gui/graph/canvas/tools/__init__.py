"""What the pointer does. A tool decides which gesture a press begins; a gesture ends in one undo step."""

from tpath_gui.graph.canvas.tools.tools import TOOLS

__all__ = ["TOOLS"]
