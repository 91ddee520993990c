"""Calendars, YAML, Markdown pages and laid-out sheets, from their bytes to a schedule."""

import io
import sys
import zipfile
from datetime import date, time

import openpyxl
import pytest

from solver import InputError
from solver.formats.choices import Report, ScheduleChoices
from solver.schedules import save, task_lists


class Read:
    def __init__(self, content, suffix="", **choices):
        self.report = Report()
        data = content.encode() if isinstance(content, str) else content
        self.schedule = task_lists.read(data, suffix, ScheduleChoices(**choices), self.report).schedule
        self.tasks = {task.name: task for task in self.schedule.tasks}
        self.groups = {task.name: task.group for task in self.schedule.tasks}
        self.notes = "\n".join(note.text for note in self.report.notes)


def calendar(*events):
    parts = [f"BEGIN:VEVENT\n{event.replace('|', chr(10))}\nEND:VEVENT\n" for event in events]
    return f"BEGIN:VCALENDAR\nX-WR-TIMEZONE:America/New_York\n{''.join(parts)}END:VCALENDAR\n"


def packed(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def ods(rows):
    rows = rows.replace("<c", '<table:table-cell office:value-type="string"').replace(
        "<r", "<table:table-row"
    )
    rows = rows.replace("[", "<text:p>").replace("]", "</text:p></table:table-cell>")
    table = f'<table:table table:name="A">{rows.replace("</r>", "</table:table-row>")}</table:table>'
    return packed(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:spreadsheet>{table}</office:spreadsheet>",
        }
    )


def test_opening_and_closing_are_one_task_in_the_calendars_zone():
    got = Read(
        calendar(
            "UID:1|SUMMARY:Quiz 1 opens|CATEGORIES:Logic|DTSTART:20260302T140000Z",
            "UID:2|SUMMARY:Quiz 1 closes|CATEGORIES:Logic|DTSTART:20260317T035900Z",
            "UID:3|SUMMARY:Essay is due [Law]|DTSTART;VALUE=DATE:20260320|DTEND;VALUE=DATE:20260321",
            "SUMMARY:Week 1|DTSTART;VALUE=DATE:20260302|DTEND;VALUE=DATE:20260307",
            "SUMMARY:Midterm review|DTSTART:20260303T100000|DTEND:20260303T110000",
            "SUMMARY:Spring break|DTSTART;VALUE=DATE:20260309|DTEND;VALUE=DATE:20260314",
        )
    )
    quiz = got.tasks["Quiz 1"]
    assert got.groups == {"Quiz 1": "Logic", "Essay": "Law"}
    assert (quiz.opens_on, quiz.due_on, quiz.due_time) == (date(2026, 3, 2), date(2026, 3, 16), time(23, 59))
    assert quiz.uid == "2" and got.tasks["Essay"].due_on == date(2026, 3, 20)
    assert "America/New_York" in got.notes and "Spring break" in got.notes


def test_repeating_classes_are_commitments_or_left_out():
    text = calendar(
        "UID:c|SUMMARY:Optics|DTSTART:20260302T100000|DTEND:20260302T113000|"
        "RRULE:FREQ=WEEKLY;BYDAY=MO,WE;UNTIL=20260316|EXDATE:20260309T100000",
        "UID:c|SUMMARY:Optics|RECURRENCE-ID:20260304T100000|DTSTART:20260305T100000|DTEND:20260305T123000",
        "SUMMARY:Sheet due|DTSTART;VALUE=DATE:20260306|RRULE:FREQ=WEEKLY;COUNT=3",
    )
    counted = Read(text).schedule
    assert [period.busy for period in counted.periods] == [4, 1.5, 1.5]
    assert [task.due for task in counted.tasks] == [1, 2, 3]
    assert not any(period.busy for period in Read(text, classes="skip").schedule.periods)


@pytest.mark.parametrize("suffix", [".ics", ".csv", ".xlsx"])
def test_an_export_reads_back(suffix, tmp_path):
    given = Read('Module,Task,Hours,Due\nLaw,"Essay, long",7.5,2026-03-04\nArt,Exam,9,2026-03-23 09:30\n')
    save(given.schedule, tmp_path / f"term{suffix}")
    back = Read((tmp_path / f"term{suffix}").read_bytes(), suffix)
    facts = [
        [(t.name, t.group, t.hours, t.due_on, t.due_time) for t in x.schedule.tasks] for x in (given, back)
    ]
    assert facts[0] == facts[1]


