"""The styles at the top of a picture. A picture defines only those that it uses."""

import re
from collections.abc import Iterable

from tpath_gui.picture.style import LIGHT

_COLOURS = {
    "tpathRim": LIGHT.rim,
    "tpathVertex": LIGHT.vertex,
    "tpathArc": LIGHT.arc,
    "tpathAuxiliary": LIGHT.auxiliary,
    "tpathCritical": LIGHT.critical,
    "tpathDelete": LIGHT.deletion,
    "tpathAdd": LIGHT.addition,
    "tpathWalk": LIGHT.walk,
    "tpathBand": LIGHT.walk_band,
    "tpathHighlight": LIGHT.highlight_band,
}


def _badge(colour: str, sign: str) -> str:
    """The style of a badge of this colour, with the commands that draw its sign."""
    centred = r"\tikzset{shift=(path picture bounding box.center)}"
    return f"badge, fill={colour}, path picture={{\n      {centred}\n      {sign}}}"


def _strokes(path: str) -> str:
    return rf"\draw[-, solid, white, line width=1.2pt, line cap=round] {path};"


_STAR = r"\fill[white] (90:1.3mm) -- (234:1.3mm) -- (18:1.3mm) -- (162:1.3mm) -- (306:1.3mm) -- cycle;"
_STYLES = {
    "vertex": "draw=tpathRim, fill=tpathVertex, line width=1pt, circle, minimum size=9mm, inner sep=1pt",
    "box": "rectangle, rounded corners=2mm, align=center",
    "goal": "double, double distance=1.8pt, outer sep=1.9pt",
    "entry": "<-, draw=tpathRim, line width=1.2pt",
    "arc": "->, draw=tpathArc, line width=0.9pt",
    "auxiliary": "arc, draw=tpathAuxiliary, dash pattern=on 3.5pt off 2.5pt, text=tpathArc",
    "critical": "arc, draw=tpathCritical, line width=2.2pt",
    "delete": "arc, draw=tpathDelete, line width=1.5pt, text=tpathDelete",
    "add": "auxiliary, draw=tpathAdd, line width=1.5pt, text=tpathAdd",
    "band": "preaction={-, draw=tpathBand, solid, line width=6pt, shorten <=2.5pt, shorten >=3pt}",
    "highlight": "preaction={-, draw=tpathHighlight, solid, line width=6pt, shorten <=2.5pt, shorten >=3pt}",
    "walk": "arc, band, draw=tpathWalk, line width=1.5pt",
    "walked": "draw=tpathWalk",
    "weight": r"midway, font=\small, inner sep=2pt, outer sep=2.5pt",
    "on arc": "fill=white, rounded corners=3pt",
    "pinned": r"font=\small, inner sep=1pt, pin edge={-, solid, thin, tpathArc}",
    "foot": "midway, circle, fill=tpathArc, inner sep=0.8pt",
    "badge": "midway, circle, draw=white, solid, thick, minimum size=4mm, inner sep=0pt",
    "star badge": _badge("tpathCritical", _STAR),
    "cross badge": _badge("tpathDelete", _strokes("(45:1mm) -- (225:1mm) (135:1mm) -- (315:1mm)")),
    "plus badge": _badge("tpathAdd", _strokes("(0:1mm) -- (180:1mm) (90:1mm) -- (270:1mm)")),
    "fold badge": _badge("white", r"\foreach \x in {-1.1,0,1.1} \fill[tpathRim] (\x mm,0) circle (0.35mm);"),
    "hidden": r"draw=tpathAuxiliary, very thin, fill=white, font=\tiny, rounded corners=3pt, inner sep=2pt",
    "legend": r"anchor=mid west, font=\small",
}
PADLOCK = r"\tpathlock"
PADLOCK_DEFINITION = r"""\def\tpathlock{\tikz[x=1pt, y=1pt, -, solid, rounded corners=0pt]{
  \fill (-2.8,0) rectangle (2.8,4.2);
  \draw[line width=0.8pt] (-1.6,4) -- (-1.6,5.2) arc (180:0:1.6) -- (1.6,4);}\,}"""


def definitions(used: Iterable[str]) -> tuple[list[str], list[str]]:
    """The lines that define the colours and the styles, with the styles that these build on."""
    wanted = set(used)
    for name in reversed(_STYLES):  # A style builds only on earlier ones.
        if name in wanted:
            wanted.update(_STYLES[name].split(", "))
    styles = [f"{name}/.style={{{body}}}," for name, body in _STYLES.items() if name in wanted]
    names = set(re.findall(r"tpath[A-Z]\w+", "".join(styles)))
    colours = [
        rf"\definecolor{{{name}}}{{HTML}}{{{rgb[1:].upper()}}}"
        for name, rgb in _COLOURS.items()
        if name in names
    ]
    return colours, styles
