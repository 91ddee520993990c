"""The advice in free order, and the limit in both orders."""

from dataclasses import replace
from datetime import date
from fractions import Fraction

from PySide6.QtCore import QPoint

from solver.schedules import Period, Schedule, Task, file, solve, spread, words
from solver.schedules.free.changes import applied_changes, with_accepted
from tests.tpath_gui.window.user import wait_for_layout
from tpath_gui.schedule.cost import is_quick
from tpath_gui.schedule.verdict import schedule_verdict


def changes(user):
    return [card.entry.change for card in user.cards if card.entry.standing != "rejected"]


def test_from_a_term_to_three_applied_changes_that_survive_saving(newcomer, term, tmp_path):
    """With real child processes."""
    user = newcomer
    path = tmp_path / "term.json"
    path.write_text(file.dumps(term))
    user.window.files.open(path)
    user.wait(lambda: user.tab.kind.name == "schedule")
    panel = user.tab.deadlines
    rows = lambda: user.tab.planner.advice.rows  # noqa: E731
    user.wait(lambda: len(rows()) > 3 and rows()[3].proved)
    user.click(panel.trade_off.tiles[3])
    user.click(user.cards[0].first_button)
    assert len(user.cards) == 3 and user.schedule == term
    user.click(panel.apply)
    after = user.schedule
    assert len(applied_changes(after)) == 3 and user.steps == ["Apply Changes"]
    assert spread(after).peak == solve(term, deadlines=3).rows[3].peak < spread(term).peak
    said = user.sentences

    user.press("Ctrl+S")
    user.wait(lambda: file.loads(path.read_text()) == after)
    user.window.files.close(user.tab)
    user.window.files.open(path)
    user.wait(lambda: user.tab.kind.name == "schedule")
    panel = user.tab.deadlines
    assert user.sentences == said and user.tab.planner.before_and_after() == (term, after)
    user.click(panel.view.buttons[0])
    assert user.tab.planner.shown == term and f"{spread(term).peak} hours" in user.verdict
    user.click(panel.restore)
    assert user.schedule == term and not user.cards


def test_each_change_is_a_whole_sentence_with_what_it_is_worth(term_user, term):
    user = term_user
    long_name = "of the causes and the consequences of the long eighteenth century " * 2
    tasks = [replace(task, name=f"<b>{task.name}</b> {long_name}end") for task in term.tasks]
    term = replace(term, tasks=tasks)
    user.tab.planner.document.edit("Rename", term)
    user.choose(2)
    user.wait(lambda: len(user.cards) == 2)
    assert not user.tab.deadlines.replace.isVisible() and user.tab.panels.tabText(0) == "Changes"
    for card, said, other in zip(user.cards, user.sentences, changes(user)[::-1], strict=True):
        lacking = spread(term.with_deadlines([other]))
        assert said == words.change(term, card.entry.change) + "."
        assert card.remark.text() == words.without(term, lacking)
        assert card.sentence.height() >= card.sentence.heightForWidth(card.sentence.width())
    assert len(user.tab.planner.shown.due_dates) == len(term.due_dates)


def test_the_rest_are_found_around_an_accepted_change(term_user, term):
    user = term_user
    panel = user.tab.deadlines
    user.choose(3)
    proposed = changes(user)
    user.click(user.cards[1].first_button)
    assert changes(user) == proposed and user.sentences[1].startswith("✓ Accepted")
    assert user.peaks() == [row.peak for row in solve(with_accepted(term, proposed[1:2]), deadlines=3).rows]
    assert panel.status.text() == "All are proved best, given the 1 that you accepted."
    assert panel.heading.text().startswith("3 changes") and changes(user) == proposed
    user.choose(0)
    assert changes(user) == proposed[1:2] and user.tab.planner.shown == term.with_deadlines(proposed[1:2])
    user.click(user.cards[0].first_button)
    user.peaks()
    assert panel.status.text() == "All are proved best." and user.tab.planner.advice.count == 1


def test_a_rejected_change_stays_away_until_it_is_taken_back(term_user, term):
    user = term_user
    user.choose(1)
    (first,) = changes(user)
    user.click(user.cards[0].second_button)
    user.peaks()
    assert len(changes(user)) == 1 and first not in changes(user)
    assert user.sentences[-1] == f"× Rejected: {words.change(term, first)}."
    user.press("Ctrl+Z")
    user.peaks()
    assert len(user.cards) == 1
    user.press("Ctrl+Shift+Z")
    user.peaks()
    user.click(user.cards[-1].first_button)
    user.peaks()
    assert changes(user) == [first] and user.schedule == term


