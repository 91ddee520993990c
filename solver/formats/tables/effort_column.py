"""Which column of a list of tasks holds the effort, where the user has not said.

The columns of amounts are ranked by their roles, and those that cannot be effort are dropped. The best of the
rest are the shortlist for `weight_choice.choose`. A graph needs weights, so it may take a column with an
unknown name as a guess. A schedule takes only one whose name says effort, if the table has names.
"""

import re
from itertools import pairwise

from solver.formats.choices import Report, listing
from solver.formats.meaning import cells, roles, units, vocabulary, weight_choice
from solver.formats.meaning.roles import ColumnRole
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.meaning.weight_choice import Shortlist
from solver.formats.raw import Fields
from solver.formats.tables.grid import Table
from solver.model.numbers import quote

Samples = dict[str, list[str]]
"""By column, its first cells that are neither blank nor unknown."""

# A schedule is about the work that a task takes, while a graph's weight can be any cost.
_RANKS_FOR_SCHEDULES: tuple[ColumnRole, ...] = (*roles.EFFORT, "cost", "", "spare")
_RANKS_FOR_GRAPHS: tuple[ColumnRole, ...] = (
    *dict.fromkeys(("duration", *roles.EFFORT)), "cost", "", "points", "spare"
)  # fmt: skip
# The names of the optimistic, the most likely and the pessimistic estimate.
_THREE_ESTIMATES = (("o", "m", "p"), ("a", "m", "b"), ("to", "tm", "tp"), ("min", "mode", "max"))
# A course's credits, and its hours of lectures, tutorials and practice.
_CREDITS_AND_HOURS = ("c", "l", "t", "p")
_NAME_OF_NO_EFFORT = re.compile(
    "id$|^pri|prio|importan|urgen|term|year|perc|pct|complet|order|^seq|lvl|qtr|stage"
)
_DIGITS = "0123456789"


def holds_amounts(sample: list[str], role: ColumnRole) -> bool:
    """Whether a column can be offered as the effort.

    Only one that is named for effort or cost may hold ranges, which elsewhere are lists or dates.
    """
    if role in roles.EFFORT:
        return bool(sample) and 2 * sum(map(cells.is_amount, sample)) >= len(sample)
    is_readable = cells.is_amount if role == "cost" else cells.is_number
    return 2 * sum(map(is_readable, sample)) > len(sample)


def likeliest(
    table: Table, rows: list[Fields], offers: Samples, report: Report, *, scheduling: bool, linked: bool
) -> str | None:
    """The offered column that is the effort, if any is. `linked` says whether the tasks have links."""
    if scheduling:
        candidates = _only_work(_ranked(table, offers, _RANKS_FOR_SCHEDULES), table, offers, linked)
    else:
        candidates = _ranked(table, offers, _RANKS_FOR_GRAPHS)
    if not candidates:
        return None
    rivals = _without_variants(_best(candidates, table, offers, scheduling), table, offers)
    if scheduling:
        shortlist = Shortlist(rivals, choice="weight", noun="effort")
    else:
        shortlist = Shortlist(rivals, choice="vertex_weight")
    column = weight_choice.choose(shortlist, rows)
    if column is None:
        return None
    passed_over = [name for name in candidates if name not in rivals and table.roles[name] in roles.EFFORT]
    taken = f"the effort is taken from {quote(column)}"
    if passed_over:
        report.note(f"{taken}, not from {listing(passed_over, 4)}", "weight")
    elif table.headed and not table.roles[column]:
        report.note(f"{taken}, which is a guess", "weight")
    elif scheduling and table.roles[column] not in ("credits", "work", "duration"):
        report.note(taken, "weight")
    return column


def _ranked(table: Table, offers: Samples, ranks: tuple[ColumnRole, ...]) -> list[str]:
    """The offers that may be taken without asking, the likeliest role first."""
    names = [
        name
        for name in table.with_role(*ranks)
        if name in offers and plain(name) not in vocabulary.MARK_WORDS
    ]
    # Planners export columns that nobody filled in, with a zero for every task.
    names = [name for name in names if _count_nonzero(offers[name])] or names
    return [name for name in names if table.roles[name] or not _is_no_effort(name, offers[name], table)]


