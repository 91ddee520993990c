"""All that the window knows of a tab, and the parts that every kind of tab is made from."""

from tpath_gui.tab.tab import Tab, TabKind

__all__ = ["Tab", "TabKind"]
