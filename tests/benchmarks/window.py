"""How fast the real main window is: python -m tests.benchmarks.window [FILE...]

Without files it makes graphs of 2,000 and 20,000 arcs. It uses the display if there is one, or Qt's offscreen
platform otherwise. The exit status is 1 if a target is missed.

A frame is the time from sending an input event until the window has been painted. A large graph goes on
sharpening over further frames: those count as frames too, and "sharp" is how long that takes after the last
input. A hold is a time in which the event loop does not turn, so the window cannot answer. The longest is
given for each edit of the whole graph, with the Selection and then the Arcs panel open, beside the time
until the edit is made.

On a busy machine, --cpu counts processor time instead: that of the window's thread for frames, that of all
its threads for holds, as they take turns, and that of the process with its children for launching and
opening. That overstates opening, of which part runs in parallel.
"""

import argparse
import contextlib
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from itertools import chain, pairwise
from pathlib import Path

import psutil
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, QTimer, qInstallMessageHandler
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import solver
from solver.generators import generate
from tests.tpath_gui.window.user import User, Window
from tpath_gui import application
from tpath_gui.background import jobs
from tpath_gui.graph.canvas import backdrop, geometry
from tpath_gui.graph.workspace.solution import warm_up

GRAPHS = {
    "grid-2000": ("grid", {"rows": 31, "columns": 32}),
    "layered-2000": ("layered", {"layers": 20, "width": 20, "degree": 5}),
    "series-parallel-2000": ("series-parallel", {"arcs": 1905}),
    "layered-20000": ("layered", {"layers": 64, "width": 60, "degree": 5}),
    "series-parallel-20000": ("series-parallel", {"arcs": 19050}),
}
BULK_EDITS = {"mark": "L", "reverse": "R", "move": "Shift+Down", "delete": "Del", "paste": "Ctrl+V"}
FRAMES = 90
LEFT, NO_BUTTON, NO_KEYS = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
LAUNCH = """
import os, sys, time
from tpath_gui.graph.canvas.widget import Canvas
from tpath_gui.main import main
paint = Canvas.paintEvent
def paint_and_leave(canvas, event):
    paint(canvas, event)
    print(time.time(), time.process_time(), flush=True)
    os._exit(0)
Canvas.paintEvent = paint_and_leave
main([])
"""


class Report:
    def __init__(self):
        self.missed = 0

    def add(self, name, seconds, target=None, note=""):
        """The target is for the 95th percentile, in milliseconds."""
        times = sorted(1000 * each for each in seconds)
        high = times[math.ceil(0.95 * len(times)) - 1]
        missed = target is not None and high > target
        self.missed += missed
        figures = f"{statistics.median(times):8.1f}{high:8.1f}{times[-1]:8.1f}{target or '':>8}"
        print(f"  {name:30}{figures}  {'MISSED  ' * missed}{note}", flush=True)


def timed(action, *args):
    start = backdrop.perf_counter()
    action(*args)
    QApplication.sendPostedEvents()
    QApplication.processEvents()
    return backdrop.perf_counter() - start


def wait(done, seconds=120):
    deadline = time.perf_counter() + seconds
    while not done():
        if time.perf_counter() > deadline:
            raise TimeoutError("the window did not get there")
        QApplication.processEvents()
        time.sleep(0.001)


