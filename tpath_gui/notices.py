"""What any tab tells the user without stopping them: its verdict, and passing notices."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from solver.model.numbers import Number

Tone = Literal["plain", "good", "warning", "bad"]
Offer = tuple[str, Callable[[], object]]
"""A button's text, and what it does."""


@dataclass(frozen=True)
class Verdict:
    """The line above a tab's work, which says what the agent does.

    `offer` is the text of a button, which shows the agent with `beta`.
    """

    tone: Tone
    text: str
    detail: str = ""
    offer: str = ""
    beta: Number | None = None


@dataclass(frozen=True)
class Notice:
    """A message in a strip, with a button for each of its offers."""

    text: str
    tone: Tone = "plain"
    offers: tuple[Offer, ...] = ()

    @property
    def passing(self) -> bool:
        """Whether it may go away by itself: news of success, or a remark that waits for no answer."""
        return self.tone == "good" or (self.tone == "plain" and not self.offers)
