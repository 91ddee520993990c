from dataclasses import replace
from datetime import date
from itertools import pairwise

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication

from solver.schedules import Milestone, Period, Schedule, Task, file
from tpath_gui.picture.schedule.fills import group_fills
from tpath_gui.picture.style import DARK, LIGHT
from tpath_gui.schedule.tasks import DUE, HOURS, LOCKED, MODULE, NAME, SPLITS
from tpath_gui.schedule.tips import lane_tip, period_tip
from tpath_gui.theme import theme

ARROW, TICK = 9, 30


@pytest.fixture
def designer(term_user):
    return term_user


def show(user, schedule):
    user.window.tabs.add(schedule, "other")
    return user


def column(user, number=NAME):
    cells = user.tab.board.cells
    return [cells.index(row, number).data() for row in range(cells.rowCount() - 1)]


def click_module(user, group, x):
    lanes, middle = user.cell(group)
    user.click(lanes, QPoint(x, middle.y()))


def test_tasks_stand_under_their_modules_whatever_the_order_of_the_list(idle_user, term):
    user = show(idle_user, term.rearranged([1, 3, 2, 4]))
    assert column(user) == ["History", "Source review", "Essay", "Statistics", "Problem set", "Exam"]
    assert column(user, HOURS) == ["26", "6", "20", "20", "8", "12"]
    user.click(*user.cell(3, HOURS))
    QGuiApplication.clipboard().setText("1\n2\n")
    user.press("Ctrl+V")
    assert [task.hours for task in user.schedule.tasks] == [6, 2, 1, 12]
    QGuiApplication.clipboard().setText("7")
    for cell in (user.cell("History"), user.cell("Statistics", HOURS)):
        user.click(*cell)
        user.press("Ctrl+V")
        assert "Select a task" in user.message and len(user.steps) == 1


def test_a_module_folds_without_an_undo_step_and_the_selection_stays_on_its_task(designer):
    designer.click(*designer.cell(5))
    click_module(designer, "History", ARROW)
    assert column(designer)[:2] == ["History", "Statistics"] and not designer.steps
    assert designer.tab.board.selected_tasks == [5]
    designer.click(*designer.cell("History"))
    assert designer.tab.board.selected_tasks == [1, 2]
    designer.press("Right")
    assert "Essay" in column(designer)
    designer.press("Left")
    designer.tab.board.select([2])
    assert "Essay" in column(designer)


def test_all_modules_fold_from_the_menu(designer):
    designer.menu("View", "Fold All Modules")
    assert column(designer) == ["History", "Statistics", "Biology"]
    designer.menu("View", "Fold All Modules")
    assert len(column(designer)) == 9


def test_an_unticked_module_counts_for_nothing_and_is_saved(designer):
    click_module(designer, "Biology", TICK)
    assert file.loads(file.dumps(designer.schedule)).left_out == ("Biology",)
    assert sum(designer.tab.planner.frame.scene.person.work) == 46 and "Project" not in column(designer)
    designer.press("Ctrl+Z")
    assert not designer.schedule.left_out and "Project" in column(designer)
    designer.click(*designer.cell("History"))
    designer.press("Space")
    assert designer.schedule.left_out == ("History",)


def test_a_term_with_no_module_ticked_can_be_ticked_again(idle_user, term):
    user = show(idle_user, replace(term, left_out=term.groups, limit=20))
    user.tab.grab()
    click_module(user, "Statistics", TICK)
    assert column(user) == ["History", "Statistics", "Problem set", "Exam", "Biology"]


def test_the_fixed_order_keeps_its_list_and_has_the_ticks_above_it(idle_user, term):
    user = show(idle_user, replace(term.rearranged([1, 3, 2]), order="fixed"))
    assert column(user) == ["History", "Statistics", "Source review", "Problem set", "Essay"]
    click_module(user, "Statistics", 10)
    assert user.schedule.left_out == ("Statistics",) and "Problem set" in column(user)


