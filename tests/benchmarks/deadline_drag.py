"""How fast a dragged deadline is followed: python -m tests.benchmarks.deadline_drag [--cpu]

A frame is the time from a move of the pointer into another period until the verdict, the timeline and the
hours have been painted. No period is visited twice, so no answer comes from a cache. --cpu counts the
processor time of the window's thread, for a busy machine. The exit status is 1 if a 95th percentile is
above 100 ms.
"""

import os
import random
import sys
import tempfile
import time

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


def frames(window, periods, tasks, hours, clock):
    chance = random.Random(0)
    for task in range(2, 7):
        listed = [Task(f"Task {n}", chance.randint(2, 2 * hours - 2)) for n in range(tasks)]
        task = task * tasks // 8
        tab = window.tabs.add(Schedule([Period()] * periods, listed).with_task(task, due=periods))
        tab.stop_work()
        QApplication.processEvents()
        board = tab.board
        board.select([task])
        y = board.visualRect(board.currentIndex()).center().y()
        points = [QPoint(round(board.columns.edge(period)), y) for period in range(periods, 0, -1)]
        QTest.mousePress(board.viewport(), Qt.MouseButton.LeftButton, pos=points[0])
        for period, point in zip(range(periods - 1, 0, -1), points[1:], strict=True):
            began = clock()
            QTest.mouseMove(board.viewport(), point)
            QApplication.processEvents()
            yield clock() - began
            assert tab.planner.shown.due_dates == ((task, period),) and not tab.planner.pending
        QTest.mouseRelease(board.viewport(), Qt.MouseButton.LeftButton, pos=points[-1])
        tab.undo_stack.setClean()
        window.files.close(tab)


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
        window.close()
        jobs.shut_down()
    return int(bool(report.missed))


if __name__ == "__main__":
    sys.exit(main())
