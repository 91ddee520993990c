"""The calendar and the table: nobody is told the wrong day."""

import csv
import re
from dataclasses import replace
from datetime import date, datetime, time
from fractions import Fraction

import openpyxl
import pytest

from solver import InputError
from solver.schedules import Milestone, Period, Schedule, Task, load, save, spread
from solver.schedules.disk import export, export_module_calendars

START = date(2027, 2, 1)
TASKS = [
    Task("Essay", 16, group="History", due=3, due_on=date(2027, 2, 17), due_time=time(14), splits=True),
    Task("Exam", 10, group="History", due=5, due_on=date(2027, 3, 1), kind="exam"),
    Task("Exam", Fraction(15, 2), group="Statistics", due=7, due_on=date(2027, 3, 16), estimated=True),
    Task("Translation", 5, group="Latin", due=2),
    Task("Reading", 4, group="Statistics"),
]
PERIODS = [Period(busy=2), Period(), Period(), Period(), Period(closed=True)]
TERM = Schedule(PERIODS, TASKS, order="free", start=START, title="Spring", left_out=("Latin",))
CHANGED = TERM.with_deadlines([(1, 4), Milestone(1, 2, 8)])


def events_in(path):
    """Each event's properties as they are written, read without the library that wrote them."""
    unfolded = path.read_bytes().decode().replace("\r\n ", "")
    blocks = re.findall(r"\r\nBEGIN:VEVENT\r\n(.*?)\r\nEND:VEVENT(?=\r\n)", unfolded, re.DOTALL)
    return [dict(line.split(":", 1) for line in block.split("\r\n")) for block in blocks]


@pytest.fixture
def events(tmp_path):
    def exported(schedule):
        save(schedule, tmp_path / "term.ics")
        return events_in(tmp_path / "term.ics")

    return exported


def starts(events):
    return [event.get("DTSTART") or event["DTSTART;VALUE=DATE"] for event in events]


def rows_in(path):
    with open(path, encoding="utf-8-sig", newline="") as text:
        return list(csv.reader(text))


def test_days_and_times_are_kept_also_in_a_break_and_past_the_end(events):
    found = events(CHANGED)
    assert starts(found) == ["20270210T140000", "20270224T140000", "20270301", "20270316"]
    assert found[0]["SUMMARY"] == "History Essay: milestone due"
    assert found[0]["RELATED-TO"] == found[1]["UID"]
    assert found[2]["DESCRIPTION"] == "Spring: History Exam is due on Mon 1 Mar 2027."


def test_the_fixed_order_keeps_days_too_and_ends_with_its_last_task(events):
    found = events(replace(TERM, order="fixed"))
    assert starts(found) == ["20270217T140000", "20270228", "20270301", "20270316"]
    assert ["all the tasks before it" in event["DESCRIPTION"] for event in found] == [False, True, True, True]


def test_a_later_export_updates_the_same_events(events):
    term = TERM.with_task(1, uid="17@moodle.example.org")
    first = events(term)
    moved = term.with_deadlines([(2, 4)]).with_start(date(2027, 1, 25)).rearranged([Task("New"), 3, 2, 1])
    second = events(replace(moved, title="Spring, second draft"))
    uids = [event["UID"] for event in first]
    assert [event["UID"] for event in second] == uids
    assert (uids[0], len(set(uids))) == ("17@moodle.example.org", 3)
    assert int(first[0]["SEQUENCE"]) < int(second[0]["SEQUENCE"]) < 2**31


def test_tasks_with_one_name_or_one_uid_are_still_separate_events(events):
    tasks = [Task("Quiz", due=1), Task("Quiz", due=2), Task("A", due=3, uid="x"), Task("B", due=4, uid="x")]
    assert len({event["UID"] for event in events(replace(TERM, tasks=tasks))}) == 4


def test_names_are_escaped_as_the_standard_says_and_keep_to_their_direction(events):
    tasks = [Task("C:\\New; a,b\nc\x07", due=1, group="A\\N,B"), Task("מבחן 2", due=2, group="A\\N,B")]
    escaped, hebrew = events(replace(TERM, tasks=tasks, title=""))
    assert escaped["SUMMARY"] == r"C:\\New\; a\,b\nc  due"
    assert escaped["CATEGORIES"] == r"A\\N\,B"
    assert hebrew["DESCRIPTION"] == "\u2068מבחן 2\u2069 is due on Sun 14 Feb 2027."
    assert hebrew["X-TPATH-TASK"] == "מבחן 2"


