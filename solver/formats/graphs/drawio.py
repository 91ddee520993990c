"""Diagrams from draw.io, plain or compressed: shapes are vertices, and attached connectors are arcs."""

import base64
import math
import re
import zlib
from dataclasses import dataclass
from urllib.parse import unquote

from solver.errors import InputError
from solver.formats import limits, xml_tree
from solver.formats.choices import Choices, Report, listing, some
from solver.formats.graphs import drawings
from solver.formats.meaning.cells import is_number
from solver.formats.raw import Fields, RawGraph
from solver.formats.xml_tree import Element
from solver.model.instance import Point
from solver.model.numbers import quote


@dataclass(slots=True)
class _Cell:
    """A shape, a connector or a layer. `fields` holds its label, and the data that the user gave it."""

    element: Element
    fields: Fields
    style: dict[str, str]

    def get(self, attribute: str) -> str:
        """An attribute of the cell, or the empty text."""
        return self.element.attributes.get(attribute, "")

    def measure(self, name: str) -> float:
        """The "x", "y", "width" or "height" of the cell, or 0 if it has none."""
        try:
            value = float(self.element.all("mxGeometry")[0].attributes[name])
        except (LookupError, ValueError):
            return 0.0
        return value if math.isfinite(value) else 0.0


def read(root: Element, choices: Choices, report: Report) -> RawGraph:
    """What one page of a draw.io file says."""
    cells = _cells(_chosen_page(root, choices, report))
    cells = _settle_hidden(cells, choices, report)
    connectors = {name: cell for name, cell in cells.items() if cell.get("edge") == "1"}
    raw = RawGraph(cosmetic=frozenset({"placeholders", "treeRoot"}))
    for name, cell in cells.items():
        if cell.get("vertex") != "1":
            continue
        if connector := connectors.get(cell.get("parent")):
            # A text that is attached to a connector is stored as a shape inside it.
            connector.fields.setdefault("labels", []).append(cell.fields["label"])
        else:
            raw.declare(name, cell.fields, cell.element.line)
    corners = _corners(cells, raw)
    for name, fields in raw.vertices.items():
        left, top = corners[name]
        fields["x"] = round(left + cells[name].measure("width") / 2, 2)
        fields["y"] = round(top + cells[name].measure("height") / 2, 2)
    _connect(raw, connectors, report)
    _drop_decoration(raw, cells, report)
    return raw


def _chosen_page(root: Element, choices: Choices, report: Report) -> Element:
    if root.tag == "mxGraphModel":
        return root
    pages = root.all("diagram")
    if not pages:
        raise InputError("the draw.io file has no page")
    names = [page.attributes.get("name") or str(number) for number, page in enumerate(pages, 1)]
    index = 0 if choices.sheet is None else _page_index(names, choices.sheet)
    report.chosen["sheet"] = names[index]
    if len(pages) > 1:
        report.offers["sheet"] = names
        if choices.sheet is None:
            report.note(f"the page {quote(names[0])} is read, and not {listing(names[1:], 4)}", "sheet")
    page = pages[index]
    is_compressed = not page.children and page.text.strip()
    if is_compressed:
        return xml_tree.parse(_inflated(page))
    return page


def _page_index(names: list[str], chosen: str) -> int:
    """The index of the page with this name, or else with this number from 1."""
    wanted = str(chosen).casefold()
    folded = [name.casefold() for name in names]
    numbers = [str(number) for number in range(1, len(names) + 1)]
    for titles in (folded, numbers):
        if wanted in titles:
            return titles.index(wanted)
    raise InputError(f"there is no page {quote(chosen)}; the pages are {listing(names)}")


def _inflated(page: Element) -> str:
    """The XML of a compressed page, which was URL-encoded, deflated, and written in base 64."""
    unpacker = zlib.decompressobj(wbits=-zlib.MAX_WBITS)
    try:
        content = unpacker.decompress(base64.b64decode(page.text), limits.MAX_BYTES + 1)
    except (ValueError, zlib.error):
        content = b""
    limits.check_size(len(content), "unpacked, the page")
    if not unpacker.eof:
        raise InputError(f"line {page.line}: the compressed page is damaged")
    return unquote(content.decode(errors="replace"))


def _cells(page: Element) -> dict[str, _Cell]:
    """The cells of a page, by id."""
    cells: dict[str, _Cell] = {}
    for root in page.descendants("root"):
        for element in root.children:
            name = element.attributes.get("id", f"cell {len(cells) + 1}")
            if name in cells:
                raise InputError(f"line {element.line}: two cells have the id {quote(name)}")
            cells[name] = _cell(element)
    return cells


