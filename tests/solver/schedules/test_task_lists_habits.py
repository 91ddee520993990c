"""The ways in which people and programs lay out a plan. A task is written "name:effort@due<earlier tasks"."""

import json

import pytest

from solver.errors import InputError
from solver.formats.choices import Choices, Report, ScheduleChoices
from solver.formats.reading import read_data
from solver.schedules import task_lists

ART = {"code": "A1", "credits": 4}
BIO = {"code": "B1", "credits": 3, "prerequisites": []}
CHEM = {"code": "C2", "credits": 5, "prerequisites": ["A1"]}
DEGREE = "A1:4 B1:3 C2:5<A1"
DIG = {"id": "a", "name": "Dig", "hours": 2}
POUR = {"id": "b", "name": "Pour", "hours": 3}
DATED = "ID,Name,Duration,Start,Finish,Predecessors,Resources\n"
UNDER = """2,Sketch,2 days,3/2/26,3/3/26,,Al
3,Colour,1 day,3/2/26,3/2/26,,Al
4,Review,13 days,3/4/26,3/20/26,2;3,Bo
5,Build,4 days,3/23/26,3/26/26,1,Bo
"""

HABITS = {
    "terms in a list": ([{"term": 1, "courses": [ART, BIO]}, {"term": 2, "courses": [CHEM]}], DEGREE),
    "terms by key": ({"plan": {"Semester 1": [ART, BIO], "Semester 2": [CHEM]}}, DEGREE),
    "terms in years": ({"Year 1": {"Fall": [ART], "Spring": [BIO]}, "Year 2": {"Fall": [CHEM]}}, DEGREE),
    "terms with no name": ([[ART, BIO], [CHEM]], DEGREE),
    "two lists in a term": (
        [{"term": 1, "credits": 7, "core": [ART], "electives": [BIO]}, {"term": 2, "core": [CHEM]}],
        DEGREE,
    ),
    "subtasks": (
        [{"id": "p", "children": [DIG, POUR | {"after": "a"}]}, {"id": "c", "hours": 1, "after": "p"}],
        "Dig:2 Pour:3<Dig c:1<Pour",
    ),
    "staff under a task": ([DIG | {"team": [{"name": "Al", "hours": 9}]}, POUR], "Dig:2 Pour:3"),
    "staff beside the tasks": (
        {"staff": [{"id": "x", "name": "Al", "hours": 9}], "tasks": [DIG, POUR | {"after": "a"}]},
        "Dig:2 Pour:3<Dig",
    ),
    "staff in a project": (
        [{"name": "P", "staff": [{"name": "Al", "hours": 9}], "tasks": [DIG, POUR | {"after": "a"}]}],
        "Dig:2 Pour:3<Dig",
    ),
    "links in their own list": (
        {"tasks": [DIG, POUR], "dependencies": [{"fromTaskId": "a", "toTaskId": "b"}]},
        "Dig:2 Pour:3<Dig",
    ),
    "a record on each line": (f"{json.dumps(DIG)}\n{json.dumps(POUR)}\n", "Dig:2 Pour:3"),
    "a value and its unit": (
        [{"name": n, "duration": {"value": 2, "unit": unit}} for n, unit in (("a", "days"), ("b", "weeks"))],
        "a:2 b:10",
    ),
    "Jira's JSON": (
        {"issues": [{"key": "P-1", "fields": {"summary": "Log", "timeoriginalestimate": 7200}}]},
        "Log:2",
    ),
    "numbers that are no effort": ([{"name": "a", "due": 2, "pos": 16384, "votes": 0}], "a:1@2"),
    "two headers": (
        "task_code,task_name,start_date,drtn_hr_cnt,pred_list\n"
        "Activity ID,Activity Name,(*)Start,Original Duration(d),(*)Predecessors\n"
        "A10,Dig,,5,\nA20,Pour,,2,A10: FS 2",
        "Dig:5 Pour:2<Dig",
    ),
    "indented ids": (
        "Activity ID,Activity Name,Duration\nHouse,,7\n  A10,Dig,5\n  A20,Pour,2",
        "Dig:5 Pour:2",
    ),
    "an estimate twice": (
        "Task Name,Due Date,Time Estimated,Time Estimated Text\n"
        "a,1768435200000,7200000,2 h\nb,1769644800000,10800000,3 h",
        "a:2@1 b:3@3",
    ),
    "a parent by another id": (
        "Summary,Issue key,Issue id,Parent,Original estimate,Σ Original Estimate,Blocked by\n"
        "Epic,P-1,701,,,10800,\nIn,P-2,702,701,3600,3600,\nOut,P-3,703,701,7200,7200,P-2",
        "In:1 Out:2<In",
    ),
    "cards": ("Card ID,Card Name,List Name,Due Date\n5f,a,To Do,2026-03-10\n6f,b,To Do,", "a:1@1 b:1"),
    "days": ("Task,Start,End\na,2026-03-05,2026-03-10\nb,2026-03-14,2026-03-15", "a:4 b:2"),
    "weeks": ("Task,Start week,End week\na,1,3\nb,3,8\nc,9,9", "a:3 b:6 c:1"),
    "moments": ("Task,Early start,Early finish\na,0,3\nb,3,8", "a:3 b:5"),
    "what is due": ("Week,Topic,Due,Hours\n1,a,,2\n2,b,HW 1,5", "a:2@1 b:5@2"),
    "a day in a week": ("Task,Hours,Due\na,1,Friday of Week 3\nb,2,Week 10 - Mon", "a:1@3 b:2@10"),
    "a span of days": ("Task,Hours,Due\na,1,2 Mar 2026\nb,2,3 Mar 2026 → 13 Mar 2026", "a:1@1 b:2@2"),
    "on its side": ('Activity,A,B,C\nPredecessor,-,A,"A,B"\nTime,3,4,2', "A:3 B:4<A C:2<A,B"),
    "events": ("Activity,Time\n1-2,4\n1-3,5\n2-3,3\n3-4,6", "1-2:4 1-3:5 2-3:3<1-2 3-4:6<1-3,2-3"),
    "chapters": ("Task,Hours\n1-1,4\n1-2,5\n2-1,3", "1-1:4 1-2:5 2-1:3"),
    "contact hours": ("Course,L,T,P,C,Needs\nX1,3,0,2,4,\nX2,2,1,0,3,X1", "X1:4 X2:3<X1"),
    "other counts": ("Course,Lec,Lab,Units\nX1,3,2,4\nX2,2,3,4", "X1:4 X2:4"),
    "a sum": ("Task,Hours\na,3+2\nb,1", "a:5 b:1"),
    "a column of units": ("Task,Duration,Unit\na,2,weeks\nb,3,days", "a:10 b:3"),
    "an unmarked summary": (
        DATED + "1,Design,15 days,3/2/26,3/20/26,,\n" + UNDER,
        "Sketch:2 Colour:1 Review:13<Sketch,Colour Build:4<Review",
    ),
    "a task beside others": (
        DATED + "1,Manage,15 days,3/2/26,3/20/26,,Cy\n" + UNDER,
        "Manage:15 Sketch:2 Colour:1 Review:13<Sketch,Colour Build:4<Manage",
    ),
    "all on one day": (
        DATED + "1,a,1 day,3/2/26,3/2/26,,\n2,b,1 day,3/2/26,3/2/26,,\n3,c,1 day,3/2/26,3/2/26,2,",
        "a:1 b:1 c:1<b",
    ),
    "half a name": (
        "Task,Hours,After\nMA 151 Sets,1,\n2. Maps,2,MA151\nc,3,Maps",
        "MA 151 Sets:1 2. Maps:2<MA 151 Sets c:3<2. Maps",
    ),
    "an address": ("Name,Hours,Blocked by\na,1,\nb,2,a (https://example.org/a-1?x=2)", "a:1 b:2<a"),
    "words before a number": ("ID,Hours,Depends on\n1,2,-1\n2,1,\n3,4,Tasks 1 and 2", "1:2 2:1 3:4<1,2"),
    "a count of links": ("Job,Time,#successors,successors\n1,2,1,3\n2,4,1,3\n3,5,0,", "1:2 2:4 3:5<1,2"),
    "Markdown": ("| Task | Hours | After |\n|---|---|---|\n| **a** | 1 | |\n| b | 2 | `a` |", "a:1 b:2<a"),
    "pairs": ("course,prerequisite\nb,a\nc,b", "a:1 b:1<a c:1<b"),
    "aligned": (
        "Task      Time (weeks)  Must follow\nDig deep  3             None\nPour      4             Dig deep",
        "Dig deep:3 Pour:4<Dig deep",
    ),
    "no header": ("C1,Sets\nC2,Maps,C1\nC3,Rings,C1,C2", "Sets:1 Maps:1<Sets Rings:1<Sets,Maps"),
    "a group's column": ("Task,Subtask,Hours\nUI,Sketch,3\nUI,Mock,5", "Sketch:3 Mock:5"),
    "a group's sum": (
        "Task,Hours\nUI,\nSketch,3\nUI subtotal,3\nCheck total,1",
        "UI:0 Sketch:3 Check total:1",
    ),
    "a flag": ("Task,Blocker\na,Yes\nb,Yes", "a:1 b:1"),
    "two ratings": ("Task,Risk,Priority,Hours\na,Low,High,1\nb,High,Low,2", "a:1 b:2"),
    "the project's row": ("Name,Hours,WBS\nAll,5,0\nPart,2,1\na,2,1.1\nb,3,2", "a:2 b:3"),
    "a first step 0": ("Name,Hours,WBS\nPrepare,1,0\nPart,2,1\na,2,1.1", "Prepare:1 a:2"),
    "a target": ("Feature,Hours,Target date\na,1,2026-03-02\nb,2,2026-03-09", "a:1@1 b:2@2"),
    "a task's course": ("Task,Course,Hours\na,X1,1\nb,X2,2", "a:1 b:2"),
    "a term's credits": ("Course,Credits,Credits/Sem\nX1,3,6\nX2,3,6", "X1:3 X2:3"),
    "one column": ("Assignments\nRead it\nWrite it", "Read it:1 Write it:1"),
    "a delay": ("ID,Task,Days delayed,Dependency flag\n1,a,4,0\n2,b,0,1", "a:1 b:1"),
    "a period": ("Period,Task\n1,a\n1,b\n2,c", "a:1@1 b:1@1 c:1@2"),
    "parts of a degree": ("Part,Term,Course,Units\n1,1,a,4\n1,2,b,4\n2,1,c,4", "a:4 b:4 c:4"),
    "phases by their ids": (
        "ID,Hours,After\nP2-01,5,\nP2-02,1,P2-01\nP2-01.1,2,\nP2-01.2,3,P2-01.1",
        "P2-01.1:2 P2-01.2:3<P2-01.1 P2-02:1<P2-01.2",
    ),
    "a phase's span": ("Task,ID,Duration\nAll,A,3\na,A.1,2\nb,A.2,3", "a:2 b:3"),
    "a course and its lab": ("Course,Credits,Needs\nCS1,3,\nCS1.1,1,CS1", "CS1:3 CS1.1:1<CS1"),
    "a field in two spellings": ([{"code": "A1", "credit": 4}, BIO, CHEM], DEGREE),
    "a likely cost": ([{"id": "a", "time": {"most_likely": 2}, "cost": {"most_likely": 9}}], "a:2"),
    "a wrapper": ({"plan": {"tasks": [DIG, POUR]}, "owner": {"id": 7}}, "Dig:2 Pour:3"),
    "the least and the most": ("id,min_time,max_time\na,2,4\nb,1,9", "a:3 b:5"),
    "between the least and the most": ("Task,Best,Usual,Worst\na,2,2,4\nb,1,3,9", "a:2 b:3"),
    "commas in notes": ("Task,Hours,After,Notes\na,1,,slow, dull, long\nb,2,a,", "a:1 b:2<a"),
    "a matrix of needs": ("Task,Duration,A,B,C\nA,3,,,\nB,4,x,,\nC,2,x,x,", "A:3 B:4<A C:2<A,B"),
    "a matrix of followers": (",A,B,C,Hours\nA,0,1,1,3\nB,0,0,0,4\nC,0,0,0,2", "A:3 B:4<A C:2<A"),
    "a matrix by number": ("ID,Name,Days,1,2\n1,a,3,-,\n2,b,4,1,-", "a:3 b:4<a"),
    "a chart of weeks": ("ID,Name,Days,1,2\n1,a,3,x,x\n2,b,4,,x", "a:3 b:4"),
    "Czech": ("ID;Název úkolu;Doba trvání;Předchůdci\n1;a;3 dny;\n2;b;1 týden;1", "a:3 b:5<a"),
}


