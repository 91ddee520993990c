"""`tpath schedule`: the few deadlines that keep people from cramming or giving up."""

import argparse
import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby, zip_longest
from textwrap import fill

from solver import InputError, schedules
from solver.model.numbers import Number, parse_typed, to_json
from solver.schedules import Curve, Row, Schedule, words
from solver.schedules.disk import WRITERS
from tpath_gui.commands import INTERRUPTED, complain, interruptible, seconds, whole
from tpath_gui.commands.inputs import add_task_list_flags, read_task_list
from tpath_gui.commands.notice import announced
from tpath_gui.commands.solver_flags import RangeFlag

_PICTURES = (".pdf", ".svg", ".png")
_USUAL_SECONDS = 60
_COMPARING_SECONDS = 3
_MOST_EXPLAINED = 12


def configure(parser: argparse.ArgumentParser) -> None:
    flag = parser.add_argument
    flag("file", metavar="FILE", help="a schedule, or a list of tasks")
    flag(
        "--beta-range",
        nargs=2,
        action=RangeFlag,
        metavar=("LOW", "HIGH"),
        help="whom to serve (usually 1/2 1)",
    )
    either = parser.add_mutually_exclusive_group().add_argument
    either("--deadlines", type=whole(0), metavar="K", help="try up to this many new deadlines")
    either(
        "--limit", type=_limit, metavar="HOURS", help="the fewest deadlines that keep the peak within this"
    )
    flag("--replace", action="store_true", help="clear the file's due dates first, but those of locked tasks")
    flag(
        "--time-limit",
        type=seconds,
        default=_USUAL_SECONDS,
        metavar="SECONDS",
        help="then give the best so far (default: %(default)s)",
    )
    flag("--json", action="store_true", help="print one line of JSON")
    flag("--output", metavar="OUT", help=f"save the best deadlines as {', '.join((*WRITERS, *_PICTURES))}")
    add_task_list_flags(parser)


def run(options: argparse.Namespace) -> int:
    ends = time.monotonic() + options.time_limit
    suffix = _output_suffix(options)
    given = read_task_list(options.file, options)
    given = replace(given, beta_range=options.beta_range or given.beta_range)
    schedule = given.without_due_dates() if options.replace else given
    with interruptible() as interrupted:

        def stop() -> bool:
            return interrupted() or time.monotonic() >= ends

        with announced(f"searching for up to {options.time_limit:g} s; Ctrl-C gives the best so far"):
            curve = schedules.solve(schedule, deadlines=options.deadlines, limit=options.limit, stop=stop)
        if options.json:
            print(json.dumps(_json(schedule, curve)))
            if curve.coarse:
                complain(f"{options.file}: note: {words.coarseness(schedule, curve)}")
        else:
            for block in _report(given, schedule, curve, stop):
                print(block, end="\n\n", flush=True)
            print(fill(f"{words.BETA} {words.CAVEAT}", 100))
    if suffix is not None:
        sys.stdout.flush()
        _write(given, schedule, curve, options.output, suffix)
    return INTERRUPTED if interrupted() else 0


def _limit(text: str) -> Number:
    seconds(text)  # Refuses what is no number, or negative.
    return parse_typed(text)


def _output_suffix(options: argparse.Namespace) -> str | None:
    if options.output is None:
        return None
    suffix: str = os.path.splitext(options.output)[1].lower()
    if suffix not in (*WRITERS, *_PICTURES):
        raise InputError(f"--output must end in one of {', '.join((*WRITERS, *_PICTURES))}")
    both = (options.file, options.output)
    if suffix != ".json" and all(map(os.path.exists, both)) and os.path.samefile(*both):
        raise InputError(f"--output would replace the tasks in {options.file}; choose another name")
    return suffix


def _chosen(curve: Curve) -> Row | None:
    """The row to apply, unless someone gives up in it or it passes the limit."""
    best = curve.best
    return None if best.peak is None or (curve.limit is not None and best.peak > curve.limit) else best


def _fewest_proved(curve: Curve, limit: Number) -> bool:
    if _chosen(curve) is None:
        return curve.exhausted
    return all(row.proved or row.bound > limit for row in curve.rows[:-1])


def _json(schedule: Schedule, curve: Curve) -> dict[str, object]:
    answer: dict[str, object] = {"tasks": len(schedule.tasks), "hours": to_json(schedule.hours)}
    answer["curve"] = curve.to_json()
    if curve.limit is not None:
        count = row.count if (row := _chosen(curve)) else None
        proved = _fewest_proved(curve, curve.limit)
        answer["limit"] = {"hours": to_json(curve.limit), "count": count, "proved": proved}
    if curve.coarse:
        answer["coarse"] = {"step": to_json(curve.step), "search_step": to_json(curve.search_step)}
    if curve.obstacle is not None:
        answer["obstacle"] = vars(curve.obstacle)
    return answer


