"""What the headings over groups of tasks stand for: modules, kinds of work, or stretches of time.

A heading may be a row of a table, a line of a Markdown page, or a key in JSON or YAML. Wherever it is found,
it becomes a cell in one more column, so that the user sees it and can give it another role.
"""

import re
from collections.abc import Collection

from solver.formats.meaning import dates
from solver.formats.meaning.assessment_words import names_kinds, names_modules
from solver.formats.meaning.roles import role
from solver.formats.meaning.vocabulary import camel_case_split, words_in

MODULE = "Module"
KIND = "Type"
WEEK = "Week"

_KIND_OF_WORK = re.compile(
    r"(?:assignment|assessment|homework|hw|coursework|lab|project|exam|midterm|final|test|quiz|essay|paper|"
    r"pset|set|exercise|deliverable|milestone|deadline|task|report|presentation|reading|"
    r"stud(?:y|ie)|proposal|questions)(?:s|zes)?"
)
# Such stretches follow each other, while modules run side by side.
_STRETCH_OF_TIME = re.compile(
    r"(?i)\b(?:part|phase|stage|sprint|week|year|term|semest\w+|fall|spring|summer|winter|autumn|january|"
    r"february|march|april|may|june|july|august|september|october|november|december)\b"
)


def heading_column(headings: Collection[str], names: Collection[str]) -> str | None:
    """The name of a column for these headings, or None if they add nothing to columns with these names."""
    distinct = set(filter(None, headings))
    if len(distinct) < 2:
        return None
    if all(map(is_kind_of_work, distinct)):
        return None if any(map(names_kinds, names)) else KIND
    if all(dates.is_time(heading) and not heading.isdigit() for heading in distinct):
        has_times = any(role(name) in ("due", "when") for name in names)
        return None if has_times else WEEK
    if _are_stretches_of_time(distinct) or any(map(names_modules, names)):
        return None
    return MODULE


def _are_stretches_of_time(headings: Collection[str]) -> bool:
    """Whether most headings are such as "Phase 2" or "Spring"."""
    return 2 * sum(bool(_STRETCH_OF_TIME.search(heading)) for heading in headings) > len(headings)


def is_kind_of_work(heading: str) -> bool:
    """Whether a heading ends in a kind of work, as "Problem sets" and "final_exam" do."""
    words = words_in(camel_case_split(heading))
    return bool(words) and bool(_KIND_OF_WORK.fullmatch(words[-1]))
