"""The pieces of work that one cell in a list of classes mentions, with their names and dates."""

import re
from collections.abc import Iterator

from solver.formats.meaning import assessment_words as words
from solver.formats.meaning import cells, clock, dates
from solver.formats.meaning.date_cells import parse
from solver.formats.meaning.vocabulary import plain
from solver.formats.tables import headings, markup, picking

_BRACKETS = re.compile(r"\([^()]*\)")
_BETWEEN_PIECES = re.compile(r"(?:\n|;|<br ?/?>| [+&/] (?=\D)|(?<=\b[Dd]ue)\. )(?![^()]*\))")
_COMMA = re.compile(r"(?i), (?=\D)(?!due\b)(?![^()]*\))")
_NOTHING_DUE = re.compile(r"(?i)^(?:no|nothing|none|false|keine?|aucune?|ningun[oa]|nada)\b")
# "HW1 9/16" or "Lab 2: Oct 3".
_NUMBERED_NAME = re.compile(r"([^\W\d][^\d]{0,40}\d{1,2})[ :,–-]* (.+)")
# The "Problem set" of "Problem set #2".
_KIND_BEFORE_NUMBER = re.compile(r"(\D{1,40})\d")
# "/labs/01-maps" or "labs/01-maps.html", but not "Essay/Report".
_ADDRESS = re.compile(r"(?:https?:/)?/\S+|[a-z_]+(?:/[\w.-]*[-.][\w.-]*)+/?")
_WEEKDAY_PREFIX = re.compile(
    r"([MTWRF]|Tu|Th|Sa|Su|(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:r?s|[a-z]{0,3}day)?): +"
)
# These words are about the deadline, and no part of the work's name.
_KIND_OF_DEADLINE = re.compile(r"(?i)^(?:hard|soft|firm|final) (?=deadline\b)|(?<=\bdeadline) for\b")
# A line that ends so goes on in the next.
_OPEN_END = re.compile(r"(?: (?:the|an?|of|on|for|to|in|with|about))$")
_PUNCTUATION = " \t:,.-–—*_!"


def split(cell: str) -> Iterator[str]:
    """The pieces of work in a cell. A line such as "Due Oct 3:" is added to each line under it."""
    lead = ""
    lines, _ = _lines_and_details(cell)
    for line in _BETWEEN_PIECES.split("\n".join(lines)):
        text = markup.without_bullet(line).strip()
        if _is_lead(text, cell):
            lead = text
            continue
        for part in _comma_parts(text):
            if cells.is_unknown(part) or _is_remark(part) or _BRACKETS.fullmatch(part):
                continue
            if _ADDRESS.fullmatch(part):
                part = part.rstrip("/").rpartition("/")[2]
            is_settled = words.DUE.search(part) or says_out(part)
            yield part if is_settled else f"{part} {lead}".strip()


def asides(cell: str) -> list[str]:
    """The remarks and details that `split` leaves out, but for a bare word such as "None"."""
    lines, details = _lines_and_details(cell)
    texts = (markup.without_bullet(text).strip() for text in _BETWEEN_PIECES.split("\n".join(lines)))
    return details + [text for text in texts if _is_remark(text) and not _NOTHING_DUE.fullmatch(text)]


def _is_remark(text: str) -> bool:
    return bool(_NOTHING_DUE.match(text)) or picking.is_remark(text)


def _lines_and_details(cell: str) -> tuple[list[str], list[str]]:
    """A cell's lines with wrapped ones joined, and apart from them the items that only describe a line."""
    lines: list[str] = []
    details = []
    depth_of_work = None
    for line in markup.shown_text(cell).split("\n"):
        depth, text = markup.outline_entry(line)
        is_item = depth > markup.PARAGRAPH_DEPTH
        is_work = picking.looks_like_work(text) or bool(words.DUE.search(text))
        if depth_of_work is not None and is_item and depth > depth_of_work:
            if is_work:
                lines.append(line)
            else:
                details.append(text)
        elif lines and not is_item and _continues(lines[-1].strip(), text):
            lines[-1] += f" {text}"
        else:
            lines.append(line)
            depth_of_work = depth if is_work and not _is_lead(text, cell) and not text.endswith(":") else None
    return lines, details


def _continues(above: str, line: str) -> bool:
    """Whether a line is the rest of the name above it, as in "Annotated", "bibliography"."""
    if not line or words.DUE.search(above) or says_out(above) or dates.is_time(above):
        return False
    if _OPEN_END.search(above):
        return True
    if line == "due":
        return True
    has_number = any(map(str.isdigit, above + line))
    return above[:1].isupper() and line[0].islower() and not has_number and not _is_remark(line)


