"""The units of effort, as they are written in the main European languages."""

from fractions import Fraction

from solver.formats.meaning.vocabulary import camel_case_split, folded, words_in
from solver.model.numbers import Number

# Project plans count working time: 8 hours a day, 5 days a week, 4 weeks a month.
SECONDS: dict[str, Number] = {
    "milliseconds": Fraction(1, 1000),
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": 8 * 3600,
    "weeks": 40 * 3600,
    "months": 160 * 3600,
}
_SPELLINGS = {
    "milliseconds": "ms",
    "seconds": "s sec secs sek sekunden secondes segundos",
    "minutes": "min mins minuten minuto minutos minuti minut мин минут 分钟",
    "hours": "h hr hrs hs std stunde stunden heure heures hora horas ora ore uur uren godz godzin godziny "
    "hod hodin hodiny saat jam 時間 tim timmar timer ч час часа часов часы 小时",
    "days": "d dy dys tag tage tagen arbeitstage j jr jrs jour jours dia dias gg giorno giorni dag dagen "
    "dagar dage dager dzien dni den dny dnu gun hari 日 д дн дни день дня дней 天 工作日 个工作日",
    "weeks": "w wk wks wo woche wochen sem semaine semaines semana semanas settimana settimane weken vecka "
    "veckor uge uger uke uker tyden tydny tydnu hafta minggu sm "
    "tyg tydzien tygodnie tygodni нед неделя недели недель 周",
    "months": "mo mon mons mth mths monat monate mois mes meses mese mesi maand maanden mies мес месяц",
    "credits": "cr cp lp ects cfu credito creditos crediti 学分",
    "points": "pt pts sp",
}
_UNITS = {
    word: unit for unit, words in _SPELLINGS.items() for word in (unit, unit[:-1], *folded(words).split())
}
KNOWN = frozenset(_SPELLINGS)


def unit_of(word: str) -> str:
    """The unit that a word stands for, such as "hours" for "Std", or else the word itself."""
    spelling = folded(word)
    if is_elapsed(spelling):
        spelling = spelling[1:]
    return _UNITS.get(spelling, word)


def is_elapsed(word: str) -> bool:
    """Whether it is a planner's unit for time that passes even if nobody works, as "edays" or "fTage"."""
    if word in _UNITS or not word.startswith(("e", "f")):
        return False
    return _UNITS.get(word[1:]) in ("hours", "days", "weeks")


def named_in(heading: str) -> str:
    """The unit that a column's name gives, as "Hours per week" and "duration_d" do, or ""."""
    words = words_in(camel_case_split(heading))
    min_is_minimum = (words[:1] == ["min"] and len(words) > 1) or "max" in words
    if min_is_minimum:
        words = [word for word in words if word != "min"]
    return next((_UNITS[word] for word in words if word in _UNITS), "")
