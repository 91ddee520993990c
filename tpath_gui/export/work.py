"""What the child process does. Qt is loaded on first use, so that a parent can name these without it."""

from dataclasses import replace

from solver import InputError, save, worker
from solver.formats.disk import write_atomically
from tpath_gui.export.request import Product, Request
from tpath_gui.text import counted

# The clipboard's picture is decoded, and encoded again for each paste, on the window's own thread.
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
    from tpath_gui.export import devices, fonts
    from tpath_gui.export.sheet import Sheet

    name, options = request.format.name, request.options
    if name in ("tex", "tikz"):
        from tpath_gui.export.tikz import tikz

        return tikz(request)
    if name == "svg":
        from tpath_gui.export.svg import svg

        return svg(Sheet(request), options.transparent, request.instance.title)
    notes = fonts.check(request.instance)
    if name == "png":
        most = MOST_COPIED_PIXELS if for_clipboard else devices.MOST_PIXELS
        product = devices.png(Sheet(request), options.scale, options.transparent, most)
    elif name == "pdf":
        product = devices.pdf([Sheet(request)], options.transparent, request.instance.title)
    else:
        from tpath_gui.export.story import Story

        if name == "slides":
            product = devices.pdf(Story(request).slides(), options.transparent, request.instance.title)
        else:
            from tpath_gui.export.gif import gif

            product = gif(Story(request).film(), options.scale)
    return replace(product, notes=(*product.notes, *notes))


def preview(request: Request, width: int, height: int) -> Product:
    """A PNG that fits these pixels, with the summary and notes that the real file would have."""
    _start_qt(request)
    from tpath_gui.export import devices, fonts, gif, tikz
    from tpath_gui.export.sheet import Sheet
    from tpath_gui.export.story import Story

    name, options = request.format.name, request.options
    page: devices.Page
    if request.format.kind == "playback":
        story = Story(request)
        page = story.poster()
        facts = (
            devices.pdf_facts(story.slides()) if name == "slides" else gif.facts(story.film(), options.scale)
        )
    else:
        page = sheet = Sheet(request)
        if name == "png":
            facts = devices.png_facts(sheet, options.scale)
        elif name in ("tex", "tikz"):
            facts = tikz.facts(sheet.scene)
        elif request.format.kind == "graph":
            facts = Product(b"", _counts(request))
        else:
            facts = devices.pdf_facts([sheet]) if name == "pdf" else Product(b"", devices.in_cm(sheet.size))
    notes = fonts.check(request.instance) if name in ("png", "pdf", "gif", "slides") else ()
    transparent = options.transparent and "transparent" in request.format.options
    return Product(devices.thumbnail(page, width, height, transparent), facts.summary, (*facts.notes, *notes))


def _counts(request: Request) -> str:
    graph = request.graph
    return f"{counted(len(graph.vertices), 'vertex', 'vertices')}, {counted(len(graph.arcs), 'arc')}"


def _start_qt(request: Request) -> None:
    try:
        from tpath_gui.export import fonts
    except ImportError as error:
        raise InputError(f"pictures need Qt, which cannot be loaded here ({error})") from None
    fonts.start(request.font)
