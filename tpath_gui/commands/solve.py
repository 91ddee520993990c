"""`tpath solve`: the fewest edits, for one file or many."""

import argparse
import json
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from typing import NamedTuple

from solver import InputError, Instance, Plan, Result, TPathError, all_plans, save, solve
from solver.analysis import Plans
from solver.analysis.intervals import format_beta
from solver.analysis.words import listed
from solver.batch import in_order
from solver.formats import WRITERS
from solver.model.instance import Edits
from solver.runtime import worker
from solver.verification import Check, verify
from tpath_gui.assessment import caveats
from tpath_gui.commands import BAD_INPUT, INTERRUPTED, complain, interruptible, whole_number
from tpath_gui.commands.inputs import add_input_flags, load_input
from tpath_gui.commands.many import add_file_arguments, naming_file
from tpath_gui.commands.progress import Progress
from tpath_gui.commands.solver_flags import add_solver_flags, solver_keywords


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `tpath solve`."""
    add_file_arguments(parser)
    flag = parser.add_argument
    flag("--jobs", type=whole_number(1), default=1, metavar="N", help="solve this many files at once")
    flag("--all", action="store_true", help="list every least-cost plan, up to 1,000")
    flag("--verify", action="store_true", help="prove the answer again, by an independent method")
    flag("--output", metavar="EDITED", help="save the edited graph")
    add_solver_flags(parser)
    add_input_flags(parser)


def run(options: argparse.Namespace) -> int:
    """Solve each file, and print the answers in the order of the files. A bad file does not stop the rest."""
    files = options.files
    if options.output is not None:
        _check_output(options.output, len(files))
    status = 0
    with ExitStack() as stack:
        progress = stack.enter_context(closing(Progress(len(files))))
        task: Callable[[str], _Printout]
        if options.jobs > 1 and len(files) > 1:
            # Each thread waits on a process of its own, which is stopped when this block is left.
            pool = stack.enter_context(ThreadPoolExecutor(options.jobs))
            leaving = threading.Event()
            stack.callback(leaving.set)
            stop = leaving.is_set
            task = partial(worker.run, _solve_file, options, stop=stop)
        else:
            pool = None
            stop = stack.enter_context(interruptible())
            task = partial(_solve_file, options, progress=progress.show, stop=stop)
        answers = stack.enter_context(closing(in_order(task, files, pool, progress.advance)))
        for path, answer in zip(files, answers, strict=True):
            if isinstance(answer, TPathError):
                answer = _refusal(path, answer, options)
            with progress.paused():
                answer.show()
            status = max(status, answer.status)
            if stop():
                return INTERRUPTED
    return status


class _Printout(NamedTuple):
    """All that is said about one file: on standard output, on standard error, and by the exit status."""

    text: str
    complaints: list[str]
    status: int = 0

    def show(self) -> None:
        """Print the text, and then the complaints."""
        if self.text:
            print(self.text, flush=True)
        for complaint in self.complaints:
            complain(complaint)


def _check_output(output: str, file_count: int) -> None:
    if file_count > 1:
        raise InputError(f"--output takes the result of one file, not {file_count}")
    if not output.lower().endswith(tuple(WRITERS)):
        raise InputError(f"--output must end in one of {', '.join(WRITERS)}")


def _solve_file(
    options: argparse.Namespace,
    path: str,
    progress: Callable[[Result], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> _Printout:
    """Do all that the flags ask for one file. This may run in another process, so the answer is returned."""
    instance = load_input(path, options)
    result = solve(instance, progress=progress, stop=stop, **solver_keywords(options))
    check = None
    if options.verify:
        edits: Edits = options.edits or "both"
        check = verify(instance, result, edits=edits, time_limit=options.time_limit, stop=stop)
        result = check.amend(result)
    plans = _all_plans(instance, result, options, stop) if options.all else None
    notes = [] if result.plan is None else list(caveats(instance, result.plan))
    if options.json:
        line = {"file": path} | result.to_json()
        if plans:
            line |= plans.to_json()
        printout = _Printout(json.dumps(line), [f"{path}: note: {note}" for note in notes])
    else:
        heading = f"{path}: {result.summary()} [{result.engine}, {result.seconds:.2f} s]"
        printout = _Printout("\n  ".join([heading, *_details(instance, result, plans, check), *notes]), [])
    if options.output is None:
        return printout
    return _save_edited(instance, result.plan, options.output, printout)


def _all_plans(
    instance: Instance, first: Result, options: argparse.Namespace, stop: Callable[[], bool] | None
) -> Plans:
    """Every least-cost plan, found in the time that the first one has left."""
    keywords = solver_keywords(options)
    keywords.pop("reproducible", None)
    if options.time_limit is not None:
        keywords["time_limit"] = max(0.0, options.time_limit - first.seconds)
    return all_plans(instance, first=first, stop=stop, **keywords)


def _save_edited(instance: Instance, plan: Plan | None, output: str, printout: _Printout) -> _Printout:
    """Save the edited graph. Returns the printout, with the reason added if nothing was saved."""
    text, complaints, _ = printout
    if plan is None:
        return _Printout(text, [*complaints, f"{output} was not written, since there is no plan"])
    try:
        save(instance.edited(plan), output)
    except InputError as error:
        return _Printout(text, [*complaints, str(error)], BAD_INPUT)
    return printout


def _refusal(path: str, error: TPathError, options: argparse.Namespace) -> _Printout:
    """What is said about a file that could not be solved. With --json it still gets its line."""
    message = naming_file(path, error)
    engine = options.engine or "auto"
    nothing = Result(status="unknown", plan=None, cost=None, lower_bound=None, engine=engine, seconds=0)
    line = json.dumps({"file": path} | nothing.to_json() | {"error": message})
    return _Printout(line if options.json else "", [message], BAD_INPUT)


def _details(instance: Instance, result: Result, plans: Plans | None, check: Check | None) -> Iterator[str]:
    """The lines under the verdict."""
    if result.message:
        heading = "Note" if result.status in ("optimal", "infeasible") else "Stopped early"
        yield f"{heading}: {result.message}"
    if plans is not None and len(plans.plans) > 1:
        for number, plan in enumerate(plans.plans, 1):
            yield f"plan {number}"
            yield from (f"  {line}" for line in _edit_lines(instance, plan))
    elif result.plan is not None:
        yield from _edit_lines(instance, result.plan)
    if plans is not None and result.plan is not None:
        yield plans.summary()
    if result.beta_range is not None:
        yield _about_range(result, *map(format_beta, result.beta_range))
    if check is not None:
        yield f"{check.summary()} [{check.seconds:.2f} s]"


def _edit_lines(instance: Instance, plan: Plan) -> Iterator[str]:
    for verb, keys in (("delete", plan.delete), ("add", plan.add)):
        yield from (f"{verb:6} {instance.arc_name(key)}  [{key}]" for key in keys)


def _about_range(result: Result, low: str, high: str) -> str:
    """Which range of β the answer is for, and which values in it account for the bound."""
    if result.plan is None:
        text = f"This is for one plan that serves every β from {low} to {high}."
    else:
        text = f"This is for every β from {low} to {high}."
    if not result.betas or result.lower_bound == 0:
        return text
    betas = listed([format_beta(beta) for beta in result.betas])
    who = f"β = {betas} alone" if len(result.betas) == 1 else f"β = {betas} together"
    if result.status == "infeasible":
        return f"{text} There is none even for {who}."
    return f"{text} Serving {who} costs at least {result.lower_bound}."
