from datetime import date

import pytest

from solver.formats.choices import Report, ScheduleChoices
from solver.formats.reading import read_stated
from solver.schedules import task_lists


def listed(text):
    report = Report()
    tasks = read_stated(text.encode(), "", ScheduleChoices(), report)
    return tasks, "\n".join(note.text for note in report.notes)


def efforts(tasks):
    return {task.name: task.effort for task in tasks.tasks.values()}


def elements(**texts):
    return "".join(f"<{tag}>{text}</{tag}>" for tag, text in texts.items())


def project(*tasks, **about):
    rows = "".join(
        f"<Task>{elements(UID=10 + number, ID=number, **task)}</Task>" for number, task in enumerate(tasks, 1)
    )
    namespace = "http://schemas.microsoft.com/project"
    return f'<Project xmlns="{namespace}">{elements(**about)}<Tasks>{rows}</Tasks></Project>'


def task(name, hours, after=None, **more):
    fields = {"Name": name, "Duration": f"PT{hours}H0M0S", **more}
    if after:
        fields["PredecessorLink"] = elements(PredecessorUID=10 + after, Type=1)
    return fields


def constrained(name, hours, kind, day, **more):
    return task(name, hours, ConstraintType=kind, ConstraintDate=f"{day}T17:00:00", **more)


SEEDS = project(
    constrained("Order", 24, 7, "2026-03-20", Deadline="2026-03-27T17:00:00"),
    constrained("Sow", 120, 4, "2026-04-06", after=1),
    constrained("Water", 8, 3, "2026-04-17", after=2),
    constrained("Weed", 8, 6, "2026-04-20", after=3),
    StartDate="2026-03-02T08:00:00",
    FinishDate="2026-05-01T17:00:00",
)
SHED = """<project name="Shed"><calendars><date year="" month="5" date="1" type="HOLIDAY"/></calendars><tasks>
<task id="0" name="Level" start="2026-04-06" duration="5" thirdDate="2026-04-20" thirdDate-constraint="0">
<depend id="1" type="2"/></task>
<task id="1" name="Build" start="2026-04-13" duration="25" thirdDate="2026-04-13" thirdDate-constraint="1"/>
</tasks></project>"""


def test_constraints_open_a_task_or_make_it_due():
    tasks, notes = listed(SEEDS)
    assert (tasks.start, tasks.finish) == (date(2026, 3, 2), date(2026, 5, 1))
    rows = [task.fields for task in tasks.tasks.values()]
    assert [row.get("Deadline", "")[:10] for row in rows] == ["2026-03-20", "", "2026-04-17", ""]
    assert [row.get("Opens") for row in rows] == [None, "2026-04-06", None, None]
    assert '"finish no earlier than"' in notes and '"Weed"' in notes


def test_a_summary_hands_its_opening_day_down():
    tasks, _ = listed(project(constrained("Garden", 8, 4, "2026-04-06"), task("Dig", 8, OutlineLevel=2)))
    assert [(task.name, task.fields["Opens"]) for task in tasks.tasks.values()] == [("Dig", "2026-04-06")]


def test_a_task_that_opens_late_does_not_hold_up_the_others():
    late = constrained("Harvest", 8, 4, "2026-09-07", Start="2026-09-07T08:00:00")
    tasks, notes = listed(project(late, task("Dig", 8, Start="2026-03-02T08:00:00")))
    assert list(efforts(tasks)) == ["Dig", "Harvest"]
    assert "order of their starts" in notes


def test_external_and_inactive_tasks_go_with_their_links(read):
    text = project(
        task("Permit", 80, ExternalTask=1),
        task("Dig", 8, after=1),
        task("Pond", 40, after=2, Active=0),
        task("Sow", 16, after=2),
        task("Fish", 4, after=3),
    )
    got = read(text)
    assert (got.names, got.text) == (["Dig", "Sow", "Fish"], "Dig>Sow:16")
    assert "1 external task is left out" in got.notes and "1 inactive task is left out" in got.notes


