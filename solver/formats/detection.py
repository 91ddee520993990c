"""Telling the format of a text that begins with none of the `signatures`, by what its lines look like."""

import re

from solver.errors import InputError
from solver.formats import refusals
from solver.formats.choices import Choices, ScheduleChoices
from solver.formats.graphs import arrows, mermaid_syntax, python_arcs, tgf
from solver.formats.limits import SAMPLE_LENGTH
from solver.formats.meaning.roles import role
from solver.formats.signatures import MERMAID_FRONT_MATTER
from solver.formats.tables import delimited, markdown

_KIND_BY_SUFFIX = {
    ".json": "JSON",
    ".dot": "DOT",
    ".gv": "DOT",
    ".gml": "GML",
    ".graphml": "XML",
    ".gexf": "XML",
    ".xml": "XML",
    ".drawio": "XML",
}
# A heading, a bullet, or "Essay: Oct 7, 2026", whose comma parts no cells.
_LISTED_LINE = re.compile(r"\s*+(?:[-*+•] |#++ |[^,;\t\n:]{1,60}+: [^;\t\n,]*\d, 20\d\d)")
_PAGE_SUFFIXES = (".md", ".markdown", ".qmd", ".rmd", ".mdx", ".html", ".htm")
# a -> b [weight=
_DOT_STATEMENT = re.compile(r"->[^\n\[]{0,200}\[ *\w+ *=")
_KEY = r"[\w-]++(?> [\w-]++){0,3}+:"
_COMMENTS = r"(?>\s++|[#%].*+)*+"
_YAML = re.compile(
    rf"{_COMMENTS}(?:---\n{_COMMENTS})?(?:{_KEY}.*+\n{_COMMENTS}){{0,20}}"  # Lines of "key: value", and then
    rf"(?:{_KEY} *+\n{_COMMENTS}(?!.*(?:[-=]>|→))(?:- |(?<= ){_KEY}\s)"  # a key over items or keys,
    rf"|- +{_KEY} .*+\n +{_KEY}\s|- +\{{ *{_KEY} )"  # or an item with keys.
)
_YAML_KEY = re.compile(r"(?m)^[\w {-]++:\s")
_BRACKET_OR_TAG = re.compile(r"[{}\[\]]|<[?/\w]")


def guess_kind(text: str, suffix: str, choices: Choices) -> tuple[str, str]:
    """The kind of the text, as a key of `registry.READERS`, and its delimiter if it is a "table".

    The surest signs are tried first. Raises InputError for a format that is known and not read.
    """
    if suffix in (".yml", ".yaml") and _YAML_KEY.search(text[:SAMPLE_LENGTH]):
        return "YAML", ""
    if _is_page(text, suffix, choices):
        return "Markdown", ""
    if python_arcs.looks_like(text):
        return "Python", ""
    delimiter = delimited.delimiter_of(text) or ""
    has_header = bool(delimiter) and delimited.has_header(text, delimiter)
    # A cell of a CSV file may hold a Markdown table.
    is_csv = has_header and delimiter not in "| " and suffix not in (".md", ".markdown")
    if not is_csv and markdown.has_table(text):
        return "Markdown", ""
    if not (has_header and suffix in (".csv", ".tsv")) and _looks_like_yaml(text):
        return "YAML", ""
    if has_header and delimiter != " ":
        return "table", delimiter
    _refuse_other_formats(text)
    if has_header:
        return "table", delimiter
    if suffix in (".mmd", ".mermaid") or mermaid_syntax.looks_like(text):
        return "Mermaid", ""
    if suffix == ".tgf" or tgf.looks_like(text):
        return "TGF", ""
    # A text that has a format's suffix and resembles it is a broken file of that format.
    if suffix in _KIND_BY_SUFFIX and _BRACKET_OR_TAG.search(text[:5000]):
        return _KIND_BY_SUFFIX[suffix], ""
    if arrows.looks_like(text) and not _arrows_are_in_cells(text, delimiter, choices):
        if _DOT_STATEMENT.search(text[:SAMPLE_LENGTH]):
            return "DOT statements", ""
        return "text", ""
    if isinstance(choices, ScheduleChoices):
        if delimiter in ("", " ") and _is_column_of_tasks(text):
            return "table", "\t"
        if (delimiter in ("", " ") or _LISTED_LINE.match(text)) and markdown.lists_work(text):
            return "Markdown", ""
    if delimiter and (delimiter != " " or suffix not in _KIND_BY_SUFFIX or "\n" in text.strip()):
        return "table", delimiter
    return _KIND_BY_SUFFIX.get(suffix, "unknown"), ""


def names_columns(choices: Choices) -> bool:
    """Whether the user has chosen columns, and so has said that the file is a table."""
    return bool(choices.source or choices.target or choices.task or choices.predecessors)


def _is_page(text: str, suffix: str, choices: Choices) -> bool:
    """Whether the text is named or begins as a page does, and has a table or a list of work."""
    if suffix not in _PAGE_SUFFIXES and not text.lstrip().startswith("<"):
        return False
    if markdown.has_table(text) or markdown.has_html_table(text):
        return True
    return isinstance(choices, ScheduleChoices) and markdown.lists_work(text)


def _looks_like_yaml(text: str) -> bool:
    """Whether the text has nested keys, and they are not just the settings above a Mermaid diagram."""
    sample = text[:SAMPLE_LENGTH]
    return bool(_YAML.match(sample)) and not re.match(MERMAID_FRONT_MATTER + r"\s*+[\w-]++\s", sample)


def _refuse_other_formats(text: str) -> None:
    # A state diagram with nothing but arrows reads well as typed arcs.
    if text.lstrip().startswith("stateDiagram") and arrows.is_plain(text):
        return
    refusals.check_text(re.sub(f"^{MERMAID_FRONT_MATTER}", "", text[:SAMPLE_LENGTH]))


def _is_column_of_tasks(text: str) -> bool:
    """Whether the text is a table of one column, under a header such as "Task"."""
    first_line = text.lstrip().partition("\n")[0]
    return role(first_line) == "name" and len(first_line.split()) == 1 and "\t" not in text


def _arrows_are_in_cells(text: str, delimiter: str, choices: Choices) -> bool:
    """Whether a text with arrows is a table, and not typed arcs with a comma in a name or before a weight."""
    if delimiter in ("", " "):
        return False
    if names_columns(choices):
        return True
    whole_lines = text[:SAMPLE_LENGTH].rpartition("\n")[0] or text
    try:
        rows = [row for _, row in delimited.split(whole_lines, delimiter)]
    except InputError:
        return False
    if len({len(row) for row in rows}) != 1:
        return False
    arrow_columns = (column for row in rows for column, cell in enumerate(row) if arrows.has_arrow(cell))
    leftmost = min(arrow_columns, default=0)
    if leftmost > 1:
        return True
    has_header = not any(map(arrows.has_arrow, rows[0]))
    return has_header and (leftmost > 0 or len(rows[0]) > 2)
