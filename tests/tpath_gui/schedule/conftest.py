from datetime import date
from functools import partial

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QFileDialog

from solver.schedules import Period, Schedule, Task
from tests.tpath_gui.window.user import User
from tpath_gui.background import computation as task
from tpath_gui.schedule import advice

ROWS = [
    ("Reading response", 3, (), 1),
    ("Problem set 1", 5, (1,), 2),
    ("Problem set 2", 6, (2,), 4),
    ("Lab report", 8, (2,), 5),
    ("Project proposal", 4, (1,), 5),
    ("Midterm essay", 10, (3, 4), 7),
    ("Project draft", 12, (4, 5), 9),
    ("Final project", 15, (6, 7), 10),
]


class Designer(User):
    def __init__(self, window, wait):
        super().__init__(window)
        self.wait = wait

    tab = property(lambda self: self.window.page)
    schedule = property(lambda self: self.tab.planner.schedule)
    names = property(lambda self: [each.name for each in self.schedule.tasks])
    steps = property(lambda self: [self.tab.undo_stack.text(i) for i in range(self.tab.undo_stack.index())])

    def cell(self, task, column=0):
        """The arguments for a click on it."""
        board = self.tab.board
        return board.viewport(), board.visualRect(board.cells.index_of(task, column)).center()

    def end_of(self, task, period):
        return QPoint(round(self.tab.board.columns.edge(period)), self.cell(task)[1].y())

    def peaks(self):
        found = self.tab.planner.advice
        self.wait(lambda: bool(found.rows) and not found.running)
        return [row.peak for row in found.rows]

    def choose(self, count):
        self.peaks()
        self.click(self.tab.deadlines.trade_off.tiles[count])

    @property
    def cards(self):
        return self.tab.deadlines.change_list.cards

    @property
    def sentences(self):
        return [" ".join(card.sentence.text().split()) for card in self.cards]

    def listed(self):
        items = self.tab.deadlines.list
        return [items.item(place).text().splitlines() for place in range(items.count())]


@pytest.fixture
def course():
    return Schedule(
        [Period()] * 10, [Task(name, hours, after=after, due=due) for name, hours, after, due in ROWS]
    )


@pytest.fixture
def term():
    """Three modules in free order, whose long tasks all fall due in weeks 4 and 8."""
    tasks = [
        Task("Source review", 6, group="History", due=4, due_on=date(2027, 2, 3)),
        Task("Essay", 20, group="History", due=8, due_on=date(2027, 3, 3), splits=True),
        Task("Problem set", 8, group="Statistics", due=4, due_on=date(2027, 2, 5)),
        Task("Exam", 12, group="Statistics", opens=6, due=8, due_on=date(2027, 3, 1), locked=True),
        Task("Lab report", 16, group="Biology", due=7, due_on=date(2027, 2, 25)),
        Task("Project", 24, group="Biology", due=8, due_on=date(2027, 3, 4), splits=True),
    ]
    return Schedule([Period()] * 8, tasks, order="free", start=date(2027, 1, 11))


@pytest.fixture
def term_user(idle_user, term):
    """With the term open."""
    idle_user.window.tabs.add(term, "term")
    return idle_user


@pytest.fixture
def newcomer(qtbot, make_window):
    return Designer(make_window(), partial(qtbot.waitUntil, timeout=60_000))


@pytest.fixture
def user(idle_user, course):
    """With the course open."""
    idle_user.window.tabs.add(course, "course")
    return idle_user


@pytest.fixture
def no_search(monkeypatch):
    """No search starts by itself, since that would only take the processor from the test."""
    monkeypatch.setattr(task.Computation, "_start", lambda self: None)


@pytest.fixture
def idle_user(newcomer, no_search, monkeypatch):
    """With no schedule open. Searches run in this process, and only when a test waits for them."""
    monkeypatch.setattr(advice, "_MORE_DEADLINES", 3)

    def wait(done):
        for each in newcomer.tab.findChildren(task.Computation):
            if each.value is None and each.asked:
                each._settling.stop()
                each._take_report(each._work())
        assert done()

    newcomer.wait = wait
    return newcomer


@pytest.fixture
def save_dialog(monkeypatch):
    """Paths that the system's Save dialog will return, in turn."""
    paths = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(paths.pop(0)), ""))
    return paths
