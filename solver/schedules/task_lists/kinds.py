"""What may be done to a task in free order, until the designer says: exams stay put, and long tasks split."""

import re
from dataclasses import replace

from solver.formats.meaning.units import SECONDS
from solver.formats.meaning.vocabulary import camel_case_split, folded, words_in
from solver.schedules.model import Task

_LONG_TASK_HOURS = 15
_EXAM = re.compile(
    folded(
        r"\b(?:exams?|examinations?|tests?|mid ?terms?|finals|prelims?|viva|osce|^final$|"
        r"\w*klausur(?:en)?|\w*pr(?:ü|ue)fung(?:en)?|testat|examen(?:s|es)?|partiels?|épreuves?|contrôle|"
        r"parcial(?:es)?|pruebas?|exames?|provas?|testes?|esam[ei]|\w*tentamen|tenta|\w*toets|"
        r"egzamin|kolokwium|"
        r"zkouška|eksamen|tentti|vizsga|sınav\w*|ujian|экзамен|зачёт|контрольная)\b|考试|試験|시험"
    )
)
# Beside these, "test" or "exam" is only what the work is about, as in "Test plan" or "Exam revision".
_ABOUT_EXAMS = re.compile(
    r"\b(?:(?:exam|test|mid ?term)s? (?:plan|prep\w*|revision|review|report|essay|project|"
    r"cases?|suite|driven|corrections?)|"
    r"(?:unit|write|writing|practice|for(?: the)?) (?:exam|test|mid ?term)s?)\b"
)


def is_exam(task: Task) -> bool:
    """Whether the task's kind or name calls it an exam or a test.

    >>> is_exam(Task("Paper 1", kind="Exam")), is_exam(Task("Klausur")), is_exam(Task("Test plan"))
    (True, True, False)
    """
    phrases = (" ".join(words_in(camel_case_split(text))) for text in (task.kind, task.name))
    return any(_EXAM.search(phrase) and not _ABOUT_EXAMS.search(phrase) for phrase in phrases)


def with_free_defaults(task: Task, unit: str = "hours") -> Task:
    """The task as the free order first takes it: locked if it is an exam, and else splitting if it is long.

    `unit` is the schedule's. An exam with no due date stays unlocked, so that it can be given one.
    """
    if is_exam(task):
        return replace(task, locked=task.locked or task.due is not None)
    seconds = task.hours * SECONDS.get(unit, SECONDS["hours"])
    return replace(task, splits=task.splits or seconds >= _LONG_TASK_HOURS * SECONDS["hours"])
