"""Answers to earlier problems, kept so that an undo need not prove them again."""

from dataclasses import dataclass

from solver import Instance, Result
from solver.model.sameness import same_problem
from solver.replanning import SolveOptions
from solver.verification import Check

_MOST_RECENT = 8


@dataclass(frozen=True)
class PastAnswer:
    """An answer and its second proof, with the question that it answers."""

    instance: Instance
    options: SolveOptions
    result: Result
    check: Check | None

    def answers(self, instance: Instance, options: SolveOptions) -> bool:
        """Whether it is an answer to this question too."""
        return self.options == options and same_problem(self.instance, instance)


class PastAnswers:
    """The latest few answers, and the one that took longest, which a drag of β must not push out."""

    def __init__(self) -> None:
        self._latest_first: list[PastAnswer] = []

    def add(self, answer: PastAnswer) -> None:
        """Keep an answer."""
        answers = [answer, *self._latest_first]
        slowest = max(answers, key=lambda each: each.result.seconds)
        older = answers[_MOST_RECENT:]
        self._latest_first = answers[:_MOST_RECENT] + [each for each in older if each is slowest]

    def take(self, instance: Instance, options: SolveOptions) -> PastAnswer | None:
        """Remove and return the answer to a question, if there is one."""
        for place, answer in enumerate(self._latest_first):
            if answer.answers(instance, options):
                return self._latest_first.pop(place)
        return None
