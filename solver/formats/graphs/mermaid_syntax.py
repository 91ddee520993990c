"""Mermaid's flowchart language. It also takes common slips, such as brackets in a label with no quotes."""

import re

from solver.errors import InputError
from solver.formats import limits
from solver.formats.raw import Fields, RawGraph
from solver.formats.signatures import MERMAID_COMMENT, MERMAID_FRONT_MATTER, MERMAID_HEADER
from solver.model.numbers import quote

_REST_OF_STATEMENT = r'(?>"[^"\n]*+"|[^;\n])*+'
# What lies between the statements that count: spaces, comments, and styles such as "style a fill:#f96".
_GAP = re.compile(
    rf"""(?> [\s;]++ | {MERMAID_COMMENT} | direction[ \t]++[TBLR][BDTRL]\b
           | (?:style|linkStyle|classDef|class|click)[ \t]++(?=\w){_REST_OF_STATEMENT}
             (?>;[ \t]*+[\w-]++:(?>[\w \#,.%]|-(?![-.]))*+(?![^;\n]))*+ )*+""",
    re.VERBOSE,
)
_FRONT_MATTER = re.compile(MERMAID_FRONT_MATTER)
_TITLE = re.compile(r"^ *+title:(.*)", re.MULTILINE)
_HEADER = re.compile(MERMAID_HEADER, re.IGNORECASE)
# subgraph name, up to any [title]
_SUBGRAPH = re.compile(r'subgraph(?![^\s;"])[ \t]*+((?>"[^"]*+"|#\w++;|[^\[;\n])*+)')
# The keyword, and not a vertex as in "end --> a".
_END = re.compile(r"end(?=[ \t]*+(?:[;\n]|%%|\Z|(?<=[ \t])\w))")
_STATEMENT_END = re.compile(r"[ \t]*+(?=[;\n]|%%|\Z)")
# A name may have "-", "=", ":" and "%", wherever they begin no link, class or comment.
_NAME = r'(?>[^\s\[\](){}<>|"@;~=:%→-]++|-(?![->.])|=(?![=>])|:(?!::)|%(?!%))++'
# In "1x--x2", the x belongs to the link.
_ID = re.compile(rf"\s*+(\d++(?=[xo][-=]{{2}})|{_NAME})")
_CLASS = re.compile(rf"[ \t]*+:::{_NAME}")
# The opening of a[text], a(text), a{text} or a>text].
_SHAPE_START = re.compile(r"[ \t]*+([\[({])|(>)")
# For each kind of bracket: a quoted text, which is skipped, or an opening one, or a closing one.
_BRACKETS = {
    opener: re.compile(rf'"[^"]*+"|([{re.escape(opener)}])|([{re.escape(closer)}])')
    for opener, closer in ("[]", "()", "{}")
}
# The further marks of a shape inside its outer brackets, as in a([text]), a[(text)] and a[/text/].
_INNER_OUTLINE = re.compile(
    r"\(\((.*)\)\)|\((.*)\)|\[(.*)\]|\{(.*)\}|[/\\](.*)[/\\]|\|\w+:\w+\|(.*)", re.DOTALL
)
# a@{ shape: rect, label: "text" }
_DATA = re.compile(r'@\{((?>"[^"]*+"|[^}"])*+)\}')
# A name and its value in those braces. The value is quoted, or a block of lines, or ends at a comma.
_DATUM = re.compile(r"""(\w++)\s*+:[ \t]*+("[^"]*+"|'[^']*+'|[|>]-?(?>\n(?!\s*+\w++:).*+)++|[^,\n]*+)|\w++""")
_AND = re.compile(r"[ \t]*+&")
# a --> b, or with a text: a -- text --> b, a == text ==> b, a -. text .-> b, a -->|text| b
_LINK = re.compile(
    r"""\s*+(?:(?P<id>[\w-]++)@)?(?P<tail>[xo<])?
    (?: (?P<whole>-{2,}+[xo>] | -{3,}+ | ={2,}+[xo>] | ={3,}+ | -?\.++-[xo>]? | ~{3,}+ | -> | →)
      | -- (?P<plain>(?>"[^"]*+"|[^-]|-(?!-))*+) (?P<plain_end>-{2,}+[xo>]|-{3,}+)
      | == (?P<thick>(?>"[^"]*+"|[^=]|=(?!=))*+) (?P<thick_end>={2,}+[xo>]|={3,}+)
      | -\. (?P<dotted>(?>"[^"]*+"|[^.]|\.++(?!-))*+) (?P<dotted_end>\.++-[xo>]?) )
    (?:\s*+\|(?P<piped>(?>"[^"]*+"|[^|])*+)\|)?""",
    re.VERBOSE,
)
# What typed arcs do not have: a[text], a -- text --> b, ==>, .->, comments and subgraphs.
_ONLY_IN_MERMAID = re.compile(
    r"\w[\[({](?!\d[^\])]{0,40}[\])] *+$)|-- *+[^\d\s>-][^\n>-]*+-->|==>|\.->|^\s*+(?:%%|subgraph )", re.M
)


def looks_like(text: str) -> bool:
    """Whether a text is a flowchart without its first line."""
    sample = text[: limits.SAMPLE_LENGTH]
    if not re.search(r"-->|==>|\.->", sample) or not _ONLY_IN_MERMAID.search(sample):
        return False
    try:
        return bool(MermaidParser(text).raw.arcs)
    except InputError:
        return False


