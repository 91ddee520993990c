"""Whatever the user does, the views match the document, and undoing it all restores the saved bytes."""

import random

import pytest
from PySide6.QtCore import QPoint

from solver.formats import native
from tpath_gui.assessment import assess
from tpath_gui.picture.drawing import Drawing

KEYS = (
    "S G C A L R Shift+R Del Ctrl+D Ctrl+C Ctrl+X Ctrl+V Left Shift+Down Ctrl+Z Ctrl+Z Ctrl+Y Space Escape ]"
)
COMMANDS = ["align-left", "align-middle", "distribute-x", "tie-first", "tie-last", "select-all", "step"]


def gesture(user, chance):
    window, canvas, instance = user.window, user.window.canvas, user.window.document.instance

    def anywhere():
        return QPoint(chance.randrange(20, canvas.width() - 20), chance.randrange(80, canvas.height() - 60))

    def a_vertex():
        points = [point for v in instance.vertex if canvas.rect().contains(point := canvas.point_of(v))]
        return chance.choice(points) if points else anywhere()

    kind = chance.choice(
        ["select", "select", "key", "key", "key", "drag", "arc", "vertex", "type", "command", "beta"]
    )
    if kind == "select":
        names = [*instance.vertex, *instance.arc]
        chosen = chance.sample(names, min(len(names), chance.choice([1, 1, 4])))
        window.document.select(chosen, chosen)
    elif kind == "key":
        user.press(chance.choice(KEYS.split()))
    elif kind == "drag":
        user.drag(canvas, chance.choice([a_vertex, anywhere])(), anywhere())
    elif kind == "arc":
        user.press(chance.choice(["Shift+E", "Shift+A"]))
        user.drag(canvas, a_vertex(), chance.choice([a_vertex, a_vertex, anywhere])())
        user.tool("tool-select")
    elif kind == "vertex":
        user.double_click(canvas, anywhere())
    elif kind == "command":
        window.front_actions[chance.choice(COMMANDS)].trigger()
    elif kind == "beta":
        user.fill(window.agent_controls.beta, f"1/{chance.randint(1, 4)}")
    elif window.front_actions["edit"].isEnabled():
        user.press("F2")
    if not canvas.hasFocus():
        user.type("v" * (kind == "drag") + str(chance.randrange(12)))
    return kind


def check_views(window, table):
    instance, drawing = window.document.instance, window.canvas.drawing
    fresh = Drawing(instance)
    assert (drawing.nodes, drawing.arcs) == (fresh.nodes, fresh.arcs)
    assert all(drawing.curve(key).points == fresh.curve(key).points for key in instance.arc)
    walk = assess(instance).walk
    assert window.canvas.marks.walk == (walk.path if walk else ())
    assert table.model.keys == list(instance.arc)
    rows = table.table.selectionModel().selectedRows()
    assert {table.model.keys[index.row()] for index in rows} == window.document.selection.arcs


@pytest.mark.parametrize("seed", range(3))
def test_random_edits(user, window, tmp_path, save_dialog, seed):
    chance, stack, path = random.Random(seed), window.document.undo_stack, tmp_path / "graph.json"
    table = window.docks.show_panel("Arcs")
    save_dialog.append(path)
    user.menu("View", "Motion")
    user.press("Ctrl+S")
    saved = path.read_bytes()
    texts = {0: saved.decode()}
    for _ in range(90):
        before = stack.index()
        kind = gesture(user, chance)
        assert stack.index() - before <= 1, kind
        check_views(window, table)
        texts[stack.index()] = native.dumps(window.document.instance)
    steps = stack.index()
    assert steps > 10
    for index in reversed(range(steps)):
        user.press("Ctrl+Z")
        assert native.dumps(window.document.instance) == texts[index]
        check_views(window, table)
    assert not window.isWindowModified()
    user.press("Ctrl+S")
    assert path.read_bytes() == saved
    user.press(*["Ctrl+Y"] * steps)
    assert native.dumps(window.document.instance) == texts[steps]
