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
_LIGATURES = re.compile(r"([-,'‘’–])(?=\1|-)|([!?])(?=‘)")


def escaped(text: str) -> str:
    """Letters of other scripts go inside `FOREIGN`, which the picture must then define."""
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    text = "".join(letter for letter in text if letter.isprintable())
    # A Greek word is text, while a Greek letter by itself is a symbol that every TeX has.
    words = {i for word in re.finditer("[\u0386-\u03ce]{3,}", text) for i in range(*word.span())}
    parts = []
    for known, run in groupby(enumerate(text), lambda at: at[0] not in words and _known(at[1])):
        letters = "".join(letter for _, letter in run)
        if known:
            parts.append(_LIGATURES.sub(r"\g<0>\\kern0pt{}", letters.translate(str.maketrans(_COMMANDS))))
        else:
            codes = [f"U+{ord(letter):04X}" for letter in letters[:2]]
            stand_in = r"\\".join(codes) + r"\dots" * (len(letters) > 2)
            parts.append(f"{FOREIGN}{{{letters}}}{{{stand_in}}}")
    return "".join(parts)


def font_choice(source: str) -> list[str]:
    """Lines of a preamble that choose an installed font for the source's scripts."""
    wide = any(unicodedata.east_asian_width(letter) in "WF" and letter.isalpha() for letter in set(source))
    fonts = ",".join((*_WIDE_FONTS, *_OTHER_FONTS) if wide else _OTHER_FONTS)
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
    letter, below, above = ("".join(_COMMANDS.get(each, each) for each in part) for part in formula)
    above = above.replace("′", r"\prime ")
    return "$" + letter + f"_{{{below}}}" * bool(below) + f"^{{{above}}}" * bool(above) + "$"


def node_names(shown: Mapping[str, str]) -> dict[str, str]:
    """For each id a name that TikZ accepts: the one that is shown where that is safe, or else one like it."""
    safe = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}").fullmatch
    first = {name: vertex for vertex, name in reversed(list(shown.items())) if safe(name)}
    names, taken, tries = {vertex: name for name, vertex in first.items()}, set(first), dict[str, int]()
    for vertex, text in shown.items():
        if vertex not in names:
            plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
            name = stem = "-".join(re.findall(r"[A-Za-z0-9]+", plain))[:32].rstrip("-") or "v"
            while name in taken:
                tries[stem] = tries.get(stem, 1) + 1
                name = f"{stem}-{tries[stem]}"
            taken.add(name)
            names[vertex] = name
    return names


def _known(letter: str) -> bool:
    return letter in _COMMANDS or letter in _KNOWN