def _is_lead(text: str, cell: str) -> bool:
    """Whether a line of a longer cell says that something is due, and not what."""
    if "\n" not in cell or not words.DUE.match(text):
        return False
    rest = bare(text)
    return not rest or bool(parse(rest).days) or rest.casefold().startswith("today")


def _comma_parts(text: str) -> list[str]:
    """A comma parts pieces of work only if each has a number, as in "HW 1, Quiz 2"."""
    parts = [part.strip() for part in _COMMA.split(text)]
    are_work = all(re.search(r"\d", part) or words.DUE.search(part) for part in parts)
    # "Essay due Monday, Oct 3" is one piece.
    return parts if are_work and not any(map(is_only_time, parts[1:])) else [text]


def is_only_time(cell: str) -> bool:
    """Whether the cell gives a week or a day, and names no work."""
    text = markup.shown_text(cell)
    name, _ = split_time(text)
    return not name and not any(_is_lead(line.strip(), text) for line in text.split("\n")[:-1])


def split_day(cell: str) -> tuple[str, str]:
    """A cell such as "Jan 13: Maps" as the day, if it begins with one, and the rest."""
    first, *rest = re.split(r": |\n| [-–—] (?=\D)", cell, maxsplit=1)
    if parse(first).days and is_only_time(first):
        return first, "".join(rest)
    return "", cell


def split_weekday(text: str) -> tuple[str, str]:
    """The part of a text that may name its weekday, and the text without a prefix such as "F:".

    Failing a prefix, that part is what follows "due", or else what is in brackets.
    """
    if prefix := _WEEKDAY_PREFIX.match(text):
        return prefix[1], text[prefix.end() :]
    _, *after_due = words.DUE.split(text, maxsplit=1)
    return "".join(after_due or _BRACKETS.findall(text)).strip(_PUNCTUATION + "()"), text


def is_nameless(cell: str) -> bool:
    """Whether the cell is a page's address or a time of day, which show that there is work but not which."""
    is_time_of_day = clock.time_in(cell) is not None or plain(cell) in ("noon", "midnight")
    return is_time_of_day or bool(_ADDRESS.fullmatch(cell))


def says_out(text: str) -> bool:
    """Whether the text says that work is handed out."""
    return bool(words.OUT.search(_BRACKETS.sub("", text).strip(_PUNCTUATION)))


def numbered_kind(name: str) -> str:
    """The kind of work in a name such as "Quiz 2", or "" if the name is not of that form."""
    numbered = _KIND_BEFORE_NUMBER.match(name)
    if not numbered or not headings.is_kind_of_work(numbered[1]):
        return ""
    # "HW 1" may be handed out and "Homework 1" due.
    return plain(numbered[1]).replace("homework", "hw").replace("problemset", "pset")


def calls_numbered_work_due(cell: str) -> bool:
    """Whether the cell has a piece such as "Lab 2 due"."""
    return any(words.DUE.search(text) and numbered_kind(bare(text)) for text in split(cell))


def split_time(text: str) -> tuple[str, str]:
    """A text such as "HW 1 (9/16)" or "Essay due Oct 3" as the name and the date. Either may be empty."""
    for aside in _BRACKETS.finditer(text):
        name = (text[: aside.start()] + text[aside.end() :]).strip(_PUNCTUATION)
        if parse(aside[0][1:-1]).days and not dates.is_time(name):
            return name, aside[0][1:-1]
    due = words.DUE.search(text)
    if due and parse(text[due.end() :]).days:
        return text[: due.start()].strip(_PUNCTUATION + "("), text[due.end() :].strip(_PUNCTUATION + ")")
    numbered = _NUMBERED_NAME.match(text)
    if numbered and not dates.is_time(numbered[1]) and parse(numbered[2]).days:
        return numbered[1], numbered[2]
    return ("", text) if dates.is_time(text) else (text, "")


def bare(text: str) -> str:
    """The name that stands before a word such as "due" or "out", or else after it."""
    text = _KIND_OF_DEADLINE.sub("", text)
    for word in (words.DUE, words.OUT):
        before, *after = word.split(text, maxsplit=1)
        text = before.strip(_PUNCTUATION + "(") or "".join(after).strip(_PUNCTUATION + ")")
    return text
