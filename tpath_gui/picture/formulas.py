"""Names such as v₁, v_1, v1 and x^2, read as mathematics. No Qt."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_LETTER = f"[A-Za-zℓ{_GREEK}]"
_SCRIPT = f"[A-Za-z0-9,+−*{_GREEK}]+"
# A letter, primes, a subscript in one of three spellings, more primes, and a superscript in one of two.
_FORMULA = re.compile(
    rf"({_LETTER})(′*)(?:([0-9]+)|_({_SCRIPT})|_\{{({_SCRIPT})\}})?(′*)(?:\^({_SCRIPT})|\^\{{({_SCRIPT})\}})?"
)
_LONGEST = 24
# Unicode's own subscripts and superscripts, by TeX's sign for them.
_SMALL = {"_": "₀-₎ₐ-ₜᵢ-ᵥⱼ", "^": "⁰ⁱ⁴-ⁿ¹²³ᵃ-ᵛ"}


class MathSymbol(NamedTuple):
    """One letter, with what stands below and above to its right."""

    letter: str
    below: str
    above: str

    @property
    def plain(self) -> str:
        """A text of about the same width."""
        return self.letter + max(self.below, self.above, key=len)


@lru_cache(maxsize=1 << 16)
def formula(name: str) -> MathSymbol | None:
    """The symbol that a name spells. None for any other name, which then stays plain text."""
    text = _respelled(name)
    found = _FORMULA.fullmatch(text)
    if not found or len(text) > _LONGEST:
        return None
    letter, primes, *below, later_primes, above, braced = found.groups("")
    return MathSymbol(letter, "".join(below), primes + later_primes + above + braced)


def _respelled(name: str) -> str:
    """A name with no dollars, with scripts as TeX has them, and with real Greek letters and signs."""
    text = name
    if text.startswith("$") and text.endswith("$"):
        text = text[1:-1]
    for sign, letters in _SMALL.items():
        text = re.sub(f"[{letters}]+", rf"{sign}{{\g<0>}}", text)
    text = re.sub(r"\\([A-Za-z]+)", _greek, unicodedata.normalize("NFKC", text))
    return text.replace("'", "′").replace("-", "−")


def _greek(command: re.Match[str]) -> str:
    """The letter that a command of TeX stands for. Unicode spells one of them "lamda"."""
    case = "CAPITAL" if command[1][0].isupper() else "SMALL"
    name = f"GREEK {case} LETTER {command[1].upper().replace('LAMBDA', 'LAMDA')}"
    return next((letter for letter in _GREEK if unicodedata.name(letter) == name), command[0])
