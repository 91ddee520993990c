"""What a column of a list of tasks is for, going by the words of its name.

This is where a column first gets its role. `Table.roles` keeps the roles of one table, and
`tables.task_columns` and `tables.table_kind` add those that only the cells can show.
"""

import re
from functools import lru_cache
from typing import Literal

from solver.formats.meaning import vocabulary
from solver.formats.meaning.vocabulary import camel_case_split, folded, plain, words_in

ColumnRole = Literal[
    "id", "name", "prefix",
    # Links to what comes before the task, after it, no later than it, and with it.
    "before", "after", "alongside", "together",
    # Effort. "spare" is effort that nobody plans with, such as the time spent or the worst case.
    "credits", "likely", "work", "duration", "story", "cost", "points", "spare",
    # "when" may be a due date, and "finish" is a planner's forecast.
    "due", "when", "opens", "start", "finish", "term", "year",
    "level", "outline", "parent",
    # Only the cells can show these. See `tables.assessment_columns`.
    "module", "kind", "share",
    # "other" is known to be none of these, and "" is unknown.
    "other", "",
]  # fmt: skip

LINKS: tuple[ColumnRole, ...] = ("before", "after", "alongside", "together")
EFFORT: tuple[ColumnRole, ...] = ("credits", "likely", "work", "duration", "story")
NAMING: tuple[ColumnRole, ...] = ("id", "name")

