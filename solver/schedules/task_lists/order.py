"""The order in which a list's tasks are worked on. The links have no cycle."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import inf

from solver.formats.tables.tasks import TaskLink, in_order
from solver.model.numbers import Number

# How far a term may be filled past an even share. The one that gives the lowest peak is taken.
_LEEWAYS = (0, Fraction(1, 4), Fraction(1, 2), 1)


def by_due_dates(ids: Sequence[str], links: Sequence[TaskLink], dues: Mapping[str, int]) -> list[str]:
    """The file's order, as far as links and due dates allow: a deadline also binds every task above it."""
    # A task with no due date stays with the one above it.
    listed_due: dict[str, float] = {}
    due = 0
    for task in ids:
        due = dues.get(task, due)
        listed_due[task] = due
    # The earliest due date of a task and of all that come after it.
    needed_by: dict[str, float] = {}
    following = _following(links)
    for task in reversed(in_order(ids, links)):
        needed_by[task] = min((dues.get(task, inf), *(needed_by[link.later] for link in following[task])))
    return in_order(ids, links, lambda task: min(listed_due[task], needed_by[task]))


def chains(ids: Sequence[str], links: Sequence[TaskLink]) -> dict[str, int]:
    """For each course, the terms that it and those that wait for it need."""
    following = _following(links)
    length: dict[str, int] = {}
    for task in reversed(in_order(ids, links)):
        length[task] = max((1, *(length[link.later] + _terms_between(link) for link in following[task])))
    return length


def by_terms(
    credits: Mapping[str, Number], links: Sequence[TaskLink], terms: int, planned: Mapping[str, int]
) -> list[str]:
    """The courses term by term: as `planned` if that fits, or else evenly, with the longest chains first."""
    ids = list(credits)
    length = chains(ids, links)
    if not _fits(planned, links, terms):
        terms = max(terms, *length.values())
        fillings = [_filled(credits, links, length, terms, leeway) for leeway in _LEEWAYS]
        planned = min(fillings, key=lambda filling: _peak(credits, filling))
    return in_order(ids, links, lambda task: (planned[task], -length[task]))


def _terms_between(link: TaskLink) -> int:
    """The least number of terms by which the later course follows. A corequisite may share the term."""
    return 1 if link.kind == "before" else 0


def _fits(planned: Mapping[str, int], links: Sequence[TaskLink], terms: int) -> bool:
    if not planned or max(planned.values()) > terms:
        return False
    return all(planned[link.earlier] + _terms_between(link) <= planned[link.later] for link in links)


def _filled(
    credits: Mapping[str, Number],
    links: Sequence[TaskLink],
    length: Mapping[str, int],
    terms: int,
    leeway: Number,
) -> dict[str, int]:
    """A term for each course. One that cannot wait is always taken, so all fit."""
    needs = defaultdict[str, list[TaskLink]](list)
    partners = defaultdict[str, list[str]](list)
    for link in links:
        needs[link.later].append(link)
        if link.kind == "together":
            partners[link.earlier].append(link.later)
    waiting = in_order(list(credits), links, lambda task: (-length[task], -credits[task]))
    term_of: dict[str, int] = {}

    def is_ready(task: str, term: int, together_with: str | None = None) -> bool:
        for link in needs[task]:
            earlier_term = term if link.earlier == together_with else term_of.get(link.earlier, inf)
            if earlier_term + _terms_between(link) > term:
                return False
        return True

    for term in range(1, terms + 1):
        room = Fraction(sum(credits[task] for task in waiting), terms - term + 1)
        for task in waiting:
            if task in term_of or not is_ready(task, term):
                continue
            group = [task]
            group += [
                other for other in partners[task] if other not in term_of and is_ready(other, term, task)
            ]
            size = sum(credits[member] for member in group)
            cannot_wait = length[task] > terms - term
            if cannot_wait or size * (1 - leeway) <= room:
                term_of |= dict.fromkeys(group, term)
                room -= size
        waiting = [task for task in waiting if task not in term_of]
    return term_of


def _peak(credits: Mapping[str, Number], term_of: Mapping[str, int]) -> Number:
    loads = defaultdict[int, Number](int)
    for task, term in term_of.items():
        loads[term] += credits[task]
    return max(loads.values())


def _following(links: Sequence[TaskLink]) -> defaultdict[str, list[TaskLink]]:
    following = defaultdict[str, list[TaskLink]](list)
    for link in links:
        following[link.earlier].append(link)
    return following
