"""The columns of a list of tasks that their names alone do not settle: ids, labels, and unnamed due dates."""

from solver.formats.choices import Ambiguous, listing
from solver.formats.meaning import cells, dates, roles, vocabulary
from solver.formats.meaning.roles import ColumnRole
from solver.formats.meaning.vocabulary import first_matching, matching, plain
from solver.formats.tables.grid import MOST_COLUMNS, Table
from solver.formats.tables.references import spelling

_SAMPLE = 200
# Beside a column of names, these say more about a task, or name its group.
_NO_LABELS = ("summary", "description", "course", "module")
_TAKEN: tuple[ColumnRole, ...] = ("module", "share", "opens", "due")


def unnamed_tasks(names: list[str]) -> Ambiguous:
    """The question which of these columns names the tasks."""
    return Ambiguous(f"it is unclear which column names the tasks: {listing(names)}", "task")


def naming_columns(
    table: Table, key: str | None, links: dict[str, ColumnRole], mentioned: set[str], *, scheduling: bool
) -> tuple[str, str | None]:
    """The column of the tasks' ids, which is `key` if given, and that of their names if it is another."""
    if key is not None and scheduling and not links and _holds_names(table, key):
        return key, None
    key = key or _key_column(table, links, mentioned)
    label = _label_column(table, key, links, by_content=scheduling)
    if table.roles[key] == "kind":
        # Tasks such as "Essay" are then known by their kind, and may well repeat.
        table.roles[key] = "name"
    return key, label


def _holds_names(table: Table, name: str) -> bool:
    return table.roles[name] != "id" and not any(map(str.isdigit, table.filled_cells(name, _SAMPLE)))


def _free_columns(table: Table, links: dict[str, ColumnRole]) -> list[str]:
    """The columns that may name the tasks."""
    return [
        name for name in table.names[:MOST_COLUMNS] if name not in links and table.roles[name] not in _TAKEN
    ]


def _key_column(table: Table, links: dict[str, ColumnRole], mentioned: set[str]) -> str:
    """The column that gives each task its id.

    It is the one with most of the spellings `mentioned` in links, or else the likeliest to tell rows apart.
    """
    names = _without_half_codes(_free_columns(table, links), table)
    likely = matching(names, vocabulary.TASK_ID + vocabulary.TASK_NAME)
    likely += [name for name in table.with_role(*roles.NAMING, "outline") if name in names]
    values = {name: table.filled_cells(name) for name in names}
    worded = {name for name in names if not all(map(cells.is_amount, values[name][:_SAMPLE]))}
    possible = [name for name in names if table.roles[name] in ("", "other", "kind") and values[name]]
    possible = [name for name in possible if name in worded or name == names[0]]
    hits = {name: len(mentioned.intersection(map(spelling, values[name]))) for name in (*likely, *possible)}
    if any(hits.values()):
        return max(hits, key=lambda name: hits[name])
    filled_likely = _without_descriptions([name for name in likely if values[name]], table)
    for candidates in (filled_likely, [name for name in possible if name in worded], possible):
        if candidates:
            return _most_telling({name: len(set(values[name])) for name in candidates}, len(table.rows))
    if likely:
        return likely[0]
    if len(names) == 1:
        return names[0]
    raise unnamed_tasks(names or table.names)


def _without_descriptions(names: list[str], table: Table) -> list[str]:
    """The names but for "Description", if another column has names that mostly differ."""
    others = [name for name in names if plain(name) != "description"]
    modules = max((len(set(table.cells(name))) for name in table.with_role("module")), default=1)
    counts = [len(set(table.filled_cells(name))) for name in others if table.roles[name] == "name"]
    return others if any(2 * count * modules > len(table.rows) for count in counts) else names


def _most_telling(distinct: dict[str, int], rows: int) -> str:
    """The first column that differs in every row, or else the first with over half the most values.

    Half is enough, since rows may be headings or have the same name.
    """
    for name, count in distinct.items():
        if count == rows:
            return name
    most = max(distinct.values())
    return next(name for name, count in distinct.items() if 2 * count > most)


def _without_half_codes(names: list[str], table: Table) -> list[str]:
    """The names but for the halves of a code such as "CS, 101". The number stays if no two rows share it."""
    code = code_columns(table)
    if not code:
        return names
    prefix, number = code
    halves = [prefix]
    if len(set(table.cells(number))) < len(table.rows):
        halves.append(number)
    return [name for name in names if name not in halves] or names


def code_columns(table: Table) -> list[str]:
    """The two columns that together give a course's code, or none."""
    prefixes = table.with_role("prefix") or matching(table.names, ("subject",))
    number = first_matching(table.names, ("number", "coursenumber", "catalognumber", "no", "num"))
    return [prefixes[0], number] if prefixes and number else []


def _label_column(table: Table, key: str, links: dict[str, ColumnRole], *, by_content: bool) -> str | None:
    """The column of names beside one of ids. With `by_content`, an unknown one will do beside numbers."""
    others = [name for name in _free_columns(table, links) if name != key]
    likely = matching(others, vocabulary.TASK_NAME)
    if table.roles[key] == "name":
        likely = [name for name in likely if plain(name) not in _NO_LABELS]
        # A column that many rows share, beside their own names, is their group.
        too_few = len(set(table.cells(key))) * 3 // 4
    else:
        likely += [name for name in others if table.roles[name] == "name"]
        too_few = 0
    if by_content and table.roles[key] != "name":
        likely = _without_descriptions(likely, table)
    if by_content and all(map(str.isdigit, table.filled_cells(key, _SAMPLE))):
        likely += table.with_role("kind") if table.with_role("share") else []
        unknown = (name for name in others if not table.roles[name])
        likely += [name for name in unknown if not any(map(dates.is_time, table.cells(name, 3)))][:1]
    return next((name for name in likely if len(set(table.filled_cells(name))) > too_few), None)


def unnamed_due_column(table: Table) -> str | None:
    """The first column of weeks or days in a table with no header. The first of amounts is the effort."""
    effort_seen = False
    for name in table.names[1:MOST_COLUMNS]:
        filled = table.filled_cells(name, _SAMPLE)
        if not filled:
            continue
        holds_amounts = all(map(cells.is_amount, filled)) and not any(map(dates.is_day, filled))
        if holds_amounts and not effort_seen:
            effort_seen = True
        elif all(map(dates.is_time, filled)):
            return name
    return None
