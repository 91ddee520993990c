"""Mermaid's flowchart language. It also takes common slips, such as brackets in a label with no quotes."""

import re

from solver.errors import InputError
from solver.formats import limits
from solver.formats.raw import Fields, RawGraph
from solver.model.numbers import quote

HEADER = r"(?:flowchart(?:-elk)?|graph)(?:[ \t]++(?:TB|TD|BT|BR|LR|RL|[<>^v]))?[ \t]*+(?=[;\n]|%%|\Z)"
FRONT_MATTER = r"\s*+---[ \t]*+\n(?P<front>(?>(?![ \t]*+---).*+\n)*+)[ \t]*+---"
# What has no bearing on a diagram of any kind.
ASIDE = r"%%\{(?>[^}%]++|\}(?!%%)|%(?!%\{))*+\}%%|%%[^\n]*+|acc(?:Title|Descr)\s*+(?::[^\n]*+|\{[^{}]*+\})"

_REST = r'(?>"[^"\n]*+"|[^;\n])*+'
_GAP = re.compile(
    rf"""(?> [\s;]++ | {ASIDE} | direction[ \t]++[TBLR][BDTRL]\b
           | (?:style|linkStyle|classDef|class|click)[ \t]++(?=\w){_REST}
             (?>;[ \t]*+[\w-]++:(?>[\w \#,.%]|-(?![-.]))*+(?![^;\n]))*+ )*+""",
    re.VERBOSE,
)
_HEADER = re.compile(HEADER, re.IGNORECASE)
_SUBGRAPH = re.compile(r'subgraph(?![^\s;"])[ \t]*+((?>"[^"]*+"|#\w++;|[^\[;\n])*+)')
_END = re.compile(r"end(?=[ \t]*+(?:[;\n]|%%|\Z|(?<=[ \t])\w))")
_STOP = re.compile(r"[ \t]*+(?=[;\n]|%%|\Z)")
_NAME = r'(?>[^\s\[\](){}<>|"@;~=:%→-]++|-(?![->.])|=(?![=>])|:(?!::)|%(?!%))++'
_ID = re.compile(rf"\s*+(\d++(?=[xo][-=]{{2}})|{_NAME})")
_CLASS = re.compile(rf"[ \t]*+:::{_NAME}")
_SHAPE = re.compile(r"[ \t]*+([\[({])|(>)")
_PAIRS = {
    opener: re.compile(rf'"[^"]*+"|([{re.escape(opener)}])|([{re.escape(closer)}])')
    for opener, closer in ("[]", "()", "{}")
}
_OUTLINE = re.compile(r"\(\((.*)\)\)|\((.*)\)|\[(.*)\]|\{(.*)\}|[/\\](.*)[/\\]|\|\w+:\w+\|(.*)", re.DOTALL)
_DATA = re.compile(r'@\{((?>"[^"]*+"|[^}"])*+)\}')
_DATUM = re.compile(r"""(\w++)\s*+:[ \t]*+("[^"]*+"|'[^']*+'|[|>]-?(?>\n(?!\s*+\w++:).*+)++|[^,\n]*+)|\w++""")
_AND = re.compile(r"[ \t]*+&")
_LINK = re.compile(
    r"""\s*+(?:(?P<id>[\w-]++)@)?(?P<tail>[xo<])?
    (?: (?P<whole>-{2,}+[xo>] | -{3,}+ | ={2,}+[xo>] | ={3,}+ | -?\.++-[xo>]? | ~{3,}+ | -> | →)
      | -- (?P<plain>(?>"[^"]*+"|[^-]|-(?!-))*+) (?P<plain_end>-{2,}+[xo>]|-{3,}+)
      | == (?P<thick>(?>"[^"]*+"|[^=]|=(?!=))*+) (?P<thick_end>={2,}+[xo>]|={3,}+)
      | -\. (?P<dotted>(?>"[^"]*+"|[^.]|\.++(?!-))*+) (?P<dotted_end>\.++-[xo>]?) )
    (?:\s*+\|(?P<piped>(?>"[^"]*+"|[^|])*+)\|)?""",
    re.VERBOSE,
)


# Typed arcs have none of these.
_TELLTALE = re.compile(
    r"\w[\[({](?!\d[^\])]{0,40}[\])] *+$)|-- *+[^\d\s>-][^\n>-]*+-->|==>|\.->|^\s*+(?:%%|subgraph )", re.M
)