def test_the_keyboard_alone_accepts_and_rejects(term_user):
    user = term_user
    user.peaks()
    user.press("F8", "F8")
    first, second = changes(user)
    user.tab.deadlines.limit.field.setFocus()
    user.press("Tab", "Space")
    assert user.tab.planner.advice.accepted == (first,)
    user.press("Down", "Tab", "Space")
    assert [each.change for each in user.tab.planner.advice.rejections] == [second]
    user.peaks()
    (other,) = [card for card in user.cards if card.entry.standing == "proposed"]
    user.click(other, QPoint(3, 8))
    user.press("F7", "Ctrl+Shift+Return")
    assert set(applied_changes(user.schedule)) == set(changes(user)) and len(changes(user)) == 2


def test_an_accepted_change_follows_its_task_and_never_goes_unannounced(term_user, term):
    user = term_user
    edit = user.tab.planner.document.edit
    user.choose(1)
    user.click(user.cards[0].first_button)
    (said,) = user.sentences
    edit("Add", term.rearranged([Task("Quiz", 1, group="History"), *range(1, 7)]))
    assert user.sentences == [said]
    (accepted,) = user.tab.planner.advice.accepted
    edit("Lock", user.schedule.with_task(accepted.task, locked=True))
    assert not user.tab.planner.advice.accepted and said.removeprefix("✓ Accepted: ") in user.message


def test_decisions_keep_their_days_under_another_first_day(term_user, term):
    user = term_user
    user.tab.planner.document.edit(
        "No splits", replace(term, tasks=[replace(t, splits=False) for t in term.tasks])
    )
    user.choose(2)
    user.click(user.cards[1].second_button)
    user.peaks()
    user.click(user.cards[0].first_button)
    user.choose(0)
    said = user.sentences
    assert [card.entry.standing for card in user.cards] == ["accepted", "rejected"]
    user.fill(user.tab.toolbar.start, "4 Jan 2027")
    assert user.schedule.start == date(2027, 1, 4) and user.sentences == said
    user.click(user.cards[1].first_button)
    assert all(task.earliest_due is task.latest_due is None for task in user.schedule.tasks)


def test_every_lapsed_change_is_named_beside_the_message_of_the_edit(term_user):
    user = term_user
    user.choose(2)
    user.click(user.cards[0].first_button)
    user.click(user.cards[1].first_button)
    said = [sentence.removeprefix("✓ Accepted: ").removesuffix(".") for sentence in user.sentences]
    user.fill(user.tab.toolbar.length, "1")
    assert len(said) == 2 and all(sentence in user.message for sentence in said)
    assert "after the end" in user.message


def test_a_change_is_given_no_peak_where_nobody_could_keep_the_schedule(term_user, term):
    impossible = term.with_task(1, opens=5).with_deadlines([(2, 6)])
    term_user.tab.planner.document.edit("Open late", impossible)
    still = "Without it: still nobody could keep the schedule."
    term_user.wait(lambda: term_user.cards[0].remark.text() == still)


def test_saving_says_that_accepted_changes_are_not_applied_yet(term_user, tmp_path, save_dialog):
    user = term_user
    user.choose(1)
    user.click(user.cards[0].first_button)
    save_dialog.append(tmp_path / "term.json")
    user.press("Ctrl+S")
    assert "not applied yet" in user.message
    user.click(user.tab.message.buttons[0])
    assert len(applied_changes(user.schedule)) == 1


def test_closing_asks_about_accepted_changes_and_saves_only_those(term_user, term, tmp_path, save_dialog):
    user = term_user
    user.choose(3)
    user.click(user.cards[0].first_button)
    accepted = user.tab.planner.advice.accepted
    asked = user.will_answer("Cancel", "Save")
    user.press("Ctrl+W")
    assert asked == ["Save the changes to term?"]
    assert user.schedule == term and user.tab.planner.advice.accepted == accepted
    save_dialog.append(tmp_path / "term.json")
    user.window.files.close(user.tab)
    assert user.tab.kind.name == "graph"
    assert file.loads((tmp_path / "term.json").read_text()) == term.with_deadlines(accepted)


def test_a_coarse_step_earns_no_green_tick(idle_user):
    user = idle_user
    tasks = [Task(f"Essay {n}", 20, due=4 * n) for n in (1, 2)]
    user.window.tabs.add(Schedule([Period()] * 8, tasks, order="free"), "essays")
    user.tab.planner.document.edit("Step", replace(user.schedule, step=20))
    assert "20 hours" in user.verdict and schedule_verdict(user.tab.planner).tone == "warning"
    user.tab.planner.document.edit("Unbiased", replace(user.schedule, step=None, beta_range=(1, 1)))
    assert "5 hours" in user.verdict and schedule_verdict(user.tab.planner).tone == "good"


def test_one_applied_change_can_be_taken_back(term_user, term):
    user = term_user
    user.choose(3)
    proposed = changes(user)
    user.click(user.tab.deadlines.apply)
    user.click(user.cards[0].first_button)
    assert user.schedule == term.with_deadlines(proposed[1:])
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.schedule == term


