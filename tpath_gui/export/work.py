"""What the child process does. Qt is loaded on first use, so that a parent can name these without it."""

from dataclasses import replace
from typing import TYPE_CHECKING

from solver import InputError, save
from solver.formats.disk import write_atomically
from solver.runtime import worker
from tpath_gui.export.request import Product, Request
from tpath_gui.text import counted

if TYPE_CHECKING:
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
    write_atomically(path, product.data)
    return replace(product, data=b"")


def render(request: Request, for_clipboard: bool = False) -> Product:
    """A picture or the playback."""
    _start_qt(request)
    from tpath_gui.export import devices, svg, tikz
    from tpath_gui.export.sheet import StillPicture
    from tpath_gui.export.story import Story

    name, options, title = request.format.name, request.options, request.instance.title
    if request.format.kind == "playback":
        story = Story(request)
        notes = _notes(request, story.scene)
        if name == "slides":
            product = devices.pdf(story.slides(), options.transparent, title)
        else:
            from tpath_gui.export.gif import gif

            product = gif(story.film(), options.scale)
    else:
        sheet = StillPicture(request)
        notes = _notes(request, sheet.scene)
        if name == "png":
            most = MOST_COPIED_PIXELS if for_clipboard else devices.MOST_PIXELS
            product = devices.png(sheet, options.scale, options.transparent, most)
            notes += sheet.left_out(devices.fitted(sheet.size, options.scale, most))
        elif name == "pdf":
            product = devices.pdf([sheet], options.transparent, title)
        elif name == "svg":
            product = svg.svg(sheet, options.transparent, title)
        else:
            product = tikz.tikz(sheet.scene, name == "tex", options.legend)
    return replace(product, notes=(*product.notes, *notes))


def preview(request: Request, width: int, height: int) -> Product:
    """A PNG that fits these pixels, with the summary and notes that the real file would have."""
    _start_qt(request)
    from tpath_gui.export import devices, tikz
    from tpath_gui.export.sheet import StillPicture
    from tpath_gui.export.story import Story

    name, options = request.format.name, request.options
    page: devices.Paintable
    if request.format.kind == "playback":
        story = Story(request)
        page, notes = story.poster(), _notes(request, story.scene)
        if name == "slides":
            facts = devices.pdf_facts(story.slides())
        else:
            from tpath_gui.export import gif

            facts = gif.facts(story.film(), options.scale)
    else:
        page = sheet = StillPicture(request)
        notes = _notes(request, sheet.scene)
        if name == "png":
            facts = devices.png_facts(sheet, options.scale)
            notes += sheet.left_out(devices.fitted(sheet.size, options.scale, devices.MOST_PIXELS))
        elif name in ("tex", "tikz"):
            facts = tikz.facts(sheet.scene, name == "tex")
        elif request.format.kind == "graph":
            facts, notes = Product(b"", _counts(request)), ()
        else:
            facts = devices.pdf_facts([sheet]) if name == "pdf" else Product(b"", devices.in_cm(sheet.size))
    transparent = options.transparent and "transparent" in request.format.options
    return Product(devices.thumbnail(page, width, height, transparent), facts.summary, (*facts.notes, *notes))


def _notes(request: Request, scene: "GraphScene") -> tuple[str, ...]:
    from tpath_gui.export import fonts

    # SVG and TikZ leave the choice of a font to whoever shows them.
    own_fonts = request.format.name in ("png", "pdf", "gif", "slides")
    shown = scene.drawing.instance
    texts = *(vertex.name for vertex in shown.vertices), *(arc.label or "" for arc in shown.arcs)
    return *scene.notes(), *(fonts.check(texts) if own_fonts else ())


def _counts(request: Request) -> str:
    graph = request.graph
    return f"{counted(len(graph.vertices), 'vertex', 'vertices')}, {counted(len(graph.arcs), 'arc')}"


def _start_qt(request: Request) -> None:
    try:
        from tpath_gui.export import fonts
    except ImportError as error:
        raise InputError(f"pictures need Qt, which cannot be loaded here ({error})") from None
    fonts.start(request.font)