def test_a_task_without_work_counts_its_duration():
    no_work = "PT0H0M0S"
    tasks, notes = listed(
        project(
            task("Dig", 40, Work="PT80H0M0S"),
            task("Beds", 400, Work=no_work),
            task("Sow", 400, Work=no_work, OutlineLevel=2),
            task("Done", 0, Work=no_work),
        )
    )
    assert efforts(tasks) == {"Dig": 80, "Sow": 400, "Done": 0}
    assert '1 task has no Work, so its Duration counts: "Sow"' in notes


def test_a_task_with_only_dates_counts_its_weekdays():
    dated = {"Name": "Dig", "Start": "2026-03-05T08:00:00", "Finish": "2026-03-16T17:00:00"}
    tasks, notes = listed(project(dated, task("Sow", 4)))
    assert efforts(tasks) == {"Dig": 64, "Sow": 4}
    assert "no Duration" in notes


@pytest.mark.parametrize("shown_as", [4, 6, 8, 10, 12, 36, 38, 40])
def test_elapsed_time_is_the_same_in_every_unit(shown_as):
    tasks, _ = listed(project(task("Dry", 48, DurationFormat=shown_as), task("Paint", 5, DurationFormat=7)))
    assert efforts(tasks) == {"Dry": 16, "Paint": 5}


def test_elapsed_time_agrees_in_a_table_too():
    tasks, _ = listed("Task,Duration\nA,168 ehrs\nB,7 edays\nC,1 ewk\nD,1 day")
    assert efforts(tasks) == {"A": 7, "B": 7, "C": 7, "D": 1}


def test_ganttproject_spans_its_working_days():
    tasks, _ = listed(SHED)
    assert (tasks.start, tasks.finish) == (date(2026, 4, 6), date(2026, 5, 18))
    assert [task.fields.get("Opens") for task in tasks.tasks.values()] == [None, "2026-04-13"]


def test_until_ends_a_bar_where_another_begins():
    chart = "gantt\nDig :dig, 2026-03-02, 7d\nSettle :after dig, until late pave\nPave :pave, 2026-03-30, 7d"
    tasks, _ = listed(f"{chart}\nPlant :late, after pave, 2026-04-11")
    assert efforts(tasks) == {"Dig": 7, "Settle": 21, "Pave": 7, "Plant": 5}
    assert (tasks.start, tasks.finish) == (date(2026, 3, 2), date(2026, 4, 10))


@pytest.mark.parametrize(
    ("setting", "length", "last"),
    [("excludes weekends", "8d", date(2026, 2, 10)), ("", "1M", date(2026, 2, 27)), ("", "9999y", None)],
)
def test_where_a_chart_ends(setting, length, last):
    tasks, _ = listed(f"gantt\n{setting}\nDig :2026-01-30, {length}")
    assert tasks.finish == (last or tasks.start)


def test_a_chart_of_times_of_day_has_no_first_day():
    tasks, _ = listed("gantt\ndateFormat HH:mm\nBoil :a, 17:00, until b\nEat :b, 17:20, 5m")
    assert (efforts(tasks), tasks.start) == ({"Boil": 20, "Eat": 5}, None)


def test_bars_that_wait_for_each_other_have_no_length():
    _, notes = listed("gantt\nDig :a, 2026-03-02, until b\nSow :b, after a, 2d")
    assert 'no length that can be read for "Dig"' in notes


def test_a_chart_may_begin_with_settings():
    tasks, _ = listed("---\ndisplayMode: compact\n---\ngantt\nDig :2026-03-02, 3d")
    assert efforts(tasks) == {"Dig": 3}


def test_a_due_date_before_the_project_starts_is_left_out_with_a_note():
    text = project(task("Dig", 8, Deadline="2000-01-01T00:00:00"), StartDate="2026-03-02T08:00:00")
    tasks, notes = listed(text)
    assert "Deadline" not in tasks.tasks["1"].fields
    assert "2000-01-01" in notes


def test_a_plan_becomes_a_schedule_of_its_own_length():
    imported = task_lists.read(SEEDS.encode(), "", ScheduleChoices(), Report())
    schedule = imported.schedule
    assert (schedule.start, len(schedule.periods), schedule.order) == (date(2026, 3, 2), 9, "fixed")
    assert [(task.opens, task.due) for task in schedule.tasks] == [(1, 3), (6, None), (1, 7), (1, None)]
    assert not imported.missing
