"""Ready-made graphs. `FAMILIES` describes them for `generate`, the command and the dialog alike."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from solver.errors import InputError
from solver.formats.limits import MAX_ARCS
from solver.generators import classic, record, seeded
from solver.generators.options import Family, FamilyParameter
from solver.model.instance import Instance
from solver.model.numbers import quote
from solver.model.settings import AGENT_SETTINGS, AgentSettings


def _count(name: str, default: int, help: str, least: int = 1, most: int = MAX_ARCS) -> FamilyParameter:
    """A parameter that is a whole number."""
    return FamilyParameter(name, name.capitalize(), "whole", default, help, least, most)


def _agent(automatic_reward: str) -> tuple[FamilyParameter, ...]:
    """The parameters that set up the agent. Each is named after a field of `AgentSettings`."""
    help = 'what the goal is worth, or "none"'
    return (
        FamilyParameter(
            "beta", "β", "number", Fraction(1, 2), "the present bias, above 0 and at most 1", most=1
        ),
        FamilyParameter(
            "reward", "Reward", "number", None, help, choices=("none",), automatic=automatic_reward
        ),
        FamilyParameter("ties", "Ties", "choice", "order", "the tie rule", choices=("order", "any")),
    )


_SEED = _count("seed", 1, "the same seed always gives the same graph", 0, 2**31 - 1)


def _random(heaviest: int, critical: int = 3, auxiliary: int = 5) -> tuple[FamilyParameter, ...]:
    """The parameters that all the random families share, with these defaults."""
    return (
        _SEED,
        _count("heaviest", heaviest, "weights run from 1 to this", most=10**9),
        _count("critical", critical, "critical arcs, all on one random path", 0),
        _count("auxiliary", auxiliary, "auxiliary shortcuts for every 100 arcs", 0, 100),
        *_agent("enough, plus 10%"),
    )


FAMILIES = {
    "k-sum": Family(
        "k-Sum construction",
        "The paper's hardness construction: at most z − k edits are enough exactly when one number from "
        "each of the k sets adds up to the target, where z counts all the numbers.",
        classic.k_sum,
        (
            FamilyParameter(
                "sets",
                "Sets",
                "sets",
                None,
                'whole numbers, such as "1 4; 2 7"',
                most=10**20,
                automatic="random",
            ),
            FamilyParameter(
                "target", "Target", "whole", None, "the sum to reach", 2, 10**27, automatic="a reachable sum"
            ),
            replace(_count("k", 2, "how many random sets"), label="k", unless="sets"),
            replace(_count("size", 2, "the numbers in each random set"), unless="sets"),
            replace(_count("largest", 20, "random numbers run from 1 to this", most=10**9), unless="sets"),
            _SEED,
            FamilyParameter(
                "parallel", "Parallel arcs", "flag", True, "with no parallel arcs, each gets a middle vertex"
            ),
        ),
    ),
    "fan": Family(
        "Procrastination fan",
        "Akerlof's story: each day the agent does a task or puts it off, and tomorrow looks cheaper.",
        classic.fan,
        (
            _count("days", 5, "the days on which the task can be done"),
            FamilyParameter("cost", "Cost", "number", 10, "what the task costs on the first day"),
            FamilyParameter("delay", "Delay", "number", 1, "what each day of waiting costs"),
            FamilyParameter("growth", "Growth", "number", 1, "each day multiplies the task's cost by this"),
            FamilyParameter(
                "due", "Due", "whole", None, "the day with the critical arc; 0 for none", automatic="halfway"
            ),
            *_agent("none"),
        ),
    ),
    "course": Family(
        "Course",
        "Weeks by projects: a student who puts the projects off drops out when they pile up.",
        classic.course,
        (
            _count("weeks", 3, "the length of the course"),
            _count("projects", 2, "a week with j projects costs (j + 1)²"),
            *_agent("8 for each project"),
        ),
    ),
    "layered": Family(
        "Layered graph",
        "Layers of vertices, each with random arcs into the next layer.",
        seeded.layered,
        (
            _count("layers", 4, "the layers between start and goal"),
            _count("width", 3, "the vertices in each layer"),
            _count("degree", 3, "the arcs that leave each vertex, up to the width"),
            *_random(20),
        ),
    ),
    "grid": Family(
        "Grid",
        "A grid with random weights, whose arcs go right and down.",
        seeded.grid,
        (_count("rows", 4, "the grid's height"), _count("columns", 6, "the grid's width"), *_random(9, 4)),
    ),
    "series-parallel": Family(
        "Series-parallel graph",
        "Random tasks within tasks, in sequence or as alternatives.",
        seeded.series_parallel,
        (_count("arcs", 24, "the arcs, not counting auxiliary ones"), *_random(10)),
    ),
    "stages": Family(
        "Staged project",
        "Milestones in a row, with several random ways from each to the next.",
        seeded.stages,
        (
            _count("stages", 3, "the steps from one milestone to the next"),
            _count("branches", 4, "a stage has from 2 to this many ways", 2, 1000),
            *_random(9, auxiliary=2),
        ),
    ),
}


def generate(family: str, **parameters: object) -> Instance:
    """Make a graph of a built-in family, in linear time. A seed gives the same graph on every platform.

    The families are "k-sum", "fan", "course", "layered", "grid", "series-parallel" and "stages". Their
    parameters are the flags that `tpath generate FAMILY --help` lists, and each has a default. None asks for
    the default, so no reward is `reward="none"`. `extra["generated_by"]` is the command that makes it again.

    >>> len(generate("grid", rows=2, columns=3, auxiliary=0).arcs)
    9
    """
    if family not in FAMILIES:
        raise InputError(f"there is no family {quote(family)}; choose from {', '.join(FAMILIES)}")
    chosen = FAMILIES[family]
    for option in chosen.options:
        if parameters.get(option.name) is not None and parameters.get(option.unless) is not None:
            raise InputError(f"{option.name} is for random {option.unless}, so give one or the other")
    values = {option.name: option.value(parameters.pop(option.name, None)) for option in chosen.options}
    if parameters:
        raise InputError(f"{family} has no parameter {quote(min(parameters))}; it has {', '.join(values)}")
    extra = {record.FIELD: record.command(family, chosen, values)}
    return replace(_build(chosen, values), title=chosen.title, extra=extra)


def _build(family: Family, values: dict[str, Any]) -> Instance:
    """The family's graph for these checked values."""
    settings = {name: values.pop(name) for name in AGENT_SETTINGS if name in values}
    if not settings:
        return family.build(**values)
    if settings["reward"] != "none":
        return family.build(**values, agent=AgentSettings(**settings))
    # To a family, a reward of None asks for its automatic one.
    settings["reward"] = 0
    return replace(family.build(**values, agent=AgentSettings(**settings)), reward=None)


def generate_at_most(most: int, family: str, /, **parameters: object) -> Instance:
    """A generated graph for the window, whose limit on arcs is lower than the library's."""
    instance = generate(family, **parameters)
    if len(instance.arcs) > most:
        raise InputError(
            f"that makes {len(instance.arcs):,} arcs, and the window shows up to {most:,}; "
            "the command tpath generate can write it to a file"
        )
    return instance
