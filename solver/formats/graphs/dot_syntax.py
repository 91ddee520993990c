"""The DOT language. Graphviz's own parser gives neither the order of the arcs nor the line of a value."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from solver.errors import InputError
from solver.formats import limits
from solver.formats.raw import Fields, RawArc, RawGraph
from solver.formats.signatures import DOT_COMMENT
from solver.model.numbers import quote

# Any spaces and comments, and then one token.
_TOKEN = re.compile(
    rf"""(?>[ \t\n\f\v\xa0\ufeff]++|{DOT_COMMENT})*+
    (?: (?P<name>[A-Za-z_\xa1-\U0010ffff][\w\xa1-\U0010ffff]*+)
      | (?P<sign>->|--|[{{}}\[\];,=:+])
      | "(?P<quoted>(?>[^"\\]++|\\.)*+)"
      | (?P<number>-?(?:\d++\.?\d*+|\.\d++)(?>[eE][+-]?\d++)?+[\w.]*+)
      | (?P<other>.|\Z) )""",
    re.VERBOSE | re.DOTALL,
)
_ANGLE = re.compile("[<>]")
ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_KEYWORDS = frozenset({"strict", "graph", "digraph", "subgraph", "node", "edge"})


class Html(str):
    """A value that was written in angle brackets."""

    __slots__ = ()


@dataclass
class _Scope:
    """A graph or subgraph: the defaults that it has set itself, its vertices, and its named subgraphs."""

    defaults: dict[str, Fields] = field(default_factory=lambda: {"node": {}, "edge": {}, "graph": {}})
    members: dict[str, None] = field(default_factory=dict)
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)


class DotParser:
    """A recursive descent over the first graph of a text, which is read as the parser is made.

    `raw` gets the graph, with inherited attributes resolved and escapes kept. `merged` counts the arcs that
    repeat an earlier one, in a strict graph or by their key. `more_graphs` says that another graph follows.
    """

    def __init__(self, text: str) -> None:
        self.raw = RawGraph()
        self.name = ""
        self.clusters: set[str] = set()
        self.merged = 0
        self._tokens = _tokens(text)
        self._kind, self._value, self._line = next(self._tokens)
        self._scopes: list[_Scope] = []
        self._mergeable_arcs: dict[tuple[str, str, str | None], RawArc] = {}
        self._strict = self._accept("strict")
        self.directed = self._accept("digraph")
        if not self.directed:
            self._expect("graph", '"digraph" or "graph"')
        if self._kind == "id":
            self.name = self._parse_id()
        self.raw.fields = self._parse_body(_Scope()).defaults["graph"]
        while self._accept(";"):
            pass
        self.more_graphs = self._kind in ("strict", "graph", "digraph")
        if not self.more_graphs and self._kind != "end":
            raise self._unexpected("nothing after the graph's closing brace")

    def _parse_body(self, scope: _Scope) -> _Scope:
        if len(self._scopes) >= limits.MAX_NESTING:
            raise limits.too_deep(self._line)
        opened = self._line
        self._expect("{", '"{"')
        self._scopes.append(scope)
        while not self._accept("}"):
            if self._kind == "end":
                raise InputError(f"line {opened}: this brace is never closed")
            if not self._accept(";"):
                self._parse_statement()
        return self._scopes.pop()

    def _parse_statement(self) -> None:
        """Read defaults, an attribute of the graph, vertices, or a chain of arcs."""
        line = self._line
        kind = self._kind
        if kind in ("graph", "node", "edge"):
            self._advance()
            if self._kind != "[":
                raise self._unexpected(f'"[" after the keyword {kind} (a vertex of that name needs quotes)')
            self._scopes[-1].defaults[kind] |= self._parse_attributes()
            return
        first = self._parse_id() if kind == "id" else None
        if first is not None and self._accept("="):
            self._scopes[-1].defaults["graph"][first] = self._parse_id()
            return
        operands = [self._parse_operand(first)]
        while self._accept_arc_sign():
            operands.append(self._parse_operand(None))
        fields = self._parse_attributes()
        if len(operands) == 1 and first is not None:
            for name in operands[0]:
                self.raw.vertices[name] |= fields
        for sources, targets in pairwise(operands):
            limits.check_counts(len(self.raw.arcs) + self.merged + len(sources) * len(targets))
            for source in sources:
                for target in targets:
                    self._add_arc(source, target, fields, line)

    def _accept_arc_sign(self) -> bool:
        if self._kind not in ("->", "--"):
            return False
        keyword, sign = ("digraph", "->") if self.directed else ("graph", "--")
        if self._kind != sign:
            raise InputError(
                f'line {self._line}: a {keyword} joins vertices with "{sign}", not "{self._kind}"'
            )
        self._advance()
        return True

    def _add_arc(self, source: str, target: str, fields: Fields, line: int) -> None:
        if not self._strict and "key" not in fields:
            self.raw.connect(source, target, self._inherited("edge") | fields, line)
            return
        key = None if self._strict else fields["key"]
        identity = (source, target, key)
        if not self.directed and target < source:
            identity = (target, source, key)
        if identity in self._mergeable_arcs:
            self._mergeable_arcs[identity].fields |= fields
            self.merged += 1
        else:
            arc = self.raw.connect(source, target, self._inherited("edge") | fields, line)
            self._mergeable_arcs[identity] = arc

    def _parse_operand(self, first: str | None) -> Collection[str]:
        """The vertices on one side of an arrow. `first` is the first of them, if it has been read."""
        if first is None:
            if self._kind in ("subgraph", "{"):
                return self._parse_subgraph().members
            first = self._parse_id()
        names = [self._add_vertex(first)]
        while self._accept(","):
            names.append(self._add_vertex(self._parse_id()))
        return names

    def _parse_subgraph(self) -> _Scope:
        scope = _Scope()
        if self._accept("subgraph") and self._kind == "id":
            name = self._parse_id()
            scope = self._scopes[-1].subgraphs.setdefault(name, scope)
            if name.lower().startswith("cluster"):
                self.clusters.add(name)
        if self._kind == "{":
            self._parse_body(scope)
        return scope

    def _add_vertex(self, name: str) -> str:
        """Note a mention of a vertex, and skip any port that follows it, as in a:north."""
        name = str(name)
        if name not in self.raw.vertices:
            self.raw.declare(name, self._inherited("node"), self._line)
        for scope in self._scopes[1:]:
            scope.members[name] = None
        while self._accept(":"):
            self._parse_id()
        return name

    def _inherited(self, kind: str) -> Fields:
        """The defaults in force for a "node" or an "edge"."""
        fields: Fields = {}
        for scope in self._scopes:
            fields |= scope.defaults[kind]
        return fields

    def _parse_attributes(self) -> Fields:
        fields: Fields = {}
        while self._accept("["):
            while not self._accept("]"):
                name = self._parse_id('an attribute or "]"')
                fields[str(name)] = self._parse_id("a value") if self._accept("=") else "true"
                if self._kind in (",", ";"):
                    self._advance()
        return fields

    def _parse_id(self, wanted: str = "a name") -> str:
        """A name or a value, which may be in pieces: "a" + "b"."""
        value = self._value
        self._expect("id", wanted)
        if self._kind != "+":
            return value
        parts = [value]
        while self._accept("+"):
            parts.append(self._value)
            self._expect("id", 'quoted text after "+"')
        return "".join(parts)

    def _advance(self) -> None:
        self._kind, self._value, self._line = next(self._tokens)

    def _accept(self, kind: str) -> bool:
        """Move past the token if it is of this kind, and say whether it was."""
        if self._kind != kind:
            return False
        self._advance()
        return True

    def _expect(self, kind: str, wanted: str) -> None:
        if not self._accept(kind):
            raise self._unexpected(wanted)

    def _unexpected(self, wanted: str) -> InputError:
        found = "the end of the file" if self._kind == "end" else quote(self._value)
        return InputError(f"line {self._line}: broken DOT: expected {wanted}, but found {found}")


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """The kind, text and line of each token. The kind is "id", "end", or the keyword or sign itself."""
    position = 0
    line = 1
    counted_to = 0
    while match := _TOKEN.match(text, position):
        group = match.lastgroup or "other"
        value = match[group]
        start = match.start(group)
        position = match.end()
        line += text.count("\n", counted_to, start)
        counted_to = start
        if group == "sign":
            yield value, value, line
        elif group == "name":
            kind = value.lower() if value.lower() in _KEYWORDS else "id"
            yield kind, value, line
        elif group == "quoted":
            if "\\" in value:
                value = ESCAPE.sub(_resolve_escape, value)
            yield "id", value, line
        elif group == "number":
            # Graphviz splits 2a into two names, with a warning. Whoever wrote it meant one.
            yield "id", value, line
        elif value == "<":
            position = _html_end(text, position, line)
            yield "id", Html(text[start + 1 : position - 1]), line
        elif value == '"':
            raise InputError(f"line {line}: this quotation mark is never closed")
        elif text.startswith("/*", start):
            raise InputError(f"line {line}: this comment is never closed")
        elif value:
            yield "other", value, line
        else:
            yield "end", value, line


def _resolve_escape(escape: re.Match[str]) -> str:
    """Resolve an escaped quotation mark or line end. Other escapes are left to the attribute."""
    return {'"': '"', "\n": ""}.get(escape[1], escape[0])


def _html_end(text: str, position: int, line: int) -> int:
    """The position just past the ">" that closes the "<" before `position`."""
    depth = 1
    for angle in _ANGLE.finditer(text, position):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise InputError(f'line {line}: this "<" is never closed')
