"""TikZ that people can edit: named vertices, arcs between those names, and a style for each mark.

It loads no TikZ library, so that a picture compiles in any document that has TikZ.
"""

from tpath_gui.export.tikz.picture import facts, tikz

__all__ = ["facts", "tikz"]
