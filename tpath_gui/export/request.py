"""What can be exported, and with which options. No Qt."""

from dataclasses import dataclass, replace
from typing import Literal

from solver import Instance, Plan
from solver.formats.disk import PathLike, write_atomically

ExportView = Literal["drawn", "edits", "edited"]
ExportKind = Literal["picture", "playback", "graph"]

LEAST_SCALE = 0.1
MOST_SCALE = 16.0


@dataclass(frozen=True)
class Format:
    """A kind of file. `options` names the fields of `Options` that it heeds, besides the view."""

    name: str
    title: str
    kind: ExportKind
    suffixes: tuple[str, ...]
    options: tuple[str, ...] = ()


# The fields of `Options` that are on or off.
SWITCHES = ("transparent", "legend", "walk", "focus", "mathematics")

_FOR_EVERY_PICTURE = ("legend", "focus", "mathematics")
FORMATS = {
    each.name: each
    for each in (
        Format("png", "PNG picture", "picture", (".png",), ("scale", *SWITCHES)),
        Format("svg", "SVG picture", "picture", (".svg",), SWITCHES),
        Format("pdf", "PDF picture", "picture", (".pdf",), SWITCHES),
        Format("tex", "TikZ document", "picture", (".tex",), ("walk", *_FOR_EVERY_PICTURE)),
        Format("tikz", "TikZ picture", "picture", (".tikz",), ("walk", *_FOR_EVERY_PICTURE)),
        Format("gif", "Animated GIF", "playback", (".gif",), ("scale", *_FOR_EVERY_PICTURE)),
        Format("slides", "PDF slides", "playback", (".pdf",), ("transparent", *_FOR_EVERY_PICTURE)),
        Format("json", "T-Path graph (JSON)", "graph", (".json",)),
        Format("dot", "Graphviz DOT", "graph", (".dot", ".gv")),
        Format("graphml", "GraphML", "graph", (".graphml",)),
        Format("csv", "CSV table", "graph", (".csv", ".tsv")),
        Format("mermaid", "Mermaid", "graph", (".mmd",)),
    )
}


EXTENSIONS = sorted({each.suffixes[0] for each in FORMATS.values() if each.kind != "graph"})


def format_of(suffix: str, slides: bool = False) -> Format | None:
    """The format for a file's extension. A .pdf is a picture, unless `slides` are wanted."""
    chosen = next((each for each in FORMATS.values() if suffix.lower() in each.suffixes), None)
    if slides and chosen is FORMATS["pdf"]:
        return FORMATS["slides"]
    return chosen


@dataclass(frozen=True)
class Options:
    """How to draw. `scale` is in pixels per point. Without any edits, every view is the graph as drawn."""

    view: ExportView = "drawn"
    scale: float = 2.0
    transparent: bool = False
    legend: bool = False
    walk: bool = False
    focus: bool = False
    mathematics: bool = False


@dataclass(frozen=True)
class Request:
    """All that an export needs, as a snapshot for a child process.

    `font` is a family, so that the export matches the window. `edit` is the key of the one edit that Focus is
    narrowed to.
    """

    instance: Instance
    plan: Plan | None
    format: Format
    options: Options = Options()
    font: str = ""
    edit: str | None = None

    @property
    def view(self) -> ExportView:
        """The view that is asked for, if there are edits to show."""
        if self.plan and self.plan.edits:
            return self.options.view
        return "drawn"

    @property
    def marked_plan(self) -> Plan | None:
        """The plan whose edits are marked, if the view has any."""
        if self.view == "edits":
            return self.plan
        return None

    @property
    def graph(self) -> Instance:
        """The instance that is drawn, or that a graph file holds."""
        if self.plan and self.view == "edited":
            return self.instance.edited(self.plan)
        return self.instance

    def wants(self, switch: str) -> bool:
        """Whether one of the `SWITCHES` is on, and the format heeds it."""
        return switch in self.format.options and bool(getattr(self.options, switch))


@dataclass(frozen=True)
class Product:
    """A file's bytes, its extent in a few words, and sentences on where it falls short of the request."""

    data: bytes
    summary: str
    notes: tuple[str, ...] = ()

    def with_notes(self, notes: tuple[str, ...]) -> "Product":
        """The product with these notes after its own."""
        return replace(self, notes=(*self.notes, *notes))

    def saved_as(self, path: PathLike) -> "Product":
        """Write the file, and give the product without its bytes, which need not leave a child process."""
        write_atomically(path, self.data)
        return replace(self, data=b"")
