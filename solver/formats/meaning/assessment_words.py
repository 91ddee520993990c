"""The words of a teacher's calendar: what its columns are called, and which tasks are exams.

A name alone settles none of these roles, since "Module" may name the tasks and "Assigned" a person.
`tables.assessment_columns` and `tables.date_columns` look at the cells too.
"""

import re
from collections.abc import Callable

from solver.formats.meaning.vocabulary import camel_case_split, folded, words_in


def _finder(pattern: str) -> Callable[[str], bool]:
    """A test for whether whole words of a text, without case or accents, match the pattern."""
    compiled = re.compile(rf"\b(?:{folded(pattern)})\b")
    return lambda text: bool(compiled.search(" ".join(words_in(camel_case_split(text)))))


DUE = re.compile(r"(?i)\b(?:is |are )?(?<!\bnot )(?:due|deadline|abgabe|fällig)\b")
"""The word by which a cell or a line says that work is due, unless `DUE_TO` fits too."""
DUE_TO = re.compile(r"(?i)\bdue (?:to|process|diligence)\b")
OUT = re.compile(
    r"(?i)\b(?:out|opens?|starts?|begins?|release)$|\b(?:released|assigned|posted|issued)\b|"
    r"^(?:out|start)\b|^assign\b(?!\W*\d)"
)
"""The word by which it says that work is handed out."""

# A longer topic only mentions an exam.
_MOST_WORDS_OF_AN_EXAM = 4

_MODULE = (
    "modules?|courses?|subject|unit|class|group|workstream|modul|kurs|fach|(lehr)?veranstaltung|cours|"
    "matiere|ue|asignatura|materia|curso|modulo|disciplina|corso|insegnamento|vak|przedmiot|"
    "предмет|дисциплина|курс|课程|科目"
)
_LABEL = "code|id|name|title|titel|no|number|nr|nummer|nom|nombre|nome|codigo|de|du|la|del|da"
names_modules = _finder(f"^(({_LABEL}) )*({_MODULE})( ?({_LABEL}))*$")

names_assessments = _finder(
    "assessments?|assignments?|coursework|homeworks?|hw|psets?|problem sets?|exams?|quiz(zes)?|"
    "prufung(sleistung)?|leistung(snachweis)?|hausaufgaben?|devoirs?|evaluations?|evaluacion|avaliacao|toets"
)
# Unlike "Name" or "Title", these cannot be about the module in the next column.
names_work = _finder(
    "(sub ?)?tasks?|items?|components?|deliverables?|activit(y|ies|e)|milestones?|events?|aufgaben?|"
    "taches?|tareas?|actividad|tarefas?|atividade|attivita|opdracht|taak|zadanie|задание|задача|任务|作业|"
    "compit[oi]|^(work|what|piece|arbeit|travail|trabajo|trabalhos?)$"
)
names_classes = _finder(
    "topics?|lectures?|lessons?|sessions?|themes?|content|thema|themen|inhalt|vorlesung|sujet|seance|"
    "temas?|contenidos?|conteudo|aula|argomento|тема|^in class$"
)
names_kinds = _finder(
    "^((assessment|assignment|task|item|event|activity|coursework|work) )?(type|kind|category|method)"
    "( of (assessment|assignment|task|work))?$|^(prufungs)?(art|form)$|^(typ|tipo|soort|тип|вид)$"
)
_is_share = _finder(
    "weights?|weight(ing|age)s?|share|worth|percent(age)?|pct|of (the )?(final |total |course |module )?"
    "(grade|mark)|contribution|^value$|marks?|points?|pts|^grade$|max score|gewicht(ung)?|anteil|punkte|"
    "poids|ponderation|coef(ficient)?|peso|ponderacion|porcentaje|puntos|weging|waga|вес|баллы|权重"
)
_is_progress = _finder(
    "complete\\w*|done|progress|earned|achieved|received|obtained|my|pass\\w*|late|penalty|story|work|"
    "allocation|abgeschlossen|fertig|acheve|completado|avance"
)
names_openings = _finder(
    "opens?|opening|out|released?|assigned|issued?|set|posted|given|published|distributed|available|unlock|"
    "hand ?out|^from|\\w*ausgabe\\w*|ausgegeben|freigabe|^(von|ab|desde)$|"
    "ouverture|apertura|publicacion|abertura|выдача"
)
names_closings = _finder("clos(es?|ing)|until|^to|^(bis|hasta)$|fermeture|cierre|chiusura")
names_days = _finder("days?|tage?|jours?|dias?")
names_weekday = _finder("(mon|tues|wednes|thurs|fri)days?|^(mon|tues?|wed|thu(rs?)?|fri)$")
names_dates = _finder("dates?|when|timing|\\w*datum|termine?|wann|fechas?|data")
names_weeks = _finder("weeks?|wk|woche|sw|semaine|semana|settimana|неделя")

_is_exam = _finder(
    r"exams?|examinations?|tests?|mid ?terms?|finals|prelims?|viva|osce|^final$|\w*klausur(en)?|"
    r"\w*pr(ü|ue)fung(en)?|testat|examen(s|es)?|partiels?|épreuves?|contrôle|parcial(es)?|pruebas?|exames?|"
    r"provas?|testes?|esam[ei]|\w*tentamen|tenta|\w*toets|egzamin|kolokwium|zkouška|eksamen|tentti|vizsga|"
    r"sınav\w*|ujian|экзамен|зачёт|контрольная|\w*(考试|試験|시험)"
)
_is_about_exams = _finder(
    "(exam|test|mid ?term)s? (plan|prep\\w*|revision|review|report|essay|projects?|cases?|suite|driven|"
    "corrections?|results?|solutions?|questions|recap|feedback|discussion|returned|study|q a|period|break)|"
    "finals (?!week|exam)[a-z]+|unit tests?|"
    "(write|writing|practice|review( final)?|hypothesis|statistical|t|no( final)?|"
    "(for|replaces|instead of)( the)?( final)?) (exam|test|mid ?term)s?"
)
# Any other test, such as a "Sign test", is what a class is about.
_is_class_test = _finder(r"(^|class |final |term |midterm |online |lab )test$|test ?(\d+|i+|one|two|three)")
names_quiz = _finder(r"^((in class|online|reading|lab) )?quizz? ?\d*$")


def names_shares(name: str) -> bool:
    """Whether a column's name says that it holds each task's share of the mark, or its points."""
    return ("%" in name or _is_share(name)) and not _is_progress(name)


def names_exam(text: str) -> bool:
    """Whether a task's name or kind calls it an exam or a test, rather than work that is about one.

    >>> [names_exam(text) for text in ("Midterm 2", "Klausur", "Test plan", "Exam revision")]
    [True, True, False, False]
    """
    return _is_exam(text) and not _is_about_exams(text)


def is_exam_itself(topic: str) -> bool:
    """Whether the topic of a class is an exam, and not a longer text that mentions one."""
    outside_brackets = re.sub(r"\([^()]*\)", "", topic)
    if len(outside_brackets.split()) > _MOST_WORDS_OF_AN_EXAM or not names_exam(topic):
        return False
    return _is_class_test(outside_brackets) or names_exam(re.sub(r"(?i)\btests?\b", "", topic))