def scheduled(content, report=None):
    text = content if isinstance(content, str) else json.dumps(content)
    return task_lists.read(text.encode(), "", ScheduleChoices(), report or Report())


@pytest.mark.parametrize("habit", HABITS)
def test_every_task_with_its_effort_and_links(habit):
    content, expected = HABITS[habit]
    tasks = scheduled(content).schedule.tasks
    written = []
    for task in tasks:
        earlier = ",".join(tasks[number - 1].name for number in (*task.after, *task.waits_for))
        written.append(
            f"{task.name}:{task.hours}" + f"@{task.due}" * bool(task.due) + f"<{earlier}" * bool(earlier)
        )
    assert " ".join(sorted(written) if expected == DEGREE else written) == expected


@pytest.mark.parametrize(
    "plan",
    [
        HABITS["terms by key"][0],
        {"1": [ART, BIO], "2": [CHEM]},
        {"name": "BSc", "terms": {"2": [POUR], "1": [DIG]}},
        {"semesters": {"1": {"courses": [DIG]}, "2": {"courses": [POUR]}}},
        {"plan": {"curriculum_terms": [{"id": 8, "items": [DIG]}, {"id": 9, "items": [POUR]}]}},
    ],
)
def test_groups_that_are_terms_give_the_number_of_periods(plan):
    imported = scheduled(plan)
    assert (len(imported.schedule.periods), imported.schedule.period_name, imported.missing) == (
        2,
        "term",
        (),
    )
    assert imported.schedule.tasks[-1].name in ("C2", "Pour")


