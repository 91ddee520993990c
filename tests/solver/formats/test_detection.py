"""No format is taken for another, and what is not read is refused by its name."""

import json

import pytest

from solver import InputError
from tests.oracle import DATA

MATRIX = "0>1:2 0>2:5 1>2:1"
FILES = {
    "m_amp.mmd": "A>B:1 A>C:1 B>D:1 C>D:1",
    "m_text.mmd": "A>B:1 B>C:1",
    "m_numtext.mmd": "A>B:3 B>C:2",
    "m_thick.mmd": "A>B:1 B>C:1 A>C:1",
    "m_open.mmd": "A>B:1 B>C:1 A>C:1",
    "m_comment.mmd": "A>B:1 B>C:1",
    "m_decl3.mmd": "Enrol>Read:1 Read>Exam:1",
    "m_style.mmd": "Enrol>Read:1 Read>Exam:1",
    "m_subgraph.mmd": "A>B:1 B>C:1 C>D:1",
    "m_gantt.mmd": "Enrol>Read:3 Read>Exam:1",
    "matrix.csv": "s>a:2 s>b:5 a>b:1 a>t:7 b>t:3",
    "matrix3.txt": MATRIX,
    "matrix.json": MATRIX,
    "yed.tgf": "Enrol>Read:2 Read>Exam:3",
    "keyed.json": "enrol>read:3 read>exam:2",
    "plan.drawio": "Enrol>Exam:3",
    "xlabel.dot": "Enrol>Exam:2",
}
ABC = "a>b:2 a>c:5 b>c:1"
SQUARE = [[0, 2, 5], [0, 0, 1], [0, 0, 0]]


@pytest.mark.parametrize("name", FILES)
def test_sample_files_under_any_name(read, name):
    for suffix in (f".{name.partition('.')[2]}", ""):
        got = read((DATA / "graphs" / name).read_bytes(), suffix)
        assert got.text == FILES[name]
        assert set(got.names) == {end for arc in got.arcs for end in arc[:2]}