# What people call a task or its name. A heading made only of these, as "Nom de la tâche", names the tasks.
_TASK_WORDS = (
    "cards?|lectures?|lessons?|descriptive|ramos?|ukolu?|nazev|predmet|kegiatan|aktivitas|ders|ad[iı]|gorev|"
    "opgave|oppgave|navn|tehtava|feladat|课程名称|活动|任务|"
    "(sub ?)?tasks?|activit(y|ies|e|es|eit|at)|assignments?|assessments?|deliverables?|homework|"
    "coursework|components?|events?|^what$|^piece$|compit[oi]|^trabalhos?$|"
    "courses?|class|features?|chapters?|"
    "subjects?|modules?|items?|steps?|jobs?|topics?|issues?|story|milestones?|work ?(item|package)|to ?do|"
    "names?|titles?|descr|desc|descriptions?|summary|label|(vorgangs?|aufgaben?|modul|kurs|task|course)(name|titel)?|"
    "arbeitspaket|tatigkeit|bezeichnung|beschreibung|titel|fach|taches?|nom|cours|matiere|intitule|libelle|"
    "titre|designation|tareas?|actividad(es)?|nombre|asignaturas?|materias?|cursos?|descripcion|titulo|tarefas?|"
    "atividades?|nome|disciplinas?|descricao|attivita|insegnamento|corso|descrizione|taak|taaknaam|naam|vak|"
    "omschrijving|zadanie|zadania|nazwa|przedmiot|czynnosc|uppgift|aktivitet|namn|задач[аи]|название|"
    "наименование|работ[аы]|дисциплина|이름|名前|タスク名"
)
# Each pattern lists whole words, and is searched for in a name's words, which have no case or accents and
# single spaces between them. The first that is found decides: "Due date" is "due", though "date" is "other".
_PATTERNS: dict[str, ColumnRole] = {
    "inward .*blocks?": "before",
    "outward .*blocks?": "after",
    "(in|out)ward|type|typ|tipo|kind|lags?|slack|float|puffer|holgura|marge|status|priority|prioritat|"
    "prio|version|prioridad|priorite|percent|percentage|pct|progress|rate|variance|cumulative|running|created|updated|"
    "done|so far|modified|reminder|flag|fte|delay\\w*|overdue|offset|(duration|time|effort) unit|"
    "^(has|is|num|number of|no of) (pre|dep|succ)\\w+|count$|^complet(e|ed|ion)$": "other",
    "strict co ?req\\w*": "together",
    "co ?rr?eq\\w*|concurrent\\w*|concomitant\\w*": "alongside",
    "success[eo]\\w+|suce[sc]+or\\w*|dependents|dependants|blocking|unlocks|precedes|required (by|for)|"
    "pre ?req\\w* (for|of)|leads to|nachfolger\\w*|opvolgers?|nastepnik\\w*|последовател\\w+|"
    "^neighbou?rs$": "after",
    "pre ?rr?e[qk]\\w*|pre[dc]e[cds]\\w+|preds?|requisit\\w+|depend\\w*|deps|blocked by|blockers?|"
    "waits? (for|on)|waiting (for|on)|follows|folgt|vorga?e?nger\\w*|\\w*voraussetzung\\w*|abhangig\\w*|"
    "ante[cr][ei]\\w+|prealables?|prelacion\\w*|correlativ\\w+|previas?|seriacion|propedeutic\\w+|"
    "dipendenz\\w+|voorganger\\w*|voorafgaand\\w*|afhankelijk\\w*|poprzed\\w+|foregaende|предшеств\\w+|"
    "先行\\w*|선행|依存\\w*|紧前\\w*|先修\\w*|зависимост\\w+|пререквизит\\w*|"
    "predchud\\w+|on ?kosul\\w*|oncul\\w*|"
    "pendahulu\\w*|prasyarat|forgaenger\\w*|edeltaj\\w+|megelozo\\w*|elofeltetel\\w*|tien quyet|"
    "(must|to) follow|(comes?|starts?) after|"
    "(previous|prior|required) (tasks?|activit\\w+|courses?)": "before",
    "due|deadlines?|ddl|duedate|hand in|turn in|submission|submit by|"
    "abgabe\\w*|fallig\\w*|frist|stichtag|echeance|"
    "limite|entrega|vencimiento|plazo|prazo|scadenza|consegna|inleverdatum|^termin$|срок|дедлаин|"
    "(target|delivery) (date|week)|截止日期|期限": "due",
    "opens|available from|released|release (date|week)|assigned (on|date|week)|(date|week) assigned": "opens",
    "start|starts|begin|beginn|anfang|debut|inicio|comienzo|inizio|начало|"
    "zahajeni|开始\\w*|開始\\w*|^(es|ls|faz|saz)$": "start",
    "finish|end|ends|ende|fin|fine|termino|окончание|"
    "dokonceni|完成时间|結束|終了\\w*|completion date|^(ef|lf|fez|sez)$": "finish",
    "実績\\w*|实际\\w*|cost most likely|"
    "remain\\w*|σ|actual|spent|logged|baseline|crash\\w*|optimist\\w*|pess?imist\\w*|best|worst|"
    "^(min|max|minimum|maximum) \\w+|\\w+ (max|minimum|maximum)|^(estimate|duration) min": "spare",
    "credits?|creditos?|crediti|credithours|ects|akts|kredi\\w*|sct|cfu|sks|leistungspunkte|kreditpunkte|studiepunten|"
    "semester hours|^(total )?(units|cr|cp|lp|ec|hp|sch|uoc)$|кредит\\w*|学分": "credits",
    "likely|expected (time|duration)|^(expected|usual)$|probable|provavel|wahrscheinlich\\w*": "likely",
    "durations?|dur|\\w*dauer|duree|duracion|duracao|durata|durasi|duur|"
    "czas trwania|doba trvani|varaktighet|varighe[dt]|kesto|idotartam|sure|"
    "длительность|"
    "продолжительность|工期|期間|기간": "duration",
    "story ?points?": "story",
    "costs?|kosten|cout|cost[eo]|custo|price|budget|^(weights?|gewicht|poids|peso|"
    "вес|стоимость|权重)$": "cost",
    "hours?|hrs?|^h$|efforts?|workload|^(total |planned )?work$|estimat\\w+|^est$|"
    "time(original)?(estimate)?|minutes|mins|"
    "\\w*aufwand|^arbeit$|\\w*stunden|std|zeit|schatzung|heures|charge|^travail$|temps|horas|esfuerzo|"
    "^trabajo$|tiempo|estimacion|carga|esforco|tempo|ore|impegno|stima|uren|tijd|godzin\\w*|czas|timmar|"
    "час(ы|ов)|трудо\\w+|время|\\w*工[时数]": "work",
    "\\w*days|weeks|months|\\w*tage|wochen|jours|semaines|dias|semanas|giorni|dagen|dni|дни|днеи": "duration",
    "points|pts|marks|score|grade|weighting|punkte|puntos": "points",
    "^(week|wk|period|woche|semaine|semana|settimana|неделя|"
    "date|datum|fecha|data|дата)( no| nr| number)?$": "when",
    "terms?|\\w*semest\\w+|^sem$|trimest\\w+|cuatrimestre|^periodo$|donem|yariyil|семестр": "term",
    "outline level|^(indent\\w*|gliederungsebene|task level|wbs level)$|niveau hierarchique|"
    "nivel de esquema": "level",
    "wbs|outline( number)?|psp|edt|gliederungsnummer": "outline",
    "^parent( task| item| issue)?( id| key)?$|^subtask of$": "parent",
    "^(prefix|dept|department|subject code)$": "prefix",
    "(id|ids|uid|codes?|key|no|nr|n|num|number|nummer|numero|ref|kurzel|kode?|kodu)$|^(id|numero|nodo|cod|codigo|codice|"
    "clave|sigla|код|номер)": "id",
    f"^(({_TASK_WORDS}) ((de la|de|da|del|du|of) )?)*({_TASK_WORDS})$": "name",
    "year|yr|jahr|studienjahr|annee|ano|anno|^part$": "year",
    "quarter|month|day|date|level|nivel|ciclo|sprint|phase|section|rank|position|pos|"
    "sequence|resources?|owner|assignee|role|e ?mail|phone|labels|tags|body|notes?|comments?|"
    "remarks?": "other",
}
_COMPILED = [(re.compile(rf"\b(?:{folded(words)})\b"), found) for words, found in _PATTERNS.items()]
# Whole names, as `plain` gives them. They come before the patterns.
_EXACT: dict[str, ColumnRole] = {
    **dict.fromkeys(vocabulary.TASK_ID, "id"),
    **dict.fromkeys(vocabulary.TASK_NAME, "name"),
    **dict.fromkeys(vocabulary.PREDECESSORS, "before"),
    **dict.fromkeys(vocabulary.SUCCESSORS, "after"),
    "wbs": "outline",
    **dict.fromkeys(("whatsdue", "whatisdue"), "name"),
}
_MOST_WORDS = 7