def test_nested_yaml_keeps_names_as_written():
    got = Read(
        "common: &common {hours: 4}\ncourses:\n"
        "  - name: Law\n    assignments:\n      - {<<: *common, title: no, due: 2026-03-04}\n"
        "    exams:\n      - {name: 1.10, hours: 9, date: 2026-03-20}\n"
        "  - name: Art\n    assignments:\n      - {title: '[Sketch](a.pdf)', hours: 2, due: 2026-03-11}\n"
        "staff:\n  - {name: Tutor, hours: 3}\n"
    )
    assert got.groups == {"no": "Law", "1.10": "Law", "Sketch": "Art"}
    assert got.tasks["no"].hours == 4 and got.tasks["1.10"].due_on == date(2026, 3, 20)
    assert '"staff"' in got.notes


def test_yaml_with_links_is_a_graph(read):
    assert read("tasks:\n  - {id: a, hours: 1}\n  - {id: b, hours: 2, after: [a]}\n").arcs == [("a", "b", 2)]


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(30))
DEEP_ALIAS = f"a: &a {'[' * 60}{']' * 60}\nb: {'[' * 60}*a{']' * 60}"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ALIASES, "aliases take the file past the limit"),
        (DEEP_ALIAS, "line 2: the nesting is past the limit"),
        ("a: &a [*a]", "refers to nothing above it"),
        ("a: 1\nb: [2\n", "broken YAML"),
        (calendar("SUMMARY:Essay|DTSTART:soon"), '"Essay": its DTSTART cannot be read'),
        (calendar("SUMMARY:Essay")[:-20], "calendar is"),
        (ods('<r table:number-rows-repeated="20000"><c>[Essay]</r>'), "row 1: repeated rows"),
    ],
    ids=range(7),
)
def test_a_refusal_names_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        Read(content, ".yml")


def test_tables_of_one_shape_under_headings():
    table = "| Task | Hours | Due |\n|-|-|-|\n"
    page = (
        "# Term\n\n| Name | Office hours |\n|---|---|\n| Tutor | Mondays |\n\n"
        f"## Law\n### Work\n{table}| [**Essay**](e.pdf) | 3 | ~~2026-03-02~~ 2026-03-04 |\n\n"
        f"## Art\n### Work\n{table}| Sketch | 5 | 2026-03-11 |\n<!--\n| Old | 1 | 2025-03-11 |\n-->\n"
    )
    got = Read(page, ".md")
    assert got.groups == {"Essay": "Law", "Sketch": "Art"}
    assert got.tasks["Essay"].due_on == date(2026, 3, 4)
    assert list(Read(page, ".md", sheet="1").tasks) == ["Tutor"]


def test_a_module_that_is_named_once_and_a_task_that_is_numbered():
    got = Read("Task,Module,Hours,Due\n#1,Law,1,2\n#2,,2,3\n#Old,,2,3\nSketch,Art,3,4\n")
    assert got.groups == {"#1": "Law", "#2": "Law", "Sketch": "Art"}


def test_a_markdown_table_in_a_cell_is_only_a_cell():
    got = Read('Task,Hours,Notes\nEssay,3,"See\n| Part | Due |\n|---|---|\n| One | 2 |\n"\n')
    assert list(got.tasks) == ["Essay"]


def test_phases_are_no_modules():
    got = Read("Task,Hours,Due\nPhase 1,,\nRead,1,2\nPhase 2,,\nWrite,3,4\n")
    assert got.groups == {"Read": "", "Write": ""}


def test_a_header_of_two_rows_in_csv():
    got = Read("Task,Hours,Dates,\n,,Opens,Due\nEssay,3,2026-03-02,2026-03-13\n")
    assert (got.tasks["Essay"].opens_on, got.tasks["Essay"].due_on) == (date(2026, 3, 2), date(2026, 3, 13))


def test_merged_cells_in_ods():
    rows = (
        '<r><c>[Task]<c>[Due]</r><r><c>[Read]<c table:number-rows-spanned="2">[Week 3]</r><r><c>[Write]</r>'
    )
    assert [task.due for task in Read(ods(rows)).schedule.tasks] == [3, 3]


def test_a_total_that_was_never_worked_out_is_no_reason_to_refuse():
    book = openpyxl.Workbook()
    for row in (["Task", "Hours", "Due"], ["Essay", 3, 2], ["Total", "=SUM(B2:B2)"]):
        book.active.append(row)
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    for empty in (b"<v />", b"<v/>", b"<v></v>"):
        parts[sheet] = parts[sheet].replace(empty, b"<v>0</v>")
    got = Read(packed(parts))
    assert list(got.tasks) == ["Essay"] and '"B3"' in got.notes


def test_a_library_that_does_not_load_is_no_damaged_workbook(monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(InputError, match="library that reads ods did not load"):
        Read(ods("<r><c>[Task]</r>"))
