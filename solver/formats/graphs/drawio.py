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
from solver.model.numbers import quote


@dataclass(slots=True)
class _Cell:
    """`fields` holds the label, and the data that the user gave the cell."""

    element: Element
    fields: Fields
    style: dict[str, str]

    def get(self, attribute: str) -> str:
        return self.element.attributes.get(attribute, "")

    def measure(self, name: str) -> float:
        try:
            value = float(self.element.all("mxGeometry")[0].attributes[name])
        except (LookupError, ValueError):
            return 0.0
        return value if math.isfinite(value) else 0.0


def read(root: Element, choices: Choices, report: Report) -> RawGraph:
    cells = _cells(_page(root, choices, report))
    connectors = {name: cell for name, cell in cells.items() if cell.get("edge") == "1"}
    raw = RawGraph(cosmetic=frozenset({"placeholders", "treeRoot"}))
    for name, cell in cells.items():
        if cell.get("vertex") != "1":
            continue
        if connector := connectors.get(cell.get("parent")):
            connector.fields.setdefault("labels", []).append(cell.fields["label"])
        else:
            raw.declare(name, cell.fields, cell.element.line)
    corners = _corners(cells, raw)
    for name, fields in raw.vertices.items():
        for axis, size, corner in zip("xy", ("width", "height"), corners[name], strict=True):
            fields[axis] = round(corner + cells[name].measure(size) / 2, 2)
    _connect(raw, connectors, report)
    _drop_scenery(raw, cells, report)
    return raw


def _page(root: Element, choices: Choices, report: Report) -> Element:
    if root.tag == "mxGraphModel":
        return root
    pages = root.all("diagram")
    if not pages:
        raise InputError("the draw.io file has no page")
    names = [page.attributes.get("name") or str(number) for number, page in enumerate(pages, 1)]
    places = {str(place + 1): place for place in range(len(names))}
    places |= {name.casefold(): place for place, name in reversed(list(enumerate(names)))}
    place = 0 if choices.sheet is None else places.get(str(choices.sheet).casefold())
    if place is None:
        raise InputError(f"there is no page {quote(choices.sheet)}; the pages are {listing(names)}")
    report.chosen["sheet"] = names[place]
    if len(pages) > 1:
        report.offers["sheet"] = names
        if choices.sheet is None:
            report.note(f"the page {quote(names[0])} is read, and not {listing(names[1:], 4)}", "sheet")
    page = pages[place]
    return page if page.children or not page.text.strip() else xml_tree.parse(_inflated(page))


def _inflated(page: Element) -> str:
    unpacker = zlib.decompressobj(wbits=-15)
    try:
        content = unpacker.decompress(base64.b64decode(page.text), limits.MAX_BYTES + 1)
    except (ValueError, zlib.error):
        content = b""
    limits.check_size(len(content), "unpacked, the page")
    if not unpacker.eof:
        raise InputError(f"line {page.line}: the compressed page is damaged")
    return unquote(content.decode(errors="replace"))


def _cells(page: Element) -> dict[str, _Cell]:
    cells: dict[str, _Cell] = {}
    for outer in (element for root in page.below("root") for element in root.children):
        # A cell that has data is wrapped in an element that holds it, with the id and the label.
        element = next(iter(outer.all("mxCell")), outer)
        fields = dict(outer.attributes) if element is not outer else {}
        name = outer.attributes.get("id", f"cell {len(cells) + 1}")
        fields.pop("id", None)
        if name in cells:
            raise InputError(f"line {outer.line}: two cells have the id {quote(name)}")
        style = dict(part.partition("=")[::2] for part in element.attributes.get("style", "").split(";"))
        label = fields.get("label", element.attributes.get("value", ""))
        if fields.get("placeholders") == "1":
            label = _filled_in(label, fields)
        fields["label"] = drawings.html_text(label) if style.get("html") == "1" else label.strip()
        cells[name] = _Cell(element, fields, style)
    return cells


def _filled_in(label: str, data: dict[str, str]) -> str:
    """Each datum once, so that the label cannot grow past the file."""
    left = dict(data)
    return re.sub(r"%([\w.-]++)%", lambda slot: left.pop(slot[1], slot[0]), label)


def _corners(cells: dict[str, _Cell], raw: RawGraph) -> dict[str, tuple[float, float]]:
    """A shape's position counts from the corner of the shape that holds it."""
    corners: dict[str, tuple[float, float]] = {}

    def corner(name: str, depth: int) -> tuple[float, float]:
        if name in raw.vertices and name not in corners:
            cell = cells[name]
            if depth > limits.MAX_NESTING:
                raise limits.too_deep(cell.element.line)
            x, y = corner(cell.get("parent"), depth + 1)
            corners[name] = x + cell.measure("x"), y + cell.measure("y")
        return corners.get(name, (0.0, 0.0))

    return {name: corner(name, 0) for name in raw.vertices}


def _connect(raw: RawGraph, connectors: dict[str, _Cell], report: Report) -> None:
    loose = []
    for cell in connectors.values():
        ends = [cell.get("source"), cell.get("target")]
        if not all(end in raw.vertices for end in ends):
            loose.append([raw.vertices[end]["label"] or end for end in ends if end in raw.vertices])
            continue
        texts = [text for text in (cell.fields.pop("label"), *cell.fields.pop("labels", ())) if text]
        at_start, at_end = (
            cell.style.get("startArrow", "none") != "none",
            cell.style.get("endArrow") != "none",
        )
        raw.undirected += not at_start and not at_end
        raw.two_headed += at_start and at_end
        source, target = ends[::-1] if at_start and not at_end else ends
        if len(numbers := list(filter(is_number, texts))) == 1 and "weight" not in cell.fields:
            cell.fields["weight"] = texts.pop(texts.index(numbers[0]))
        arc = raw.connect(source, target, cell.fields | {"label": "\n".join(texts)}, cell.element.line)
        arc.invisible = cell.style.get("strokeColor") == "none"
    if loose:
        beside = list(dict.fromkeys(name for names in loose for name in names))
        report.note(
            f"{some(len(loose), 'connector is', 'connectors are')} left out, as not attached to shapes at "
            f"both ends{f' (see {listing(beside, 3)})' * bool(beside)}; attach the ends in draw.io"
        )


def _drop_scenery(raw: RawGraph, cells: dict[str, _Cell], report: Report) -> None:
    """Containers, free text and blank shapes are no vertices, unless a connector makes them so."""
    holders, touched = {cells[name].get("parent") for name in raw.vertices}, raw.touched()
    texts = []
    for name in [name for name in raw.vertices if name not in touched]:
        if not raw.vertices[name]["label"]:
            del raw.vertices[name]
        elif name not in holders and "text" in cells[name].style:
            texts.append(raw.vertices.pop(name)["label"])
    drawings.drop_groups(raw, [name for name in raw.vertices if name in holders], report)
    if texts:
        report.note(f"{some(len(texts), 'free text is', 'free texts are')} left out: {listing(texts, 3)}")
