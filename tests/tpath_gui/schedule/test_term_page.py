"""The page that a committee sees, and the window's exports of a term."""

import csv
from dataclasses import replace
from datetime import date
from xml.etree import ElementTree

import pytest
from PySide6.QtWidgets import QFileDialog, QMessageBox

from solver import InputError
from solver.schedules import Milestone, Period, Row, Schedule, Task, load, save, spread, without_each, words
from solver.schedules.assessed_hours import with_estimated_hours
from tpath_gui import draw
from tpath_gui.export.schedule import render

CHANGES = ((2, 6), Milestone(6, 5, 12))


def texts_of(svg):
    return [each.text for each in ElementTree.fromstring(svg).iterfind(".//{*}text")]


def texts(before, after=None):
    return texts_of(render(before, after, "svg").data)


def row_from(said, first):
    """The cells of a change that follow its module and its task."""
    return said[said.index(first) :][:4]


def test_each_change_has_its_days_and_what_happens_without_it(qapp, term):
    after = term.with_deadlines(CHANGES)
    said = texts(term, after)
    old, new = spread(term).peak, spread(after).peak
    assert f"With 2 changes, the heaviest week falls from {old} to {new} hours." in said
    move, milestone = (words.load(term, s.peak, s.worst.peak_period) for s in without_each(term, CHANGES))
    assert row_from(said, "Move 2 weeks earlier")[1:] == ["Wed 3 Mar", "Wed 17 Feb", move]
    assert row_from(said, "Milestone: 12 of 24 hours")[1:] == ["none", "Thu 11 Feb", milestone]
    assert {"Before", "After", "History", "Source review"} <= set(said)


def test_the_legend_explains_no_open_line_where_no_task_has_a_row(qapp, term):
    tasks = [Task(f"T{n}", 2, group=f"M{n % 4}", due=1 + n % 8) for n in range(60)]
    said = texts(replace(term, tasks=tasks))
    assert "T1" not in said and "Open" not in said
    assert "Open" in texts(term)


def test_a_saved_file_and_draw_give_the_same_page(qapp, term, tmp_path):
    save(term.with_deadlines(CHANGES), tmp_path / "term.json")
    said = texts(load(tmp_path / "term.json"))
    assert said == texts(term, term.with_deadlines(CHANGES))
    assert said == texts_of(draw(term, Row(2, None, False, CHANGES))._repr_svg_())


def test_the_limit_the_estimates_and_what_is_left_out_are_stated(qapp, term):
    term = with_estimated_hours(term.with_task(1, estimated=True), 12)
    term = replace(term.with_deadlines(CHANGES), left_out=("Biology",))
    peak = spread(term).peak
    kept, exceeded = (" ".join(texts(replace(term, limit=limit))) for limit in (peak, peak - 1))
    assert f"The limit of {peak} hours is kept." in kept
    assert f"The limit of {peak - 1} hours is exceeded in week" in exceeded
    for part in ("With 1 change,", "12 hours of assessed work", "Not counted: Biology.", "not a forecast"):
        assert part in kept
    assert "Project" not in kept


def test_a_change_for_the_worse_is_not_called_a_gain(qapp, term):
    assert "the heaviest week rises from" in " ".join(texts(term, term.with_deadlines([(6, 1), (2, 1)])))
    assert "Nobody could keep" in " ".join(texts(term, term.with_deadlines([(4, 2)])))
    assert "Before" not in texts(term)
    with pytest.raises(InputError, match="every module is left out"):
        texts(replace(term, left_out=term.groups))


def test_a_large_term_keeps_to_a4_with_lanes_for_its_modules_and_its_changes(qapp):
    tasks = [Task(f"T{n}", 2, group=f"M{n % 4}", due=n % 12 + 1) for n in range(1, 81)]
    term = Schedule([Period()] * 12, tasks, order="free")
    product = render(term, term.with_deadlines([(7, 6)]), "svg")
    said = texts_of(product.data)
    assert product.summary == "29.7 × 21.0 cm"
    assert (said.count("T7"), said.count("T8")) == (2, 0)
    assert row_from(said, "Move 2 weeks earlier")[1:3] == ["week 8", "week 6"]


def test_the_page_in_fixed_order_has_the_real_day(qapp):
    tasks = [Task("Pilot", 6, due=3, due_on=date(2026, 11, 17)), Task("מבחן 2", 1, due=4)]
    said = texts(Schedule([Period()] * 4, tasks, start=date(2026, 11, 2)))
    assert {"Pilot due by week 3, 17 Nov 2026", "\u2068מבחן 2\u2069 due by week 4, 29 Nov 2026"} <= set(said)


@pytest.mark.usefixtures("no_search")
def test_the_window_exports_the_new_dates_even_while_it_shows_the_old(newcomer, term, tmp_path, save_dialog):
    newcomer.window.tabs.add(term.with_deadlines(CHANGES), "term")
    newcomer.tab.planner.show_after(False)
    save_dialog.append(tmp_path / "table.csv")
    newcomer.menu("File", "Export Table…")
    newcomer.wait(lambda: newcomer.message.startswith("Exported"))
    with open(tmp_path / "table.csv", encoding="utf-8-sig", newline="") as text:
        essay = next(row for row in csv.DictReader(text) if row["Task"] == "Essay")
    assert (essay["Old due date"], essay["Due date"]) == ("2027-03-03", "2027-02-17")


@pytest.mark.usefixtures("no_search")
def test_calendars_for_each_module_replace_no_file_unasked(newcomer, term, tmp_path, monkeypatch):
    folder = tmp_path / "calendars"
    folder.mkdir()
    (folder / "term - History.ics").write_text("mine")
    answers = [QMessageBox.StandardButton.Cancel, QMessageBox.StandardButton.Yes]
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(folder))
    monkeypatch.setattr(QMessageBox, "exec", lambda _: answers.pop(0))
    newcomer.window.tabs.add(term, "term")
    newcomer.menu("File", "Export a Calendar for Each Module…")
    assert [path.read_text() for path in folder.iterdir()] == ["mine"]
    newcomer.menu("File", "Export a Calendar for Each Module…")
    newcomer.wait(lambda: newcomer.message == "Exported 3 calendars.")
    assert [path.read_text().count("BEGIN:VEVENT") for path in folder.iterdir()] == [2, 2, 2]
