"""Walks that people took, from the words for their vertices."""

import difflib
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from solver.errors import InputError
from solver.formats.choices import listing
from solver.model.instance import Instance
from solver.model.numbers import quote
from solver.model.validation import refusal

Ending = Literal["arrived", "gave-up", "unfinished"]
Stop = tuple[str, str]
"""Where a vertex is mentioned, such as "row 3", and the words for it."""

_GAVE_UP = (
    "gave up",
    "give up",
    "gives up",
    "quit",
    "abandoned",
    "abandon",
    "dropped out",
    "dropout",
    "stopped",
)
_ENDINGS: dict[str, Ending] = dict.fromkeys(_GAVE_UP, "gave-up")
_ENDINGS |= dict.fromkeys(("...", "in progress", "ongoing", "unfinished"), "unfinished")


@dataclass(frozen=True)
class Observation:
    """`vertices` are ids, and begin with the start."""

    name: str
    vertices: tuple[str, ...]
    ending: Ending


def ending_in(text: str) -> Ending | None:
    return _ENDINGS.get(_loosely(text).strip("()[]").replace("-", " ").replace("_", " "))


def _loosely(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split()).removesuffix(".0")


class Vertices:
    """Finds a vertex by its id or its label, exactly or else in any letter case and spacing."""

    def __init__(self, instance: Instance) -> None:
        if instance.start is None or instance.goal is None:
            raise refusal(instance)
        self.instance, self.start, self.goal = instance, instance.start, instance.goal
        self._ids = {vertex.id: [vertex.id] for vertex in instance.vertices}
        self._names: dict[str, list[str]] = {}
        self._loose: dict[str, list[str]] = {}
        for vertex in instance.vertices:
            self._names.setdefault(vertex.name, []).append(vertex.id)
            for spelling in {_loosely(vertex.id), _loosely(vertex.name)}:
                self._loose.setdefault(spelling, []).append(vertex.id)
        self._exact = self._ids, self._names

    def suit(self, texts: Iterable[str]) -> None:
        """One vertex's label may be another's id. Prefer the kind that more of these texts are."""
        counts = Counter(texts)
        if sum(n * ((text in self._names) - (text in self._ids)) for text, n in counts.items()) > 0:
            self._exact = self._names, self._ids

    def named(self, text: str) -> list[str]:
        """The ids of the vertices that the text may mean."""
        return self._exact[0].get(text) or self._exact[1].get(text) or self._loose.get(_loosely(text), [])

    def observation(self, name: str, stops: Sequence[Stop]) -> Observation:
        """The start may be left out, a vertex may be repeated, and the last word may say how it ended."""
        ending = ending_in(stops[-1][1]) if stops and not self.named(stops[-1][1]) else None
        ids = [self.start]
        for place, text in stops[:-1] if ending else stops:
            if (vertex := self._after(ids[-1], place, text)) != ids[-1]:
                ids.append(vertex)
        # No log has the goal that an import adds after the last tasks.
        if self._leaving.get(ids[-1]) == [(self.goal, True)] and ending is None:
            ids.append(self.goal)
        return Observation(name, tuple(ids), "arrived" if ids[-1] == self.goal else ending or "gave-up")

    @cached_property
    def _leaving(self) -> dict[str, list[tuple[str, bool]]]:
        """Where each vertex's arcs lead, and whether for free."""
        leaving: dict[str, list[tuple[str, bool]]] = {}
        for arc in self.instance.arcs:
            if not arc.auxiliary:
                leaving.setdefault(arc.source, []).append((arc.target, not arc.weight))
        return leaving

    def _after(self, previous: str, place: str, text: str) -> str:
        found = self.named(text)
        if len(found) > 1:
            near = {previous, *(target for target, _ in self._leaving.get(previous, ()))}
            found = [vertex for vertex in found if vertex in near] or found
        if len(found) > 1:
            raise InputError(
                f"{place}: {quote(text)} could be any of the vertices {listing(found)}; use an id"
            )
        if not found:
            close = difflib.get_close_matches(text[:100], self._names, 1)
            hint = f"; did you mean {quote(close[0])}?" if close else ""
            raise InputError(f"{place}: the graph has no vertex {quote(text)}{hint}")
        return found[0]
