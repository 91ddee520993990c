"""Which columns of a list say when its tasks open and are due. `schedules.task_lists.times` reads them.

Beside "due" and "opens", `TaskList.used` gets these roles, which a user does not choose:

    closes    the end of a task's window, which stands in for a blank due date
    week      the week's number beside a date
    time      the time of day beside the due date
"""

from datetime import date
from itertools import islice

from solver.formats.choices import Report, ScheduleChoices, listing
from solver.formats.meaning import assessment_words as words
from solver.formats.meaning import cells, clock, dates, roles, units
from solver.formats.meaning.date_cells import parse
from solver.formats.meaning.roles import ColumnRole
from solver.formats.tables.grid import MOST_COLUMNS
from solver.formats.tables.tasks import TaskList
from solver.model.numbers import quote

_SAMPLE = 200
# "7:00" and later are times of day. "1:30" is more likely a length of time.
_FIRST_HOUR_OF_THE_DAY = 7
_UNCLAIMED: tuple[ColumnRole, ...] = ("", "other")


class _Columns:
    """The columns of a list, each with its first cells that are neither blank nor unknown."""

    def __init__(self, listed: TaskList) -> None:
        self.roles = listed.columns
        self.samples: dict[str, list[str]] = {name: [] for name in list(listed.columns)[:MOST_COLUMNS]}
        for task in listed.tasks.values():
            for name, cell in task.fields.items():
                if name in self.samples and len(self.samples[name]) < _SAMPLE and not cells.is_unknown(cell):
                    self.samples[name].append(cell)

    def with_role(self, *wanted: ColumnRole) -> list[str]:
        """The filled columns with these roles, in the order of the roles."""
        filled = [name for name, sample in self.samples.items() if sample]
        return [name for role in wanted for name in filled if self.roles[name] == role]

    def count_times(self, name: str) -> int:
        """How many of the cells are weeks or days."""
        return sum(map(dates.is_time, self.samples[name]))

    def holds_times(self, name: str) -> bool:
        """Whether at least half of the cells are weeks or days, and they are no flags."""
        sample = self.samples[name]
        return 2 * self.count_times(name) >= len(sample) and set(sample) != {"0", "1"}

    def holds_days(self, name: str) -> bool:
        """Whether most of the cells are days."""
        sample = self.samples.get(name, [])
        return 2 * sum(bool(parse(cell).days) for cell in sample) > len(sample)

    def holds_weeks(self, name: str) -> bool:
        """Whether the column is named for weeks, and has their numbers."""
        return words.names_weeks(name) and any(parse(cell).period for cell in self.samples[name])

    def holds_times_of_day(self, name: str) -> bool:
        """Whether most of the cells are times on the clock, under a name that says no length of time."""
        if units.named_in(name) or self.roles[name] in ("duration", "likely", "spare", "credits"):
            return False
        sample = [cell for cell in self.samples[name] if not cell.endswith("h") and not dates.is_day(cell)]
        times = filter(None, map(clock.time_in, sample))
        return 2 * sum(time.hour >= _FIRST_HOUR_OF_THE_DAY for time in times) > len(self.samples[name])


def settle(listed: TaskList, choices: ScheduleChoices, report: Report) -> None:
    """Add to `listed.used` the columns of times that the user left open, and give them their roles."""
    columns = _Columns(listed)
    used = listed.used
    clocks = [
        name for name in columns.samples if name not in used.values() and columns.holds_times_of_day(name)
    ]
    listed.columns.update(dict.fromkeys(clocks, "other"))

    def unused(names: list[str]) -> list[str]:
        return [name for name in names if name not in used.values() and columns.holds_times(name)]

    def use(role: str, candidates: list[str]) -> None:
        if candidates and getattr(choices, role, None) is None:
            used[role] = candidates[0]

    unclaimed = unused(columns.with_role(*_UNCLAIMED, "when"))
    closings = list(filter(words.names_closings, unclaimed))
    openings = unused(columns.with_role("opens")) + list(filter(words.names_openings, unclaimed))
    is_calendar = _is_calendar(listed, columns)
    ends = closings + (unused(columns.with_role("finish")) if is_calendar else [])
    starts = unused(columns.with_role("start"))
    others = [name for name in unclaimed if name not in openings + ends]
    if choices.due is None:
        use(
            "due",
            _due_candidates(
                columns, ends, others, starts if is_calendar and not _has_effort(columns) else []
            ),
        )
        if "due" in used and columns.with_role("due") != [used["due"]]:
            report.note(f"the due dates are taken from {quote(used['due'])}", "due")
    # A planner's start is a forecast, as its finish is.
    is_forecast = bool(listed.links) or (bool(columns.with_role("finish")) and not is_calendar)
    if "due" in used and not is_forecast:
        openings += [name for name in starts if not _repeats_due(name, listed)]
    use("opens", unused(openings))
    if "due" in used:
        exam_days = list(filter(words.names_exam, others))
        use("closes", unused(ends + exam_days))
        weeks = columns.with_role("due", "when", "", "other")
        use("week", [name for name in weeks if name not in used.values() and columns.holds_weeks(name)])
        names = list(columns.samples)
        following = names[names.index(used["due"]) :] if used["due"] in names else []
        use("time", [name for name in following if name in clocks] or clocks)
        listed.columns[used["due"]] = "due"
    else:
        _take_extent(listed)
    if "opens" in used:
        listed.columns[used["opens"]] = "opens"


