"""Formats that T-Path does not read, by name, and what to give it instead."""

import re

from solver.errors import InputError
from solver.formats.limits import SAMPLE_LENGTH

_LIST_ARCS = 'list the arcs as lines such as "a -> b 3"'
_CONVERT_GRAPH = "convert it to GraphML, as Gephi and networkx can"
_EXPORT_TASKS = "export the tasks as CSV or MS Project XML"
_USE_DRAWIO = "open it in draw.io and save it there"
_OPEN_SOURCE = "open the file that it was made from"

# Each table gives what the file is, and the advice. This one is by the first bytes.
_BINARY: dict[bytes | tuple[bytes, ...], tuple[str, str]] = {
    b"%PDF-": ("a PDF document, not a graph", _OPEN_SOURCE),
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF89a", b"GIF87a"): ("a picture, not a graph", _OPEN_SOURCE),
    b"SQLite format 3": ("an SQLite database", "export the table as CSV"),
    b"PAR1\x15": ("a Parquet table", "export it as CSV"),
    (b"\x80\x04\x95", b"\x80\x05\x95"): ("a Python pickle", "load it in Python and use from_networkx"),
    (b"\x93NUMPY", b"MATLAB 5.0"): ("a NumPy or MATLAB array", "save the matrix as CSV"),
}
# By the tag of the root.
_XML = {
    "svg": ("an SVG picture", _OPEN_SOURCE),
    "html": ("a web page", "copy its table and paste that, or download the file that it shows"),
    "definitions": ("a BPMN or similar process model", _LIST_ARCS),
    "VisioDocument": ("a Visio drawing", _USE_DRAWIO),
    "Workbook": ("an Excel 2003 XML workbook", "save it as xlsx or CSV"),
    "document": ("a flat OpenDocument file", "save it as ods or CSV"),
    "APIBusinessObjects": ("a Primavera P6 project", _EXPORT_TASKS),
    "map": ("a mind map", _LIST_ARCS),
    "gxl": ("a GXL graph", "convert it to DOT with Graphviz's gxl2gv"),
}
# The first words of the kinds of Mermaid diagram that are not read.
_MERMAID = (
    r"(?:sequence|class|state|er|requirement)Diagram(?:-v2)?|journey|gitGraph|mindmap|timeline|kanban|pie|"
    r"quadrantChart|zenuml|C4[A-Z]\w+|(?:sankey|xychart|block|packet|treemap)(?:-beta)?|\w+-beta"
)
_COMMENTS = r"(?>\s++|[#%].*+)*+"
# By a pattern that matches the start of a text, after any comments.
_TEXT = {
    rf"({_MERMAID})(?: (?:title|showData|LR|TB|horizontal)\b.*)? *$": (
        "a Mermaid {} diagram",
        "only flowcharts and Gantt charts are read, so redraw it as one",
    ),
    r"@start(?:uml|gantt|wbs|mindmap)": ("a PlantUML diagram", _LIST_ARCS),
    r"(?i:\*(?:vertices|network)\b)": ("a Pajek network", _CONVERT_GRAPH),
    r"(?i:dl[\s,]+n\w?\s*=)": ("a UCINET DL network", _CONVERT_GRAPH),
    r"(?i:nodedef>|\*node data)": ("a GDF or VNA network", _CONVERT_GRAPH),
    r"\(tlp ": ("a Tulip graph", _CONVERT_GRAPH),
    r"LEDA\.GRAPH": ("a LEDA graph", _CONVERT_GRAPH),
    r"(?>c(?: .*+)?\n\s*+)*+p (?:edge|col|sp|max|min|tw) \d": ("a DIMACS graph", _LIST_ARCS),
    r"\\(?:documentclass|begin|tikz|usetikzlibrary)\b": ("LaTeX", _LIST_ARCS),
    r"ERMHDR\t": ("a Primavera XER project", _EXPORT_TASKS),
    r"MPX[,;]": ("an MPX project", _EXPORT_TASKS),
    r"\*{20,}\nfile with basedata": ("a PSPLIB project", "list the jobs and their successors as CSV"),
    r'\{\s*+"type":\s*+"excalidraw': ("an Excalidraw drawing", "redraw it in draw.io, or " + _LIST_ARCS),
}


def check_bytes(data: bytes) -> None:
    """Refuse a file whose first bytes show a binary format that is not read."""
    for start, advice in _BINARY.items():
        if data.startswith(start):
            raise _refusal(*advice)


def check_text(text: str) -> None:
    """Refuse a text whose first lines show a format that is not read."""
    if text.startswith("%%MatrixMarket"):
        raise _refusal("a Matrix Market file", "save the matrix as CSV")
    for start, (name, advice) in _TEXT.items():
        if found := re.match(f"{_COMMENTS}(?:{start})", text[:SAMPLE_LENGTH], re.MULTILINE):
            raise _refusal(name.format(*found.groups()), advice)


def of_xml(root: str) -> InputError:
    """The error for an XML file whose root has this tag, which no reader takes."""
    name, advice = _XML.get(root, ("not a graph", "export GraphML, GEXF, draw.io, MS Project XML or CSV"))
    return InputError(f"this XML holds <{root[:60]}>, which is {name}; {advice}")


def missing_library(format_name: str, error: ImportError) -> InputError:
    """The error for a file that may be sound, but whose reader cannot be loaded."""
    return InputError(f"the library that reads {format_name} did not load ({error}); install T-Path again")


def _refusal(name: str, advice: str) -> InputError:
    return InputError(f"this is {name}; {advice}")