def test_one_click_locks_a_task_or_lets_it_split(designer):
    designer.click(*designer.cell(1, LOCKED))
    designer.click(*designer.cell(2, SPLITS))
    designer.click(*designer.cell(4, LOCKED))
    first, second, _, fourth = designer.schedule.tasks[:4]
    assert (first.locked, second.splits, fourth.locked) == (True, False, False) and len(designer.steps) == 3


def test_a_day_is_shown_and_typed_and_a_drag_keeps_its_weekday(designer, term):
    assert column(designer, DUE)[1:3] == ["Wed 3 Feb", "Wed 3 Mar"]
    designer.click(*designer.cell(1, DUE))
    designer.press("F2", "Return")
    assert designer.schedule == term
    designer.type("Tue 23 Feb")
    assert designer.schedule.tasks[1].due_on == date(2027, 2, 23)
    designer.drag(designer.tab.board.viewport(), designer.end_of(3, 4), designer.end_of(3, 2))
    moved = designer.schedule.tasks[2]
    assert (moved.due_on, moved.was.due_on) == (date(2027, 1, 22), date(2027, 2, 5))
    assert designer.steps == ["Set Deadline", "Move Deadline"]
    designer.drag(designer.tab.board.viewport(), designer.end_of(3, 2), designer.end_of(3, 4))
    assert designer.schedule.tasks[2] == term.tasks[2]


def test_a_milestone_is_dragged_up_to_its_due_date_and_removed(idle_user, term):
    user = show(idle_user, term.with_task(2, milestones=[(3, 10)]))
    lanes = user.tab.board.viewport()
    user.drag(lanes, user.end_of(2, 3), user.end_of(2, 8))
    assert user.schedule.tasks[1].milestones == ((7, 10),) and user.steps == ["Move Milestone"]
    assert "10 hours by Wed 24 Feb" in lane_tip(user.tab.planner.frame, 2, 1)
    user.double_click(lanes, user.end_of(2, 7))
    assert not user.schedule.tasks[1].milestones and user.schedule.tasks[1].due == 8


def test_a_task_changes_module_by_typing_or_dragging(designer):
    designer.click(*designer.cell(2, MODULE))
    designer.type("Latin")
    assert column(designer)[:4] == ["History", "Source review", "Latin", "Essay"]
    lanes, start = designer.cell(4)
    designer.drag(lanes, start, designer.cell("Biology")[1])
    groups = [task.group for task in designer.schedule.tasks]
    assert groups == ["History", "Latin", "Statistics", "Biology", "Biology", "Biology"]
    assert designer.steps == ["Set Module"] * 2 and designer.tab.board.selected_tasks == [4]


def test_a_renamed_module_stays_left_out(idle_user, term):
    user = show(idle_user, replace(term, left_out=("History",)))
    user.click(*user.cell("History"))
    user.type("Classics")
    assert user.schedule.groups[0] == "Classics" and user.schedule.left_out == ("Classics",)


def test_tasks_are_added_to_a_module(designer):
    designer.click(*designer.cell("History", DUE))
    designer.type("Quiz\t2")
    assert designer.schedule.tasks[2] == Task("Quiz", 2, group="History")
    designer.click(*designer.cell(8))
    designer.type("Poster\t5")
    assert designer.schedule.tasks[7] == Task("Poster", 5, group="Biology")


def test_a_percentage_is_a_share_of_the_mark_and_never_hours(designer, term):
    designer.click(*designer.cell(1, HOURS))
    designer.type("20%")
    assert "share of the mark" in designer.message and designer.schedule == term
    show(designer, replace(term, group_hours=50))
    designer.click(*designer.cell(1, HOURS))
    designer.type("20%")
    assert designer.schedule.tasks[0].share == 20 and column(designer, HOURS)[:3] == ["~30", "~10", "20"]
    designer.click(*designer.cell(1, HOURS))
    designer.type("12")
    assert column(designer, HOURS)[:2] == ["32", "12"]


