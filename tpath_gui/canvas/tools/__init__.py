"""What the pointer does. A tool decides which gesture a press begins; a gesture ends in one undo step."""

from tpath_gui.canvas.tools.tools import TOOLS

__all__ = ["TOOLS"]
