"""The work that a page lists outside its tables, in lines such as "- Essay: Oct 7" or "Lab 2 due".

A line is cut into *parts* at colons, dashes, brackets and the word "due". One part is the date, and the first
other one is the name. A line that lacks either takes it from the heading or the item that it stands under.
"""

import re
from typing import NamedTuple

from solver.formats.meaning import assessment_words as words
from solver.formats.meaning.date_cells import day_key, on_weekday_of, parse
from solver.formats.meaning.vocabulary import plain
from solver.formats.tables import markup, picking
from solver.formats.tables.headers import NumberedRow

_LONGEST_LINE = 500
# Anything longer is a sentence.
_MOST_WORDS_OF_A_NAME = 10
_MOST_WORDS_OF_A_DATE = 9
_WEEKDAY = r"(?:mon|tue|wed|thu|fri|sat|sun)(?:s|rs?|(?:s|nes|rs|ur)?day)?\b"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? \d"
_BETWEEN_PARTS = re.compile(
    rf"(?i):(?:\s|$)|[()\[\]\t;]|(?<!\d) [-–—]+ | [-–—]+ (?!\d|{_MONTH})"
    rf"| (?:on|by) (?=\d|{_WEEKDAY}|{_MONTH})|(?<=\d), (?=[^\W\d])(?!{_WEEKDAY}|at )"
)
# "Name", "by 11:59 pm" or "The assignment" tell no work from another.
_NO_NAME = re.compile(
    r"(?i)(?>\W|\d|[ap]\.?m\b|\b(?:name|title|note|reminder|optional|(?:the|this)(?: assignment)?|"
    rf"dates?|by|on|at|in|class|before|noon|midnight|today|week|{_WEEKDAY})\b)*+"
)
# A tag, a template, or a typed arc.
_CODE = re.compile(r"[<{]|[-=]>")
_SENTENCE = re.compile(r"(?i)\b(?:will|must|should|is|are|you|we|please|work on)\b")
_ABOUT_ENROLMENT = re.compile(r"(?i)\b(?:drop|withdraw\w*|registration|enrol\w*|tuition|grades)\b")
_ABOUT_NO_WORK = re.compile(r"(?i)\b(?:no|break|holiday|lecture|session|updated?|late)\b")
_ABOUT_DEADLINES = re.compile(r"(?i)\b(?:deadlines|due dates|deliverables)\b")
_PUNCTUATION = " :,.-–—*_!"


class _Line(NamedTuple):
    """What a line says. Its name and its date may be empty, and so may what stands `after_due`."""

    name: str
    date: str
    says_due: bool
    after_due: str = ""


class _Above(NamedTuple):
    """A line that others stand under. Those with a greater `depth` do."""

    depth: int
    line: _Line
    time: str
    is_work: bool


class ListedWork(NamedTuple):
    """A row with the name and date of each piece of work, the lines passed over, and those not called due."""

    rows: list[NumberedRow]
    passed_over: list[str]
    guessed: list[str]


def work_in(lines: list[tuple[int, str]]) -> ListedWork:
    """The work in these numbered lines."""
    passed_over: list[tuple[str, str]] = []
    guessed = []
    found: dict[tuple[str, str], NumberedRow] = {}
    above: list[_Above] = []
    for number, source in lines:
        depth, text = markup.outline_entry(source[:_LONGEST_LINE])
        if not text or _CODE.search(text):
            continue
        line = _read(text)
        above = [outer for outer in above if outer.depth < depth]
        work = _work(line, above, is_prose=depth == markup.PARAGRAPH_DEPTH)
        if work is not None:
            found.setdefault((plain(work.name), day_key(work.date)), (number, [work.name, work.date]))
            if not work.says_due:
                guessed.append(work.name)
        elif line.says_due or (line.date and line.name):
            passed_over.append((line.name, text))
        above.append(_Above(depth, line, _time_of_class(text, line), work is not None))
    taken = {name for name, _ in found}
    texts = [text for name, text in passed_over if plain(name) not in taken]
    texts.sort(key=lambda text: (not words.DUE.search(text), not picking.looks_like_work(text)))
    return ListedWork(list(found.values()), texts, guessed)


def _read(text: str) -> _Line:
    before, *after = words.DUE.split(text, maxsplit=1)
    says_due = bool(after) and not words.DUE_TO.search(text)
    if not says_due:
        before, after = text, []
    leading = _parts(before)
    trailing = _parts("".join(after))
    # Of "Sep 3: Essay assigned, due Sep 10", the date after "due" counts.
    date = next(filter(_is_date, trailing + leading), "")
    names = [part for part in leading + trailing if not parse(part).days]
    if date in trailing:
        # "Critique for 4/4, due 4/3".
        names += [part for part in leading if " for " in part]
    # Words right after "due" say how, as in "due on Canvas", unless a colon comes between.
    if after and not after[0].lstrip("* ").startswith(":") and any(leading):
        names = [part for part in names if part != trailing[0]]
    name = next((part for part in names if not _NO_NAME.fullmatch(part)), "")
    return _Line(name, date, says_due, trailing[0])


def _parts(text: str) -> list[str]:
    return [part.strip(_PUNCTUATION) for part in _BETWEEN_PARTS.split(text)]


def _is_date(part: str) -> bool:
    is_short = len(part.split()) <= _MOST_WORDS_OF_A_DATE
    return is_short and any(day.is_plain or "/" in part for day in parse(part).days)


def _time_of_class(text: str, line: _Line) -> str:
    """The day or the week that a line gives to those under it."""
    if line.says_due:
        return ""
    week = re.match(r"(?i)week \d+", text)
    return line.date or (week[0] if week else "")


def _work(line: _Line, above: list[_Above], *, is_prose: bool) -> _Line | None:
    """The line with what it takes from those above it, or None if it sets no work."""
    name, date, says_due, after_due = line
    if says_due and date and not name and above:
        name = above[-1].line.name
    if not name or len(name.split()) > _MOST_WORDS_OF_A_NAME or _SENTENCE.search(name):
        return None
    if _ABOUT_ENROLMENT.search(name) or picking.is_remark(name):
        return None
    is_exam = words.is_exam_itself(name)
    # An item under a piece of work is a detail, unless it is due itself.
    if above and above[-1].is_work and above[-1].depth > markup.PARAGRAPH_DEPTH and not (says_due or is_exam):
        return None
    if not date and (says_due or is_exam) and not is_prose:
        date = next((outer.time for outer in reversed(above) if outer.time), "")
        date = on_weekday_of(after_due, date) or date
    if not says_due and (words.OUT.search(name) or _ABOUT_NO_WORK.search(name)):
        return None
    if date and (says_due or is_exam or picking.is_about_work(name) or _stands_under_work(above)):
        return _Line(words.OUT.sub("", name).strip(_PUNCTUATION), date, says_due)
    return None


def _stands_under_work(above: list[_Above]) -> bool:
    """Whether the nearest heading is such as "Homework", or any is such as "Deadlines"."""
    titles = [outer.line.name for outer in above]
    # The items under a piece of work are its details.
    if not above or above[-1].depth > markup.PARAGRAPH_DEPTH:
        return False
    return picking.is_about_work(titles[-1]) or any(map(_ABOUT_DEADLINES.search, titles))