class MermaidParser:
    """A parser of one flowchart, which is read as the parser is made.

    `raw` gets the graph. Labels are as written, and each arc has the field "stroke", such as "<-->".
    `groups` gives the title of each subgraph, and `has_header` says that the text began with "flowchart".
    """

    def __init__(self, text: str) -> None:
        self.raw = RawGraph()
        self.groups: dict[str, str] = {}
        self._text = text
        self._at = 0
        self._line = 1
        self._counted_to = 0
        self._link_ids: set[str] = set()
        self._parse_front_matter()
        self._take(_GAP)
        self.has_header = bool(self._take(_HEADER))
        self._parse_body()

    def _parse_front_matter(self) -> None:
        front_matter = self._take(_FRONT_MATTER)
        if front_matter is None:
            return
        if title := _TITLE.search(front_matter["front"]):
            self.raw.fields["title"] = title[1].strip().strip("\"'")

    def _parse_body(self) -> None:
        open_subgraph_lines: list[int] = []
        while self._take(_GAP) and self._at < len(self._text):
            if subgraph := self._take(_SUBGRAPH):
                line = self._place()
                open_subgraph_lines.append(line)
                if len(open_subgraph_lines) > limits.MAX_NESTING:
                    raise limits.too_deep(line)
                name = subgraph[1].strip().strip('"') or f"line {line}"
                self.groups[name] = self._parse_shape() or name
                self._take(_CLASS)
            elif self._take(_END):
                if not open_subgraph_lines:
                    raise InputError(f'line {self._place()}: broken Mermaid: this "end" closes no subgraph')
                open_subgraph_lines.pop()
            else:
                self._parse_statement()
        if open_subgraph_lines:
            raise InputError(f'line {open_subgraph_lines[-1]}: broken Mermaid: this subgraph has no "end"')

    def _parse_statement(self) -> None:
        """Read vertices with any links between them, as in "a & b --> c --> d"."""
        sources = self._parse_vertices()
        while link := self._take(_LINK):
            line = self._place()
            targets = self._parse_vertices()
            fields = _link_fields(link, line)
            if link["id"]:
                self._link_ids.add(link["id"])
            limits.check_counts(len(self.raw.arcs) + len(sources) * len(targets))
            for source in sources:
                for target in targets:
                    self.raw.connect(source, target, dict(fields), line)
            sources = targets
        if not self._take(_STATEMENT_END):
            raise self._unexpected("a link or the end of the line")

    def _parse_vertices(self) -> list[str]:
        names = [self._parse_vertex()]
        while self._take(_AND):
            names.append(self._parse_vertex())
        return names

    def _parse_vertex(self) -> str:
        found = self._take(_ID)
        if found is None:
            raise self._unexpected("a node")
        name = found[1]
        line = self._place()
        label = self._parse_shape()
        self._take(_CLASS)
        if data := self._take(_DATA):
            values = dict(_DATUM.findall(data[1]))
            label = values.get("label", "").lstrip("|>").strip("' \n") or label
            self._take(_CLASS)
            # The same braces style a link that has an id.
            if name in self._link_ids:
                return name
        fields = self.raw.mention(name, line)
        if label is not None:
            fields["label"] = label
        return name

    def _parse_shape(self) -> str | None:
        """The text in the brackets that come next, if any do."""
        opening = self._take(_SHAPE_START)
        if opening is None:
            return None
        # "]" closes the shape that ">" opens.
        bracket = opening[1] or "["
        depth = 1
        for mark in _BRACKETS[bracket].finditer(self._text, self._at):
            if mark[1]:
                depth += 1
            elif mark[2]:
                depth -= 1
            if depth == 0:
                inside = self._text[self._at : mark.start()]
                self._at = mark.end()
                return _without_outline(inside, bracket)
        raise InputError(
            f"line {self._place()}: broken Mermaid: this {quote(opening[0][-1])} is never closed"
        )

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Move past the pattern if it comes next."""
        if found := pattern.match(self._text, self._at):
            self._at = found.end()
        return found

    def _place(self) -> int:
        """The line that the parser has come to."""
        self._line += self._text.count("\n", self._counted_to, self._at)
        self._counted_to = self._at
        return self._line

    def _unexpected(self, wanted: str) -> InputError:
        rest = self._text[self._at : self._at + 200].strip().partition("\n")[0]
        found = quote(rest) if rest else "the end of the file"
        return InputError(f"line {self._place()}: broken Mermaid: expected {wanted}, but found {found}")


def _link_fields(link: re.Match[str], line: int) -> Fields:
    """The "stroke" of a link, and its "label" if it has one."""
    end = link["whole"] or link["plain_end"] or link["thick_end"] or link["dotted_end"]
    fields: Fields = {"stroke": (link["tail"] or "") + end}
    if link["piped"]:
        fields["label"] = link["piped"]
    elif label := link["plain"] or link["thick"] or link["dotted"]:
        # After "A -- B", Mermaid reads on into the next line's link, and B is lost in its text.
        if "\n" in label.strip() and '"' not in label:
            raise InputError(f"line {line}: broken Mermaid: no link ends the text {quote(label.strip())}")
        fields["label"] = label
    return fields


def _without_outline(inside: str, bracket: str) -> str:
    """The text of a shape, from all that stands inside its outer brackets."""
    is_ellipse = bracket == "(" and inside.startswith("-") and inside.endswith("-")
    if is_ellipse:
        return inside[1:-1]
    if outline := _INNER_OUTLINE.fullmatch(inside):
        return outline[outline.lastindex or 0]
    return inside
