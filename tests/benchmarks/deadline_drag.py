"""How fast a dragged deadline is followed: python -m tests.benchmarks.deadline_drag [--cpu]

A frame is the time from a move of the pointer into another period until the verdict, the timeline and the
hours have been painted. No period is visited twice, so no answer comes from a cache. --cpu counts the
processor time of the window's thread, for a busy machine. The exit status is 1 if a 95th percentile is
above its target: 50 ms for a term of 5 modules in free order, and otherwise 100 ms. For a year,
only the dates follow at once, and the hours come from the background.
"""

import os
import random
import sys
import tempfile
import time
from datetime import date, timedelta

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from solver.schedules import Period, Schedule, Task
from tests.benchmarks.window import Report
from tests.tpath_gui.window.user import Window
from tpath_gui import application
from tpath_gui.background import jobs

SIZES = [(10, 8, 8), (15, 15, 12), (52, 200, 10)]
"""Periods, tasks, and the mean hours of a task."""
TERMS = [(14, 40, 5, 50), (52, 200, 12, 100)]
"""Weeks, tasks, modules, and the target."""


def frames(window, periods, tasks, hours, clock):
    chance = random.Random(0)
    for task in range(2, 7):
        listed = [Task(f"Task {n}", chance.randint(2, 2 * hours - 2)) for n in range(tasks)]
        task = task * tasks // 8
        tab = window.tabs.add(Schedule([Period()] * periods, listed).with_task(task, due=periods))
        yield from drag_to_first_period(window, tab, task, clock)


def drag_to_first_period(window, tab, task, clock):
    """The time of each frame, as a deadline is dragged from the last period. The tab is then closed."""
    tab.stop_work()
    QApplication.processEvents()
    board = tab.board
    board.select([task])
    periods = board.columns.count
    y = board.visualRect(board.currentIndex()).center().y()
    QTest.mousePress(
        board.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(round(board.columns.edge(periods)), y)
    )
    QApplication.processEvents()
    for period in range(periods - 1, 0, -1):
        point = QPoint(round(board.columns.edge(period)), y)
        began = clock()
        QTest.mouseMove(board.viewport(), point)
        QApplication.processEvents()
        yield clock() - began
        assert tab.planner.shown.tasks[task - 1].due == period
        assert periods == 52 or not tab.planner.pending
    QTest.mouseRelease(board.viewport(), Qt.MouseButton.LeftButton, pos=point)
    tab.undo_stack.setClean()
    window.files.close(tab)


def term(weeks, tasks, modules, seed):
    """A term in free order whose first task is open throughout."""
    chance = random.Random(seed)
    start = date(2027, 1, 11)
    listed = []
    for number in range(tasks):
        due = chance.randint(2, weeks) if number else weeks
        opens = max(1, due - chance.randint(1, 6)) if number else 1
        day = start + timedelta(7 * (due - 1) + chance.randrange(5))
        group = f"Module {number % modules}"
        listed.append(
            Task(f"Task {number}", chance.randint(2, 16), group=group, opens=opens, due=due, due_on=day)
        )
    return Schedule([Period(busy=12)] * weeks, listed, order="free", start=start, limit=45)


def term_frames(window, weeks, tasks, modules, clock):
    for seed in range(5):
        tab = window.tabs.add(term(weeks, tasks, modules, seed))
        yield from drag_to_first_period(window, tab, 1, clock)


def main():
    if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")) and sys.platform == "linux":
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    clock, report = time.thread_time if "--cpu" in sys.argv else time.perf_counter, Report()
    with tempfile.TemporaryDirectory() as home:
        os.environ["TPATH_HOME"] = home
        _running = QApplication([])
        application.prepare()
        window = Window()
        window.resize(1280, 720)
        window.show()
        print("milliseconds: median, 95th percentile, longest, target")
        for size in SIZES:
            report.add("{} periods, {} tasks".format(*size), frames(window, *size, clock), 100)
        for weeks, tasks, modules, target in TERMS:
            name = f"{weeks} weeks, {tasks} tasks, free"
            report.add(name, term_frames(window, weeks, tasks, modules, clock), target)
        window.close()
        jobs.shut_down()
    return int(bool(report.missed))


if __name__ == "__main__":
    sys.exit(main())
