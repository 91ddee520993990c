"""Opening other programs' files in the window: the background reading, the preview, notes and repairs."""

from importlib import import_module
from typing import TYPE_CHECKING

from tpath_gui.importing.work import MOST_ARCS, Opened

if TYPE_CHECKING:
    from tpath_gui.importing.bar import ImportBar
    from tpath_gui.importing.opener import Opener

__all__ = ["FILE_FILTER", "MOST_ARCS", "ImportBar", "Opened", "Opener"]

FILE_FILTER = ";;".join(
    [
        "Graphs and tables (*.json *.dot *.gv *.graphml *.graphmlz *.gexf *.gml *.csv *.tsv *.xlsx *.txt "
        "*.edgelist *.cyjs *.xml *.gz)",
        "All files (*)",
    ]
)


def __getattr__(name: str) -> object:
    """The child process that reads a file imports this package too, and must not wait for Qt."""
    if module := {"ImportBar": "bar", "Opener": "opener"}.get(name):
        return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(name)