def _settle_hidden(cells: dict[str, _Cell], choices: Choices, report: Report) -> dict[str, _Cell]:
    """The cells to read. What draw.io hides is noted, and left out if the user skips what is invisible."""
    hidden = {name for name in cells if _is_hidden(name, cells)}
    drawn = [name for name in hidden if "1" in (cells[name].get("vertex"), cells[name].get("edge"))]
    if not drawn:
        return cells
    parents = {cells[name].get("parent") for name in drawn}
    layers = [
        cell.fields["label"] or "Background"
        for name, cell in cells.items()
        if name in hidden and name in parents and cell.get("vertex") != "1" and cell.get("edge") != "1"
    ]
    subject = some(len(drawn), "hidden shape or connector", "hidden shapes and connectors")
    if layers:
        subject += f", on the hidden {'layer' if len(layers) == 1 else 'layers'} {listing(layers, 3)},"
    verb = "is" if len(drawn) == 1 else "are"
    report.offers["skip_invisible"] = []
    if not choices.skip_invisible:
        report.note(f"{subject} {verb} read like the others", "skip_invisible")
        return cells
    report.note(f"{subject} {verb} left out")
    return {
        name: cell
        for name, cell in cells.items()
        if hidden.isdisjoint((name, cell.get("source"), cell.get("target")))
    }


def _is_hidden(name: str, cells: dict[str, _Cell]) -> bool:
    """Whether the cell, or a group or layer that holds it, is switched off."""
    for _ in range(limits.MAX_NESTING):
        if name not in cells:
            break
        if cells[name].get("visible") == "0":
            return True
        name = cells[name].get("parent")
    return False


def _cell(element: Element) -> _Cell:
    fields: Fields = {}
    # A cell that has data is wrapped in an element that holds them, with the id and the label.
    if wrapped := element.all("mxCell"):
        fields = {name: value for name, value in element.attributes.items() if name != "id"}
        element = wrapped[0]
    style = {}
    for setting in element.attributes.get("style", "").split(";"):
        name, _, value = setting.partition("=")
        style[name] = value
    label = fields.get("label", element.attributes.get("value", ""))
    if fields.get("placeholders") == "1":
        label = _filled_in(label, fields)
    fields["label"] = drawings.html_text(label) if style.get("html") == "1" else label.strip()
    return _Cell(element, fields, style)


def _filled_in(label: str, data: dict[str, str]) -> str:
    """The label with data in place of each %name%. Each is used once, to keep the label small."""
    left = dict(data)
    return re.sub(r"%([\w.-]++)%", lambda slot: left.pop(slot[1], slot[0]), label)


def _corners(cells: dict[str, _Cell], raw: RawGraph) -> dict[str, Point]:
    """The top left corner of each shape on the page. The file counts from the shape that holds it."""
    corners: dict[str, Point] = {}

    def corner(name: str, depth: int) -> Point:
        if name in raw.vertices and name not in corners:
            cell = cells[name]
            if depth > limits.MAX_NESTING:
                raise limits.too_deep(cell.element.line)
            x, y = corner(cell.get("parent"), depth + 1)
            corners[name] = x + cell.measure("x"), y + cell.measure("y")
        return corners.get(name, (0.0, 0.0))

    return {name: corner(name, 0) for name in raw.vertices}


def _connect(raw: RawGraph, connectors: dict[str, _Cell], report: Report) -> None:
    """Make an arc of each connector that is attached at both ends, and note the others."""
    loose = 0
    beside_loose: dict[str, None] = {}
    for connector in connectors.values():
        attached = [end for end in (connector.get("source"), connector.get("target")) if end in raw.vertices]
        if len(attached) == 2:
            _add_arc(raw, connector)
        else:
            loose += 1
            beside_loose |= dict.fromkeys(raw.vertices[end]["label"] or end for end in attached)
    if loose:
        where = f" (see {listing(list(beside_loose), 3)})" if beside_loose else ""
        report.note(
            f"{some(loose, 'connector is', 'connectors are')} left out, as not attached to shapes at "
            f"both ends{where}; attach the ends in draw.io"
        )


def _add_arc(raw: RawGraph, connector: _Cell) -> None:
    """Add the arc that runs towards the connector's arrowhead. A single number on it is its weight."""
    source = connector.get("source")
    target = connector.get("target")
    head_at_source = connector.style.get("startArrow", "none") != "none"
    head_at_target = connector.style.get("endArrow") != "none"
    if head_at_source and head_at_target:
        raw.two_headed += 1
    elif head_at_source:
        source, target = target, source
    elif not head_at_target:
        raw.undirected += 1
    fields = connector.fields
    texts = [text for text in (fields.pop("label"), *fields.pop("labels", ())) if text]
    numbers = list(filter(is_number, texts))
    if len(numbers) == 1 and "weight" not in fields:
        fields["weight"] = numbers[0]
        texts.remove(numbers[0])
    arc = raw.connect(source, target, fields | {"label": "\n".join(texts)}, connector.element.line)
    arc.invisible = connector.style.get("strokeColor") == "none"


def _drop_decoration(raw: RawGraph, cells: dict[str, _Cell], report: Report) -> None:
    """Remove containers, free text and blank shapes, unless a connector is attached to them."""
    containers = {cells[name].get("parent") for name in raw.vertices}
    touched = raw.vertices_with_arcs()
    texts = []
    for name in [name for name in raw.vertices if name not in touched]:
        if not raw.vertices[name]["label"]:
            del raw.vertices[name]
        elif name not in containers and "text" in cells[name].style:
            texts.append(raw.vertices.pop(name)["label"])
    drawings.drop_groups(raw, [name for name in raw.vertices if name in containers], report)
    if texts:
        report.note(f"{some(len(texts), 'free text is', 'free texts are')} left out: {listing(texts, 3)}")
