"""`tpath inspect`: a graph's size, what keeps it from being solved, and its structural parameters."""

import argparse
import json
from collections.abc import Iterator

from solver import Instance
from solver.model.validation import faults
from solver.parameters.measuring import measure
from solver.parameters.structure import LABELS, Structure
from tpath_gui.commands.inputs import add_input_flags, load_input
from tpath_gui.commands.notice import announced

_WITNESSES = {
    "treewidth": "widest bag",
    "vertex_cover": "cover",
    "feedback_vertex_set": "set",
    "tree_depth": "deepest branch",
    "longest_path": "path",
}
_MARKS = ("auxiliary", "critical", "locked")
_NAMES_SHOWN = 8


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print one line of JSON, with whole witnesses")
    parser.add_argument("--thorough", action="store_true", help="work ten times as long to narrow intervals")
    add_input_flags(parser)


def run(options: argparse.Namespace) -> int:
    instance = load_input(options.file, options)
    size = {"vertices": len(instance.vertices), "arcs": len(instance.arcs)}
    for mark in _MARKS:
        size[mark] = sum(getattr(arc, mark) for arc in instance.arcs)
    found = faults(instance)
    if not options.json:
        marks = ", ".join(f"{size[mark]:,} {mark}" for mark in _MARKS)
        print(f"{'Vertices':21}{size['vertices']:,}\n{'Arcs':21}{size['arcs']:,} ({marks})")
        for message in [fault.message for fault in found] or ["none"]:
            print(f"{'Problem' if found else 'Problems':21}{message}", flush=True)
    with announced("still measuring the graph's parameters"):
        structure = measure(instance, thorough=options.thorough)
    if options.json:
        problems = [{"kind": fault.kind, "message": fault.message, "arcs": fault.arcs} for fault in found]
        print(json.dumps({"file": options.file, **size, "problems": problems, **structure.to_json()}))
    else:
        print("", *_table(instance, structure), sep="\n")
    return 0


def _table(instance: Instance, structure: Structure) -> Iterator[str]:
    found = structure.parameters
    width = max(len(str(found[key])) for key in _WITNESSES if key in found)
    for key, name in LABELS.items():
        if key not in found:
            yield f"{name:21}not defined: {structure.undefined[key]}"
        elif key in _WITNESSES and (vertices := found[key].vertices):
            names = [" ".join(instance.vertex[v].name.split()) for v in vertices[:_NAMES_SHOWN]]
            names += ["…"] * (len(vertices) > _NAMES_SHOWN)
            listed = (" → " if key == "longest_path" else ", ").join(names)
            yield f"{name:21}{found[key]!s:{width}}  {_WITNESSES[key]}: {listed}"
        else:
            yield f"{name:21}{found[key]}"
    for bound in structure.bounds:
        yield f"  ≤ {bound.formula} = {bound.text}"
    if not all(parameter.exact for parameter in found.values()):
        yield '\n"a to b" is a proved interval. Its witness attains b.'
