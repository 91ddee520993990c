"""`tpath inspect`: a graph's size, what keeps it from being solved, and its structural parameters."""

import argparse
import json
from collections.abc import Iterator, Sequence

from solver import Instance
from solver.formats.native import MARKS
from solver.model.validation import faults
from solver.parameters.measuring import measure
from solver.parameters.structure import LABELS, Structure
from tpath_gui.commands import one_line
from tpath_gui.commands.inputs import add_input_flags, load_input
from tpath_gui.commands.notice import announced

# What the vertices that attain each parameter are called.
_WITNESSES = {
    "treewidth": "widest bag",
    "vertex_cover": "cover",
    "feedback_vertex_set": "set",
    "tree_depth": "deepest branch",
    "longest_path": "path",
}
_NAMES_SHOWN = 8
_HEADING_WIDTH = 21


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `tpath inspect`."""
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print one line of JSON, with whole witnesses")
    parser.add_argument("--thorough", action="store_true", help="work ten times as long to narrow intervals")
    add_input_flags(parser)


def run(options: argparse.Namespace) -> int:
    """Print the size and the faults at once, and the parameters when they are measured."""
    instance = load_input(options.file, options)
    size = {"vertices": len(instance.vertices), "arcs": len(instance.arcs)}
    for mark in MARKS:
        size[mark] = sum(getattr(arc, mark) for arc in instance.arcs)
    found = faults(instance)
    if not options.json:
        print(*_size_lines(size, [fault.message for fault in found]), sep="\n", flush=True)
    with announced("still measuring the graph's parameters"):
        structure = measure(instance, thorough=options.thorough)
    if options.json:
        problems = [{"kind": fault.kind, "message": fault.message, "arcs": fault.arcs} for fault in found]
        print(json.dumps({"file": options.file, **size, "problems": problems, **structure.to_json()}))
    else:
        print("", *_parameter_lines(instance, structure), sep="\n")
    return 0


def _row(heading: str, text: str) -> str:
    return f"{heading:{_HEADING_WIDTH}}{text}"


def _size_lines(size: dict[str, int], problems: list[str]) -> Iterator[str]:
    marks = ", ".join(f"{size[mark]:,} {mark}" for mark in MARKS)
    yield _row("Vertices", f"{size['vertices']:,}")
    yield _row("Arcs", f"{size['arcs']:,} ({marks})")
    for problem in problems:
        yield _row("Problem", problem)
    if not problems:
        yield _row("Problems", "none")


def _name_witness(instance: Instance, key: str, vertices: Sequence[str]) -> str:
    names = [one_line(instance.vertex[vertex].name) for vertex in vertices[:_NAMES_SHOWN]]
    if len(vertices) > _NAMES_SHOWN:
        names.append("…")
    separator = " → " if key == "longest_path" else ", "
    return f"{_WITNESSES[key]}: {separator.join(names)}"


def _parameter_lines(instance: Instance, structure: Structure) -> Iterator[str]:
    found = structure.parameters
    width = max(len(str(found[key])) for key in _WITNESSES if key in found)
    for key, name in LABELS.items():
        if key not in found:
            yield _row(name, f"not defined: {structure.undefined[key]}")
        elif key in _WITNESSES and found[key].vertices:
            witness = _name_witness(instance, key, found[key].vertices)
            yield _row(name, f"{found[key]!s:{width}}  {witness}")
        else:
            yield _row(name, str(found[key]))
    for bound in structure.bounds:
        yield f"  ≤ {bound.formula} = {bound.text}"
    if not all(parameter.exact for parameter in found.values()):
        yield '\n"a to b" is a proved interval. Its witness attains b.'