def test_a_calendar_with_nothing_due_is_refused(events):
    with pytest.raises(InputError, match="no task has a due date"):
        events(replace(TERM, tasks=TASKS[-1:]))


def test_each_module_gets_its_own_events_in_a_file_of_its_own(events, tmp_path):
    term = TERM.with_task(2, group="../history")
    term = term.with_task(1, group=".. History")
    paths = export_module_calendars(term, tmp_path / "year.ics")
    names = ["year - .. History.ics", "year - .. history (2).ics", "year - Statistics.ics"]
    assert paths == [tmp_path / name for name in names]
    assert [[event["UID"] for event in events_in(path)] for path in paths] == [
        [event["UID"]] for event in events(term)
    ]


def test_the_table_has_every_task_that_is_taken_and_then_the_periods(tmp_path):
    save(CHANGED, tmp_path / "term.csv")
    rows = rows_in(tmp_path / "term.csv")
    gap = rows.index([])
    essay, _, exam, reading = (dict(zip(rows[0], row, strict=True)) for row in rows[1:gap])
    assert (essay["Old due date"], essay["Due date"], essay["Due time"]) == (
        "2027-02-17",
        "2027-02-24",
        "14:00",
    )
    assert essay["Milestones"] == "8 hours by 2027-02-10"
    assert (exam["Module"], exam["Hours"], exam["Estimated"]) == ("Statistics", "7.5", "yes")
    assert (reading["Due week"], reading["Due date"]) == ("", "")
    due_after = [row[rows[gap + 1].index("Things due after")] for row in rows[gap + 2 :]]
    assert due_after == ["0", "1", "0", "1", "1"]


def test_the_loads_are_the_most_that_anyone_works_before_and_after(tmp_path):
    earlier = TERM.with_deadlines([(2, 2), (3, 3)])
    save(earlier, tmp_path / "term.csv")
    rows = rows_in(tmp_path / "term.csv")
    head, *weeks = rows[rows.index([]) + 1 :]
    before, after = (
        [Fraction(week[head.index(f"Load {side}")]) for week in weeks] for side in ("before", "after")
    )
    assert (max(before), max(after)) == (spread(TERM).peak, spread(earlier).peak)
    assert before != after
    assert after[0] == spread(earlier).most[0] + PERIODS[0].busy


def test_programs_still_get_a_row_for_each_deadline_of_a_plain_list(tmp_path):
    before = Schedule([Period()] * 4, [Task("Read", 2), Task("Draft", 3, due=3), Task("Submit", 1)])
    after = before.with_deadlines([(2, 2)])
    export(after, tmp_path / "short.csv", before)
    assert rows_in(tmp_path / "short.csv") == [
        ["Task", "Due week", "Hours done by then", "Old due week"],
        ["Draft", "2", "5", "3"],
        ["Submit", "4", "6", "4"],
    ]
    export(after, tmp_path / "full.csv", before, full=True)
    assert rows_in(tmp_path / "full.csv")[1] == ["Read", "", "2", "2", ""]


def test_the_workbook_has_real_dates_and_numbers_and_no_formulas(tmp_path):
    save(CHANGED.with_task(1, name="=1+1", group="#N/A").with_task(2, name="a\x00b"), tmp_path / "term.xlsx")
    book = openpyxl.load_workbook(tmp_path / "term.xlsx")
    head, essay, _, exam, _ = book["Tasks"].values
    essay = dict(zip(head, essay, strict=True))
    assert (essay["Task"], essay["Module"]) == ("=1+1", "#N/A")
    assert (essay["Due date"], essay["Due time"]) == (datetime(2027, 2, 24), time(14))
    assert exam[head.index("Hours")] == 7.5
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n", "d"}
    assert book["Load"].max_row == 1 + len(PERIODS)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx", ".ics"])
def test_what_is_exported_is_read_back_with_its_new_dates(tmp_path, suffix):
    def facts(schedule):
        dated = [task for task in schedule.tasks if task.due_on]
        return [(task.group, task.name, task.hours, task.due_on, task.due_time) for task in dated]

    term = CHANGED.with_task(1, name="=Essay, C:\\New")
    save(term, tmp_path / f"term{suffix}")
    back = load(tmp_path / f"term{suffix}")
    assert (back.order, back.start, facts(back)) == ("free", START, facts(term))


def test_a_schedule_that_nobody_could_keep_has_dates_but_no_loads(tmp_path):
    save(TERM.with_task(1, opens=4), tmp_path / "term.xlsx")
    head, *weeks = openpyxl.load_workbook(tmp_path / "term.xlsx")["Load"].values
    assert {week[head.index("Load after")] for week in weeks} == {None}
