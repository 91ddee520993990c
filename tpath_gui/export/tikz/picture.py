"""Putting a picture together, alone or inside a document."""

from collections import defaultdict
from dataclasses import replace
from math import floor
from textwrap import indent

from solver import Arc
from tpath_gui.export.request import Product
from tpath_gui.export.scene import GraphScene
from tpath_gui.export.tikz import styles, text
from tpath_gui.export.tikz.paths import POINTS_PER_CM, TikzCoordinates, number, on
from tpath_gui.export.tikz.text import escaped
from tpath_gui.layout.sizes import WEIGHT_SIZE, text_width
from tpath_gui.picture.legend import Legend
from tpath_gui.picture.marks import look
from tpath_gui.picture.style import LIGHT

# TeX cannot measure more than 575 cm, and a curve's handles reach beyond the picture.
LONGEST_CM = 300.0
# pdfLaTeX and XeLaTeX have a fixed memory.
MOST_ARCS_FOR_PDFLATEX = 1500

# The text of a page in LaTeX's article class, less room for an indent, a legend and a caption.
_PAGE_CM = 11.5, 16.0
_LEAST_SCALE = 0.25
_BADGES = {"critical": "star badge", "delete": "cross badge", "add": "plus badge", "fold": "fold badge"}
_SECTIONS = {
    "arc": "Arcs",
    "auxiliary": "Auxiliary arcs",
    "critical": "Critical arcs",
    "walk": "The agent's walk",
    "delete": "Arcs to delete",
    "add": "Arcs to add",
}


def tikz(scene: GraphScene, standalone: bool, legend: bool) -> Product:
    picture = _Picture(scene).source(legend)
    if standalone:
        lines = ["% !TeX program = lualatex"] if _reasons_for_lualatex(scene) else []
        lines += [r"\documentclass[tikz, border=2pt]{standalone}"]
        lines += [r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}"]
        lines += text.font_choice(picture) if text.FOREIGN in picture else []
        lines += [r"\begin{document}", picture, r"\end{document}"]
    else:
        # TikZ's own scale would leave the lines and arrowheads at their full size.
        lines = [r"% Needs \usepackage{tikz}. Change the factor on the next line to resize it."]
        lines += [rf"\scalebox{{{_scale_for_page(scene):g}}}{{%", picture + "}%"]
    return replace(facts(scene, standalone), data="\n".join([*lines, ""]).encode())


def facts(scene: GraphScene, standalone: bool) -> Product:
    scale, notes = 1.0 if standalone else _scale_for_page(scene), _reasons_for_lualatex(scene)
    width, height = (side * scale for side in _size(scene))
    if not standalone and (width > _PAGE_CM[0] or height > _PAGE_CM[1]):
        notes.append("It is larger than the text of a page, because it could not be read at that size.")
    return Product(b"", f"{width:,.1f} × {height:,.1f} cm", tuple(notes))


def _reasons_for_lualatex(scene: GraphScene) -> list[str]:
    drawing, notes = scene.drawing, []
    texts = {line for node in drawing.nodes.values() for line in node.lines}
    texts.update(arc.label for arc in drawing.arcs.values() if arc.label)
    if any(text.FOREIGN in escaped(each) for each in texts):
        notes.append(
            "pdfLaTeX prints some of these letters as code points; LuaLaTeX and XeLaTeX can print them."
        )
    if len(drawing.arcs) > MOST_ARCS_FOR_PDFLATEX:
        notes.append("Compile it with LuaLaTeX, as the others may run out of memory on this many arcs.")
    return notes


def _size(scene: GraphScene) -> tuple[float, float]:
    """In centimetres, at scale 1."""
    bounds, factor = scene.drawing.bounds(), _grid(scene).shrink / POINTS_PER_CM
    return bounds.width * factor, bounds.height * factor


def _scale_for_page(scene: GraphScene) -> float:
    fit = min(1.0, *(room / side for room, side in zip(_PAGE_CM, _size(scene), strict=True)))
    return floor(100 * fit) / 100 if fit >= _LEAST_SCALE else 1.0


def _grid(scene: GraphScene) -> TikzCoordinates:
    """The start is at (0,0)."""
    drawing, bounds = scene.drawing, scene.drawing.bounds()
    start = drawing.nodes.get(drawing.instance.start or "") or next(iter(drawing.nodes.values()))
    return TikzCoordinates(
        start.centre, min(1.0, LONGEST_CM * POINTS_PER_CM / max(bounds.width, bounds.height))
    )