def _report(given: Schedule, schedule: Schedule, curve: Curve, stop: Callable[[], bool]) -> Iterator[str]:
    """`schedule` is what was solved, and `given` the same with all of the file's due dates."""
    low, high = map(words.figure, given.beta_range)
    size = f"{words.counted(len(given.tasks), 'task')}, {words.effort(given, given.hours)}"
    span = words.counted(len(given.periods), given.period_name)
    span += f" from {words.day(given.start)}" if given.start else ""
    title = f"{given.title}: " if given.title else ""
    betas = f"β = {low}" if low == high else f"every β from {low} to {high}"
    now = schedules.spread(given)
    yield f"{title}{words.sentence(size)} in {span}, for {betas}.\n{words.verdict(given, now)}"
    if given != schedule and curve.obstacle and curve.obstacle != now.obstacle:
        yield f"Clearing its due dates does not help. {curve.obstacle.message}"
    if curve.obstacle is None and given.hours:
        yield "\n".join(_table(schedule, curve, "Deadlines" if given != schedule else "New deadlines"))
        if curve.coarse:
            yield words.coarseness(schedule, curve)
        yield "\n".join(_advice(schedule, curve, stop))
    cleared = given.without_due_dates()
    if given != schedule:
        yield words.comparison(given, now.peak, curve)
    elif cleared != given and not stop():
        own = len(given.due_dates) - len(cleared.due_dates)
        other = schedules.solve(cleared, deadlines=own, time_limit=_COMPARING_SECONDS, stop=stop)
        if other.obstacle is None:
            yield f"{words.comparison(given, now.peak, other)} See --replace."


def _table(schedule: Schedule, curve: Curve, heading: str) -> Iterator[str]:
    """Counts with the same result share a line."""
    lines = [(heading, "Peak", "")]
    for (peak, proved), group in groupby(curve.rows, lambda row: (row.peak, row.proved)):
        first, *others = (row.count for row in group)
        counts = f"{first} to {others[-1]}" if others else str(first)
        result = "someone gives up" if peak is None else words.effort(schedule, peak)
        lines.append((counts, result, "proved" if proved else "the best found"))
    width = max(len(line[1]) for line in lines)
    for counts, result, status in lines:
        yield f"{counts:>{len(heading)}}  {result:{width}}  {status}".rstrip()


def _advice(schedule: Schedule, curve: Curve, stop: Callable[[], bool]) -> Iterator[str]:
    row = _chosen(curve)
    if curve.limit is not None:
        limit, proved = words.effort(schedule, curve.limit), _fewest_proved(curve, curve.limit)
        if row is None:
            yield f"No deadlines {'can' if proved else 'were found that'} keep the peak within {limit}."
        elif row.count:
            fewest = "That is the fewest." if proved else "Fewer may do."
            yield f"It takes {words.counted(row.count, 'new deadline')} to keep within {limit}. {fewest}"
    elif row is None:
        most = "" if curve.exhausted else f" With up to {words.counted(curve.rows[-1].count, 'deadline')},"
        found = (
            "someone always gives up" if curve.rows[-1].proved else "someone gave up in all that was tried"
        )
        yield words.sentence(f"{most} {found}. A larger reward or less work would help.".strip())
    if row is None:
        return
    if not row.deadlines:
        if curve.limit is not None:
            yield f"No new deadline is needed to keep within {limit}."
        elif len(curve.rows) > 1:
            yield f"No new deadline {'lowers' if curve.exhausted else 'was found that lowers'} the peak."
        return
    after = schedule.with_deadlines(row.deadlines)
    count = words.counted(len(row.deadlines), "new deadline")
    yield f"With {count}, {words.outcome(after, schedules.spread(after))}:"
    brief = len(row.deadlines) > _MOST_EXPLAINED or stop()
    for due, lack in zip_longest(
        row.deadlines, () if brief else schedules.without_each(schedule, row.deadlines)
    ):
        days = schedule.days(due.period)
        line = f"  {words.deadline(schedule, due)}{f' ({words.day(days[1])})' if days else ''}."
        yield line if lack is None else f"{line} {words.without(schedule, lack)}"


def _write(given: Schedule, schedule: Schedule, curve: Curve, path: str, suffix: str) -> None:
    row = _chosen(curve)
    if row is None:
        goal = "with which everyone finishes" if curve.best.peak is None else "that keep the limit"
        return complain(f"{path} was not written, since no deadlines were found {goal}")
    after = schedule.with_deadlines(row.deadlines)
    if suffix in _PICTURES:
        from tpath_gui.export import schedule as picture

        picture.write(given, None if after == given else after, path)
        return None
    if suffix == ".ics" and after.start is None:
        monday = date.today() + timedelta(7 - date.today().weekday())
        begins = f"{after.period_name} 1 is taken to begin on Monday {words.day(monday)}"
        complain(f"note: the schedule has no dates, so {begins} (see --first-day)")
        after = replace(after, start=monday)
    return schedules.save(after, path)