def test_min_before_another_word_is_no_unit():
    assert scheduled(HABITS["the least and the most"][0]).schedule.unit == "units"
    assert scheduled("Task,Time (min)\na,30").schedule.unit == "minutes"


def test_numbered_phases_are_no_terms():
    assert scheduled({"phases": {"1": [DIG], "2": [POUR]}}).schedule.period_name == "week"


@pytest.mark.parametrize(
    ("name", "values", "taken"),
    [
        ("Size", "3 1 4 1 5 9 2", True),
        ("Importance", "3 1 4 1 5 9 2", False),
        ("rowid", "3 1 4 1 5 9 2", False),
        ("Size", "3 1 4 7 5 6 2", False),
        ("Size", "1 1 2 2 3 3 4", False),
        ("Size", "2024 2026 2025 2024 2024 2025 2026", False),
        ("Size", "100 50 0 0 25 0 10", False),
        ("Size", "5% 1% 4% 1% 5% 9% 2%", False),
    ],
)
def test_an_unknown_column_is_only_a_graphs_weight_and_only_as_a_stated_guess(name, values, taken):
    rows = (f"t{i},{value},{'t0' * bool(i)}" for i, value in enumerate(values.split()))
    text = "\n".join((f"Task,{name},Predecessors", *rows))
    assert "effort" in scheduled(text).missing
    read_data(text.encode(), "", Choices(), report := Report())
    assert any("which is a guess" in note.text for note in report.notes) == taken
    assert (report.chosen["vertex_weight"] == name) == taken


