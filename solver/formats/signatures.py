"""The formats that show themselves by how a file begins. `detection` tells the others apart.

This module imports no reader, so the patterns that it shares with the DOT and Mermaid parsers live here.
"""

import re

from solver.formats.choices import Report

ZIP_START = b"PK\x03\x04"
WORKBOOK_STARTS = (ZIP_START, b"\xd0\xcf\x11\xe0")
"""The first bytes of a zip archive, such as xlsx or ods, and of an older Office file, such as xls."""

# // to the line's end, # to the line's end, or /* between these */
DOT_COMMENT = r"//[^\n]*+|\#[^\n]*+|/\*(?>[^*]++|\*(?!/))*+\*/"
# flowchart LR
MERMAID_HEADER = r"(?:flowchart(?:-elk)?|graph)(?:[ \t]++(?:TB|TD|BT|BR|LR|RL|[<>^v]))?[ \t]*+(?=[;\n]|%%|\Z)"
# Settings, such as the title, between two lines of "---".
MERMAID_FRONT_MATTER = r"\s*+---[ \t]*+\n(?P<front>(?>(?![ \t]*+---).*+\n)*+)[ \t]*+---"
MERMAID_COMMENT = (
    r"%%\{(?>[^}%]++|\}(?!%%)|%(?!%\{))*+\}%%"  # %%{ a directive }%%
    r"|%%[^\n]*+"  # %% a comment
    r"|acc(?:Title|Descr)\s*+(?::[^\n]*+|\{[^{}]*+\})"  # accTitle: a text for screen readers
)

_GAP = rf"(?>\s++|{DOT_COMMENT})*+"
_DOT_NAME = r'(?:"(?>[^"\\]|\\.)*+"|<[^>]*+>|[\w.-]*+)'
_XML_ROOT = r"(?:graphml|gexf|svg|html|mxfile|mxGraphModel|project)"
# These match in any letter case.
_SIGNATURES = {
    # A declaration, a comment, a well-known root, or any root with a namespace.
    "XML": rf"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?{_XML_ROOT}[\s>/]|[\w:]++\s[^<>]*xmlns)",
    # An object, or a list of lists or of objects.
    "JSON": _GAP + r'(?:\{\s*+["}]|\[\s*+[\[{\]])',
    # strict digraph "name" {
    "DOT": rf"{_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}{_DOT_NAME}{_GAP}\{{",
    "iCalendar": r"\s*+BEGIN:VCALENDAR",
    # Creator "yEd" Version 2.2 graph [
    "GML": r'(?>\s++|#[^\n]*+|(?!graph\b)\w++\s++(?:"[^"]*+"|[\d.]++)){0,60}+graph\s*+\[',
}
_MERMAID_PREAMBLE = rf"(?:{MERMAID_FRONT_MATTER})?(?>\s++|{MERMAID_COMMENT})*+"
_MERMAID_SIGNATURES = {
    "Mermaid": _MERMAID_PREAMBLE + MERMAID_HEADER,
    "Gantt": _MERMAID_PREAMBLE + r"gantt[ \t]*+(?:\n|\Z)",
}
_MERMAID_BLOCK = r"""(?mx)
    ^[ \t]*+ (?P<fence>```|~~~|:::) [`~]*+ [ ]*+ \{?mermaid\b .*+\n
    (?P<diagram> (?> (?![ \t]*+(?P=fence)) .*+\n? )*+ )  # The lines up to the closing fence.
"""


def signed_kind(text: str) -> str | None:
    """The kind of text that begins like this one, as a key of `registry.READERS`, or None."""
    return _first_match(text, _SIGNATURES, re.IGNORECASE) or _first_match(text, _MERMAID_SIGNATURES)


def is_web_page_with_table(text: str) -> bool:
    """Whether a text that begins like XML is HTML, and has a table."""
    return bool(re.match(r"(?i)\s*+<(?:!doctype )?html", text) and re.search(r"(?i)<table[\s>]", text))


def without_markdown(text: str, report: Report) -> str:
    """The Mermaid diagram in a Markdown page, or else the text without fences. Lines keep their numbers."""
    blocks = list(re.finditer(_MERMAID_BLOCK, text)) if "mermaid" in text else []
    if not blocks:
        if text.lstrip().startswith("```"):
            return re.sub(r"(?m)^```\w* *$", "", text)
        return text
    readable = (block for block in blocks if _first_match(block["diagram"], _MERMAID_SIGNATURES))
    block = next(readable, blocks[0])
    lines_above = text.count("\n", 0, block.start("diagram"))
    if len(blocks) > 1:
        report.note(
            f"the file holds {len(blocks):,} diagrams, and only the one at line {lines_above} is read"
        )
    return "\n" * lines_above + block["diagram"]


def _first_match(text: str, signatures: dict[str, str], flags: int = 0) -> str | None:
    for kind, signature in signatures.items():
        if re.match(signature, text, flags):
            return kind
    return None
