"""The names that people and programs give to columns and attributes."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache

from solver.errors import InputError
from solver.formats.choices import listing
from solver.model.numbers import quote

# Only the beginning of a longer name is looked at.
_LONGEST_NAME = 200
# The "(days)" of "Duration (days)".
_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_NOT_A_LETTER = re.compile(r"[\W_]+")
_WORD = re.compile(r"[^\W\d_]+")
_BEFORE_CAPITAL = re.compile(r"(?<=[a-z])(?=[A-Z])")


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """A name without its case, punctuation and unit.

    >>> plain(" Edit_Cost "), plain("Duration (days)"), plain("#")
    ('editcost', 'duration', '#')
    """
    without_unit = _IN_BRACKETS.sub("", name[:_LONGEST_NAME])
    return _NOT_A_LETTER.sub("", without_unit.casefold()) or name.strip()


def matching(names: Iterable[str], words: tuple[str, ...]) -> list[str]:
    """The names that are among the words, in the words' order."""
    return sorted((name for name in names if plain(name) in words), key=lambda n: words.index(plain(n)))


def first_matching(names: Iterable[str], words: tuple[str, ...]) -> str | None:
    """The name that comes earliest among the words, if any is among them."""
    return next(iter(matching(names, words)), None)


def folded(text: str) -> str:
    """The text without its case and accents."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return "".join(sign for sign in decomposed if not unicodedata.combining(sign))


def camel_case_split(name: str) -> str:
    """A name folded, with its words apart: "dueDate" becomes "due date"."""
    return folded(_BEFORE_CAPITAL.sub(" ", name[:_LONGEST_NAME]))


def words_in(text: str) -> list[str]:
    """The runs of letters in a text."""
    return _WORD.findall(text)


def find_name(names: Collection[str], wanted: str) -> str | None:
    """The name that a user means: as typed, or else in another case, or else with other punctuation."""
    for simplified in (str, str.casefold, plain):
        for name in names:
            if simplified(name) == simplified(wanted):
                return name
    return None


def column(names: list[str], wanted: str) -> str:
    """The column that a user means by this name or number."""
    name = find_name(names, wanted)
    if name is not None:
        return name
    if re.fullmatch("[0-9]{1,8}", wanted) and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise InputError(f"there is no column {quote(wanted)}; the columns are {listing(names)}")


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


SOURCE = _words(
    "source from src sourceid fromid sourcenode fromnode fromnodeid fromtask sourcevertex sourcename"
)
TARGET = _words(
    "target to dst dest tgt destination targetid toid targetnode tonode tonodeid totask targetvertex "
    "targetname"
)
# These mean the ends of an arc only as a pair: "start" alone is more often a date.
END_PAIRS = [
    (pair.partition("/")[0], pair.partition("/")[2])
    for pair in _words(
        "tail/head u/v v/w i/j parent/child start/end startnode/endnode startid/endid origin/destination "
        "source/sink node1/node2 vertex1/vertex2 before/after predecessor/successor von/nach quelle/ziel "
        "predecessorid/successorid predecessortaskid/successortaskid fromtaskid/totaskid "
        "de/vers source/cible origen/destino откуда/куда 起点/终点"
    )
]
PREDECESSORS = _words(
    "predecessors predecessor pred preds immediatepredecessors immediatepredecessor predecessorids "
    "predecessorid prerequisites prerequisite prereqs prereq dependson depends dependencies dependency deps "
    "requires needs blockedby precededby after parents vorgänger prédécesseurs predecesoras predecesores "
    "предшественники 前置任务"
)
SUCCESSORS = _words("successors successor succ followedby next blocks children nachfolger")
TASK_ID = _words("id taskid activityid courseid stepid code coursecode key uid # no nr number wbs")
TASK_NAME = _words(
    "taskname task activityname activity name coursename course step module job title label node vertex "
    "summary description vorgangsname vorgang aufgabe tâche tarea задача 任务名称 任务"
)

WEIGHT = _words(
    "weight cost duration weights costs edgeweight gewicht kosten dauer poids coût durée peso costo coste "
    "duración вес стоимость длительность 权重 工期"
)
KEY = _words("key id edgeid arcid")
VERTEX_LABEL = _words("label name title nodelabel nodeid text")
ARC_LABEL = _words("label edgelabel name task activity title")
KIND = _words("type kind")
MARKS = {
    "auxiliary": _words("auxiliary aux isauxiliary"),
    "critical": _words("critical iscritical mandatory compulsory"),
    "locked": _words("locked islocked"),
}
MARK_WORDS = frozenset(word for words in MARKS.values() for word in words)
# Numbers that measure no effort, so they are offered as the weight but never taken unasked.
NOT_WEIGHTS = _words(
    "key id edgeid arcid index idx row # no nr number order year editcost x y z r g b color colour width "
    "thickness opacity bend directed timestamp suid wbs level outlinelevel priority complete percentcomplete "
    "totalslack freeslack slack type kind group"
)


def end_pair(names: list[str], *, loosely: bool = True) -> tuple[str, str] | None:
    """The two names that stand for an arc's source and target. With `loosely`, the `END_PAIRS` count too."""
    pairs = [(SOURCE, TARGET)]
    if loosely:
        pairs += [((source,), (target,)) for source, target in END_PAIRS]
    for source_words, target_words in pairs:
        sources = matching(names, source_words)
        if not sources:
            continue
        if targets := matching(names, target_words):
            return sources[0], targets[0]
    return None
