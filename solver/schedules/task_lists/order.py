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
    urgency: dict[str, float] = {}
    above = 0
    for task in ids:
        above = urgency[task] = dues.get(task, above)
    following = _following(links)
    needed: dict[str, float] = {}
    for task in reversed(in_order(ids, links)):
        needed[task] = min((dues.get(task, inf), *(needed[link.later] for link in following[task])))
    return in_order(ids, links, lambda task: min(urgency[task], needed[task]))


def chains(ids: Sequence[str], links: Sequence[TaskLink]) -> dict[str, int]:
    """For each course, the terms that it and those that wait for it need."""
    following = _following(links)
    length: dict[str, int] = {}
    for task in reversed(in_order(ids, links)):
        length[task] = max((1, *(length[link.later] + (link.kind == "before") for link in following[task])))
    return length


def by_terms(
    credits: Mapping[str, Number], links: Sequence[TaskLink], terms: int, planned: Mapping[str, int]
) -> list[str]:
    """Term by term: as the file plans them if that fits, or else evenly, with the longest chains first."""
    ids = list(credits)
    length = chains(ids, links)
    fits = planned and max(planned.values()) <= terms
    if not fits or any(planned[a] + (kind == "before") > planned[b] for a, b, kind, _ in links):
        terms = max(terms, *length.values())
        fillings = [_filled(credits, links, length, terms, leeway) for leeway in _LEEWAYS]
        planned = min(fillings, key=lambda filling: _peak(credits, filling))
    return in_order(ids, links, lambda task: (planned[task], -length[task]))


def _filled(
    credits: Mapping[str, Number],
    links: Sequence[TaskLink],
    length: Mapping[str, int],
    terms: int,
    leeway: Number,
) -> dict[str, int]:
    """A term for each course. One that cannot wait is always taken, so all fit."""
    needs, partners = defaultdict[str, list[TaskLink]](list), defaultdict[str, list[str]](list)
    for link in links:
        needs[link.later].append(link)
        if link.kind == "together":
            partners[link.earlier].append(link.later)
    waiting = in_order(list(credits), links, lambda task: (-length[task], -credits[task]))
    term_of: dict[str, int] = {}

    def ready(task: str, term: int, *company: str) -> bool:
        return all(
            term_of.get(earlier, term if earlier in company else inf) + (kind == "before") <= term
            for earlier, _, kind, _ in needs[task]
        )

    for term in range(1, terms + 1):
        room = Fraction(sum(map(credits.__getitem__, waiting)), terms - term + 1)
        for task in waiting:
            if task in term_of or not ready(task, term):
                continue
            group = [task, *(p for p in partners[task] if p not in term_of and ready(p, term, task))]
            size = sum(map(credits.__getitem__, group))
            if size * (1 - leeway) <= room or length[task] > terms - term:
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
