"""Any one page as a file: a graph's picture and a schedule's page take the same way out."""

from tpath_gui.export import devices, svg
from tpath_gui.export.request import Options, Product

PAGE_FORMATS = ("pdf", "svg", "png")


def page_file(
    page: devices.Paintable,
    format_name: str,
    title: str,
    options: Options,
    most_pixels: int = devices.MOST_PIXELS,
) -> Product:
    """The page in one of `PAGE_FORMATS`. Only a PNG heeds the scale and `most_pixels`."""
    if format_name == "pdf":
        return devices.pdf([page], options.transparent, title)
    if format_name == "svg":
        return svg.svg(page, options.transparent, title)
    return devices.png(page, options.scale, options.transparent, most_pixels)
