"""Lists of tasks, read as graphs. Links are written "from>to:weight", by the vertices' ids."""

import pytest

from solver import InputError
from solver.formats.choices import LISTED_TASK
from solver.model.numbers import format_number

DIAMOND = "1>2:3 1>3:2 2>4:1 3>4:1"
# The number of vertices, the links, and words of the note that tells what was assumed.
MISREADS = {
    "adjlist.csv": (4, "s>a:1 s>b:1 a>b:1 a>t:1 b>t:1", "those that its arcs lead to"),
    "and.csv": (4, "1>2:8 1>3:2 2>4:1 3>4:1", "alternative ways"),
    "andor.csv": (
        5,
        "CS101>CS201:3 MA101>CS201:3 MA111>CS201:3 CS101>CS301:3 CS201>CS301:3 MA101>CS301:3",
        '"or" is read as "and"',
    ),
    "asana.csv": (4, "Enrol>Read,slowly:480 Enrol>Drill:270 Read,slowly>Exam:120 Drill>Exam:120", "minutes"),
    "blocks_both.csv": (4, "Enrol>Read:3 Enrol>Drill:2 Read>Exam:1 Drill>Exam:1", '"Estimate"'),
    "ca_plan.csv": (6, "1>4:3 2>4:3 1>2:3 2>3:1", "2 corequisites"),
    "codes.csv": (3, "Start>A:1 A>B:3", '"Durations"'),
    "ganttproject.csv": (4, "0>1:3 1>2:2 1>3:1 2>3:1", "2 rows of another table are skipped"),
    "ganttproject_tasks_only.csv": (4, "0>1:3 1>2:2 1>3:1 2>3:1", "lags are left out"),
    "hour_ranges.csv": (4, "Enrol>Read:2.5 Read>Drill:5 Drill>Exam:1.5", "a range counts as its middle"),
    "jira.csv": (4, "C-1>C-2:28800 C-1>C-3:14400 C-2>C-4:7200 C-3>C-4:7200", "seconds"),
    "keyed.json": (3, "enrol>read:3 read>exam:2", '"duration"'),
    "letters.csv": (4, "A>B:3 A>C:1 B>D:2 C>D:2", "run together"),
    "msproject_de.csv": (4, DIAMOND, "1EA+2 Tage"),
    "msproject_de_weeks.csv": (3, "1>2:10 2>3:1", "1 week = 5 days"),
    "nested_estimate.json": (2, "enrol>read:5", '"estimate.likely"'),
    "plan.xml": (2, "1>2:24", "hours"),
    "pred_columns.csv": (4, DIAMOND, '"Duration"'),
    "requisites.csv": (2, "1>2:4", '"credits"'),
    "semester_only.csv": (3, "CS1>CS2:1 CS2>CS3:1", "each gets 1"),
    "smartsheet_compound.csv": (3, "Enrol>Read:12 Read>Exam:16", '"Enrol" (8)'),
    "smartsheet_samename.csv": (
        5,
        "Draft>Review:1 Review>Rewrite:2 Rewrite>Review(2):1 Review(2)>Submit:1",
        "different tasks",
    ),
    "stray_note.csv": (2, "1>2:3", '"Duration"'),
    "summary_links.csv": (4, "2>3:3 3>5:2 5>6:1", "2 summary rows"),
    "three_point_plural.csv": (2, "A>B:5", "the middle one"),
}


def links(got, weights=True):
    arcs = got.instance.arcs
    return {f"{a.source}>{a.target}{f':{format_number(a.weight)}' * weights}".replace(" ", "") for a in arcs}


@pytest.mark.parametrize("name", MISREADS)
def test_files_as_programs_write_them(read, misreads, name):
    vertices, expected, note = MISREADS[name]
    got = read((misreads / name).read_bytes())
    assert (len(got.names), links(got)) == (vertices, set(expected.split())) and note in got.notes


def test_a_chosen_column_brings_its_namesakes(read, misreads):
    choices = {
        "task": "Issue key",
        "predecessors": "Inward issue link (Blocks)",
        "weight": "Original Estimate",
    }
    assert links(read((misreads / "jira.csv").read_bytes(), **choices)) == set(
        MISREADS["jira.csv"][1].split()
    )


def test_only_the_listed_tasks_are_marked(read, misreads):
    vertices = read((misreads / "and.csv").read_bytes(), join=True).instance.vertices
    assert [vertex.id for vertex in vertices if not vertex.extra.get(LISTED_TASK)] == ["start"]


