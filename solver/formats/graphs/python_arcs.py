"""Arcs as Python writes them: [("a", "b", 3)], {("a", "b"): 3}, {"a": ["b"]}, or calls to networkx.

The text is parsed and never run.
"""

import ast
import re
import textwrap

from solver.errors import InputError
from solver.formats import limits
from solver.formats.meaning.cells import Numeral
from solver.formats.raw import Fields, RawGraph
from solver.model.numbers import quote

# Python's syntax tree takes some hundred times the memory of its text.
_LONGEST_TEXT = 2_000_000
_ADVICE = 'write each arc as ("a", "b", 3), or as a line "a -> b 3"'
_START = re.compile(
    r"""
    (?> \s++ | \#.*+ | (?:import|from)[ ][\w., ]++$ | \w++[ ]*=[ ]*[\w.]++\(\) )*+  # The top of a script.
    (?: \w++\.add_\w++\(                                      # G.add_edge(
      | (?: \w++[ ]*=[ ]* )? (?: [\w.]++\( )?                 # edges =, or DiGraph(
        (?: [\[{(] (?>\s++|\#.*+)*+ \( [^()\n]*,              # [("a",
          | \{ \s*+ (?:'[^'\n]*+'|\w++) [ ]*: \s*+ [\[{]      # {'a': [
          | \( [^()\n]*,[^()\n]* \) [^\t\n>→]*+$              # ("a", "b"), but not (0, 0) -> (0, 1)
        )
      | \w++[ ]*=[ ]* [\[{] \s*+ [\["]                        # edges = [[
    )
    """,
    re.VERBOSE | re.MULTILINE,
)
_SEQUENCES = (ast.List, ast.Tuple, ast.Set)
# The calls of networkx that are given a collection of arcs.
_TAKING_ARCS = ("add_edges_from", "add_weighted_edges_from", "DiGraph", "MultiDiGraph", "OutEdgeView")


def looks_like(text: str) -> bool:
    """Whether the text begins as Python's tuples, or a script that lists arcs, would."""
    return bool(_START.match(text[: limits.SAMPLE_LENGTH]))


def read(text: str) -> RawGraph:
    """The arcs that the text lists. Any statement that could change them in another way is refused."""
    raw = RawGraph()
    has_variable = False
    for statement in _parse(text):
        if isinstance(statement, ast.Import | ast.ImportFrom):
            continue
        if not isinstance(statement, ast.Assign | ast.Expr):
            raise InputError(f"line {statement.lineno}: Python code is not run; {_ADVICE}")
        if isinstance(statement.value, ast.Call):
            _read_call(raw, statement.value)
            continue
        if isinstance(statement, ast.Assign):
            if has_variable:
                raise InputError(f"line {statement.lineno}: this is a second variable; give only the arcs")
            has_variable = True
        _add_arcs(raw, statement.value)
    if not raw.arcs:
        raise InputError(f"this Python lists no arcs; {_ADVICE}")
    return raw


def _parse(text: str) -> list[ast.stmt]:
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"this Python is past the limit of {_LONGEST_TEXT:,} characters; save it as CSV")
    try:
        return ast.parse(textwrap.dedent(text)).body
    except SyntaxError as error:
        raise InputError(f"line {error.lineno or 1}: this is not quite Python; {_ADVICE}") from None
    except (ValueError, RecursionError, MemoryError):
        raise InputError(f"this Python cannot be read; {_ADVICE}") from None


def _read_call(raw: RawGraph, call: ast.Call) -> None:
    function = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
    shared = {keyword.arg: _value(keyword.value) for keyword in call.keywords if keyword.arg}
    first_new = len(raw.arcs)
    if function == "add_edge":
        _add_arc(raw, call.args, call)
    elif function and all(isinstance(argument, ast.Name) for argument in call.args):
        # Such as DiGraph(), or add_edges_from(edges) with the variable that is read anyway.
        return
    elif function in _TAKING_ARCS:
        _add_arcs(raw, call.args[0])
    elif function == "add_node":
        raw.mention(_name(call.args[0]), call.lineno).update(shared)
    elif function == "add_nodes_from" and isinstance(call.args[0], _SEQUENCES):
        for vertex in call.args[0].elts:
            raw.mention(_name(vertex), call.lineno)
    else:
        raise _no_arc(call)
    for arc in raw.arcs[first_new:]:
        arc.fields = shared | arc.fields


def _add_arcs(raw: RawGraph, node: ast.expr) -> None:
    """Add a collection of arcs, or a single one."""
    if isinstance(node, ast.Dict):
        for key, value in _items(node):
            _add_entry(raw, key, value)
    elif not isinstance(node, _SEQUENCES):
        raise _no_arc(node)
    elif all(isinstance(item, _SEQUENCES) for item in node.elts):
        for item in node.elts:
            _add_arc(raw, _parts(item), item)
    else:
        _add_arc(raw, node.elts, node)


def _add_entry(raw: RawGraph, key: ast.expr, value: ast.expr) -> None:
    """Add an entry of a dictionary: an arc and its weight, or a vertex and those that follow it."""
    if isinstance(key, ast.Tuple) and not isinstance(value, _SEQUENCES):
        _add_arc(raw, [*key.elts, value], key)
        return
    raw.mention(_name(key), key.lineno)
    if isinstance(value, ast.Dict):
        for target, weight in _items(value):
            _add_arc(raw, [key, target, weight], target)
    elif isinstance(value, ast.List | ast.Set):
        for item in value.elts:
            parts = [item] if isinstance(key, ast.Tuple) else _parts(item)
            _add_arc(raw, [key, *parts], item)
    else:
        raise _no_arc(value)


def _add_arc(raw: RawGraph, parts: list[ast.expr], written: ast.expr) -> None:
    """Add the arc with these parts: its two ends, and perhaps its weight or a dictionary of fields."""
    if len(parts) not in (2, 3):
        raise _no_arc(written)
    source, target = map(_name, parts[:2])
    raw.mention(source, written.lineno)
    raw.mention(target, written.lineno)
    fields = _fields(parts[2]) if len(parts) == 3 else {}
    raw.connect(source, target, fields, written.lineno)


def _fields(node: ast.expr) -> Fields:
    if isinstance(node, ast.Dict):
        return {_name(key): _value(value) for key, value in _items(node)}
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return {"label": node.value}
    return {"weight": _value(node)}


def _items(node: ast.Dict) -> list[tuple[ast.expr, ast.expr]]:
    items = []
    for key, value in zip(node.keys, node.values, strict=True):
        if key is None:
            raise _no_arc(node)
        items.append((key, value))
    return items


def _parts(node: ast.expr) -> list[ast.expr]:
    return node.elts if isinstance(node, _SEQUENCES) else [node]


def _name(node: ast.expr) -> str:
    """A vertex's name: a text, a number, a bare word, or a tuple of those, as in a grid."""
    if not all(isinstance(part, ast.Constant | ast.Name) for part in _parts(node)):
        raise _no_arc(node)
    return str(_value(node))


def _value(node: ast.expr) -> object:
    """A constant, or else the expression as text, such as "1 / 2"."""
    if not isinstance(node, ast.Constant):
        return _source(node)
    if isinstance(node.value, str | bool | None):
        return node.value
    return Numeral(_source(node))


def _source(node: ast.expr) -> str:
    try:
        return ast.unparse(node)
    except (ValueError, RecursionError):
        raise InputError(f"line {node.lineno}: this Python cannot be read; {_ADVICE}") from None


def _no_arc(node: ast.expr) -> InputError:
    return InputError(f"line {node.lineno}: {quote(_source(node))} is no arc; {_ADVICE}")