def _count_nonzero(sample: list[str]) -> int:
    return sum(1 for cell in sample if re.search("[1-9]", cell))


def _only_work(names: list[str], table: Table, offers: Samples, linked: bool) -> list[str]:
    """The columns that can be a schedule's work, and are nearly as well filled in as any column of effort."""
    habits = [matching(offers, words) for words in (*_THREE_ESTIMATES, _CREDITS_AND_HOURS)]
    by_habit = {name for found in habits if len(found) >= len(_THREE_ESTIMATES[0]) for name in found}
    filled = {}
    for name in names:
        role = table.roles[name]
        count = _count_nonzero(offers[name])
        # A share of the grade and a price are no work.
        if any(sign in offers[name][0] for sign in "%$€£"):
            continue
        if role == "cost" and (not linked or "%" in name):
            continue
        is_flag = set(offers[name]) == {"0", "1"} and not units.named_in(name) and role == "work"
        if (role and not is_flag) or (count and (not table.headed or name in by_habit)):
            filled[name] = count
    fullest = max((filled[name] for name in filled if table.roles[name] in roles.EFFORT), default=0)
    return [name for name, count in filled.items() if 3 * count >= 2 * fullest]


def _best(candidates: list[str], table: Table, offers: Samples, scheduling: bool) -> list[str]:
    """The candidates with the best role, unless their names follow a habit that singles one out."""
    named_weights = matching(candidates, vocabulary.WEIGHT)
    if named_weights and not scheduling:
        return [name for name in named_weights if table.roles[name] == "duration"] or named_weights
    best_role = table.roles[candidates[0]]
    best = [name for name in candidates if table.roles[name] == best_role]
    for words in _THREE_ESTIMATES:
        estimates = matching(offers, words)
        if len(estimates) == len(words):
            return best if best_role else [estimates[1]]
    credits_and_hours = matching(best, _CREDITS_AND_HOURS)
    if len(credits_and_hours) == len(_CREDITS_AND_HOURS):
        credits = credits_and_hours[0]
        table.roles[credits] = "credits"
        return [credits]
    return best if table.headed else best[:1]


def _without_variants(rivals: list[str], table: Table, offers: Samples) -> list[str]:
    """The rivals without those that are only a part or another form of one of them."""
    rivals = [name for name in rivals if "total" in plain(name)] or rivals
    if not table.roles[rivals[0]]:
        return rivals
    # ClickUp gives an estimate twice: in milliseconds, and under a longer name with its unit.
    with_units = [name for name in rivals if not all(map(str.isdigit, offers[name]))]
    rivals = [
        name
        for name in rivals
        if name in with_units or not any(other.startswith(name) for other in with_units)
    ]
    # "Credits" are the task's own, whatever "Credits per term" are.
    shortest = min(map(plain, rivals), key=len)
    if all(plain(name).startswith(shortest.removesuffix("s")) for name in rivals):
        return [name for name in rivals if plain(name).rstrip(_DIGITS) == shortest.rstrip(_DIGITS)]
    return rivals


def _is_no_effort(name: str, sample: list[str], table: Table) -> bool:
    """Whether an unknown column looks like ids, terms, years, priorities or percentages."""
    if _NAME_OF_NO_EFFORT.search(plain(name)) or "%" in sample[0]:
        return True
    if not all(re.fullmatch("[0-9]{1,20}", cell) for cell in sample):
        return False
    numbers = list(map(int, sample))
    steps = {b - a for a, b in pairwise(numbers)}
    if name == table.names[0]:
        numbers_the_rows = all(step > 0 for step in steps)
    else:
        numbers_the_rows = len(numbers) > 3 and steps == {1}
    if numbers_the_rows:
        return True
    low = min(numbers)
    high = max(numbers)
    are_shuffled_ids = len(set(numbers)) == len(numbers) == high - low + 1 > 6
    are_terms = len(numbers) > 4 and low == 1 and steps == {0, 1}
    are_years = low > 1990 and high < 2100
    are_percentages = low == 0 and high == 100
    return table.headed and (are_shuffled_ids or are_terms or are_years or are_percentages)