@pytest.mark.parametrize(
    ("ids", "cell", "expected"),
    [
        ("1 2 3", "1FD+0,5 jour; 3DD", "1 3"),
        ("1 2 3", "1FS+1,3FS", "1 3"),
        ("1 2 3", "2CC-50%, 3ОН+2 дней", "2 3"),
        ("1 2 3", "1-3", "1 2 3"),
        ("1 2 3", "1-3d", "1"),
        ("1 2 3", "#1 & task 3", "1 3"),
        ("1 2 3", "1, see the handbook", "1"),
        ("A B C E", "A e C", "A C"),
        ("A B C E", "E and B", "E B"),
        ("A B C E", "A to C", "A B C"),
        ("A B C E", "A-B-E", "A B E"),
        ("A B C E", "A (SS+2d), Ninguna", "A"),
        ("a e y", "e and y", "e y"),
        ("CS101 CS102 MA7", "CS 101 or 102; a C or better in ma-7", "CS101 CS102 MA7"),
        ("CS101 CS102 MA7", "CS101, or consent of the instructor", "CS101"),
        ("CS101 CS102 MA7", "CS101 and (MA8 or MA9)", "CS101 MA8 MA9"),
    ],
)
def test_ways_to_write_predecessors(read, ids, cell, expected):
    got = read("ID\tPredecessors\n" + "".join(f"{name}\t\n" for name in ids.split()) + f"99\t{cell}")
    assert [source for source, *_ in got.arcs] == expected.split()
    assert set(got.names) == {*ids.split(), *expected.split(), "99"}


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        ("Knot,Pred,Activity\nGO,,GO\nA,GO,Plan\nB,A,Do", "GO>A A>B", ""),
        ("ID,Name,Preds\n1,A,\n2,B,1\n2,C,1", "1>2 1>2(2)", "different tasks"),
        ("Task,Pred 1,Pred 2\nA,,\nB,A,\nC,A,B", "A>B A>C B>C", ""),
        ("ID,Predecessors,,\n1,,,\n2,1,,bring notes\n3,1,2,", "1>2 1>3 2>3", '"bring notes"'),
        ("A 3 NA\nB 1 A\nC 1 A B", "A>B A>C B>C", ""),
        ("Task,Predecessors\nA,\n,\nB,1\nC,3", "A>B B>C", "count the rows"),
        ("Task,Predecessors\nA,\n\nB,1\nC,2\nD,3", "A>B B>C C>D", "count the rows"),
        ('Task,Notes,Predecessors\nA,"two\nlines",\nB,,1\nC,,2', "A>B B>C", "count the rows"),
        ("Task,Days,After\nA,1,\nB,1,A\nC,1,B\nB,1,C\nD,1,B", "A>B B>C C>B(2) B(2)>D", "the nearest above"),
        ("Task,Days,After\nA,1,\nB,1,A\nC,1,A\nC,1,B", "A>B A>C B>C", "repeats a task"),
        ("Code,Prereqs,Coreqs\nA1,,A2\nA2,,A1\nB1,A1,", "A1>A2 A1>B1", "would close a cycle"),
        ("Subject,Number,Title,Prereqs\nCS,1,X,\nMA,1,Y,\nCS,2,Z,MA 1", "Y>Z", ""),
        ("ID,Prerequisites,Blocking,Delay\n1,,2,3\n2,1,1,3\n3,2,0,3", "1>2 2>3", ""),
        ("ID,Predecessors,Unique ID Predecessors\n1,,\n2,1,3\n3,,", "1>2", '"Unique ID Predecessors"'),
        ("Task,Predecessors,See first\nA,,\nB,A,\nC,,B", "A>B", 'no links are made from "See first"'),
        ("from,to,also\ns,a,b\na,b,\nb,t,", "s>a a>b b>t", 'no arcs are made from "also"'),
        ("from,to\na,b\nb,c\n\nid,label\na,Start", "a>b b>c", "another table"),
        ("from,to\nExam,Work\n\nWork,Name\nName,End", "Exam>Work Work>Name Name>End", ""),
        ("Task,Days,After\nA,1,\n\nPart two\nAfter,Task,Days\nA,B,2", "A>B", '"Part two"'),
    ],
)
def test_links_from_every_column_and_row(read, text, expected, note):
    got = read(text)
    assert links(got, weights=False) == set(expected.split()) and note in got.notes


@pytest.mark.parametrize(
    "text",
    [
        "WBS,Name,Days,After\n1,All,5,\n1.1,A,2,\n1.2,B,3,1.1\n2,C,4,1",
        ",,Name,Days,After\n1.0,,All,5,\n,1.1,A,2,\n,1.2,B,3,A\n2.0,,C,4,All",
        "ID,Name,Days,After\n1,All,5,\n2,   A,2,\n3,   B,3,2\n4,C,4,1",
        "Name,Parent task,Estimate,Blocked by\nAll,,,\nA,All,2,\nB,All,3,A\nC,,4,All",
        "Name,Start,Finish,Days,After\nAll,2 Mar,6 Mar,5,\nA,2 Mar,3 Mar,2,\nB,4 Mar,6 Mar,3,A\nC,,,4,All",
        "Name,Outline level,Days,After\nAll,1,6,\nPart,2,,\nA,3,,\nB,2,,Part\nC,1,4,All",
        '<project><tasks><task id="0" name="All" duration="5"><depend id="3" type="2"/>'
        '<task id="1" name="A" duration="2"><depend id="2" type="2"/></task>'
        '<task id="2" name="B" duration="3"/></task><task id="3" name="C" duration="4"/></tasks></project>',
    ],
)
def test_a_summary_gives_its_links_and_effort_to_its_subtasks(read, text):
    got = read(text)
    assert sorted(got.arcs) == [("A", "B", 3), ("B", "C", 4)]
    assert got.names == ["A", "B", "C"] and "summary row" in got.notes