def test_the_limit_is_drawn_dragged_and_removed(designer):
    chart = designer.tab.chart
    columns = designer.tab.board.columns

    def at(x, hours):
        return QPoint(round(x), round(chart.bars.y(hours)))

    designer.click(chart, at(columns.left - 10, 20))
    assert designer.schedule.limit == 20
    assert "Above the limit" in period_tip(designer.tab.planner.frame, 8)
    designer.drag(chart, at(columns.middle(2), 20), at(columns.middle(2), 5), keys=["Esc"])
    designer.drag(chart, at(columns.middle(2), 20), at(columns.middle(2), 12))
    assert designer.schedule.limit == 12 and designer.steps == ["Set Limit"] * 2
    designer.double_click(chart, at(columns.middle(2), 12))
    assert designer.schedule.limit is None
    designer.click(chart.limit_button)
    assert designer.schedule.even_pace < designer.schedule.limit < designer.tab.planner.current.spread.peak


def test_the_modules_add_up_to_each_week_at_rest_and_in_playback(designer):
    planner = designer.tab.planner
    work = planner.frame.scene.person.work

    def stacked():
        designer.tab.grab()
        return [
            sum(hours.get(week, 0) for hours in planner.frame.done_by_group.values()) for week in range(1, 9)
        ]

    assert stacked() == list(work)
    designer.press(*["Ctrl+Right"] * 5)
    assert stacked() == [*work[:4], 0, 0, 0, 0] and "2 things are due" in designer.tab.play_bar.caption.text()


def picture_of(user, row):
    """The timeline beside a row, as it is on the screen."""
    board = user.tab.board
    cell = board.visualRect(board.cells.index_of(row, NAME))
    return board.viewport().grab(board.timeline_strip(cell.top(), cell.height()).toRect()).toImage()


def colours_of(user, row):
    image = picture_of(user, row)
    return {image.pixelColor(x, image.height() // 2).name() for x in range(image.width())}


def test_unticking_a_module_leaves_the_colours_of_the_others(designer, term):
    colour = group_fills(term, theme().colours)["Biology"].colour
    assert colour in colours_of(designer, 6)
    click_module(designer, "History", TICK)
    assert designer.schedule.left_out == ("History",) and colour in colours_of(designer, 6)


def test_the_few_modules_that_are_taken_of_many_share_no_colour():
    groups = [f"M{n}" for n in range(40)]
    taken = groups[::11]
    left_out = [group for group in groups if group not in taken]
    fills = group_fills(
        Schedule([Period()], [Task(group=group) for group in groups], left_out=left_out), LIGHT
    )
    assert len({fills[group].colour for group in taken}) == 4


@pytest.mark.parametrize("change", [(2, 6), Milestone(2, 5, 10)])
def test_a_folded_module_shows_the_change_inside_it(idle_user, term, change):
    user = show(idle_user, term.with_deadlines([change]))
    new = theme().colours.addition
    assert new not in colours_of(user, "History")
    user.menu("View", "Fold All Modules")
    assert new in colours_of(user, "History") and new not in colours_of(user, "Statistics")


def test_the_overview_leads_to_a_task_of_a_folded_module(idle_user):
    tasks = [Task(f"T{n}", 2, group=f"M{n % 12}", due=1 + n % 8) for n in range(60)]
    user = show(idle_user, Schedule([Period()] * 8, tasks, order="free"))
    user.tab.board.cells.fold("M11", True)
    overview = user.tab.overview
    user.click(overview.switch)
    overview.grab()
    user.click(overview, QPoint(20, overview.height() - 2))
    assert user.tab.board.selected_tasks == [60] and column(user)[-1] == "T59"


@pytest.mark.parametrize("style", [LIGHT, DARK])
def test_many_modules_all_look_different_and_neighbours_differ_in_grey(style):
    tasks = [Task(group=f"M{n}") for n in range(40)]
    fills = list(group_fills(Schedule([Period()], tasks), style).values())
    assert len(set(fills)) == 40
    assert all(one.hatching != other.hatching for one, other in pairwise(fills))
