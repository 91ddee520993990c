"""YAML as the lists and objects that JSON has, with every name and date left as it was written.

PyYAML only parses the text into events. Its tags and its guesses at types are not used, so nothing in a file
is run, `no` is not false, and `1.10` is not 1.1.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Report, listing

_NULLS = ("", "~", "null")
# The whole numbers that read back as they were written, unlike 007.
_WHOLE_NUMBER = re.compile("0|-?[1-9][0-9]{0,17}")
# The fields of a graph that are asked for their truth.
_FLAGS = ("directed", "undirected", "multigraph")
_MERGE_KEY = "<<"
_CHARACTERS_IN_A_VALUE = 100


class _Built(NamedTuple):
    """A value, with how many values it stands for and how deep they are nested, its aliases written out."""

    value: Any
    size: int
    depth: int


def parse(text: str, report: Report) -> Any:
    """The value of a YAML text, or the list of its documents if it has several. Raises InputError."""
    loader = yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader
    builder = _Builder(yaml.parse(text, loader))
    try:
        documents = builder.documents()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        place = f"line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
        raise InputError(f"{place}broken YAML: {error.problem}") from None
    except yaml.YAMLError:
        raise InputError("broken YAML: it holds a control character") from None
    if builder.repeated_keys:
        keys = listing(list(builder.repeated_keys), 4)
        line = min(builder.repeated_keys.values())
        report.note(f"where a key is repeated, its last value counts: {keys} (see line {line})")
    return documents[0] if len(documents) == 1 else documents


class _Builder:
    """Makes values of the parser's events. `repeated_keys` has a line for each key that an object repeats."""

    def __init__(self, events: Iterator[Any]) -> None:
        self.repeated_keys: dict[str, int] = {}
        self._events = events
        self._anchors: dict[str, _Built] = {}
        self._copies = 0

    def documents(self) -> list[Any]:
        """The documents that are not empty."""
        starts = (event for event in self._events if isinstance(event, yaml.NodeEvent))
        values = (self._build(event, level=0).value for event in starts)
        return [value for value in values if value is not None]

    def _build(self, event: Any, level: int) -> _Built:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            built = self._copy(str(event.anchor), line)
        elif isinstance(event, yaml.ScalarEvent):
            built = _Built(_scalar(event), 1 + len(event.value) // _CHARACTERS_IN_A_VALUE, 0)
        elif level < limits.MAX_NESTING:
            built = self._collection(event, level, line)
        else:
            raise limits.too_deep(line)
        if level + built.depth > limits.MAX_NESTING:
            raise limits.too_deep(line)
        if event.anchor:
            self._anchors[event.anchor] = built
        return built

    def _copy(self, anchor: str, line: int) -> _Built:
        # An anchor is known only once its value is whole, so no value can hold itself.
        if anchor not in self._anchors:
            raise InputError(f"line {line}: broken YAML: *{anchor[:60]} refers to nothing above it")
        self._copies += self._anchors[anchor].size
        limits.check_copies(self._copies, f"line {line}: aliases")
        return self._anchors[anchor]

    def _collection(self, start: Any, level: int, line: int) -> _Built:
        parts = []
        size = 1
        for event in self._events:
            if isinstance(event, yaml.CollectionEndEvent):
                break
            parts.append(self._build(event, level + 1))
            size += parts[-1].size
            limits.check_cells(size)
        values = [part.value for part in parts]
        depth = 1 + max((part.depth for part in parts), default=0)
        if isinstance(start, yaml.SequenceStartEvent):
            return _Built(values, size, depth)
        return _Built(self._object(values, line), size, depth)

    def _object(self, keys_and_values: list[Any], line: int) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        inherited: dict[str, Any] = {}
        for key, value in zip(keys_and_values[::2], keys_and_values[1::2], strict=True):
            name = str(key)
            if name == _MERGE_KEY:
                for source in value if isinstance(value, list) else [value]:
                    if isinstance(source, dict):
                        inherited = source | inherited
                continue
            if name in fields:
                self.repeated_keys.setdefault(name, line)
            is_flag = name in _FLAGS and value in ("true", "false")
            fields[name] = value == "true" if is_flag else value
        return inherited | fields


def _scalar(event: Any) -> str | int | None:
    text: str = event.value
    is_quoted = bool(event.style)
    if is_quoted:
        return text.strip()
    if text in _NULLS:
        return None
    return int(text) if _WHOLE_NUMBER.fullmatch(text) else text
