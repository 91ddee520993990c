"""What playback says at each moment."""

from collections.abc import Sequence
from dataclasses import dataclass

from solver import Instance, Walk
from solver.agent import Option
from solver.model.numbers import Number
from tpath_gui.assessment import name_in_sentence
from tpath_gui.layout.sizes import short_number, with_decimal
from tpath_gui.notices import Tone
from tpath_gui.text import counted

MOST_OPTIONS = 4

_SHORT_NAME = 6
_FRACTION_SIGNS = {"1/2": "½", "1/3": "⅓", "2/3": "⅔", "1/4": "¼", "3/4": "¾"}


@dataclass(frozen=True)
class Caption:
    """What is said of one moment, as plain text. `detail` holds the figures."""

    text: str
    detail: str = ""
    tone: Tone = "plain"


class Narrator:
    """The sentences for each phase of each step of a walk."""

    def __init__(self, instance: Instance, walk: Walk) -> None:
        self._instance = instance
        self._walk = walk
        # A chain of arrows reads well between short names only.
        self._long_names = any(len(instance.vertex[step.vertex].name) > _SHORT_NAME for step in walk.steps)

    def sum(self, option: Option) -> str:
        """An option's perceived cost worked out, as `w + β·rest = perceived`."""
        if option.rest is None or option.perceived is None:
            return "dead end"
        beta = _FRACTION_SIGNS.get(str(self._instance.beta)) or _factor(self._instance.beta)
        return f"{short_number(option.weight)} + {beta}·{_factor(option.rest)} {_equals(option.perceived)}"

    def comparison(self, step: int) -> str:
        """The favourite against the limit; empty if there is no such thing to compare."""
        perceived = self._least_perceived(step)
        limit = self._walk.limit
        if perceived is None or limit is None:
            return ""
        sign = "≤" if perceived <= limit else ">"
        return f"{_with_bracketed_decimal(perceived)} {sign} β·r {_equals(limit)}"

    def weighing(self, step: int) -> Caption:
        """The agent looks at its options."""
        here = self._walk.steps[step]
        place = self._name(here.vertex)
        if not here.options:
            return Caption(f"No arc leaves {place}.", tone="bad")
        if len(here.options) == 1:
            return Caption(f"At {place} the agent has one way on.", self._sums(step))
        return Caption(f"At {place} the agent weighs {len(here.options):,} arcs.", self._sums(step))

    def planning(self, step: int, dropped: tuple[str, ...]) -> Caption:
        """The agent makes a plan, keeps to it, or gives up the `dropped` one for another."""
        here = self._walk.steps[step]
        plan = self._walk.intention(step)
        if dropped:
            text = self._change_of_plan(dropped, plan, is_tie=dropped[0] in here.tied)
        elif step == 0:
            text = f"It plans {self._plan(plan)}, which feels cheapest."
        else:
            text = f"It keeps to its plan {self._plan(plan)}."
        if here.tied and here.taken is not None:
            text += f" {self._tie(here.tied)}"
        if dropped:
            return Caption(text, self._sums(step), "warning")
        return Caption(text, self._sums(step))

    def judging(self, step: int) -> Caption:
        """The agent asks whether the reward is worth its plan."""
        feels = with_decimal(self._least_perceived(step) or 0)
        limit = with_decimal(self._walk.limit or 0)
        if self._walk.steps[step].taken is None:
            text = f"The plan feels like {feels}, above β·r = {limit}: the reward is not worth it."
            return Caption(text, self._sums(step), "bad")
        return Caption(f"The plan feels like {feels}, within β·r = {limit}, so it goes on.", self._sums(step))

    def moving(self, step: int, paid: Number) -> Caption:
        """The agent takes an arc, after which it has `paid` so much in all."""
        here = self._walk.steps[step]
        arc = self._instance.arc[here.taken or ""]
        text = f"It takes {self._choice(arc.key)} and pays {short_number(arc.weight)}."
        if len(here.lost) == 1:
            text += f" The critical arc {self._arc(here.lost[0])} is now out of reach."
        elif here.lost:
            text += f" That puts {len(here.lost):,} critical arcs out of reach."
        tone: Tone = "plain"
        if here.lost:
            tone = "warning"
        elif arc.critical:
            tone = "good"
        return Caption(text, f"Paid so far: {short_number(paid)}", tone)

    def payment(self) -> str:
        """The note beside an agent that has arrived."""
        return f"paid {short_number(self._walk.cost)}"

    def ending(self) -> Caption:
        """How the walk ends, and what it has cost."""
        walk = self._walk
        goal = self._name(self._instance.goal or "")
        cost = f"True cost {with_decimal(walk.cost)}"
        least = "" if walk.cheapest is None else with_decimal(walk.cheapest)
        if walk.outcome == "abandoned":
            text = f"The agent gives up at {self._name(walk.steps[-1].vertex)}"
            if self._least_perceived(-1) is None:
                return Caption(f"{text}: no path leads to {goal}.", f"{cost}.", "bad")
            detail = f"{cost}, for no reward; the cheapest way to {goal} costs {least}."
            return Caption(f"{text}.", detail, "bad")

        if walk.cost == walk.cheapest:
            detail = f"{cost}, the cheapest possible."
        else:
            detail = f"{cost}; the cheapest possible is {least}."
        if not walk.missed:
            return Caption(f"The agent reaches {goal}.", detail, "good")
        if len(walk.missed) == 1:
            missed = f"the critical arc {self._arc(walk.missed[0])}"
        else:
            missed = f"{len(walk.missed):,} critical arcs"
        return Caption(f"The agent reaches {goal} but has skipped {missed}.", detail, "warning")

    def _change_of_plan(self, old: tuple[str, ...], new: tuple[str, ...], is_tie: bool) -> str:
        comparison = "as cheap" if is_tie else "cheaper"
        if self._long_names:
            return f"It drops its plan {self._plan(old)}: going {self._way(new)} now feels {comparison}."
        return f"It drops its plan {self._plan(old)}: now {self._plan(new)} feels {comparison}."

    def _tie(self, tied: Sequence[str]) -> str:
        rival = self._choice(tied[0]) if len(tied) == 1 else counted(len(tied), "other arc")
        rule = "the earlier arc wins" if self._instance.ties == "order" else "either may be taken"
        return f"It is a tie with {rival}, and {rule}."

    def _least_perceived(self, step: int) -> Number | None:
        options = self._walk.steps[step].options
        if options:
            return options[0].perceived
        return None

    def _sums(self, step: int) -> str:
        options = self._walk.steps[step].options
        name = self._target if self._long_names else self._arc
        parts = [f"{name(option.arc)}: {self.sum(option)}" for option in options[:MOST_OPTIONS]]
        if len(options) > MOST_OPTIONS:
            parts.append(f"and {len(options) - MOST_OPTIONS:,} more")
        return "   |   ".join(parts)

    def _name(self, vertex: str) -> str:
        return name_in_sentence(self._instance, vertex)

    def _target(self, key: str) -> str:
        return self._name(self._instance.arc[key].target)

    def _choice(self, key: str) -> str:
        """An arc that leaves the agent's vertex, in words."""
        name = f"to {self._target(key)}" if self._long_names else self._arc(key)
        if self._instance.arc[key].critical:
            return f"the critical arc {name}"
        if self._long_names:
            return f"the arc {name}"
        return name

    def _plan(self, keys: tuple[str, ...]) -> str:
        """A path in words that can follow "it plans" or "its plan" in a sentence."""
        if self._long_names:
            return f"to go {self._way(keys)}"
        return self._path(keys)

    def _way(self, keys: tuple[str, ...]) -> str:
        """A path told by its first vertex alone."""
        if len(keys) == 1:
            return f"straight to {self._target(keys[0])}"
        return f"via {self._target(keys[0])}"

    def _arc(self, key: str) -> str:
        arc = self._instance.arc[key]
        return f"{self._name(arc.source)} → {self._name(arc.target)}"

    def _path(self, keys: tuple[str, ...]) -> str:
        """A path as a chain of arrows. A long one loses its middle."""
        arcs = self._instance.arc
        names = [self._name(arcs[keys[0]].source), *(self._name(arcs[key].target) for key in keys[:6])]
        if len(keys) > 5 or (len(keys) > 2 and sum(map(len, names)) > 36):
            names[2:] = ["…", self._name(arcs[keys[-1]].target)]
        return " → ".join(names)


def _factor(value: Number) -> str:
    """A number that can stand in a product."""
    text = short_number(value)
    if "/" in text or "≈" in text:
        return f"({text})"
    return text


def _with_bracketed_decimal(value: Number) -> str:
    """A number that another sign can follow, since any decimal is in brackets."""
    exact, _, near = with_decimal(value).partition(" ")
    if near:
        return f"{exact} ({near})"
    return exact


def _equals(value: Number) -> str:
    """A number after "=", or after "≈" if it is rounded."""
    text = with_decimal(value)
    if text.startswith("≈"):
        return f"≈ {text[1:]}"
    return f"= {text}"
