"""From a spreadsheet to a calendar, with real child processes."""

from datetime import date

import pytest
from icalendar import Calendar
from PySide6.QtWidgets import QApplication, QCalendarWidget

from solver import simulate
from solver.schedules import simulate as follow
from tpath_gui.schedule import advice

COURSE = """Assignment,Hours,Prerequisites,Due week
Reading response,3,,1
Problem set 1,5,Reading response,2
Problem set 2,6,Problem set 1,4
Lab report,8,Problem set 1,5
Project proposal,4,Reading response,5
Midterm essay,10,"Problem set 2, Lab report",7
Project draft,12,"Project proposal, Lab report",9
Final project,15,"Project draft, Midterm essay",10
"""


def open_list(user, path, text):
    path.write_text(text)
    user.window.files.open(path)
    user.wait(lambda: user.tab.kind.name == "schedule")


def test_from_a_spreadsheet_to_a_calendar(newcomer, tmp_path, save_dialog, monkeypatch):
    monkeypatch.setattr(advice, "_MORE_DEADLINES", 4)
    user = newcomer
    open_list(user, tmp_path / "course.csv", COURSE)
    assert user.schedule.order == "free"
    user.menu("Schedule", "Free Order of Tasks")
    assert "15 hours in week 10" in user.verdict and not user.tab.strip.periods.isVisible()
    assert user.peaks()[:5] == [17, 13, 11, 10, 9]
    user.choose(3)
    user.click(user.tab.deadlines.apply)
    save_dialog.append(tmp_path / "deadlines")
    user.click(user.tab.deadlines.calendar)
    QApplication.activePopupWidget().findChild(QCalendarWidget).setSelectedDate(date(2026, 3, 2))
    user.press("Return")
    user.wait(lambda: user.message.startswith("Exported deadlines.ics"))
    events = Calendar.from_ical((tmp_path / "deadlines.ics").read_bytes()).walk("VEVENT")
    schedule = user.schedule
    assert schedule.start == date(2026, 3, 2) and len(schedule.due_dates) == 3
    assert {schedule.days(due.period)[1] for due in schedule.due_dates} < {e["DTSTART"].dt for e in events}


def test_a_missing_length_is_asked_for_and_the_graph_has_the_same_walk(newcomer, tmp_path):
    user = newcomer
    open_list(
        user, tmp_path / "essay.csv", "task,hours,predecessors\nRead,3,\nDraft,6,Read\nRevise,4,Draft\n"
    )
    strip = user.tab.strip
    assert "How many weeks" in strip.periods.text.text() and not QApplication.activeModalWidget()
    user.fill(strip.length, "4")
    assert len(user.schedule.periods) == 4 and not strip.periods.isVisible()
    work = follow(user.schedule).work
    user.menu("Schedule", "Show as Graph")
    user.wait(lambda: user.tab.kind.name == "graph")
    graph = user.window.document.instance
    assert [graph.arc[key].weight for key in simulate(graph).path] == [hours**2 for hours in work]


@pytest.mark.usefixtures("no_search")
def test_a_failed_export_can_be_sent_elsewhere(newcomer, course, tmp_path, save_dialog):
    user = newcomer
    user.window.tabs.add(course, "course")
    save_dialog += [tmp_path / "gone" / "table.csv", tmp_path / "table.csv"]
    user.menu("File", "Export Table…")
    user.wait(lambda: "its folder does not exist" in user.message)
    user.click(user.tab.message.buttons[0])
    user.wait(lambda: user.message == "Exported table.csv.")
    assert "Midterm essay" in (tmp_path / "table.csv").read_text(encoding="utf-8")
