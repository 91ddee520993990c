"""The paper's example, from an empty canvas to the applied plan."""

from PySide6.QtCore import QPoint

PLACES = {"s": (90, 250), "a": (260, 90), "b": (300, 250), "c": (260, 410)}
PLACES |= {"d": (600, 90), "e": (540, 250), "f": (600, 410), "t": (800, 250)}
ARCS = {
    "sa": 10,
    "sb": 10,
    "sc": 10,
    "ad": 8,
    "dt": 8,
    "be": 10,
    "et": 10,
    "bf": 2,
    "cf": 10,
    "ft": 10,
    "ab": 1,
}


def check_solution(qtbot, user):
    solution, panel = user.window.workspace.solution, user.window.docks.solution_panel
    qtbot.waitUntil(lambda: panel.summary.text() == "2 edits, proved fewest", timeout=30_000)
    names = user.window.document.instance.arc_name
    assert [names(key) for key in solution.plan.add] == ["a → b"]
    assert [names(key) for key in solution.plan.delete] in (["b → f"], ["f → t"])
    assert user.window.canvas.marks.plan == solution.plan
    return panel


def test_drawn_with_the_pointer(qtbot, newcomer):
    user, window = newcomer, newcomer.window
    canvas = window.canvas
    assert user.verdict == "The graph is empty."
    at = {name: QPoint(*place) for name, place in PLACES.items()}
    for name in PLACES:
        user.double_click(canvas, at[name])
        user.double_click(canvas, at[name])
        user.type(name)
    for (source, target), weight in ARCS.items():
        radius = canvas.drawing.nodes[next(iter(canvas.drawing.nodes))].half_width * canvas.zoom
        user.drag(canvas, at[source] + QPoint(0, round(radius)), at[target])
        user.type(str(weight))
        user.press(*{"be": "C", "ab": "A"}.get(source + target, ""))
    assert user.verdict == "The agent needs a start and a goal."
    for name, key in (("s", "S"), ("t", "G")):
        user.click(canvas, at[name])
        user.press(key)
    user.fill(window.agent_controls.reward, "36")
    assert user.walk == "s-b-f-t"
    assert user.verdict == "The agent reaches t but skips the critical arc b → e."

    user.tool("solve")
    panel = check_solution(qtbot, user)
    user.click(panel.sides.buttons[1])
    assert user.walk == "s-a-b-e-t"
    assert user.verdict.startswith("After the edits, the agent reaches t")
    user.click(panel.sides.buttons[0])
    assert user.walk == "s-b-f-t"

    before = window.document.instance
    user.click(panel.apply)
    assert user.walk == "s-a-b-e-t"
    assert user.verdict == "The agent reaches t over the critical arc b → e."
    user.press("Ctrl+Z")
    assert window.document.instance == before


def test_by_keyboard_alone(qtbot, newcomer):
    user, window = newcomer, newcomer.window

    def go_to(name):
        user.press("Ctrl+F")
        user.type(name)
        user.press("Escape")

    user.press("N")
    user.type("s")
    user.press("S")
    for (source, target), weight in ARCS.items():
        go_to(source)
        user.press("E")
        user.type(target)
        user.type(str(weight))
        user.press(*{"be": "C", "ab": "A"}.get(source + target, ""))
    go_to("t")
    user.press("G", "Ctrl+R")
    user.type("36")
    user.press("Ctrl+B")
    user.type("50%")
    assert user.walk == "s-b-f-t"

    player = window.canvas.player
    user.press("Space")
    assert player.playing
    user.press("Space", "End")
    assert not player.playing
    assert player.time == player.timeline.duration

    user.press("Ctrl+Return")
    check_solution(qtbot, user)
    user.press("B")
    assert user.walk == "s-a-b-e-t"
    user.press("Ctrl+Shift+Return")
    assert user.steps[-1] == "Apply Edits"
    assert user.walk == "s-a-b-e-t"
