"""Walks that people took, from the words for their vertices."""

import difflib
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from solver.errors import InputError
from solver.formats.choices import listing
from solver.model.instance import Arc, Instance
from solver.model.numbers import quote
from solver.model.validation import refusal

Ending = Literal["arrived", "gave-up", "unfinished"]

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


_LONGEST_TEXT_TO_MATCH = 100


class Mention(NamedTuple):
    """The `text` that stands for a vertex in a walk, and its `place` for a message, such as "row 3"."""

    place: str
    text: str


@dataclass(frozen=True)
class Observation:
    """A walk that someone took. `vertices` are ids, and begin with the start."""

    name: str
    vertices: tuple[str, ...]
    ending: Ending


def ending_in(text: str) -> Ending | None:
    """The ending that a text such as "gave up" or "..." stands for, if any."""
    words = _normalised(text).strip("()[]").replace("-", " ").replace("_", " ")
    return _ENDINGS.get(words)


def _normalised(text: str) -> str:
    """The text without regard to letter case, spacing, or the ".0" that a spreadsheet adds to a number."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split()).removesuffix(".0")


class VertexFinder:
    """An index of the vertices by id and by label, exactly or else in any letter case and spacing."""

    def __init__(self, instance: Instance) -> None:
        if instance.start is None or instance.goal is None:
            raise refusal(instance)
        self._instance = instance
        self.start = instance.start
        self.goal = instance.goal
        self._by_id = {vertex.id: [vertex.id] for vertex in instance.vertices}
        self._by_name: dict[str, list[str]] = {}
        self._by_normalised: dict[str, list[str]] = {}
        for vertex in instance.vertices:
            self._by_name.setdefault(vertex.name, []).append(vertex.id)
            for spelling in {_normalised(vertex.id), _normalised(vertex.name)}:
                self._by_normalised.setdefault(spelling, []).append(vertex.id)
        self._exact_indexes = (self._by_id, self._by_name)

    def prefer_kind_of(self, texts: Sequence[str]) -> None:
        """Try labels before ids if more of these texts are labels. One vertex's label may be another's id."""
        labels = sum(text in self._by_name for text in texts)
        ids = sum(text in self._by_id for text in texts)
        if labels > ids:
            self._exact_indexes = (self._by_name, self._by_id)

    def named(self, text: str) -> list[str]:
        """The ids of the vertices that the text may mean."""
        for index in self._exact_indexes:
            if text in index:
                return index[text]
        return self._by_normalised.get(_normalised(text), [])

    def observation(self, name: str, mentions: Sequence[Mention]) -> Observation:
        """The walk so mentioned. It may leave out the start, repeat a vertex, and say how it ended."""
        ending = None
        if mentions and not self.named(mentions[-1].text):
            ending = ending_in(mentions[-1].text)
        if ending is not None:
            mentions = mentions[:-1]

        ids = [self.start]
        for mention in mentions:
            vertex = self._vertex_after(ids[-1], mention)
            if vertex != ids[-1]:
                ids.append(vertex)
        # No log has the goal that an import adds after the last tasks.
        if ending is None and self._only_finishes(ids[-1]):
            ids.append(self.goal)

        if ids[-1] == self.goal:
            ending = "arrived"
        elif ending is None:
            ending = "gave-up"
        return Observation(name, tuple(ids), ending)

    @cached_property
    def _leaving(self) -> dict[str, list[Arc]]:
        """The present arcs that leave each vertex."""
        leaving: dict[str, list[Arc]] = {}
        for arc in self._instance.arcs:
            if not arc.auxiliary:
                leaving.setdefault(arc.source, []).append(arc)
        return leaving

    def _only_finishes(self, vertex: str) -> bool:
        """Whether the vertex has just one arc, which leads to the goal for free."""
        arcs = self._leaving.get(vertex, [])
        return len(arcs) == 1 and arcs[0].target == self.goal and arcs[0].weight == 0

    def _vertex_after(self, previous: str, mention: Mention) -> str:
        """The vertex that is meant. Of several with one name, it is the one next to the previous vertex."""
        place, text = mention
        found = self.named(text)
        if len(found) > 1:
            near = {previous, *(arc.target for arc in self._leaving.get(previous, ()))}
            if not near.isdisjoint(found):
                found = [vertex for vertex in found if vertex in near]
        if len(found) > 1:
            raise InputError(
                f"{place}: {quote(text)} could be any of the vertices {listing(found)}; use an id"
            )
        if not found:
            message = f"{place}: the graph has no vertex {quote(text)}"
            close = difflib.get_close_matches(text[:_LONGEST_TEXT_TO_MATCH], self._by_name, 1)
            if close:
                message += f"; did you mean {quote(close[0])}?"
            raise InputError(message)
        return found[0]
