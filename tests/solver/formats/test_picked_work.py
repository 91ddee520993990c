"""Work that is picked out by its words, and the note that shows what was taken and passed over."""

from datetime import date

import pytest

from solver.formats.choices import Ambiguous, Report, ScheduleChoices
from solver.schedules import task_lists


def read(text, suffix=".csv"):
    """The tasks, and the notes on picking them."""
    report = Report()
    schedule = task_lists.read(text.encode(), suffix, ScheduleChoices(), report).schedule
    return schedule.tasks, [
        note.text for note in report.notes if " taken from " in note.text and note.text[0].isdigit()
    ]


def names(tasks):
    return [task.name for task in tasks]


def classes(heading, *cells):
    rows = (f"| 2027-03-{day:02} | Maps | {cell} |" for day, cell in enumerate(cells, 1))
    return "\n".join([f"| Date | Topic | {heading} |", "|--|--|--|", *rows])


def calendar(*events):
    blocks = (
        f"BEGIN:VEVENT\nSUMMARY:{event}\nDTSTART:202703{day:02}T100000\nEND:VEVENT\n"
        for day, event in enumerate(events, 1)
    )
    return f"BEGIN:VCALENDAR\n{''.join(blocks)}END:VCALENDAR\n"


@pytest.mark.parametrize(
    ("text", "suffix", "source"),
    [
        (classes("Due", "Essay", "Snow day", "Picnic"), ".md", '"Due", since the rows are classes'),
        ("Date,Event\n2027-03-01,Essay\n2027-03-02,Snow day\n2027-03-03,Picnic", ".csv", '"Event"'),
        ("# Deadlines\n- Essay: Mar 1\n- Snow day: Mar 2\n- Picnic: Mar 3", ".md", "the lines"),
        (calendar("Essay", "Snow day", "Picnic"), ".ics", "the titles of 3 events"),
    ],
)
def test_one_note_has_the_count_the_source_and_the_doubts(text, suffix, source):
    tasks, (note,) = read(text, suffix)
    assert names(tasks) == ["Essay", "Picnic"]
    assert note.startswith(f"2 tasks are taken from {source}")
    assert 'passed over: "Snow day' in note
    assert note.endswith('perhaps no work: "Picnic"')


@pytest.mark.parametrize(
    ("text", "suffix"),
    [
        ("Task,Due\nPicnic,2027-03-01\nHoliday,2027-03-02", ".csv"),
        ("Task,Date\nPicnic,2027-03-01\nBook vacation,2027-03-02", ".csv"),
        (calendar("Picnic is due", "Essay on holidays"), ".ics"),
    ],
)
def test_a_stated_list_is_taken_whole_with_no_such_note(text, suffix):
    tasks, notes = read(text, suffix)
    assert (len(tasks), notes) == (2, [])


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Annotated<br>bibliography", ["Annotated bibliography"]),
        ("Essay on the<br>Alps", ["Essay on the Alps"]),
        ("Lab 1<br>quiz 2", ["Lab 1", "quiz 2"]),
        ("Project 1<br>- Include a map<br>- Lab 2", ["Project 1", "Lab 2"]),
        ("<ul><li>Project 1<ul><li>Include a map</li></ul></li><li>Log</li></ul>", ["Project 1", "Log"]),
        ("Finals Week (no class)", []),
        ("Finals week: presentations", ["Finals week: presentations"]),
    ],
)
def test_the_work_in_a_cell(cell, expected):
    tasks, _ = read(classes("Due", "HW 1", cell), ".md")
    assert names(tasks)[1:] == expected


def test_a_series_that_is_never_called_due_is_due_where_it_stands():
    tasks, _ = read(classes("Homework", "A1", "Assignment 1 due", "PC 1", "CH 3"), ".md")
    assert names(tasks) == ["Assignment 1", "PC 1"]


def test_an_item_under_work_is_a_detail_unless_it_is_due():
    page = "- Essay due Mar 8\n  - Print the report: Mar 7\n  - Outline due Mar 1\n- Lab due Mar 9"
    tasks, (note,) = read(page, ".md")
    assert sorted(names(tasks)) == ["Essay", "Lab", "Outline"]
    assert "Print the report" in note


@pytest.mark.parametrize(
    "header", ["Course,Work,Hours,Due", "Matière,Travail,Heures,Échéance", "Corso,Compito,Ore,Scadenza"]
)
def test_a_course_beside_its_work_is_the_module(header):
    tasks, _ = read(f"{header}\nArt,Poster,3,2027-03-01\nLaw,Brief,4,2027-03-08")
    assert [(task.group, task.name, task.hours) for task in tasks] == [
        ("Art", "Poster", 3),
        ("Law", "Brief", 4),
    ]


@pytest.mark.parametrize("header", ["Fecha,Tema,Entrega", "Date,In class,Turn in"])
def test_other_headings_for_what_is_handed_in(header):
    tasks, _ = read(f"{header}\n2027-03-01,Maps,\n2027-03-02,Ice,Log 1\n2027-03-03,Soil,Log 2")
    assert names(tasks) == ["Log 1", "Log 2"]


def test_a_year_of_two_digits_is_no_second_day():
    tasks, _ = read('Task,Due\nMap,"Mar 22, 26"\nLog,"Apr 2, 26"')
    assert [task.due_on for task in tasks] == [date(2026, 3, 22), date(2026, 4, 2)]


@pytest.mark.parametrize(
    ("text", "suffix", "expected"),
    [
        (calendar("Quiz\nRRULE:FREQ=WEEKLY;COUNT=3"), ".ics", "3 tasks come from repeating events"),
        ("Course,Chore,Due\nArt,Poster,2027-03-01\nLaw,Brief,2027-03-08", ".csv", 'not by "Chore"'),
        ("Task,Due\nMap,2027-02-02\nLog,2027-03-08", ".csv", '"Map" (2027-02-02); begin by 2027-02-01'),
    ],
)
def test_other_doubts_are_named(text, suffix, expected):
    report = Report()
    task_lists.read(text.encode(), suffix, ScheduleChoices(first_day=date(2027, 3, 1)), report)
    assert any(expected in note.text for note in report.notes)


def test_the_question_for_periods_names_dates_that_cannot_be_read():
    with pytest.raises(Ambiguous, match='"Michaelmas" cannot be read'):
        task_lists.whole_schedule(b"Task,Hours,Due\nMap,3,Michaelmas", ".csv", ScheduleChoices(), Report())