def test_a_parent_with_an_estimate_of_its_own_stays(read):
    assert read("Name,Parent task,Estimate,After\nStory,,8,\nTest,Story,2,\nShip,,1,Story").arcs == [
        ("Story", "Ship", 1)
    ]


def test_microsoft_project(read):
    def task(uid, number, more=""):
        return f"<Task><UID>{uid}</UID><ID>{number}</ID><Name>T{number}</Name>{more}</Task>"

    after = "<PredecessorLink><PredecessorUID>9</PredecessorUID><LinkLag>4800</LinkLag></PredecessorLink>"
    tasks = [
        task(0, 0, "<OutlineLevel>0</OutlineLevel><Duration>PT99H0M0S</Duration>"),
        task(9, 1, "<Duration>PT8H0M0S</Duration>"),
        task(5, 2, "<IsNull>1</IsNull>"),
        task(1, 3, f"<Duration>PT48H0M0S</Duration><DurationFormat>8</DurationFormat>{after}"),
        task(2, 4, f"<Duration>PT1H30M0S</Duration>{after}"),
        task(3, 5, f"<Active>0</Active>{after}"),
    ]
    got = read(f"<Project><Tasks>{''.join(tasks)}</Tasks></Project>")
    assert links(got) == {"1>3:16", "1>4:1.5"} and len(got.names) == 3
    assert "lags are left out" in got.notes and "1 inactive task" in got.notes


@pytest.mark.parametrize(
    ("columns", "first", "second", "weight"),
    [
        ("Hours", "2", "90 min", 90),
        ("Work", "1h", "1h 30m", 90),
        ("Work", "1h", "PT2H0M0S", 2),
        ("Estimate", "1", "~3 (if all goes well)", 3),
        ("Durée", "1 jour", "1,5 semaines", 7.5),
        ("Durata", "1 giorno", "2 edays", 2),
        ("Трудозатраты", "1 ч", "2 дня", 16),
        ("Credits", "3", "1-4 cr", 2.5),
        ("O;M;P", "1;2;3", "2;5;9", 5),
        ("Optimistic time;Most likely time;Pessimistic time", "1;2;3", "2;5;9", 5),
        ("Time spent;Original estimate;Remaining estimate", "1;2;1", "2;5;3", 5),
        ("Cost;Duration", "100;2", "200;3", 3),
        ("Duration;Hours", "0;2", "0;3", 3),
        ("Student ID;Term;Year;% done", "7;1;1;0", "9;2;1;50", 1),
    ],
)
def test_which_column_is_the_effort_and_how_much(read, columns, first, second, weight):
    assert read(f"Task;After;{columns}\nA;;{first}\nB;A;{second}").arcs == [("A", "B", weight)]


def test_effort_that_cannot_be_read_is_named(read):
    assert (
        '"Effort" is not used, since it holds values such as "S"'
        in read("Task,Effort,After\nA,S,\nB,L,A").notes
    )
    assert '"hours" is not used' in read("from,to,hours\na,b,long").notes
    with pytest.raises(InputError, match='row 3: "Hours": "3 x 2"'):
        read("Task,Hours,After\nA,1,\nB,3 x 2,A")


@pytest.mark.parametrize(
    ("text", "message", "choices"),
    [
        ("Työ,Kesto,Ennen\nA,3,\nB,5,A", '"Ennen" lists the predecessors', {"predecessors": "Ennen"}),
        ("Nro,Työ,Kesto,Ennen\n1,A,3,\n2,B,5,1", '"Ennen" lists', {"predecessors": "Ennen"}),
        ("Activity,P,Q,Days\na,1,2,3\nb,1,3,3\nc,2,3,5", "ends of the arcs", {"source": "P", "target": "Q"}),
    ],
)
def test_the_advice_names_the_choice_that_works(read, text, message, choices):
    with pytest.raises(InputError, match=message) as raised:
        read(text)
    assert set(raised.value.choices) == set(choices) and read(text, **choices).arcs[-1][2] == 5


def test_tasks_without_links_point_to_schedules(read):
    with pytest.raises(InputError, match="tpath schedule"):
        read("Task,Start,End,Hours\nA,2026-03-02,2026-03-03,1\nB,2026-03-03,2026-03-09,2")


def test_ranges_and_outlines_keep_the_limits(read, monkeypatch):
    with pytest.raises(InputError, match="limit of 100 levels"):
        read("ID,Outline level,Predecessors\n" + "".join(f"{n},{n},\n" for n in range(1, 104)))
    monkeypatch.setattr("solver.formats.limits.MAX_ARCS", 100)
    with pytest.raises(InputError, match="limit of 100 arcs"):
        read("ID,Predecessors\n" + "".join(f"{n},1-{n - 1}\n" for n in range(1, 30)))