@pytest.mark.parametrize("row", ["c,3,a,b,slow", "Cut, dry,3,a,slow", "c,3,a,,slow"])
def test_notes_do_not_swallow_a_shifted_row(row):
    with pytest.raises(InputError, match="row 4 has 5 cells"):
        scheduled(f"Task,Hours,After,Notes\na,1,,\nb,2,,\n{row}")


@pytest.mark.parametrize(("start", "noted"), [("2026-03-01", True), ("2026-03-09", False)])
def test_links_against_the_dates_are_noted(start, noted):
    first = '<task id="1" name="a" start="2026-03-05" duration="1"><depend id="2"/></task>'
    second = f'<task id="2" name="b" start="{start}" duration="1"/>'
    scheduled(f"<project><tasks>{first}{second}</tasks></project>", report := Report())
    assert any("against the start dates" in note.text for note in report.notes) == noted


def test_an_or_in_json_is_noted():
    scheduled([ART, BIO, CHEM | {"prerequisites": {"oneOf": ["A1", "B1"]}}], report := Report())
    assert any('"or" is read as "and"' in note.text for note in report.notes)


def test_a_graph_with_hours_on_its_nodes_is_no_schedule():
    assert scheduled({"nodes": [DIG, POUR], "links": [{"source": "a", "target": "b"}]}) is None


def test_a_table_of_relationships_lists_arcs():
    arcs = read_data(b"Pred. activity,Successor activity,Type\na,b,FS\nb,c,SS", "", Choices(), Report()).arcs
    assert [(arc.source, arc.target) for arc in arcs] == [("a", "b"), ("b", "c")]
