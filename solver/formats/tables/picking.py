"""Picking work out of other text by its words, and the note that lets the user check the result."""

import re
from collections import Counter
from collections.abc import Sequence

from solver.formats.choices import Report, listing, some
from solver.formats.meaning import assessment_words as words
from solver.formats.meaning.vocabulary import folded, words_in
from solver.formats.tables import headings

_MOST_EXAMPLES = 3
_DAY_OFF = re.compile(
    r"no (?:class|lecture|lab|school)\w*(?: \w+)?|"
    r"(?:\w+ )?(?:day )?(?:holidays?|break|recess|vacation|cancell?ed)|"
    r"snow day|thanksgiving|(?:reading|study|finals?|(?:final )?exams?) (?:week|days|period)|"
    r"(?:classes|term|semester) (?:begin|start|end)s?|(?:first|last) day of \w+|"
    r"entfallt|\w*ferien|feiertag|vacances|ferie|festivo|feriado|vacaciones"
)
_BETWEEN_PARTS = re.compile(r"[:;,.!()\[\]–—\n]|(?<!\w)-|-(?!\w)")
# "PC 1" or "A2".
_SERIES = re.compile(r"(?!CH)([A-Z]{1,4})[ #_-]{0,2}\d\d?(?![\d.-])")


def is_about_work(name: str) -> bool:
    """Whether a name such as "hw2b" or "Project proposal" begins or ends with a kind of work."""
    letters = words_in(re.sub(r"\d\w*", " ", name))
    return any(map(headings.is_kind_of_work, letters[:1] + letters[-1:])) and letters[0].lower() != "reading"


def series_of(name: str) -> str:
    """The "pc" of "PC 1", or "" if the name is no abbreviation with a number."""
    series = _SERIES.match(name)
    return series[1].lower() if series else ""


def is_remark(text: str) -> bool:
    """Whether the text marks a day off or a stretch of the term, and sets no work beside that.

    >>> is_remark("Finals Week (no class)"), is_remark("Finals week: presentations")
    (True, False)
    """
    parts = [part.strip() for part in _BETWEEN_PARTS.split(folded(text))]
    others = [part for part in parts if not _DAY_OFF.fullmatch(part)]
    sets_work = any(looks_like_work(part) or words.DUE.search(part) for part in others)
    return len(others) < len(parts) and not sets_work


def looks_like_work(name: str) -> bool:
    """Whether the name alone would be taken for a piece of work."""
    parts = _BETWEEN_PARTS.split(name)
    return any(map(is_about_work, parts)) or words.is_exam_itself(name) or bool(series_of(name))


def doubtful_among(names: Sequence[str]) -> list[str]:
    """The names that have no word for work, and are not numbered as "Sheet 1" and "Sheet 2" are."""
    stems = {name: re.split(r"\d", name, maxsplit=1)[0] for name in names}
    numbered = Counter(stem for name, stem in stems.items() if stem and stem != name)
    return [
        name
        for name, stem in stems.items()
        if numbered[stem] < 2
        and not looks_like_work(name)
        and not words.DUE.search(name)
        and not any(headings.is_kind_of_work(word) for word in words_in(name.lower()) if word != "reading")
    ]


def note(report: Report, count: int, source: str, passed_over: Sequence[str], guessed: Sequence[str]) -> None:
    """Say how many tasks come from the source, with examples of what may be missing or too much.

    `guessed` has the names of the tasks that the file does not call due.
    """
    doubtful = doubtful_among(guessed)
    text = f"{some(count, 'task is', 'tasks are')} taken from {source}"
    for label, names in (("passed over", passed_over), ("taken, but perhaps no work", doubtful)):
        if examples := list(dict.fromkeys(" ".join(name.split()) for name in names)):
            text += f"; {label}: {listing(examples, _MOST_EXAMPLES)}"
    report.note(text, kind="unused-dates")
