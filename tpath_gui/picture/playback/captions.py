"""What playback says at each moment."""

from dataclasses import dataclass

from solver import Instance, Walk
from solver.agent import Option
from solver.model.numbers import Number
from tpath_gui.assessment import called
from tpath_gui.layout.sizes import short_number, with_decimal
from tpath_gui.notices import Tone
from tpath_gui.text import counted

MOST_OPTIONS = 4

_SHORT_NAME = 6
_GLYPHS = {"1/2": "½", "1/3": "⅓", "2/3": "⅔", "1/4": "¼", "3/4": "¾"}


@dataclass(frozen=True)
class Caption:
    """Plain text. `detail` holds the figures."""

    text: str
    detail: str = ""
    tone: Tone = "plain"


class Narrator:
    """The sentences for each phase of each step of a walk."""

    def __init__(self, instance: Instance, walk: Walk) -> None:
        self._instance, self._walk = instance, walk
        # A chain of arrows reads well between short names only.
        self._wordy = any(len(instance.vertex[step.vertex].name) > _SHORT_NAME for step in walk.steps)

    def sum(self, option: Option) -> str:
        """`w + β·rest = perceived`."""
        if option.rest is None or option.perceived is None:
            return "dead end"
        beta = _GLYPHS.get(str(self._instance.beta)) or _factor(self._instance.beta)
        return f"{short_number(option.weight)} + {beta}·{_factor(option.rest)} {_equals(option.perceived)}"

    def comparison(self, step: int) -> str:
        """The favourite against the limit; empty if there is no such thing to compare."""
        perceived, limit = self._perceived(step), self._walk.limit
        if perceived is None or limit is None:
            return ""
        return f"{_aside(perceived)} {'≤' if perceived <= limit else '>'} β·r {_equals(limit)}"

    def weighing(self, step: int) -> Caption:
        here = self._walk.steps[step]
        place = self._name(here.vertex)
        if not here.options:
            return Caption(f"No arc leaves {place}.", tone="bad")
        if len(here.options) == 1:
            return Caption(f"At {place} the agent has one way on.", self._sums(step))
        return Caption(f"At {place} the agent weighs {len(here.options):,} arcs.", self._sums(step))

    def planning(self, step: int, dropped: tuple[str, ...]) -> Caption:
        here = self._walk.steps[step]
        plan = self._walk.intention(step)
        if dropped:
            if self._wordy:
                text = f"It drops its plan to go {self._way(dropped)}: going {self._way(plan)} now feels "
            else:
                text = f"It drops its plan {self._path(dropped)}: now {self._path(plan)} feels "
            text += "as cheap." if dropped[0] in here.tied else "cheaper."
        else:
            path = f"to go {self._way(plan)}" if self._wordy else self._path(plan)
            text = f"It keeps to its plan {path}." if step else f"It plans {path}, which feels cheapest."
        if here.tied and here.taken is not None:
            rival = (
                self._choice(here.tied[0]) if len(here.tied) == 1 else counted(len(here.tied), "other arc")
            )
            rule = "the earlier arc wins" if self._instance.ties == "order" else "either may be taken"
            text += f" It is a tie with {rival}, and {rule}."
        return Caption(text, self._sums(step), "warning" if dropped else "plain")

    def judging(self, step: int) -> Caption:
        feels, limit = with_decimal(self._perceived(step) or 0), with_decimal(self._walk.limit or 0)
        if self._walk.steps[step].taken is None:
            text = f"The plan feels like {feels}, above β·r = {limit}: the reward is not worth it."
            return Caption(text, self._sums(step), "bad")
        return Caption(f"The plan feels like {feels}, within β·r = {limit}, so it goes on.", self._sums(step))

    def moving(self, step: int, paid: Number) -> Caption:
        here = self._walk.steps[step]
        arc = self._instance.arc[here.taken or ""]
        text = f"It takes {self._choice(arc.key)} and pays {short_number(arc.weight)}."
        if len(here.lost) == 1:
            text += f" The critical arc {self._arc(here.lost[0])} is now out of reach."
        elif here.lost:
            text += f" That puts {len(here.lost):,} critical arcs out of reach."
        tone: Tone = "warning" if here.lost else "good" if arc.critical else "plain"
        return Caption(text, f"Paid so far: {short_number(paid)}", tone)

    def payment(self) -> str:
        return f"paid {short_number(self._walk.cost)}"

    def ending(self) -> Caption:
        walk, goal = self._walk, self._name(self._instance.goal or "")
        cost = f"True cost {with_decimal(walk.cost)}"
        least = "" if walk.cheapest is None else with_decimal(walk.cheapest)
        if walk.outcome == "abandoned":
            text = f"The agent gives up at {self._name(walk.steps[-1].vertex)}"
            if self._perceived(-1) is None:
                return Caption(f"{text}: no path leads to {goal}.", f"{cost}.", "bad")
            return Caption(
                f"{text}.", f"{cost}, for no reward; the cheapest way to {goal} costs {least}.", "bad"
            )
        cost += (
            ", the cheapest possible."
            if walk.cost == walk.cheapest
            else f"; the cheapest possible is {least}."
        )
        if not walk.missed:
            return Caption(f"The agent reaches {goal}.", cost, "good")
        many = f"{len(walk.missed):,} critical arcs"
        missed = f"the critical arc {self._arc(walk.missed[0])}" if len(walk.missed) == 1 else many
        return Caption(f"The agent reaches {goal} but has skipped {missed}.", cost, "warning")

    def _perceived(self, step: int) -> Number | None:
        options = self._walk.steps[step].options
        return options[0].perceived if options else None

    def _sums(self, step: int) -> str:
        options = self._walk.steps[step].options
        name = self._target if self._wordy else self._arc
        parts = [f"{name(option.arc)}: {self.sum(option)}" for option in options[:MOST_OPTIONS]]
        if len(options) > MOST_OPTIONS:
            parts.append(f"and {len(options) - MOST_OPTIONS:,} more")
        return "   |   ".join(parts)

    def _name(self, vertex: str) -> str:
        return called(self._instance, vertex)

    def _target(self, key: str) -> str:
        return self._name(self._instance.arc[key].target)

    def _choice(self, key: str) -> str:
        """An arc that leaves the agent's vertex."""
        kind = "the critical arc " if self._instance.arc[key].critical else "the arc " * self._wordy
        return f"{kind}to {self._target(key)}" if self._wordy else kind + self._arc(key)

    def _way(self, keys: tuple[str, ...]) -> str:
        return f"{'via' if keys[1:] else 'straight to'} {self._target(keys[0])}"

    def _arc(self, key: str) -> str:
        arc = self._instance.arc[key]
        return f"{self._name(arc.source)} → {self._name(arc.target)}"

    def _path(self, keys: tuple[str, ...]) -> str:
        arcs = self._instance.arc
        names = [self._name(arcs[keys[0]].source), *(self._name(arcs[key].target) for key in keys[:6])]
        if len(keys) > 5 or (len(keys) > 2 and sum(map(len, names)) > 36):
            names[2:] = ["…", self._name(arcs[keys[-1]].target)]
        return " → ".join(names)


def _factor(value: Number) -> str:
    text = short_number(value)
    return f"({text})" if "/" in text or "≈" in text else text


def _aside(value: Number) -> str:
    """With the decimal in brackets, where another sign follows."""
    exact, _, near = with_decimal(value).partition(" ")
    return f"{exact} ({near})" if near else exact


def _equals(value: Number) -> str:
    text = with_decimal(value)
    return f"≈ {text[1:]}" if text.startswith("≈") else f"= {text}"
