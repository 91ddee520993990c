"""Imports run one way: from a layer only to the layers before it."""

import ast
import re
from collections import defaultdict
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

LAYERS = {
    "solver": [
        "errors",
        "runtime model",
        "agent editing",
        "formats parameters",
        "engines generators verification schedules",
        "solving replanning",
        "analysis batch",
        "__init__",
    ],
    "tpath_gui": [
        "paths text limits notices",
        "layout background desktop",
        "assessment document",
        "picture",
        "export theme",
        "icons notebook",
        "controls __init__",
        "importing",
        "tab",
        "graph schedule",
        "window",
        "application commands",
        "main",
        "__main__",
    ],
}


@cache
def modules(package):
    paths = sorted((ROOT / package).rglob("*.py"))
    return [
        (".".join(path.relative_to(ROOT).with_suffix("").parts), ast.parse(path.read_bytes()))
        for path in paths
    ]


def imports(node):
    """Every name that is imported, also inside functions or only for type checking."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert not node.level, "imports are absolute"
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    else:
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                yield from imports(child)


def test_the_solver_knows_nothing_of_the_window():
    outside = {name.split(".")[0] for _, tree in modules("solver") for name in imports(tree)}
    assert not outside & {"tpath_gui", "PySide6", "shiboken6"}


@pytest.mark.parametrize("package", LAYERS)
def test_imports_follow_the_layers(package):
    level = {part: i for i, layer in enumerate(LAYERS[package]) for part in layer.split()}
    backwards = []
    for module, tree in modules(package):
        own = module.split(".")[1]
        for name in imports(tree):
            if name.startswith(f"{package}."):
                other = name.split(".")[1]
                if other != own and level.get(other, level["__init__"]) >= level[own]:
                    backwards.append(f"{module} imports {name}")
    assert not backwards


@pytest.mark.parametrize("package", LAYERS)
def test_no_modules_import_each_other_in_a_circle(package):
    trees = {module.removesuffix(".__init__"): tree for module, tree in modules(package)}
    needs = {
        module: {name if name in trees else name.rpartition(".")[0] for name in imports(tree)} & trees.keys()
        for module, tree in trees.items()
    }
    assert set(TopologicalSorter(needs).static_order()) == trees.keys()


@pytest.mark.parametrize("package", ["picture", "export"])
def test_pictures_know_no_widget_and_no_document(package):
    names = {name for _, tree in modules(f"tpath_gui/{package}") for name in imports(tree)}
    assert "PySide6.QtGui.QPainter" in names
    assert not [name for name in names if name.startswith(("PySide6.QtWidgets", "tpath_gui.document"))]


@pytest.mark.parametrize(
    ("package", "order"),
    [
        ("solver.formats", ["meaning", "own", "tables", "graphs", "detection", "reading"]),
        ("tpath_gui.graph", ["document", "canvas", "workspace", "exporting", "panels"]),
    ],
)
def test_the_parts_of_a_large_folder_lead_one_way(package, order):
    level = {f"{package}.{part}": i for i, part in enumerate(order)}

    def of(name, otherwise):
        return level.get(".".join(name.split(".")[:3]), otherwise)

    backwards = [
        f"{module} imports {name}"
        for module, tree in modules(package.replace(".", "/"))
        for name in imports(tree)
        if of(name, -1) > of(module, len(order))
    ]
    assert not backwards


def test_a_public_type_name_means_one_thing():
    homes = defaultdict(list)
    for package in LAYERS:
        for module, tree in modules(package):
            for name in type_names(tree):
                homes[name].append(module)
    assert "Instance" in homes
    assert {name: places for name, places in homes.items() if len(places) > 1} == {}


def type_names(tree):
    """The public classes and type aliases of a module."""
    for node in tree.body:
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
            yield node.name
        elif isinstance(node, ast.Assign) and "TypeVar" not in ast.unparse(node.value):
            yield from re.findall(r"^[A-Z][a-z]\w*$", ast.unparse(node.targets[0]))


def test_a_group_that_repeats_possessively_is_atomic():
    """Before Python 3.11.5, as on Debian 12, `(?:…)*+` does not give back a repetition that fails."""
    unsafe, seen = [], 0
    for path in (path for package in LAYERS for path in (ROOT / package).rglob("*.py")):
        text = path.read_text(encoding="utf-8")
        for repeat in re.finditer(r"(?<!\\)\)(?:[*+?]|\{+[\d,]+\}+)\+", text):
            seen += 1
            if not text.startswith("(?>", opening(text, repeat.start())):
                unsafe.append(f"{path.name}: {text[repeat.start() - 30 : repeat.end()]}")
    assert seen and not unsafe


def opening(text, closing):
    """Where the group that closes there begins, passing over escapes and classes of characters."""
    start = max(0, text.rfind("\n\n", 0, closing))
    plain = re.sub(
        r"\\.|\[\^?(?:\\.|[^\]\n])*\]", lambda found: " " * len(found[0]), text[start : closing + 1]
    )
    depth = 0
    for place in reversed(range(len(plain))):
        if not (depth := depth + (plain[place] == ")") - (plain[place] == "(")):
            return start + place
    return -1
