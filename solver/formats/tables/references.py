"""Finding the tasks that a cell lists, in the ways that people and planners write them.

A cell is split into *pieces* at separators such as commas, and a piece that is not understood is split again
at conjunctions such as "and". A task's name may itself hold either, so longer runs of pieces are tried first.
Names are compared by their `spelling`.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice

from solver.formats import limits
from solver.formats.meaning import cells, units
from solver.formats.tables.tasks import ListedTask

_SEPARATOR = re.compile(r"([,;|\n，、；])")
_OR = "or|oder|ou|или"
# What joins two names in "A and B", "A & B" or "A (B or C)". More words can be put in at the %s.
_JOINING = rf"(?<![^\s()])(?:and/or|and|und|et|и|{_OR}%s)(?=[ (])|[&+/()\[\]{{}}]"
_CONJUNCTION = re.compile(f"({_JOINING % '|(?-i:en|y|e|o)'})", re.IGNORECASE)
# For a list in which those short words are the names of tasks.
_LONG_CONJUNCTION = re.compile(f"({_JOINING % ''})", re.IGNORECASE)
# "A or B", "one of A and B" or "A/B".
_ALTERNATIVE = re.compile(rf"(?<![^ )])(?:{_OR}|(?-i:o))[ (]|\bone of\b|/", re.IGNORECASE)
# Planners write the kind of link and a lag after the task, as in 3FS+2 days. These kinds, in English, German,
# French, Spanish, Italian, Portuguese and Russian, let the two tasks overlap.
_OVERLAPPING = "ss|ff|sf|aa|ee|ae|dd|df|cc|cf|ii|if|tt|it|нн|оо|но"
_KIND = f"fs|ea|fd|fc|fi|ti|он|{_OVERLAPPING}"
# "+2", "-1.5" or GanttProject's "=P1".
_LAG = r"[+=>-] ?(?:-?p)?-? ?[\d.]+ ?"
_LINK = re.compile(
    # "3FS+2 days": a number, with any two letters as the kind.
    rf"(?P<task>\d+) ?(?P<kind>[^\W\d]{{2}}) ?(?:{_LAG}.*)?"
    # "Draft (SS+1)": a name, with a known kind.
    rf"|(?P<named>.+?)(?:[ :-]+\(?|\(|(?<=\d))(?P<known>{_KIND}) ?(?:(?:{_LAG}|(?<= )\d)[^()]*)?\)?"
    # "Draft +2d": a name, with only a lag.
    rf"|(?P<lagged>.+?) ?\(?{_LAG}(?:[^\W\d]+|%)[.?]?\)?",
    re.IGNORECASE,
)
# "+1,5 Tage".
_DECIMAL_LAG = re.compile(r"([+-] ?\d+),(\d+ ?([^\W\d]+))")
# "1-3" or "A to C".
_RANGE = re.compile(r"(.+?) ?(?:[-–—~]|\.\.+| (?:to|through|thru|bis|à|a) ) ?(.+)")
# "CS 101", "MATH-2B" or only "101".
_CODE = re.compile(r"(?:\b(?P<letters>[^\W\d_]{2,})[ -]?)?\d+[^\W\d_]?\b")
# The dash of "cs-101", the ".0" of "2.0" and the "#" of "#7".
_INSIGNIFICANT = re.compile(r"(?<=[^\W\d_])[ ._-]++(?=\d)|(?<=\d)\.0$|^#(?=\d)")
# As in "3. Draft" and "CS 101: Programming".
_CODE_AND_NAME = re.compile(
    r"((?:[^\W\d]+[ -]?)?[\d.]*\d\w?|[A-Z])(?:[.:)]| [-–—]|(?<=\d{3})(?:\+\w+:?)?) +(.+)"
)
# The words and the full stop of "after task 3."
_FILLER = re.compile(r"(?i)^(?:after )?(?:(?:tasks?|activity|activities|steps?) )?|\.$")
# Notion follows a name with its web address in brackets.
_ADDRESS = re.compile(r" ?\(https?://[^\s()]*+\)")
_CONCURRENT = re.compile(r"concurren|co-?req", re.IGNORECASE)
_NOTHING = frozenset(
    "-- --- 0 -1 _ ? . / x nil nill no nan keine keiner kein aucun aucune néant ninguna ninguno nenhum "  # noqa: SIM905
    "nenhuma nessuna nessuno geen brak нет 无 [] ∅".split()
)
# The most pieces that one name is put together from, counting the separators between them.
_MOST_PIECES = 11
# Longer text is not searched for codes and kinds of link.
_LONGEST = 200


@dataclass
class References:
    """What one cell of links refers to.

    `tasks` says for each task whether it may overlap. `rowless` are names that no row has, and `unread` is
    text that is no name at all. `remarks` has the text that each assumption was made about.
    """

    tasks: dict[str, bool] = field(default_factory=dict)
    rowless: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    remarks: dict[str, str] = field(default_factory=dict)

    @property
    def unresolved(self) -> list[str]:
        """All that names no row."""
        return self.rowless + self.unread


@lru_cache(maxsize=4096)
def spelling(name: str) -> str:
    """What the ways to write a name have in common.

    >>> spelling("CS-101") == spelling("cs 101"), spelling("2.0")
    (True, '2')
    """
    if name.isdigit():
        return name.lstrip("0") or "0"
    return _INSIGNIFICANT.sub("", " ".join(name.casefold().split()))


def mentions(cell: str) -> Iterable[str]:
    """Roughly the spellings that a cell lists, before the tasks are known."""
    if not cell.strip("0123456789,; "):
        yield from map(spelling, re.findall(r"\d+", cell))
        return
    for piece in {cell, *_SEPARATOR.split(cell), *_CONJUNCTION.split(cell), *cell.split()}:
        piece = piece.strip(" \"'[]")
        linked = _LINK.fullmatch(piece[:_LONGEST])
        yield spelling(piece)
        if linked:
            yield spelling(_linked_name(linked))


class TaskFinder:
    """Finds the tasks that cells refer to.

    `names` has what each task is called, the surest first. `by_number` has the tasks by the numbers of their
    rows. A method whose name begins with `_take` adds what it finds to the references of the current cell,
    and says whether it understood the text.
    """

    def __init__(
        self, tasks: Mapping[str, ListedTask], names: Mapping[str, list[str]], by_number: Mapping[str, str]
    ) -> None:
        self._tasks = tasks
        self._by_number = by_number
        self._order = list(names)
        self._index = {task: index for index, task in enumerate(names)}
        self._exact: dict[str, list[str]] = {}
        self._loose: dict[str, list[str]] = {}
        for task, called in names.items():
            self._exact.setdefault(called[0], []).append(task)
            for name in set(map(spelling, called)):
                self._loose.setdefault(name, []).append(task)
        self._names = names
        self._all_have_codes = all(re.search(r"\d", "".join(called)) for called in names.values())
        self._conjunction = _CONJUNCTION
        if self._exact.keys() & {"en", "y", "e", "o"}:
            self._conjunction = _LONG_CONJUNCTION
        worded = [name for name in self._loose if not name.isalnum()]
        self._most_pieces = {
            splitter: min(max((len(splitter.split(name)) for name in worded), default=1), _MOST_PIECES)
            for splitter in (_SEPARATOR, self._conjunction)
        }
        self._taken_by_ranges = 0
        self._begin_cell(row=0)

    def _begin_cell(self, row: int) -> None:
        self._found = References()
        self._row = row
        self._code_letters = ""
        self._has_alternatives = False

    @cached_property
    def _known_shapes(self) -> set[str]:
        return {_shape(name) for called in self._names.values() for name in called}

    @cached_property
    def _halves(self) -> dict[str, str | None]:
        """The task, if only one has it, for each half of a name that begins with a code."""
        halves: dict[str, str | None] = {}
        for task, called in self._names.items():
            for found in filter(None, map(_CODE_AND_NAME.fullmatch, called)):
                for half in map(spelling, found.groups()):
                    if halves.setdefault(half, task) != task:
                        halves[half] = None
        return halves

    def find(self, cell: str, row: int) -> References:
        """What a cell in this row refers to."""
        # Most cells list ids just as the rows have them.
        exact = [self._exact.get(part.strip(), []) for part in cell.split(",")]
        if self._most_pieces[_SEPARATOR] == 1 and all(len(tasks) == 1 for tasks in exact):
            return References({tasks[0]: False for tasks in exact})
        self._begin_cell(row)
        if self._take_all([cell]):
            return self._found
        cell = _without_markup(cell)
        for piece in self._other_pieces(cell, _SEPARATOR):
            if not self._take_simple(piece):
                self._read_phrase(piece)
        if self._has_alternatives and len(self._found.tasks) + len(self._found.rowless) > 1:
            self._remark('"or" is read as "and": every task that it names is linked', cell)
        return self._found

    def _other_pieces(self, text: str, splitter: re.Pattern[str]) -> Iterator[str]:
        """Take each run of pieces that is one task's name, and yield the pieces that are part of none."""
        # The separators are at the odd indices.
        pieces = splitter.split(text)
        index = 0
        while index < len(pieces):
            farthest = min(index + self._most_pieces[splitter], len(pieces))
            for end in range(farthest, index + 1, -2):
                if self._take_all(["".join(pieces[index:end])]):
                    index = end + 1
                    break
            else:
                if piece := cells.name_in(pieces[index].strip()):
                    yield piece
                index += 2

    def _read_phrase(self, piece: str) -> None:
        """Read a piece such as "A and (B or C)", and file what names no task as rowless or unread."""
        found = self._found
        known_before = len(found.tasks)
        if _ALTERNATIVE.search(piece):
            self._has_alternatives = True
        left = []
        for text in self._other_pieces(piece, self._conjunction):
            if not (self._take_simple(text) or self._take_codes(text)):
                left.append(text)
        added = len(found.tasks) - known_before
        like_codes = dict.fromkeys(
            text for text in left if re.search(r"\d", text) and _shape(text) in self._known_shapes
        )
        if like_codes or added or not left:
            found.rowless += like_codes
            found.unread += [text for text in left if text not in like_codes]
        elif (self._all_have_codes and not piece.isalpha()) or piece.startswith(("and ", "or ")):
            found.unread.append(piece)
        else:
            found.rowless.append(piece)
        if _CONCURRENT.search(piece):
            found.tasks |= dict.fromkeys(islice(reversed(found.tasks), added), True)

    def _take_simple(self, text: str) -> bool:
        """Take one task, none, a task with its kind of link, a range, or a list without commas."""
        if self._code_letters and text[0].isdigit() and self._take_all([self._code_letters + text]):
            return True
        if self._take_all([text]):
            return True
        if cells.is_blank(text) or text.casefold() in _NOTHING or not re.search(r"\w", text):
            return True
        if len(text) > _LONGEST:
            return self._take_all(text.split())
        return (
            self._take_planner_link(text)
            or self._take_words(text)
            or self._take_all([_FILLER.sub("", text)])
            or self._take_range(text)
            or self._take_run_together(text)
        )

    def _take_planner_link(self, text: str) -> bool:
        link = _LINK.fullmatch(text)
        if not link:
            return False
        kind = link["kind"] or link["known"] or ""
        overlaps = bool(re.fullmatch(_OVERLAPPING, kind.casefold()))
        if not self._take_all([_linked_name(link)], overlaps):
            return False
        self._remark("kinds of link and lags are left out", text)
        return True

    def _take_words(self, text: str) -> bool:
        # In "B e C" the small letter is a word, not the task E.
        if re.search(r" [a-z] ", text) and not text.islower():
            return False
        return self._take_all(text.split())

    def _take_range(self, text: str) -> bool:
        ends = _RANGE.fullmatch(text)
        if not ends:
            return False
        first = self._task_named(ends[1])
        if not first:
            return False
        last = self._task_named(ends[2])
        if not last:
            return False
        between = self._order[self._index[first] : self._index[last] + 1]
        # A task is not among its own predecessors, so such a dash only separates.
        if len(between) <= 2 or self._tasks[first].place <= self._row <= self._tasks[last].place:
            return False
        self._taken_by_ranges += len(between)
        limits.check_counts(self._taken_by_ranges)
        self._found.tasks |= dict.fromkeys(between, False)
        self._remark("a range stands for every task from its first to its last", text)
        return True

    def _take_run_together(self, text: str) -> bool:
        """Take "BC", or "2.3", which is how a spreadsheet with decimal commas stores the list 2,3."""
        are_capitals = text.isalpha() and text.isupper()
        if self._take_all(re.split("[.:–-]", text)) or (are_capitals and self._take_all(list(text))):
            self._remark("names that are run together are read as several tasks", text)
            return True
        return False

    def _take_codes(self, text: str) -> bool:
        """Take the codes within prose, as in "C or better in CS 101"."""
        taken = False
        for code in _CODE.finditer(text[:_LONGEST]):
            if code["letters"] and self._take_all([code[0]]):
                taken = True
        if taken:
            self._remark("words around a task's code are left out", text)
        return taken

    def _take_all(self, names: list[str], overlaps: bool = False) -> bool:
        """Take the tasks with these names, or none if any name is unknown."""
        tasks = list(filter(None, map(self._task_named, names)))
        if not tasks or len(tasks) < len(names):
            return False
        self._found.tasks |= dict.fromkeys(tasks, overlaps)
        # In "CS 101 or 102" the second has the first one's letters.
        code = _CODE.fullmatch(names[-1].strip()[:_LONGEST])
        self._code_letters = code.groupdict("")["letters"] if code else ""
        return True

    def _task_named(self, text: str) -> str | None:
        name = cells.name_in(text.strip())
        tasks = self._exact.get(name) or self._loose.get(spelling(name), [])
        if len(tasks) == 1:
            return tasks[0]
        if tasks:
            self._remark("of several tasks with one name, the nearest above is taken", name)
            above = bisect_left(tasks, self._row, key=lambda task: self._tasks[task].place)
            return tasks[max(above - 1, 0)]
        if task := self._by_number.get(spelling(name)):
            self._remark("numbers count the rows from the top, the first task being 1", name)
            return task
        return self._halves.get(spelling(name))

    def _remark(self, remark: str, text: str) -> None:
        self._found.remarks.setdefault(remark, text)


def _linked_name(link: re.Match[str]) -> str:
    return link["task"] or link["named"] or link["lagged"]


def _without_markup(cell: str) -> str:
    """A cell without web addresses, the brackets and quotes of a Python list, and decimal commas in lags."""
    cell = _ADDRESS.sub("", cell)
    if cell.startswith("[") and cell.endswith("]"):
        cell = re.sub(r"""["']""", "", cell[1:-1])
    return _DECIMAL_LAG.sub(_with_decimal_point, cell)


def _with_decimal_point(lag: re.Match[str]) -> str:
    whole, rest, unit = lag.groups()
    return f"{whole}.{rest}" if units.unit_of(unit) in units.SECONDS else lag[0]


def _shape(name: str) -> str:
    """A name's pattern of letters and digits, which "CS 101" and "MATH 2B" share: "a9"."""
    letters_merged = re.sub(r"[^\W\d]+", "a", spelling(name))
    return re.sub(r"\d+a?", "9", letters_merged)
