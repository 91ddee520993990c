"""How soon the plan follows the hand: python -m tests.benchmarks.following [FILE_OR_FOLDER...]

Each graph is opened in the real window and solved. Then β is moved with the arrow keys, weights are typed,
and those edits are undone. A time runs from the key until the proved answer has been painted. The solution is
cleared and solved afresh before the undos, so that they meet no remembered answer.

Last comes a burst: β moves at every frame. Its times are those of the frames, with the solver at work.

Without arguments it takes generated graphs. The exit status is 1 if an answer was not proved in time.
"""

import argparse
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, qInstallMessageHandler
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import solver
from tests.benchmarks.suite import SUITE
from tests.benchmarks.window import timed, wait
from tests.tpath_gui.window.user import Window
from tpath_gui import application
from tpath_gui.background import jobs
from tpath_gui.graph.workspace.solution import warm_up
from tpath_gui.layout import quick_layout

GRAPHS = ["layered-6x5", "stages-20", "workflow-40", "series-parallel-200", "series-parallel-2000"]
BETA_KEYS = [Qt.Key.Key_Right] * 4
WEIGHT_EDITS = 4
BURST_FRAMES = 12
FRAME_SECONDS = 1 / 60
PAUSE_MS = 30


class Hand:
    """Edits the graph in front, and times each answer."""

    def __init__(self, window):
        self.window = window
        self.workspace = window.workspace
        self.solution = window.workspace.solution
        self.canvas = window.canvas
        self.unproved = 0

    def answer_to(self, widget, key, modifiers=Qt.KeyboardModifier.NoModifier):
        """Seconds from a key until the search has ended and the canvas is complete."""
        QTest.qWait(PAUSE_MS)
        version = self.workspace.document.problem_version
        start = time.perf_counter()
        QTest.keyClick(widget, key, modifiers)
        self.wait_for_answer()
        seconds = time.perf_counter() - start
        if self.workspace.document.problem_version == version:
            raise RuntimeError("the key changed nothing")
        if self.solution.result is None or self.solution.can_go_on:
            self.unproved += 1
        return seconds

    def wait_for_answer(self):
        while self.solution.running or self.workspace.document.backlog.busy or self.workspace.live.pending:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        timed(lambda: None)  # Paints what is due.
        while not self.canvas.settled:
            timed(self.canvas.update)

    def move_beta(self):
        return [self.answer_to(self.window.agent_controls.slider, key) for key in BETA_KEYS]

    def type_weights(self):
        """Add 1 to weights spread over the walk, and over the rest of the graph."""
        document = self.workspace.document
        times = []
        for turn in range(WEIGHT_EDITS):
            keys = self.workspace.live.walk.path
            if turn % 2 or not keys:
                keys = list(document.instance.arc)
            key = keys[turn * len(keys) // WEIGHT_EDITS]
            document.select((), [key])
            QTest.keyClick(self.canvas, "0")
            self.canvas.editor.setText(str(document.instance.arc[key].weight + 1))
            times.append(self.answer_to(self.canvas.editor, Qt.Key.Key_Return))
        document.select()
        return times

    def undo_weights(self):
        self.solution.clear()
        self.solve()
        self.canvas.setFocus()
        window = self.window.windowHandle()
        control = Qt.KeyboardModifier.ControlModifier
        return [self.answer_to(window, Qt.Key.Key_Z, control) for _ in range(WEIGHT_EDITS)]

    def burst(self):
        self.workspace.document.select()
        frames = []
        for _ in range(BURST_FRAMES):
            frames.append(timed(QTest.keyClick, self.window.agent_controls.slider, Qt.Key.Key_Left))
            time.sleep(max(0, FRAME_SECONDS - frames[-1]))
        return frames

    def solve(self):
        self.window.front_actions["solve"].trigger()
        self.wait_for_answer()


def measure(window, name, instance):
    """Print a graph's row. Returns its times, and how many answers went unproved."""
    window.add_tab(quick_layout(instance), name)
    wait(lambda: window.canvas.settled)
    hand = Hand(window)
    hand.solve()
    times = hand.move_beta() + hand.type_weights() + hand.undo_weights()
    frames = hand.burst()
    figures = "".join(f"{1000 * each:8.0f}" for each in (*summary(times), *summary(frames)))
    print(f"{name:34}{len(instance.arcs):6}{figures}{hand.unproved:10}", flush=True)
    hand.solution.clear()
    hand.workspace.document.undo_stack.setClean()
    window.close_tab(-1)
    return times, hand.unproved


def summary(times):
    return statistics.median(times), max(times)


def graphs(paths):
    """Each graph with its name."""
    if not paths:
        for name in GRAPHS:
            yield name, SUITE[name](1)
    for path in paths:
        for file in sorted(path.glob("*.json")) if path.is_dir() else [path]:
            yield file.stem, solver.load(file)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path)
    paths = parser.parse_args().paths
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TPATH_HOME"] = folder
        # An installed copy has compiled modules, so child processes get them here too.
        if os.environ.pop("PYTHONDONTWRITEBYTECODE", None):
            os.environ["PYTHONPYCACHEPREFIX"] = folder
        _ = QApplication([])
        qInstallMessageHandler(lambda *_: None)  # The offscreen platform warns of each change of size.
        application.prepare()
        window = Window("paper")
        window.resize(1280, 720)
        window.show()
        window.activateWindow()
        warm_up()
        print(f"{'milliseconds':40}{'answer':>16}{'frame':>16}")
        print(f"{'':34}{'arcs':>6}{'median':>8}{'worst':>8}{'median':>8}{'worst':>8}{'unproved':>10}")
        rows = [measure(window, name, instance) for name, instance in graphs(paths)]
        median, worst = summary([seconds for times, _ in rows for seconds in times])
        print(f"{'all':40}{1000 * median:8.0f}{1000 * worst:8.0f}")
        window.close()
        jobs.shut_down()
    return int(any(unproved for _, unproved in rows))


if __name__ == "__main__":
    sys.exit(main())