def test_an_arrow_in_a_cell_leaves_a_table_a_table(read):
    text = (DATA / "graphs" / "arrow_in_cell.csv").read_text()
    with pytest.raises(InputError, match='the columns are "id", "before_code"'):
        read(text)
    assert read(text, source="before_code", target="after_code").text == "A>B:1 B>C:1 A>C:1"


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("a,b,2,a -> b\nb,c,3,b -> c", "a>b:2 b>c:3"),
        ("a -> b, 2\nb -> c, 3", "a>b:2 b>c:3"),
        ("My plan, draft\na -> b, 2\nb -> c, 3", "a>b:2 b>c:3"),
        ("1 2\n2 3\n#\n3 4", "1>2:1 2>3:1 3>4:1"),
        ("1 2\n2 3\n#\n", "1>2:1 2>3:1"),
        ("#\n# arcs\n1 2\n2 3", "1>2:1 2>3:1"),
        ("a\nb\n#\na b", "a>b:1"),
        ("Gantt\nfrom,to\na,b", "a>b:1"),
        ("timeline\nfrom,to\na,b", "a>b:1"),
        ("pie -> cake 2", "pie>cake:2"),
        ("Arcs:\n- a -> b 2\n- b -> c 3", "a>b:2 b>c:3"),
        ("Task;After;a;m;b\nA;;1;2;3\nB;A;5;5;5", "A>B:5"),
        ("Task;After;a;m;b\na;;1;2;3\nb;a;5;5;5", "a>b:5"),
        ("1,2,3\n2,3,5\n3,4,1", "1>2:3 2>3:5 3>4:1"),
        ("0 1 5\n2 0 1\n1 3 0", "0>1:5 2>0:1 1>3:0"),
        ("source,target,weight\n0,1,2\n1,0,3\n1,2,0", "0>1:2 1>0:3 1>2:0"),
        ("[[0, 1, 2], [1, 2, 3], [0, 2, 4]]", "0>1:2 1>2:3 0>2:4"),
        ("stateDiagram-v2\n  a --> b\n  b --> c", "a>b:1 b>c:1"),
    ],
)
def test_lookalikes(read, text, arcs):
    assert read(text).text == arcs


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("Costs\n\nfrom/to,a,b,c\na,,2,5\nb,,,1\nc,,,\n", ABC),
        ("   a  b  c\na  0  2  5\nb  0  0  1\nc  0  0  0\n", ABC),
        ('"","a","b","c"\n"a",0,2,5\n"b",0,0,1\n"c",0,0,0\n', ABC),
        ("| | a | b | c |\n|---|---|---|---|\n| a | - | 2 | 5 |\n| b | - | - | 1 |\n| c | - | - | - |", ABC),
        ("\tb\tc\na\t2\t5\nb\t\t1\n", ABC),
        (",c,b,a\na,5,2,0\nb,1,0,0\nc,0,0,0", "a>c:5 a>b:2 b>c:1"),
        ("From,To\n,A,B,C,Total\na,0,2,5,7\nb,0,0,1,1\nc,0,0,0,0\nTotal,0,2,6,8", ABC),
        (",a,b,c\na,0,-1,0\nb,0,0,1\nc,0,0,0", "a>b:-1 b>c:1"),
        ("a,b,c\n0,2,5\n0,0,1\n0,0,0", ABC),
        ("a,0,2,5\nb,0,0,1\nc,0,0,0", ABC),
        (";a;b\na;0;0,5\nb;0,0;0", "a>b:1/2"),
        (",a,b,c\na,X,x,\nb,,X,x\nc,,,X", "a>b:1 b>c:1"),
        (",0,1,2\n0,0.0,2.0,5.0\n1,0.0,0.0,1.0\n2,0.0,0.0,0.0", MATRIX),
        ("3\n0 2 5\n0 0 1\n0 0 0", MATRIX),
        ("0.0e+00 2.0e+00 5.0e+00\n0.0e+00 0.0e+00 1.0e+00\n0.0e+00 0.0e+00 0.0e+00", MATRIX),
        ("0 0 5\nINF 0 1\nINF INF 0", "0>1:0 0>2:5 1>2:1"),
        ("[[0, 0, 5], [null, 0, 1], [null, null, 0]]", "0>1:0 0>2:5 1>2:1"),
        ("0 1\n0 0", "0>1:1"),
        (json.dumps({"matrix": SQUARE}), MATRIX),
        (json.dumps({"nodes": list("abc"), "adjacency": SQUARE}), ABC),
        (
            json.dumps({u: dict(zip("abc", row, strict=True)) for u, row in zip("abc", SQUARE, strict=True)}),
            ABC,
        ),
    ],
)
def test_matrices(read, text, arcs):
    got = read(text)
    assert got.text == arcs
    assert "is read as a matrix" in got.notes


def test_a_doubtful_square_is_named_and_columns_settle_it(read):
    assert "if it is a matrix" in read("0 1 5\n2 0 1\n1 3 0").notes
    assert read("0 2 5\n0 0 1\n0 0 0", source="1", target="2").text == "0>2:5 0>0:1 0>0:0"
    with pytest.raises(InputError, match=r'row 3: .*"lots" is not a number'):
        read(",a,b,c\na,0,2,5\nb,0,0,lots\nc,0,0,0")


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("sequenceDiagram\n  A->>B: hi\n  B-->>A: 3", "Mermaid sequenceDiagram"),
        ("---\ntitle: x\n---\n%% note\nstateDiagram-v2\n  [*] --> A\n  A --> [*]", "Mermaid stateDiagram"),
        ("# Page\n```mermaid\nsankey-beta\na,b,3\n```", "Mermaid sankey"),
        ("@startuml\nA --> B\nB --> C\n@enduml", "PlantUML"),
        ("*Vertices 2\n*Arcs\n1 2 3", "Pajek"),
        ("c a graph\np sp 2 1\na 1 2 3", "DIMACS"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 5\n2 3 1", "Matrix Market"),
        ("nodedef>name VARCHAR\na\nedgedef>node1 VARCHAR,node2 VARCHAR\na,a", "GDF"),
        ("\\begin{tikzpicture}\n\\draw[->] (a) -- (b);\n\\end{tikzpicture}", "LaTeX"),
        ('{"type": "excalidraw", "elements": [{"id": "a", "name": "b", "next": 1}]}', "Excalidraw"),
        ('<bpmn:definitions xmlns:bpmn="x"/>', "BPMN"),
        (b"SQLite format 3\0", "SQLite"),
    ],
)
def test_other_formats_are_refused_by_name(read, content, name):
    with pytest.raises(InputError, match=f"{name}.*; "):
        read(content)
