"""The layout that the window runs in a child process."""

from solver import Instance
from solver.runtime import worker
from tpath_gui.layout.dot import dot_is_slow, lay_out
from tpath_gui.layout.layers import Direction
from tpath_gui.layout.quick import quick_layout


def lay_out_progressively(instance: Instance, direction: Direction) -> Instance:
    """Graphviz's layout. Where that takes long, a quick placement is reported first."""
    if dot_is_slow(instance):
        worker.report(quick_layout(instance, direction))
    return lay_out(instance, direction)
