"""The DOT language. Graphviz's own parser gives neither the order of the arcs nor the line of a value."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from solver.errors import InputError
from solver.formats import limits
from solver.formats.raw import Fields, RawArc, RawGraph
from solver.model.numbers import quote

COMMENT = r"//[^\n]*+|\#[^\n]*+|/\*(?>[^*]++|\*(?!/))*+\*/"
_TOKEN = re.compile(
    rf"""(?>[ \t\n\f\v\xa0\ufeff]++|{COMMENT})*+
    (?: (?P<name>[A-Za-z_\xa1-\U0010ffff][\w\xa1-\U0010ffff]*+)
      | (?P<sign>->|--|[{{}}\[\];,=:+])
      | "(?P<quoted>(?>[^"\\]++|\\.)*+)"
      | (?P<number>-?(?:\d++\.?\d*+|\.\d++)(?>[eE][+-]?\d++)?+[\w.]*+)
      | (?P<other>.|\Z) )""",
    re.VERBOSE | re.DOTALL,
)
_ANGLE = re.compile("[<>]")
_QUOTED_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_KEYWORDS = frozenset({"strict", "graph", "digraph", "subgraph", "node", "edge"})


class Html(str):
    """A value that was written in angle brackets."""

    __slots__ = ()


@dataclass
class _Scope:
    """A graph or subgraph, with the defaults that it has set itself."""

    defaults: dict[str, Fields] = field(default_factory=lambda: {"node": {}, "edge": {}, "graph": {}})
    members: dict[str, None] = field(default_factory=dict)
    inner: dict[str, "_Scope"] = field(default_factory=dict)


class DotParser:
    """Reads the first graph of a text into `raw`, with inherited attributes resolved and escapes kept."""

    def __init__(self, text: str) -> None:
        self.raw = RawGraph()
        self.name = ""
        self.clusters: set[str] = set()
        self.merged = 0
        self._tokens = _tokens(text)
        self._kind, self._value, self._line = next(self._tokens)
        self._scopes: list[_Scope] = []
        self._named_arcs: dict[tuple[str, str, str | None], RawArc] = {}
        self._strict = self._accept("strict")
        self.directed = self._accept("digraph")
        if not self.directed:
            self._expect("graph", '"digraph" or "graph"')
        if self._kind == "id":
            self.name = self._id()
        self.raw.fields = self._body(_Scope()).defaults["graph"]
        while self._accept(";"):
            pass
        self.more_graphs = self._kind in ("strict", "graph", "digraph")
        if not self.more_graphs and self._kind != "end":
            raise self._unexpected("nothing after the graph's closing brace")

    def _body(self, scope: _Scope) -> _Scope:
        if len(self._scopes) >= limits.MAX_NESTING:
            raise limits.too_deep(self._line)
        opened = self._line
        self._expect("{", '"{"')
        self._scopes.append(scope)
        while not self._accept("}"):
            if self._kind == "end":
                raise InputError(f"line {opened}: this brace is never closed")
            if not self._accept(";"):
                self._statement()
        return self._scopes.pop()

    def _statement(self) -> None:
        line = self._line
        if (kind := self._kind) in ("graph", "node", "edge"):
            self._advance()
            if self._kind != "[":
                raise self._unexpected(f'"[" after the keyword {kind} (a vertex of that name needs quotes)')
            self._scopes[-1].defaults[kind] |= self._attributes()
            return
        first = self._id() if kind == "id" else None
        if first is not None and self._accept("="):
            self._scopes[-1].defaults["graph"][first] = self._id()
            return
        groups = [self._operand(first)]
        while self._kind in ("->", "--"):
            if (self._kind == "->") != self.directed:
                kind, sign = ("digraph", "->") if self.directed else ("graph", "--")
                raise InputError(
                    f'line {self._line}: a {kind} joins vertices with "{sign}", not "{self._kind}"'
                )
            self._advance()
            groups.append(self._operand(None))
        fields = self._attributes()
        if len(groups) == 1 and first is not None:
            for name in groups[0]:
                self.raw.vertices[name] |= fields
        for sources, targets in pairwise(groups):
            limits.check_counts(len(self.raw.arcs) + self.merged + len(sources) * len(targets))
            for source in sources:
                for target in targets:
                    self._arc(source, target, fields, line)

    def _arc(self, source: str, target: str, fields: Fields, line: int) -> None:
        if self._strict or "key" in fields:
            ends = (source, target) if self.directed else (min(source, target), max(source, target))
            identity = (*ends, None if self._strict else fields["key"])
            if identity in self._named_arcs:
                self._named_arcs[identity].fields |= fields
                self.merged += 1
            else:
                self._named_arcs[identity] = self.raw.connect(
                    source, target, self._inherited("edge") | fields, line
                )
        else:
            self.raw.connect(source, target, self._inherited("edge") | fields, line)

    def _operand(self, first: str | None) -> Collection[str]:
        if first is None and self._kind in ("subgraph", "{"):
            scope = _Scope()
            if self._accept("subgraph") and self._kind == "id":
                name = self._id()
                scope = self._scopes[-1].inner.setdefault(name, scope)
                if name.lower().startswith("cluster"):
                    self.clusters.add(name)
            return (self._body(scope) if self._kind == "{" else scope).members
        names = [self._vertex(self._id() if first is None else first)]
        while self._accept(","):
            names.append(self._vertex(self._id()))
        return names

    def _vertex(self, name: str) -> str:
        name = str(name)
        if name not in self.raw.vertices:
            self.raw.declare(name, self._inherited("node"), self._line)
        for scope in self._scopes[1:]:
            scope.members[name] = None
        while self._accept(":"):
            self._id()
        return name

    def _inherited(self, kind: str) -> Fields:
        fields: Fields = {}
        for scope in self._scopes:
            fields |= scope.defaults[kind]
        return fields

    def _attributes(self) -> Fields:
        fields: Fields = {}
        while self._accept("["):
            while not self._accept("]"):
                name = self._id('an attribute or "]"')
                fields[str(name)] = self._id("a value") if self._accept("=") else "true"
                if self._kind in (",", ";"):
                    self._advance()
        return fields

    def _id(self, wanted: str = "a name") -> str:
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
    position, counted, line = 0, 0, 1
    while match := _TOKEN.match(text, position):
        group = match.lastgroup or "other"
        value, start, position = match[group], match.start(group), match.end()
        line += text.count("\n", counted, start)
        counted = start
        if group == "sign":
            yield value, value, line
        elif group == "name":
            yield value.lower() if value.lower() in _KEYWORDS else "id", value, line
        elif group == "quoted":
            yield "id", _QUOTED_ESCAPE.sub(_unquoted, value) if "\\" in value else value, line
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
        else:
            yield "other" if value else "end", value, line


def _unquoted(escape: re.Match[str]) -> str:
    return {'"': '"', "\n": ""}.get(escape[1], escape[0])


def _html_end(text: str, position: int, line: int) -> int:
    depth = 1
    for angle in _ANGLE.finditer(text, position):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise InputError(f'line {line}: this "<" is never closed')
