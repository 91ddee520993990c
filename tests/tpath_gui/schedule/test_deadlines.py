from dataclasses import replace

from PySide6.QtCore import QPoint

from solver.schedules import Period, Task, spread, words


def test_choosing_shows_before_and_after_and_applying_is_one_step(user, course):
    panel = user.tab.deadlines
    user.choose(3)
    assert "With 3 deadlines" in user.verdict and "10 hours" in user.verdict and user.schedule == course
    assert "15" in panel.comparison.text()
    after = user.tab.planner.shown
    for due, (said, without) in zip(after.due_dates, user.listed(), strict=True):
        assert said == words.deadline(after, due)
        assert without.startswith(f"Without it: {spread(after.with_task(due.task, due=None)).peak} hours")
    user.click(panel.view.buttons[0])
    assert "With 8 deadlines" in user.verdict
    user.click(panel.apply)
    assert user.schedule == after and user.steps == ["Apply Deadlines"]
    assert user.tab.planner.before_and_after() == (course, after)
    user.press("Ctrl+Z")
    assert user.schedule == course and "15 hours" in user.verdict


def test_deadlines_can_be_added_to_the_due_dates(user):
    user.tab.planner.document.edit("Clear", user.schedule.without_due_dates().with_task(2, due=2))
    user.click(user.tab.deadlines.replace, QPoint(6, 8))
    user.choose(2)
    user.click(user.tab.deadlines.apply)
    assert (2, 2) in user.schedule.due_dates and len(user.schedule.due_dates) == 3


def test_a_rejected_deadline_is_not_proposed_again_until_unlocked(user):
    user.choose(1)
    panel = user.tab.deadlines
    (first,) = panel.list.deadlines
    user.click(panel.list.viewport(), QPoint(40, 10))
    user.click(panel.reject)
    user.peaks()
    assert first.task not in [due.task for due in panel.list.deadlines] and "stays due by" in user.message
    user.click(panel.unlock)
    user.peaks()
    assert panel.list.deadlines == (first,)


def test_a_new_name_or_a_moved_due_date_keeps_the_search(user):
    user.peaks()
    found = user.tab.planner.advice.search.value
    user.click(*user.cell(6))
    user.type("Essay")
    user.press("Up", "Alt+Left")
    assert user.schedule.tasks[5] == Task("Essay", 10, after=(3, 4), due=6)
    assert user.tab.planner.advice.search.value is found


def test_dragging_a_deadline_is_one_step_and_escape_takes_it_back(user, course):
    lanes = user.tab.board.viewport()
    user.drag(lanes, user.end_of(7, 9), user.end_of(7, 6))
    assert user.schedule == course.with_task(7, due=6) and user.steps == ["Move Deadline"]
    assert user.verdict == words.verdict(user.schedule, spread(user.schedule))
    user.drag(lanes, user.end_of(6, 7), user.end_of(6, 3), keys=["Esc"])
    assert user.schedule == course.with_task(7, due=6) and len(user.steps) == 1


def test_dragging_a_proposed_deadline_applies_the_proposal(user):
    user.choose(2)
    proposal = user.tab.planner.shown
    task, period = proposal.due_dates[0]
    user.drag(user.tab.board.viewport(), user.end_of(task, period), user.end_of(task, period - 2))
    assert user.schedule == user.tab.planner.shown == proposal.with_task(task, due=period - 2)
    assert len(user.steps) == 1


def test_a_double_click_removes_or_sets_a_deadline(user):
    user.double_click(user.tab.board.viewport(), user.end_of(4, 5))
    assert user.schedule.tasks[3].due is None
    user.double_click(user.tab.board.viewport(), user.end_of(4, 2.5))
    assert user.schedule.tasks[3].due == 3


def test_the_range_changes_the_schedule_and_the_person_only_the_picture(user, course):
    bias = user.tab.toolbar.bias
    user.fill(bias.beta, "1")
    person = user.tab.planner.frame.scene.person
    assert person.work == person.ideal and user.schedule == course and "15 hours" in user.verdict
    user.fill(bias.range, "0.9 to 1")
    assert user.steps == ["Set Range of β"] and "15 hours" not in user.verdict


def test_play_goes_period_by_period(user):
    person, bar = user.tab.planner.frame.scene.person, user.tab.play_bar
    user.press("Ctrl+Right", "Ctrl+Right")
    assert bar.caption.text().startswith(f"Week 1: they meant to do 6 hours, and do {person.work[0]}.")
    user.click(bar.buttons["play"])
    assert user.tab.planner.player.playing
    user.click(bar.scrubber, bar.scrubber.rect().topRight() + QPoint(-1, 8))
    assert bar.detail.text() == "Everything is done." and not user.tab.planner.player.playing
    user.click(bar.buttons["stop-playing"])
    assert f"{bar.caption.text()} {bar.detail.text()}".endswith(words.caveat(user.tab.planner.schedule))


def test_an_impossible_schedule_names_its_cause_and_one_given_up_says_when(user, course):
    edit = user.tab.planner.document.edit
    edit("Open late", course.with_task(4, opens=7))
    assert "Lab report" in user.verdict and not user.window.front_actions["play"].isEnabled()
    user.tab.grab()
    edit("Reward", replace(course, reward=300))
    user.press("Ctrl+Right", "Ctrl+Right")
    assert "gives up in week 1" in user.verdict and "give up" in user.tab.play_bar.caption.text()
    user.tab.grab()


def test_a_long_schedule_is_shown_whole_and_its_graph_offered_coarser(user, course):
    long = replace(course, periods=[Period()] * 30, tasks=[Task(f"T{n}", 9) for n in range(60)])
    user.tab.planner.document.edit("Grow", long.with_task(30, due=20))
    overview, columns = user.tab.overview, lambda: user.tab.board.columns
    user.click(overview.switch)
    y = overview.height() // 2 - 2
    user.drag(overview, QPoint(round(columns().edge(20)), y), QPoint(round(columns().edge(15)), y))
    assert user.schedule.due_dates == ((30, 15),)
    user.click(overview, QPoint(20, overview.height() - 2))
    assert not overview.isVisible() and user.tab.board.selected_tasks == [60]
    user.press("Ctrl+G")
    assert "too large" in user.message and user.tab.message.buttons[0].text().startswith("Steps of")