@lru_cache(maxsize=4096)
def role(name: str) -> ColumnRole:
    """The role of the column with this name. What is in brackets counts only where the rest says nothing.

    >>> role("Est. hours"), role("Blocking (Dependencies)"), role("Nom de la tâche"), role("% done")
    ('work', 'after', 'name', 'other')
    """
    if exact := _EXACT.get(plain(name)):
        counts_links = exact in LINKS and name.startswith("#")
        return "other" if counts_links else exact
    found = _role_by_words(name)
    if "%" in name and found != "cost":
        return "other"
    if not found and plain(name) in vocabulary.NOT_WEIGHTS:
        return "other"
    return found


def role_without_dates(name: str) -> ColumnRole:
    """The role of a name without its words for dates: "other" for "Date created", but not "Exam date"."""
    return role(
        re.sub(r"\b(?:dates?|days?|weeks?|when|time)\b", "", camel_case_split(name).replace("_", " "))
    )


def _role_by_words(name: str) -> ColumnRole:
    text = camel_case_split(name)
    readings = [words_in(text)]
    # In Jira's "Inward issue link (Blocks)", the brackets are what matters.
    if "ward" not in text:
        before_brackets = re.sub(r"[(\[].*", "", text)
        readings.insert(0, words_in(before_brackets))
    for words in readings:
        if len(words) > _MOST_WORDS:
            continue
        phrase = " ".join(words)
        for pattern, found in _COMPILED:
            if pattern.search(phrase):
                return found
    return ""
