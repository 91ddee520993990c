"""What a family asks for, described once for the library, the command and the dialog."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from solver.errors import InputError
from solver.model.instance import Instance
from solver.model.numbers import Number, exact, format_number, format_ratio, parse_typed, quote
from solver.model.rounding import warn_if_rounded


@dataclass(frozen=True)
class FamilyParameter:
    """One parameter of a family. With a default of None, `automatic` says what the family picks.

    `unless` names another parameter which, if given, leaves this one unused.
    """

    name: str
    label: str
    kind: Literal["whole", "number", "flag", "choice", "sets"]
    default: Any
    help: str
    least: int = 0
    most: int | None = None
    choices: tuple[str, ...] = ()
    automatic: str = ""
    unless: str = ""

    @property
    def default_text(self) -> str:
        """The default as the help and the dialog show it."""
        if self.default is None:
            return self.automatic
        if self.kind == "number":
            return format_ratio(self.default)
        return str(self.default)

    def value(self, given: object) -> Any:
        """The checked value of a Python object or of typed text; None stands for the default."""
        if given is None:
            return self.default
        try:
            return self._checked(given)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None

    def _checked(self, given: object) -> object:
        if self.kind == "flag":
            if not isinstance(given, bool):
                raise InputError(f"must be True or False, not {quote(given)}")
            return given
        if isinstance(given, str):
            word = given.strip().lower()
            if word in self.choices:
                return word
        if self.kind == "choice":
            raise InputError(f"must be {' or '.join(self.choices)}, not {quote(given)}")
        if self.kind == "sets":
            return self._sets(given)
        return self._number(given)

    def _number(self, given: object) -> Number:
        warn_if_rounded(given, self.name)
        number = parse_typed(given) if isinstance(given, str) else exact(given)
        if self.kind != "number" and number.denominator != 1:
            raise InputError(f"must be a whole number, not {format_number(number)}")
        if number < self.least:
            raise InputError(f"must be at least {self.least}, not {format_number(number)}")
        if self.most is not None and number > self.most:
            raise InputError(f"must be at most {self.most:,}, not {format_number(number)}")
        return number

    def _sets(self, given: object) -> list[list[Number]]:
        if isinstance(given, str):
            given = [re.findall(r"[^\s,{}]+", part) for part in given.strip("; \t\n").split(";")]
        groups = list(given) if isinstance(given, Iterable) else []
        if not groups or not all(isinstance(g, Iterable) and not isinstance(g, str) for g in groups):
            raise InputError('must be lists of whole numbers, such as "1 4; 2 7"')
        sets = [list(dict.fromkeys(map(self._number, group))) for group in groups]
        if not all(sets):
            raise InputError(f"set {sets.index([]) + 1} is empty")
        return sets


@dataclass(frozen=True)
class Family:
    """A family of graphs. `build` takes its options by name, and those of the agent as one `agent`."""

    title: str
    summary: str
    build: Callable[..., Instance]
    options: tuple[FamilyParameter, ...]
