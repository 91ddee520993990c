"""The fields of a whole graph: the agent's settings, the title and notes, the start and the goal.

A setting of the agent is known by its name, and read as a word, a flag or a number, whichever its default is.
So a new one with such a value needs nothing here.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from solver.errors import InputError
from solver.formats import native
from solver.formats.choices import Report
from solver.formats.meaning import cells, ends
from solver.formats.meaning.fields import extra_fields
from solver.formats.meaning.vocabulary import first_matching, matching, plain
from solver.formats.raw import Fields, RawGraph
from solver.model.instance import Instance
from solver.model.numbers import parse_typed, quote
from solver.model.settings import AGENT_SETTINGS, AgentSettings, BetaRange

_DEFAULTS = {name: getattr(AgentSettings(), name) for name in AGENT_SETTINGS if name != native.RANGE}
_OTHER_SPELLINGS = {"beta": ("β",)}
_AGENT_WORDS = {name: (plain(name), *_OTHER_SPELLINGS.get(name, ())) for name in _DEFAULTS}
_TEXT_WORDS = {"title": ("title", "label", "name"), "notes": ("notes", "description")}
_END_WORDS = {"start": ("start", "source"), "goal": ("goal", "target", "sink", "end")}

AGENT_NUMBER_WORDS = tuple(
    word
    for name, words in _AGENT_WORDS.items()
    if not isinstance(_DEFAULTS[name], str | bool)
    for word in words
)
"""The names that files give to those settings of the agent that are one number."""


def with_settings(
    instance: Instance, raw: RawGraph, flagged_ends: Mapping[str, str | None], report: Report
) -> Instance:
    """The instance with what the graph's own fields say. They overrule the ends that vertices flag."""
    fields = dict(raw.fields)
    settings: dict[str, Any] = dict(flagged_ends)
    settings |= _take_agent(fields)
    settings |= _take_texts(fields)
    settings |= _take_ends(fields, instance, report)
    settings[native.RANGE] = _take_range(fields)
    return replace(instance, **settings, extra=extra_fields(raw, fields, native.GRAPH_FIELDS))


def _take_agent(fields: Fields) -> dict[str, object]:
    settings = {}
    for setting, words in _AGENT_WORDS.items():
        name = first_matching(fields, words)
        if name is None:
            continue
        value = fields.pop(name)
        if cells.is_blank(value):
            continue
        try:
            settings[setting] = _agent_value(setting, value)
        except InputError as error:
            raise InputError(f"the graph's {quote(name)}: {error}") from None
    return settings


def _agent_value(setting: str, value: object) -> object:
    """The value in the type of the setting's default. `AgentSettings` checks it."""
    default = _DEFAULTS[setting]
    if isinstance(default, str):
        return str(value).strip().casefold()
    if isinstance(default, bool):
        flag = cells.flag(value, setting)
        if flag is None:
            raise InputError(f"{quote(value)} is neither yes nor no")
        return flag
    return parse_typed(value) if isinstance(value, str) else native.as_written(value)


def _take_texts(fields: Fields) -> dict[str, str]:
    texts = {}
    for setting, words in _TEXT_WORDS.items():
        if name := first_matching(fields, words):
            value = fields.pop(name)
            if value is not None:
                texts[setting] = str(value).strip()
    return texts


def _take_ends(fields: Fields, instance: Instance, report: Report) -> dict[str, str]:
    has_both = len(matching(fields, ("start", "goal"))) > 1
    found = {}
    for end, words in _END_WORDS.items():
        name = first_matching(fields, words)
        if name is None:
            continue
        try:
            if fields[name] is not None:
                found[end] = ends.find_vertex(instance, str(fields[name]), end)
        except InputError as error:
            if name.casefold() != end:
                # A "source" may be where the data came from, and stays among the other fields.
                continue
            # A lone "goal" may be a line of prose; beside a "start" it is meant to be a vertex.
            if has_both:
                raise
            report.note(f"{error}, so it is left out")
        del fields[name]
    return found


def _take_range(fields: Fields) -> BetaRange | None:
    text = fields.get(native.RANGE)
    if not isinstance(text, str):
        return native.take_range(fields)
    # DOT and GraphML have no lists, so they write "[1/3, 1]".
    beta_range = native.take_range({native.RANGE: re.findall(r"[^\s,;()\[\]]+", text)})
    if beta_range:
        del fields[native.RANGE]
    return beta_range
