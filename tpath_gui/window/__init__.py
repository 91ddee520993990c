"""The main window: tabs, menus, docks, and the flows that join the other packages."""

from tpath_gui.window.main_window import MainWindow

__all__ = ["MainWindow"]