def test_a_schedule_that_nobody_could_keep_names_the_cause_and_is_mended(term_user, term):
    user = term_user
    user.tab.planner.document.edit("Open late", term.with_task(1, opens=5))
    assert user.peaks()[0] is None and "Source review" in user.verdict
    assert user.tab.deadlines.comparison.text().endswith("Click 1 above to mend it.")
    user.choose(1)
    assert user.sentences[0].startswith("Move History Source review from Wed 3 Feb to")
    assert user.cards[0].remark.text() == "Without it: nobody could keep the schedule."


def test_the_fewest_changes_that_keep_a_limit(term_user, term):
    user = term_user
    limit = user.tab.deadlines.limit
    peaks = user.peaks()
    assert not limit.seek.isEnabled() and "Type a limit" in limit.seek.toolTip()
    user.fill(limit.field, str(peaks[2]))
    assert user.schedule.limit == peaks[2] and schedule_verdict(user.tab.planner).tone == "warning"
    assert f"{peaks[0] - peaks[2]} hours over your limit" in user.tab.verdict.detail.text()
    user.click(limit.seek)
    user.peaks()
    assert limit.answer.text() == "2 changes keep it. Proved the fewest." and len(user.cards) == 2
    assert schedule_verdict(user.tab.planner).tone == "good"
    user.click(user.cards[0].first_button)
    user.peaks()
    assert limit.answer.text() == "2 changes keep it. Proved the fewest, given the 1 that you accepted."
    user.fill(limit.field, "many")
    assert user.schedule.limit == peaks[2]


def test_a_limit_in_fixed_order_and_one_that_nothing_keeps(user):
    limit = user.tab.deadlines.limit
    user.fill(limit.field, "9")
    user.click(limit.seek)
    user.peaks()
    assert limit.answer.text() == "4 deadlines keep it. Proved the fewest." and len(user.listed()) == 4
    user.fill(limit.field, "5")
    user.peaks()
    assert limit.answer.text() == "No deadlines can keep it. That is proved."
    assert user.tab.planner.proposed is None


def test_a_search_can_be_stopped_and_goes_on_from_what_it_had_found(newcomer):
    """With real child processes, and too many tasks for every row to be proved."""
    user = newcomer
    tasks = [Task(f"Task {n}", 5 + n * 7 % 13, due=4 + n * 5 % 11, splits=True) for n in range(40)]
    user.window.tabs.add(Schedule([Period()] * 14, tasks, order="free"), "term")
    panel = user.tab.deadlines
    advice = user.tab.planner.advice
    user.wait(lambda: len(advice.rows) > 2 and len(advice.rows[2].deadlines) == 2)
    user.click(panel.stop)
    rows = advice.rows
    assert not advice.running and "not proved best" in panel.status.text()
    user.click(panel.longer)
    assert advice.running
    assert all(new.peak <= old.peak for new, old in zip(advice.rows, rows, strict=True))


def test_an_overruled_due_date_offers_the_free_order(user, course):
    assert not user.tab.verdict.offer.isVisible()
    height = user.tab.verdict.sizeHint().height()
    user.tab.planner.document.edit("Earlier", course.with_task(5, due=3))
    wait_for_layout()
    assert user.tab.verdict.height() == height
    assert words.overruled(user.schedule) in user.tab.verdict.detail.text()
    user.click(user.tab.verdict.offer)
    graph = user.window.front_actions["show-graph"]
    assert user.schedule.order == "free" and not user.tab.verdict.offer.isVisible()
    assert not graph.isEnabled() and "free order" in graph.toolTip()
    user.menu("Schedule", "Free Order of Tasks")
    assert user.schedule.order == "fixed" and graph.isEnabled()


def test_the_verdict_says_when_hours_are_estimates(term_user, term):
    detail = term_user.tab.verdict.detail
    assert "estimates" not in detail.text()
    term_user.tab.planner.document.edit("Estimate", term.with_task(1, estimated=True))
    assert "Some of the hours are estimates." in detail.text()


def test_finely_divided_hours_are_worked_out_in_the_background(user, course, term):
    fine = course.with_task(1, hours=Fraction("7.383333333333334"))
    user.tab.planner.document.edit("Hours", fine)
    assert user.tab.planner.pending and user.verdict == "Working out what people do…"
    user.tab.planner.advice.search.forget()
    user.tab.deadlines.list._explaining.forget()
    user.wait(lambda: user.verdict == words.verdict(fine, spread(fine)))
    assert is_quick(course) and is_quick(term.with_task(1, hours=Fraction("7.383333333333334")))
    assert not is_quick(Schedule([Period()] * 300, [Task("Thesis", 900)], order="free"))
