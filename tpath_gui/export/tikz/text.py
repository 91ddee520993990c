"""Any text as LaTeX that prints it, under pdfLaTeX, XeLaTeX and LuaLaTeX, with no package."""

import re
import unicodedata
from collections.abc import Mapping
from itertools import groupby

from tpath_gui.picture.formulas import MathSymbol

FOREIGN = r"\tpathtext"
FOREIGN_DEFINITION = r"""% \tpathtext{text}{stand-in} uses the document's font or else \tpathfont.
% Where neither has the text, and under pdfLaTeX, it prints the stand-in. A document may define its own.
\ifdefined\Umathcode
  \providecommand\tpathfont{}
  \def\tpathlacks#1{\ifx\relax#1\else\iffontchar\font`#1 \else+1\fi\expandafter\tpathlacks\fi}
  \def\tpathtry#1#2{\ifnum\numexpr0\tpathlacks#1\relax=0 #1\else#2\fi}
  \providecommand\tpathtext[2]{{\tpathtry{#1}{\tpathfont\tpathtry{#1}{\tiny\shortstack{#2}}}}}
\else
  \providecommand\tpathtext[2]{{\tiny\shortstack{#2}}}
\fi"""

_WIDE_FONTS = "Noto Sans CJK SC", "Microsoft YaHei", "PingFang SC", "FandolHei-Regular.otf"
_OTHER_FONTS = "DejaVu Sans", "Arial"


def _table(pattern: str, pairs: str) -> dict[str, str]:
    """LaTeX for some letters. Each word of `pairs` is a letter and then what it puts in the pattern."""
    return {pair[0]: pattern % pair[1:] for pair in pairs.split()}


_COMMANDS = {
    **{letter: f"\\{letter}" for letter in "#$%&_{}"},
    # After a line break, [ and * would be read as its arguments.
    **{letter: f"{{{letter}}}" for letter in "[]*"},
    **_table(r"\text%s{}", r"\backslash ^asciicircum ~asciitilde <less >greater |bar `asciigrave"),
    # LaTeX's default encoding lacks these.
    **_table(
        r"\UseTextSymbol{T1}{\%s}",
        '"textquotedbl «guillemetleft »guillemetright ‹guilsinglleft ›guilsinglright „quotedblbase '
        "‚quotesinglbase ðdh ÐDH þth ÞTH đdj ĐDJ ŋng ŊNG",
    ),
    **_table(r"\UseTextAccent{T1}{\k}{%s}", "ąa ĄA ęe ĘE įi ĮI ųu ŲU"),
    **_table(
        r"\ensuremath{\%s}",
        "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho "
        "σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi "
        "ΩOmega ≈approx ≤le ≥ge ≠ne →to ←gets ↔leftrightarrow ⇒Rightarrow ∞infty ∈in ∅emptyset ℓell",
    ),
    **_table(r"\textsubscript{%s}", "₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9"),
    "−": r"\ensuremath{-}",
    "…": r"\dots{}",
}
# What LaTeX reads as it stands.
_KNOWN = {*map(chr, (*range(0x20, 0x7F), *range(0xA1, 0x17F))), *"ȘșȚț–—‘’“”†‡•‰€™"} - set("\xadĦħĸĿŀŉŦŧ")
_SAFE_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}")
# A sign that TeX would join with the next into another, as in -- or !‘.
_LIGATURES = re.compile(r"([-,'‘’–])(?=\1|-)|([!?])(?=‘)")


def escaped(text: str) -> str:
    """LaTeX that prints a text. Letters of other scripts go inside `FOREIGN`, which must then be defined."""
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    text = "".join(letter for letter in text if letter.isprintable())
    # A Greek word is text, while a Greek letter by itself is a symbol that every TeX has.
    in_greek_word = {i for word in re.finditer("[\u0386-\u03ce]{3,}", text) for i in range(*word.span())}

    def is_known(i: int) -> bool:
        return i not in in_greek_word and (text[i] in _COMMANDS or text[i] in _KNOWN)

    parts = []
    for known, run in groupby(range(len(text)), is_known):
        letters = "".join(text[i] for i in run)
        if known:
            parts.append(_LIGATURES.sub(r"\g<0>\\kern0pt{}", _as_commands(letters)))
        else:
            parts.append(_foreign(letters))
    return "".join(parts)


def font_choice(source: str) -> list[str]:
    """Lines of a preamble that choose an installed font for the source's scripts."""
    wide = any(unicodedata.east_asian_width(letter) in "WF" and letter.isalpha() for letter in set(source))
    fonts = ",".join(_OTHER_FONTS)
    if wide:
        fonts = ",".join((*_WIDE_FONTS, *_OTHER_FONTS))
    return [
        r"\ifdefined\Umathcode",
        r"  \usepackage{fontspec}",
        rf"  \foreach \family in {{{fonts}}} {{",
        r"    \ifdefined\tpathfont\else",
        r"      \IfFontExistsTF{\family}{\xdef\tpathfont{\noexpand\fontspec{\family}}}{}",
        r"    \fi}",
        r"\fi",
    ]


def typeset(formula: MathSymbol) -> str:
    """A symbol as LaTeX's mathematics."""
    source = _as_commands(formula.letter)
    if formula.below:
        source += "_{" + _as_commands(formula.below) + "}"
    if formula.above:
        source += "^{" + _as_commands(formula.above).replace("′", r"\prime ") + "}"
    return f"${source}$"


def node_names(shown: Mapping[str, str]) -> dict[str, str]:
    """For each id a name that TikZ accepts: the one that is shown where that is safe, or else one like it."""
    names = {}
    taken = set()
    for vertex, name in shown.items():
        if _SAFE_NAME.fullmatch(name) and name not in taken:
            names[vertex] = name
            taken.add(name)
    last_number: dict[str, int] = {}
    for vertex, text in shown.items():
        if vertex in names:
            continue
        name = stem = _safe_stem(text)
        while name in taken:
            last_number[stem] = last_number.get(stem, 1) + 1
            name = f"{stem}-{last_number[stem]}"
        names[vertex] = name
        taken.add(name)
    return names


def _safe_stem(text: str) -> str:
    """A text's Latin letters and digits, with hyphens between its words."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    words = re.findall(r"[A-Za-z0-9]+", plain)
    return "-".join(words)[:32].rstrip("-") or "v"


def _as_commands(letters: str) -> str:
    return "".join(_COMMANDS.get(letter, letter) for letter in letters)


def _foreign(letters: str) -> str:
    """Letters of another script, with their first code points to stand in for them."""
    stand_in = r"\\".join(f"U+{ord(letter):04X}" for letter in letters[:2])
    if len(letters) > 2:
        stand_in += r"\dots"
    return f"{FOREIGN}{{{letters}}}{{{stand_in}}}"
