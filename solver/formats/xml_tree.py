"""XML as a small tree that knows its lines. Namespaces are dropped, since files often get them wrong."""

from collections.abc import Iterator
from decimal import Decimal
from xml.parsers import expat

from solver.errors import InputError
from solver.formats import exact_json, limits
from solver.model.numbers import quote

_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_LONGEST_INTEGER = 99


class Element:
    """An XML element, with the line on which it begins. `text` leaves out that of its children."""

    __slots__ = ("attributes", "children", "line", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self.tag = tag
        self.attributes = attributes
        self.line = line
        self.children: list[Element] = []
        self.text = ""

    def all(self, tag: str) -> list["Element"]:
        """The children with this tag."""
        return [child for child in self.children if child.tag == tag]

    def descendants(self, tag: str) -> Iterator["Element"]:
        """The descendants with this tag, in the file's order."""
        waiting = self.children[::-1]
        while waiting:
            element = waiting.pop()
            if element.tag == tag:
                yield element
            waiting += element.children[::-1]

    def required(self, attribute: str) -> str:
        """The value of an attribute that the element must have."""
        if attribute not in self.attributes:
            raise InputError(f"line {self.line}: this <{self.tag}> has no {quote(attribute)}")
        return self.attributes[attribute]


def parse(text: str) -> Element:
    """The root element. Raises InputError, with the place, for broken XML."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    top = Element("", {}, 0)
    # The elements that are open, each with the pieces of its text so far.
    path: list[tuple[Element, list[str]]] = [(top, [])]
    edges = 0

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal edges
        if len(path) > limits.MAX_NESTING:
            raise limits.too_deep(parser.CurrentLineNumber)
        if tag == "edge":
            edges += 1
            limits.check_counts(edges)
        element = Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber)
        parent, _ = path[-1]
        parent.children.append(element)
        path.append((element, []))

    def leave(_: str) -> None:
        element, pieces = path.pop()
        element.text = "".join(pieces)

    def add_text(piece: str) -> None:
        _, pieces = path[-1]
        pieces.append(piece)

    def refuse_entity(name: str, *_: object) -> None:
        raise InputError(
            f"line {parser.CurrentLineNumber}: the file defines the XML entity {quote(name)}; "
            "the limit is 0 entities, since they can expand without bound"
        )

    parser.StartElementHandler = enter
    parser.EndElementHandler = leave
    parser.CharacterDataHandler = add_text
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(_declaration_first(text), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code).replace("no element found", "it ends too early")
        raise InputError(f"line {error.lineno}, column {error.offset + 1}: broken XML: {cause}") from None
    except UnicodeError:
        raise InputError("broken XML: the text holds half of a surrogate pair") from None
    return top.children[0]


def _declaration_first(text: str) -> str:
    """Move blank lines from above the declaration, where the standard forbids them, to below it."""
    body = text.lstrip()
    if not body.startswith("<?xml"):
        return text
    blank_lines = text.count("\n", 0, len(text) - len(body))
    return body.replace("?>", "?>" + "\n" * blank_lines, 1)


def typed(text: str, kind: str) -> str | bool | int | float | Decimal:
    """A value of the declared type, or else the text as it is."""
    try:
        if kind in ("int", "integer", "long") and len(text) <= _LONGEST_INTEGER:
            return int(text)
        if kind in ("float", "double"):
            return exact_json.real(text.strip())
    except ValueError:
        return text
    if kind == "boolean":
        return _BOOLEANS.get(text.strip().lower(), text)
    return text