def _is_calendar(listed: TaskList, columns: _Columns) -> bool:
    """Whether the list is a teacher's, where a task's end is its deadline, rather than a planner's."""
    if listed.is_assessed:
        return True
    if listed.links or columns.with_role("duration"):
        return False
    return "module" in listed.used or (not _has_effort(columns) and _are_events(listed))


def _has_effort(columns: _Columns) -> bool:
    return bool(columns.with_role(*roles.EFFORT))


def _repeats_due(name: str, listed: TaskList) -> bool:
    """Whether a column mostly has the due days again, as the start of a calendar's events does."""

    def days(cell: str) -> list[tuple[int, int]]:
        return [(day.month, day.day) for day in parse(cell).days]

    rows = [task.fields for task in islice(listed.tasks.values(), _SAMPLE) if days(task.fields.get(name, ""))]
    return 2 * sum(days(row[name]) == days(row.get(listed.used["due"], "")) for row in rows) > len(rows)


def _take_extent(listed: TaskList) -> None:
    """Let a chart's first start and last finish be the project's, if most tasks have days for both."""
    spans = [span for span in listed.spans().values() if isinstance(span.first, date)]
    if 2 * len(spans) > len(listed.tasks):
        listed.start = min(span.first for span in spans)
        listed.finish = max(span.last for span in spans)


def _are_events(listed: TaskList) -> bool:
    """Whether most tasks end on the day on which they start, or have a start and no end."""
    if not listed.with_role("finish"):
        return not listed.with_role("due") and not listed.with_role("when")
    spans = [span for span in listed.spans().values() if not isinstance(span.first, int)]
    return 2 * sum(span.first == span.last for span in spans) > len(spans)


def _due_candidates(columns: _Columns, ends: list[str], others: list[str], starts: list[str]) -> list[str]:
    """The columns that may hold the due dates, the likeliest first."""
    dated = [name for name in others if columns.roles[name] != "when" and _may_be_due(name, columns)]
    whens = columns.with_role("when") + dated
    # An end that few rows have is that of a window, while the others have only a date.
    most = max(map(columns.count_times, whens), default=0)
    ends = [name for name in ends if 2 * columns.count_times(name) >= most]
    for names in (columns.with_role("due"), ends, whens, starts):
        # A syllabus may say under "Due" what is due, and under "Week" when.
        counts = {name: columns.count_times(name) for name in names}
        counts = {name: count for name, count in counts.items() if 2 * count > len(columns.samples[name])}
        full = [name for name, count in counts.items() if 2 * count >= max(counts.values())]
        if full:
            return sorted(full, key=lambda name: not columns.holds_days(name))
    return columns.with_role("due", "when")


def _may_be_due(name: str, columns: _Columns) -> bool:
    """Whether a column such as "When" or "Exam date" has times, and its name says nothing else of them."""
    if roles.role_without_dates(name) not in ("", *roles.NAMING):
        return False
    if words.names_dates(name) or words.names_weeks(name):
        return True
    return words.names_days(name) and columns.holds_days(name)


def note_unused(listed: TaskList, report: Report) -> None:
    """Name the columns that hold dates and are not used."""
    columns = _Columns(listed)
    ignored = (*roles.LINKS, *roles.NAMING, "outline", "module")
    unused = [
        name
        for name, sample in columns.samples.items()
        if name not in (*listed.used.values(), listed.effort_column)
        and columns.roles[name] not in ignored
        and _has_dates(name, sample, columns)
    ]
    if "due" in listed.used:
        unused = [name for name in unused if not _repeats_due(name, listed)]
    forecasts = [name for name in columns.with_role("finish") if name not in listed.used.values()]
    if forecasts and "due" not in listed.used:
        text = f"{quote(forecasts[0])} is taken for a forecast, and sets no deadlines"
        report.note(text, "due", kind="unused-dates")
        unused = [name for name in unused if columns.roles[name] not in ("start", "finish")]
    if unused:
        hold = "holds dates, and is" if len(unused) == 1 else "hold dates, and are"
        report.note(f"{listing(unused, 6)} {hold} not used", "due", kind="unused-dates")


def _has_dates(name: str, sample: list[str], columns: _Columns) -> bool:
    if columns.roles[name] in ("due", "when", "opens") and columns.count_times(name):
        return True
    return any(dates.is_day(cell) and "://" not in cell for cell in sample)