def looks_like(text: str) -> bool:
    """Whether a text is a flowchart without its first line."""
    if not re.search(r"-->|==>|\.->", text[:20_000]) or not _TELLTALE.search(text[:20_000]):
        return False
    try:
        return bool(MermaidParser(text).raw.arcs)
    except InputError:
        return False


class MermaidParser:
    """Reads a flowchart into `raw`. Labels are as written, and each arc has its "stroke", such as "<-->"."""

    def __init__(self, text: str) -> None:
        self.raw = RawGraph()
        self.groups: dict[str, str] = {}
        self._text, self._at = text, 0
        self._counted, self._line = 0, 1
        self._link_ids: set[str] = set()
        opened: list[int] = []
        front = self._take(re.compile(FRONT_MATTER))
        if front and (title := re.search(r"(?m)^ *+title:(.*)", front["front"])):
            self.raw.fields["title"] = title[1].strip().strip("\"'")
        self._take(_GAP)
        self.headed = bool(self._take(_HEADER))
        while self._take(_GAP) and self._at < len(text):
            if subgraph := self._take(_SUBGRAPH):
                opened.append(self._place())
                if len(opened) > limits.MAX_NESTING:
                    raise limits.too_deep(self._place())
                name = subgraph[1].strip().strip('"') or f"line {self._place()}"
                self.groups[name] = self._shape() or name
                self._take(_CLASS)
            elif self._take(_END):
                if not opened:
                    raise InputError(f'line {self._place()}: broken Mermaid: this "end" closes no subgraph')
                opened.pop()
            else:
                self._statement()
        if opened:
            raise InputError(f'line {opened[-1]}: broken Mermaid: this subgraph has no "end"')

    def _statement(self) -> None:
        sources = self._vertices()
        while link := self._take(_LINK):
            line, targets = self._place(), self._vertices()
            end = link["whole"] or link["plain_end"] or link["thick_end"] or link["dotted_end"]
            fields: Fields = {"stroke": (link["tail"] or "") + end}
            if label := link["piped"] or link["plain"] or link["thick"] or link["dotted"]:
                if _takes_in_a_link(label) and not link["piped"]:
                    raise InputError(
                        f"line {line}: broken Mermaid: no link ends the text {quote(label.strip())}"
                    )
                fields["label"] = label
            if link["id"]:
                self._link_ids.add(link["id"])
            limits.check_counts(len(self.raw.arcs) + len(sources) * len(targets))
            for source in sources:
                for target in targets:
                    self.raw.connect(source, target, dict(fields), line)
            sources = targets
        if not self._take(_STOP):
            raise self._unexpected("a link or the end of the line")

    def _vertices(self) -> list[str]:
        names: list[str] = []
        while not names or self._take(_AND):
            if not (found := self._take(_ID)):
                raise self._unexpected("a node")
            names.append(name := found[1])
            line, label = self._place(), self._shape()
            self._take(_CLASS)
            if data := self._take(_DATA):
                label = dict(_DATUM.findall(data[1])).get("label", "").lstrip("|>").strip("' \n") or label
                self._take(_CLASS)
                if name in self._link_ids:
                    continue
            fields = self.raw.mention(name, line)
            if label is not None:
                fields["label"] = label
        return names

    def _shape(self) -> str | None:
        """The text in the brackets that come next."""
        if not (opener := self._take(_SHAPE)):
            return None
        depth = 1
        for mark in _PAIRS[opener[1] or "["].finditer(self._text, self._at):
            depth += bool(mark[1]) - bool(mark[2])
            if not depth:
                inside, self._at = self._text[self._at : mark.start()], mark.end()
                if opener[1] == "(" and inside[:1] == inside[-1:] == "-":
                    return inside[1:-1]
                outline = _OUTLINE.fullmatch(inside)
                return outline[outline.lastindex or 0] if outline else inside
        raise InputError(f"line {self._place()}: broken Mermaid: this {quote(opener[0][-1])} is never closed")

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._at):
            self._at = found.end()
        return found

    def _place(self) -> int:
        self._line += self._text.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._line

    def _unexpected(self, wanted: str) -> InputError:
        rest = self._text[self._at : self._at + 200].strip().partition("\n")[0]
        found = quote(rest) if rest else "the end of the file"
        return InputError(f"line {self._place()}: broken Mermaid: expected {wanted}, but found {found}")


def _takes_in_a_link(label: str) -> bool:
    """After "A -- B", Mermaid reads on into the next line's link, and B is lost in its text."""
    return "\n" in label.strip() and '"' not in label