class _Picture:
    def __init__(self, scene: GraphScene) -> None:
        self._drawing, self._marks = scene.drawing, scene.marks
        self._grid = _grid(scene)
        self._names = text.node_names({vertex.id: vertex.name for vertex in self._drawing.instance.vertices})
        self._used: set[str] = set()

    def source(self, legend: bool) -> str:
        sections = {"Vertices": self._vertices()} | {title: list[str]() for title in _SECTIONS.values()}
        for arc in self._drawing.instance.arcs:
            kind = self._kinds(arc)[0]
            sections[_SECTIONS[kind]].append(self._arc(arc))
        sections["Legend"] = self._legend() if legend else []
        body = "\n\n".join("\n".join([f"% {title}", *lines]) for title, lines in sections.items() if lines)
        colours, options = styles.definitions(self._used)
        macros = (text.FOREIGN, text.FOREIGN_DEFINITION), (styles.PADLOCK, styles.PADLOCK_DEFINITION)
        head = "\n".join([*colours, *(definition for name, definition in macros if name in body)])
        shrunk = f" every node/.style={{scale={self._node_scale():.4f}}}," if self._grid.shrink < 1 else ""
        options.insert(0, f"scale=1, transform shape, >=stealth,{shrunk}")
        parts = r"\begin{tikzpicture}[", *(f"    {option}" for option in options), "  ]"
        return "\n".join([*parts, indent(f"{head}\n\n{body}", "  "), r"\end{tikzpicture}"])

    def _node_scale(self) -> float:
        """TikZ measures an arc in its node's own units, so a very long one keeps the nodes from shrinking."""
        longest = max((track.length for track in self._drawing.tracks.values()), default=0)
        return min(1.0, self._grid.shrink * max(1.0, longest / POINTS_PER_CM / LONGEST_CM))

    def _options(self, *options: str) -> str:
        self._used.update(options)
        return f"[{', '.join(filter(None, options))}]"

    def _vertices(self) -> list[str]:
        drawing, grid, lines = self._drawing, self._grid, []
        for vertex, node in drawing.nodes.items():
            options = ["vertex", "goal" * node.goal]
            if node.half_width != node.radius:
                options += ["box", f"minimum width={number(node.half_width / 2, 1)}mm"]
                options += [f"minimum height={number(node.half_height / 2, 1)}mm"] * (len(node.lines) > 1)
            label = text.typeset(node.formula) if node.formula else r" \\ ".join(map(escaped, node.lines))
            place = grid.place(node.centre)
            lines.append(rf"\node{self._options(*options)} ({self._names[vertex]}) at {place} {{{label}}};")
        for vertex, count in self._marks.hidden.items():
            lines.append(
                rf"\node{self._options('hidden')} at ({self._names[vertex]}.south east) {{+{count:,}}};"
            )
        if (start := drawing.instance.start) is not None and (entry := drawing.entry()):
            tail = grid.offset(entry[0] - drawing.nodes[start].centre)
            lines.append(rf"\draw{self._options('entry')} ({self._names[start]}) -- +{tail};")
        return lines

    def _kinds(self, arc: Arc) -> list[str]:
        marks = self._marks
        own = "critical" if arc.critical else "auxiliary" if arc.auxiliary else "arc"
        if arc.key in marks.edited:
            own = "add" if arc.auxiliary else "delete"
        if arc.key not in marks.walked:
            return [own, "highlight"] if arc.key in marks.highlight.arcs else [own]
        if own == "critical":
            return [own, "band", "walked"]
        return ["walk"] if own == "arc" else [own, "band"]

    def _arc(self, arc: Arc) -> str:
        drawing, grid = self._drawing, self._grid
        path = grid.path(drawing.curve(arc.key), drawing.nodes[arc.source], drawing.nodes[arc.target])
        nodes: defaultdict[int, list[str]] = defaultdict(list)
        badge = look(arc, self._marks, LIGHT).badge
        if plate := drawing.plate(arc.key):
            label = f"{styles.PADLOCK} " * plate.locked + escaped(plate.text)
            if plate.leader is None:
                piece, options = grid.beside(path, plate, bool(badge))
                nodes[piece].append(f"node{self._options('weight', *options)} {{{label}}}")
            else:
                piece, options = on(path, plate.leader)
                self._used.add("pinned")
                options.append(grid.pin(plate, plate.leader, label))
                nodes[piece].append(f"node{self._options('foot', *options)} {{}}")
        if badge:
            piece, options = on(path, drawing.badge(arc.key))
            nodes[piece].append(f"node{self._options(_BADGES[badge], *options)} {{}}")
        ends = [*map(grid.place, path.points[3:-1:3]), f"({self._names[arc.target]})"]
        pieces = (" ".join([words, *nodes[i], ends[i]]) for i, words in enumerate(path.operations))
        start = rf"\draw{self._options(*self._kinds(arc))} ({self._names[arc.source]}) "
        return start + "\n  ".join(pieces) + ";"

    def _legend(self) -> list[str]:
        bounds, grid = self._drawing.bounds(), self._grid
        room, x, y, lines = max(bounds.width * grid.shrink / POINTS_PER_CM, 6.5), 0.0, 0.0, []
        for entry in Legend(self._drawing.instance, LIGHT, self._marks).entries:
            sample = 0 if entry.kind == "note" else 1
            width = sample + 0.4 + text_width(entry.label, WEIGHT_SIZE) / POINTS_PER_CM
            if x and x + width > room:
                x, y = 0.0, y - 0.6
            at = f"({number(x)},{number(y)})"
            label = f"at ({number(x + sample)},{number(y)}) {{{escaped(entry.label)}}};"
            lines += [f"  {self._sample(entry.kind, at)}"] * sample
            lines.append(rf"  \node{self._options('legend')} {label}")
            x += width
        corner = grid.place(complex(bounds.left, bounds.bottom + 24 / grid.shrink))
        return [rf"\begin{{scope}}[shift={{{corner}}}]", *lines, r"\end{scope}"] if lines else []

    def _sample(self, kind: str, at: str) -> str:
        small = "minimum size=3.5mm"
        if kind == "start":
            vertex = self._options("vertex", small, "anchor=west")
            return rf"\draw{self._options('entry', '->')} {at} -- +(0.6,0) node{vertex} {{}};"
        if kind == "goal":
            return rf"\path {at} +(0.75,0) node{self._options('vertex', 'goal', small)} {{}};"
        if kind == "locked":
            return rf"\path {at} +(0.8,0) node {{{styles.PADLOCK}}};"
        if kind == "hidden":
            return rf"\path {at} +(0.7,0) node{self._options('hidden')} {{+3}};"
        badge = f" node{self._options(_BADGES[kind], 'pos=0.4')} {{}}" if kind in _BADGES else ""
        looks = {"fold": ["arc"], "highlight": ["arc", kind]}.get(kind, [kind])
        return rf"\draw{self._options(*looks)} {at} --{badge} +(1,0);"
