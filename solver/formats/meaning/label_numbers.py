"""The one number in an arc's label, as in "A (3)", "read: 2 h" or "takes 5 days"."""

import re
from typing import NamedTuple

from solver.formats.meaning import cells, units, vocabulary

_LONGEST_LABEL = 200
_NUMBER = re.compile(
    r"""
    (?: (?<![^\s(\[{=]) | (?<=\D[:,;]) )        # Not the end of a name, as in A1 or CS-101,
    (?P<numeral> -?[$€£]? \d+ (?:[.,/]\d+)* )
    (?!st\b|nd\b|rd\b|th\b) (?P<suffix>[a-z]*+)
    (?= $ | [\s)\]}] | [:,;](?!\d) )            # nor the start of a date, a time or a percentage.
    (?: [ ] (?P<word>[^\W\d_]++|%) )?
    """,
    re.VERBOSE,
)
# What comes before a number that counts things or is compared, and so measures nothing.
_BEFORE_NO_AMOUNT = re.compile(
    r"(?i)(?:\b(?:step|task|activity|phase|stage|part|option|case|edge|arc|route|path|level|week|day|"
    r"chapter|lesson|unit|module|version|port|line|rule|no\.|nr\.?) |(?:[<>≤≥≠#]|[<>=!]=) ?)$"
)
_SEPARATORS = (":", ",", ";", "=", "\n", "-", "–", "—", "|", "/")
_BRACKETS = ("()", "[]", "{}")


class LabelNumber(NamedTuple):
    """The amount in a label, and the label that is left.

    An amount `is_set_apart` by brackets or punctuation. Otherwise it is part of a phrase, which stays whole.
    """

    amount: object
    label: str
    is_set_apart: bool = True


def number_in(label: object) -> LabelNumber | None:
    """The label's one number, or None if it has none or several.

    >>> number_in("Task 1 (3 days)")
    LabelNumber(amount='3 days', label='Task 1', is_set_apart=True)
    """
    if cells.is_number(label):
        return LabelNumber(label, "")
    if not isinstance(label, str) or len(label) > _LONGEST_LABEL:
        return None
    found = [_read(match) for match in _NUMBER.finditer(label) if _is_amount(match)]
    if len(found) > 1:
        # In "Read 2 papers (5)" the first number belongs to the name.
        found = [number for number in found if number.is_set_apart]
    return found[0] if len(found) == 1 else None


def _is_amount(match: re.Match[str]) -> bool:
    if match["word"] == "%" or not cells.is_number(match["numeral"]):
        return False
    return not _BEFORE_NO_AMOUNT.search(match.string[: match.start()])


def _read(match: re.Match[str]) -> LabelNumber:
    """The amount that was matched, with its unit if it has a known one."""
    label = match.string
    unit_group = "suffix" if match["suffix"] else "word"
    amount = match["numeral"]
    end = match.end("suffix")
    if units.unit_of(match[unit_group] or "") in units.KNOWN:
        amount += f" {match[unit_group]}"
        end = match.end(unit_group)
    name = _name_beside(label[: match.start()].strip(" "), label[end:].strip(" "))
    if name is None:
        return LabelNumber(amount, label, is_set_apart=False)
    if vocabulary.plain(name) in (*vocabulary.WEIGHT, "w", "t", "time"):
        return LabelNumber(amount, "")
    return LabelNumber(amount, name)


def _name_beside(before: str, after: str) -> str | None:
    """The text on either side of an amount, or None if nothing sets the amount apart from it."""
    if before[-1:] + after[:1] in _BRACKETS:
        return f"{before[:-1].strip()} {after[1:].strip()}".strip()
    if not after and before.endswith(_SEPARATORS):
        return before[:-1].strip()
    if not before and after.startswith(_SEPARATORS):
        return after[1:].strip()
    return None
