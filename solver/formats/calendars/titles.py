"""What the title of an event says: its course, whether work opens or is due, and whether it is a class."""

import re
from typing import Literal

from solver.formats.meaning.vocabulary import folded

Marker = Literal["opens", "due", "grading", ""]

# Learning platforms put these around the name of the work, in the language of the site.
_MARKERS: dict[Marker, tuple[str, str]] = {
    "grading": ("", "is due to be graded"),
    "opens": (
        "se abre|ouverture de|inicio de|início de",
        r"opens(?: \([^()]*\))?|\(\w+ opens\)|- available|is released|released|öffnet|beginnt|"
        r"s['’]ouvre|abre|abren|apre|opent|avautuu|öppnar|открывается",
    ),
    "due": (
        "due:|deadline:|se cierra|vencimiento de|fermeture de|término de",
        r"is due|due|\(due\)|closes(?: \([^()]*\))?|\(\w+ closes\)|should be completed|- availability ends|"
        r"ist fällig\.?|schließt|endet|doit être rendu|se termine|pendiente|cierra|cierran|chiude|sluit|"
        r"sulkeutuu|stänger|закрывается",
    ),
}
_COURSE = re.compile(
    r"(?s)(?P<time>\d\d?:\d\d )?\[(?P<first>[^\[\]]+)\] *(?P<after>.+)|"
    r"(?P<before>.+?) ?\[(?P<last>[^\[\]]+)\]"
)
_WORK = re.compile(
    r"\b(?:due|deadline|submi\w+|hand in|assignment|homework|hw|coursework|problem set|pset|quiz|test|"
    r"exam(?:en|ination)?|midterm|final|essay|report|paper|klausur|prufung|abgabe|entrega|devoir)s?(?![a-z])"
)
_CLASS = re.compile(
    r"\b(?:lecture|class|seminar|tutorial|recitation|discussion|section|lab|practical|workshop|meeting|"
    r"attendance|webinar|live|vorlesung|ubung|clase|aula|cours)(?:s|es)?(?![a-z])"
)
_NUMBERED_CLASS = re.compile(
    r"(?:^|: |\()(?:lecture|class|session|lesson) ?\d+(?:$|[:)]| [-–—] )|\(week \d+\) "
)
_NOTICE = re.compile(
    r"\b(?:office hours?|(?:review|help|revision) session|(?:exam|midterm|final) review|cancell?ed)\b"
    r"|\bwork ?day$|^week \d+$"
)
_DAY_OFF = re.compile(
    r"\b(?:holidays?|break|vacation|recess|reading (?:week|days?)|thanksgiving|no (?:class|lecture|lab)\w*|"
    r"(?:first|last) day of|(?:classes|term|semester) (?:begin|start|end)s?|ferien)\b"
)


def without_marker(title: str) -> tuple[str, Marker]:
    """The name of the work, and what the title says of it.

    >>> without_marker("Quiz 2 closes")
    ('Quiz 2', 'due')
    """
    for marker, (before, after) in _MARKERS.items():
        found = re.fullmatch(rf"(?is)(.+?) (?:{after})", title)
        if before and not found:
            found = re.fullmatch(rf"(?is)(?:{before}) (.+)", title)
        if found:
            return found[1].strip(" :-–") or title, marker
    return title, ""


def without_course(title: str) -> tuple[str, str]:
    """The title, and the course in brackets at either end of it, or ""."""
    found = _COURSE.fullmatch(title)
    if not found:
        return title, ""
    name = (found["time"] or "") + (found["after"] or found["before"])
    return name.strip(), (found["first"] or found["last"]).strip()


def names_room(text: str, location: str) -> bool:
    """Whether a text is a room: it says so, or the event's location begins with it."""
    return folded(text).startswith("room ") or f"{folded(location)} ".startswith(f"{folded(text)} ")


def speaks_of_work(title: str) -> bool:
    """Whether it names work, such as an exam or a report."""
    return bool(_WORK.search(folded(title)))


def speaks_of_class(title: str) -> bool:
    """Whether it names a class or a like meeting."""
    return bool(_CLASS.search(folded(title)))


def numbers_a_class(title: str) -> bool:
    """Whether it labels a topic with the number of its class, as "Lecture 3: Maps" does."""
    return bool(_NUMBERED_CLASS.search(folded(title)))


def is_only_a_notice(title: str) -> bool:
    """Whether it asks nothing of a student: a week's number, an offer of help, or something called off."""
    return bool(_NOTICE.search(folded(title)))


def speaks_of_day_off(title: str) -> bool:
    """Whether it marks a holiday, or an end of the term."""
    return bool(_DAY_OFF.search(folded(title)))