class Driver(QObject):
    """Works the current tab through events."""

    def __init__(self, window):
        super().__init__()
        self.workspace, self.canvas = window.workspace, window.workspace.canvas
        self.paints = 0
        self.canvas.installEventFilter(self)
        drawing = self.canvas.drawing
        middle = drawing.extent().centre
        self.vertex = min(drawing.nodes, key=lambda vertex: abs(drawing.nodes[vertex].centre - middle))

    def eventFilter(self, watched, event):
        self.paints += event.type() == QEvent.Type.Paint
        return False

    def painted(self, frames):
        """Only those that painted the canvas, so that still moments do not flatter the figures."""
        paints = self.paints
        for seconds in frames:
            if self.paints > paints:
                yield seconds
            paints = self.paints

    def sharpen(self):
        frames = [timed(self.canvas.update)]
        while not self.canvas.settled:
            frames.append(timed(self.canvas.update))
        return frames

    def look(self, close):
        self.canvas.fit()
        if close:
            self.canvas.camera.look(self.canvas.drawing.nodes[self.vertex].centre, 1.0)
            self.canvas.fitted = False
        self.sharpen()

    def wheel(self, angle, pixels, phase):
        at = QPointF(self.canvas.rect().center())
        QApplication.sendEvent(
            self.canvas, QWheelEvent(at, at, pixels, angle, NO_BUTTON, NO_KEYS, phase, False)
        )

    def mouse(self, kind, at, button, held):
        event = QMouseEvent(kind, QPointF(at), self.canvas.mapToGlobal(QPointF(at)), button, held, NO_KEYS)
        QApplication.sendEvent(self.canvas, event)

    def pan(self):
        for i in range(FRAMES):
            step = QPoint(round(14 * math.cos(i / 14)), round(10 * math.sin(i / 14)))
            yield timed(self.wheel, step, step, Qt.ScrollPhase.ScrollUpdate)

    def zoom(self):
        for i in range(FRAMES):
            notch = QPoint(0, 120 if (i + 3) // 6 % 2 else -120)
            yield timed(self.wheel, notch, QPoint(), Qt.ScrollPhase.NoScrollPhase)

    def drag(self):
        start = self.canvas.point_of(self.vertex)
        yield timed(self.mouse, QEvent.Type.MouseButtonPress, start, LEFT, LEFT)
        for i in range(FRAMES):
            at = start + QPoint(round(60 * math.sin(i / 9)), 10 + i // 2)
            yield timed(self.mouse, QEvent.Type.MouseMove, at, NO_BUTTON, LEFT)
        yield timed(self.mouse, QEvent.Type.MouseButtonRelease, at, LEFT, NO_BUTTON)
        self.workspace.document.backlog.finish()
        if not self.workspace.document.undo_stack.undoText().startswith("Move"):
            raise RuntimeError("the drag moved nothing")
        self.workspace.document.undo_stack.undo()

    def playback(self, close):
        player = self.canvas.player
        player.to_start()
        if not close:
            self.canvas.fit()
        self.sharpen()
        for i in range(5 * FRAMES):
            yield timed(player.seek, i / 30)
        player.stop()

    def frames_while_solving(self):
        """The solver is started again whenever it has finished."""
        solution = self.workspace.solution
        self.look(close=False)
        solution.solve()
        for seconds in self.painted(chain(self.pan(), self.zoom())):
            yield seconds
            if not solution.running:
                solution.solve()
        solution.clear()

    def edits(self, solving):
        """Type a weight for an arc of the walk, and wait for the verdict and a frame."""
        workspace = self.workspace
        for i in range(12):
            path = workspace.live.walk.path or [workspace.document.instance.arcs[0].key]
            key = path[i % len(path)]
            workspace.document.select((), [key])
            self.sharpen()
            if solving:
                workspace.solution.solve()
                QTest.qWait(40)
            QTest.keyClick(self.canvas, "0")
            QTest.keyClicks(self.canvas.editor, str(workspace.document.instance.arc[key].weight + 1))
            version, start = workspace.document.problem_version, backdrop.perf_counter()
            timed(QTest.keyClick, self.canvas.editor, Qt.Key.Key_Return)
            wait(lambda: not workspace.document.backlog.busy and not workspace.live.pending)
            yield backdrop.perf_counter() - start
            if workspace.document.problem_version == version:
                raise RuntimeError("the typed weight changed nothing")


class Holds:
    """Times the gaps in a quick timer's beat, from a key until its edit is made, judged and drawn."""

    def __init__(self, window, clock):
        self.window, self.user, self.clock = window, User(window), clock
        self.longest, self.made = defaultdict(list), defaultdict(list)

    def press(self, name, keys):
        workspace, start, beats = self.window.workspace, time.perf_counter(), [self.clock()]
        timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(lambda: beats.append(self.clock()))
        timer.start()
        self.user.strike(keys)
        wait(lambda: not workspace.document.backlog.busy)
        self.made[name].append(time.perf_counter() - start)
        enough = len(beats) + 10
        wait(lambda: len(beats) > enough and not (workspace.live.pending or workspace.canvas.behind))
        timer.stop()
        self.longest[name].append(max(later - earlier for earlier, later in pairwise(beats)))

    def edit_all(self, panel):
        document = self.window.document
        self.window.docks.show_panel(panel)
        self.window.canvas.fit()
        self.window.canvas.setFocus()
        timed(self.window.activateWindow)
        for name, keys in BULK_EDITS.items():
            self.press("select", "Ctrl+A")
            if name == "paste":
                self.press("copy", "Ctrl+C")
            before = document.instance
            self.press(name, keys)
            if document.instance is before:
                raise RuntimeError(f"{name} changed nothing")
            self.press(f"undo {name}", "Ctrl+Z")
            self.press(name, "Ctrl+Y")
            self.press(f"undo {name}", "Ctrl+Z")
            self.press("select", "Escape")


def family_time():
    """The processor time of this process and its children, living or ended."""
    me = psutil.Process()
    total = sum(me.cpu_times()[:4])
    for child in me.children(recursive=True):
        with contextlib.suppress(psutil.NoSuchProcess):
            total += sum(child.cpu_times()[:4])
    return total


def measure(window, path, report, cpu, only):
    clock = family_time if cpu else time.perf_counter
    before, start = window.workspace, clock()
    window.files.open(path)
    wait(lambda: window.workspace is not before and window.workspace.canvas.settled)
    drawn, workspace = clock() - start, window.workspace
    arcs = len(workspace.document.instance.arcs)
    print(
        f"{path.stem}: {arcs:,} arcs, on a canvas of {workspace.canvas.width()}×{workspace.canvas.height()}"
    )
    report.add("open until drawn", [drawn], 3000)
    wait(lambda: not workspace.arranger.running and not workspace.live.pending)
    if only != "frames":
        holds = Holds(window, time.process_time if cpu else time.perf_counter)
        for panel in ("Selection", "Arcs"):
            holds.edit_all(panel)
        for name, longest in holds.longest.items():
            report.add(
                f"longest hold, {name}", longest, 100, f"made after {1000 * max(holds.made[name]):.0f}"
            )
    if only != "edits":
        measure_frames(Driver(window), report, small=arcs < 5000)
    workspace.document.undo_stack.setClean()
    QTest.qWait(1500)  # Lets background work end before the next graph is timed.


def measure_frames(driver, report, small):
    for close, view in ((False, "all in view"), (True, "actual size")):
        for name, frames in (
            ("pan", driver.pan()),
            ("zoom", driver.zoom()),
            ("drag", driver.drag()),
            ("playback", driver.playback(close)),
        ):
            driver.look(close)
            times, after = list(driver.painted(frames)), driver.sharpen()
            report.add(f"{name}, {view}", times + after, 16, f"sharp after {1000 * sum(after):.0f}")
    report.add("edit with its verdict", driver.edits(solving=False), 50 if small else 200)
    report.add("the same during a solve", driver.edits(solving=True), 50 if small else 300)
    driver.workspace.solution.clear()
    if small:
        report.add("pan and zoom during a solve", driver.frames_while_solving(), 16)


def launches(cpu):
    for attempt in range(6):
        start = time.time()
        done = subprocess.run(
            [sys.executable, "-c", LAUNCH], capture_output=True, text=True, check=True, timeout=60
        )
        end, used = map(float, done.stdout.split())
        if attempt:  # The first one compiles the modules.
            yield used if cpu else end - start


def solve_once(window):
    """From the command until the answer has been painted."""
    solution = window.workspace.solution
    solution.clear()
    QTest.qWait(100)
    return timed(lambda: (solution.solve(), wait(lambda: not solution.running)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--cpu", action="store_true")
    parser.add_argument("--only", choices=("frames", "edits"), help="and skip launching and solving")
    options, report = parser.parse_args(), Report()
    files = options.files
    if options.cpu:
        # The canvas times its slices of work by the same clock, so it does as much in each as when idle.
        backdrop.perf_counter = geometry.perf_counter = time.thread_time
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TPATH_HOME"] = folder
        # An installed copy has compiled modules, so child processes get them here too.
        if os.environ.pop("PYTHONDONTWRITEBYTECODE", None):
            os.environ["PYTHONPYCACHEPREFIX"] = folder
        print(f"{'milliseconds':32}{'median':>8}{'95%':>8}{'worst':>8}{'target':>8}")
        if not options.only:
            report.add("launch to first paint", launches(options.cpu), 1000)
        for name, (family, parameters) in () if files else GRAPHS.items():
            files.append(Path(folder, f"{name}.json"))
            solver.save(generate(family, **parameters), files[-1])
        _ = QApplication([])
        qInstallMessageHandler(lambda *_: None)  # The offscreen platform warns of each change of size.
        application.prepare()
        window = Window("paper")
        window.resize(1280, 720)
        window.show()
        window.activateWindow()
        warm_up()
        QTest.qWait(1500)
        if not options.only:
            report.add("solve the paper's example", [solve_once(window) for _ in range(10)], 100)
        for path in files:
            measure(window, path, report, options.cpu, options.only)
        QApplication.clipboard().clear()
        window.close()
        jobs.shut_down()
    return int(report.missed > 0)


if __name__ == "__main__":
    sys.exit(main())
