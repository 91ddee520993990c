"""What the child process does. Qt is loaded on first use, so that a parent can name these without it."""

from dataclasses import replace
from typing import TYPE_CHECKING

from solver import InputError, save
from solver.runtime import worker
from tpath_gui.export.request import Product, Request
from tpath_gui.text import counted

if TYPE_CHECKING:
    from tpath_gui.export.devices import Paintable
    from tpath_gui.export.scene import GraphScene

# On Windows and macOS the window's own thread decodes a copied picture, and encodes it for each paste.
MOST_COPIED_PIXELS = 4_000_000


def write(request: Request, path: str) -> Product:
    """Make the file, reporting the share that is done. The bytes stay out of the answer."""
    if request.format.kind == "graph":
        save(request.graph, path)
        return Product(b"", _counts(request))
    try:
        product = render(request)
    except InputError as error:
        raise InputError(f"cannot write {path}: {error}") from None
    worker.report(1.0)
    return product.saved_as(path)


def render(request: Request, for_clipboard: bool = False) -> Product:
    """The file of a picture or of the playback."""
    _start_qt(request)
    if request.format.kind == "playback":
        return _render_playback(request)
    return _render_picture(request, for_clipboard)


def preview(request: Request, width: int, height: int) -> Product:
    """A PNG that fits these pixels, with the summary and notes that the real file would have."""
    _start_qt(request)
    from tpath_gui.export import devices

    if request.format.kind == "playback":
        page, facts = _preview_playback(request)
    else:
        page, facts = _preview_picture(request)
    return replace(facts, data=devices.thumbnail(page, width, height, request.wants("transparent")))


def _render_playback(request: Request) -> Product:
    from tpath_gui.export import devices
    from tpath_gui.export.story import Story

    story = Story(request)
    notes = _notes(request, story.scene)
    if request.format.name == "slides":
        product = devices.pdf(story.slides(), request.options.transparent, request.instance.title)
    else:
        from tpath_gui.export import gif

        product = gif.gif(story.film(), request.options.scale)
    return product.with_notes(notes)


def _render_picture(request: Request, for_clipboard: bool) -> Product:
    from tpath_gui.export import devices, pages, tikz
    from tpath_gui.export.sheet import StillPicture

    name = request.format.name
    options = request.options
    sheet = StillPicture(request)
    notes = _notes(request, sheet.scene)
    most_pixels = MOST_COPIED_PIXELS if for_clipboard else devices.MOST_PIXELS
    if name in pages.PAGE_FORMATS:
        product = pages.page_file(sheet, name, request.instance.title, options, most_pixels)
    else:
        product = tikz.tikz(sheet.scene, standalone=name == "tex", legend=options.legend)
    if name == "png":
        notes += sheet.left_out(devices.fitted(sheet.size, options.scale, most_pixels))
    return product.with_notes(notes)


def _preview_playback(request: Request) -> tuple["Paintable", Product]:
    """The page to show, and the facts of the file."""
    from tpath_gui.export import devices
    from tpath_gui.export.story import Story

    story = Story(request)
    poster = story.poster()
    notes = _notes(request, story.scene)
    if request.format.name == "slides":
        facts = devices.pdf_facts(story.slides())
    else:
        from tpath_gui.export import gif

        facts = gif.facts(story.film(), request.options.scale)
    return poster, facts.with_notes(notes)


def _preview_picture(request: Request) -> tuple["Paintable", Product]:
    """The page to show, and the facts of the file. A graph file is shown as its picture."""
    from tpath_gui.export import devices, tikz
    from tpath_gui.export.sheet import StillPicture

    sheet = StillPicture(request)
    notes = _notes(request, sheet.scene)
    if request.format.kind == "graph":
        return sheet, Product(b"", _counts(request))
    name = request.format.name
    if name == "png":
        facts = devices.png_facts(sheet, request.options.scale)
        notes += sheet.left_out(devices.fitted(sheet.size, request.options.scale, devices.MOST_PIXELS))
    elif name == "pdf":
        facts = devices.pdf_facts([sheet])
    elif name == "svg":
        facts = Product(b"", devices.in_cm(sheet.size))
    else:
        facts = tikz.facts(sheet.scene, standalone=name == "tex")
    return sheet, facts.with_notes(notes)


def _notes(request: Request, scene: "GraphScene") -> tuple[str, ...]:
    """The notes on what a scene leaves out, and on letters that no font has."""
    from tpath_gui.export import fonts

    # SVG and TikZ leave the choice of a font to whoever shows them.
    if request.format.name not in ("png", "pdf", "gif", "slides"):
        return scene.notes()
    shown = scene.drawing.instance
    names = [vertex.name for vertex in shown.vertices]
    labels = [arc.label for arc in shown.arcs if arc.label]
    return scene.notes() + fonts.check(names + labels)


def _counts(request: Request) -> str:
    graph = request.graph
    return f"{counted(len(graph.vertices), 'vertex', 'vertices')}, {counted(len(graph.arcs), 'arc')}"


def _start_qt(request: Request) -> None:
    try:
        from tpath_gui.export import fonts
    except ImportError as error:
        raise InputError(f"pictures need Qt, which cannot be loaded here ({error})") from None
    fonts.start(request.font)
