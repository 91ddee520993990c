"""Putting a picture together, alone or inside a document."""

from collections import defaultdict
from dataclasses import replace
from math import floor
from textwrap import indent

from solver import Arc
from tpath_gui.export.request import Product
from tpath_gui.export.scene import GraphScene
from tpath_gui.export.tikz import styles, text
from tpath_gui.export.tikz.paths import POINTS_PER_CM, TikzCoordinates, TikzPath, number, spot_beside, spot_on
from tpath_gui.export.tikz.text import escaped
from tpath_gui.layout.sizes import WEIGHT_SIZE, text_width
from tpath_gui.picture.legend import Legend
from tpath_gui.picture.marks import line_style_of
from tpath_gui.picture.style import LIGHT

# TeX cannot measure more than 575 cm, and a curve's handles reach beyond the picture.
LONGEST_CM = 300.0
# pdfLaTeX and XeLaTeX have a fixed memory.
MOST_ARCS_FOR_PDFLATEX = 1500

# The text of a page in LaTeX's article class, less room for an indent, a legend and a caption.
_PAGE_CM = 11.5, 16.0
_LEAST_SCALE = 0.25
_BADGES = {"critical": "star badge", "delete": "cross badge", "add": "plus badge", "fold": "fold badge"}
# The styles of a walked arc, where they are more than a band, and of a legend's sample, where it has others.
_WALKED_STYLES = {"arc": ["walk"], "critical": ["critical", "band", "walked"]}
_SAMPLE_STYLES = {"fold": ["arc"], "highlight": ["arc", "highlight"]}
_SECTIONS = {
    "arc": "Arcs",
    "auxiliary": "Auxiliary arcs",
    "critical": "Critical arcs",
    "walk": "The agent's walk",
    "delete": "Arcs to delete",
    "add": "Arcs to add",
}


def tikz(scene: GraphScene, standalone: bool, legend: bool) -> Product:
    """A scene as a `standalone` LaTeX document, or as a picture to put in one."""
    picture = _Picture(scene).source(legend)
    lines = _document(scene, picture) if standalone else _scaled_box(scene, picture)
    return replace(facts(scene, standalone), data="\n".join([*lines, ""]).encode())


def facts(scene: GraphScene, standalone: bool) -> Product:
    """The size that the picture would have, and the notes on compiling it."""
    scale = 1.0 if standalone else _scale_for_page(scene)
    notes = _reasons_for_lualatex(scene)
    width, height = (side * scale for side in _size(scene))
    if not standalone and (width > _PAGE_CM[0] or height > _PAGE_CM[1]):
        notes.append("It is larger than the text of a page, because it could not be read at that size.")
    return Product(b"", f"{width:,.1f} × {height:,.1f} cm", tuple(notes))


def _document(scene: GraphScene, picture: str) -> list[str]:
    lines = []
    if _reasons_for_lualatex(scene):
        lines.append("% !TeX program = lualatex")
    lines.append(r"\documentclass[tikz, border=2pt]{standalone}")
    lines.append(r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}")
    if text.FOREIGN in picture:
        lines += text.font_choice(picture)
    return [*lines, r"\begin{document}", picture, r"\end{document}"]


def _scaled_box(scene: GraphScene, picture: str) -> list[str]:
    # TikZ's own scale would leave the lines and arrowheads at their full size.
    return [
        r"% Needs \usepackage{tikz}. Change the factor on the next line to resize it.",
        rf"\scalebox{{{_scale_for_page(scene):g}}}{{%",
        picture + "}%",
    ]


def _reasons_for_lualatex(scene: GraphScene) -> list[str]:
    drawing = scene.drawing
    notes = []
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
    """The width and height in centimetres, at scale 1."""
    bounds = scene.drawing.bounds()
    factor = _grid(scene).shrink / POINTS_PER_CM
    return bounds.width * factor, bounds.height * factor


def _scale_for_page(scene: GraphScene) -> float:
    """The factor that fits a picture on a page, or 1 if it could then not be read."""
    fit = min(1.0, *(room / side for room, side in zip(_PAGE_CM, _size(scene), strict=True)))
    if fit >= _LEAST_SCALE:
        return floor(100 * fit) / 100
    return 1.0


def _grid(scene: GraphScene) -> TikzCoordinates:
    """The coordinates of a picture, with the start or else the first vertex at (0,0)."""
    drawing = scene.drawing
    bounds = drawing.bounds()
    origin = drawing.nodes.get(drawing.instance.start or "") or next(iter(drawing.nodes.values()))
    shrink = min(1.0, LONGEST_CM * POINTS_PER_CM / max(bounds.width, bounds.height))
    return TikzCoordinates(origin.centre, shrink)


class _Picture:
    """The writer of one `tikzpicture`. It notes the styles that it uses, and defines only those."""

    def __init__(self, scene: GraphScene) -> None:
        self._drawing = scene.drawing
        self._marks = scene.marks
        self._grid = _grid(scene)
        self._names = text.node_names({vertex.id: vertex.name for vertex in self._drawing.instance.vertices})
        self._used_styles: set[str] = set()

    def source(self, legend: bool) -> str:
        body = self._body(legend)
        head, options = styles.definitions(self._used_styles)
        if text.FOREIGN in body:
            head.append(text.FOREIGN_DEFINITION)
        if styles.PADLOCK in body:
            head.append(styles.PADLOCK_DEFINITION)
        general = "scale=1, transform shape, >=stealth,"
        if self._grid.shrink < 1:
            general += f" every node/.style={{scale={self._node_scale():.4f}}},"
        lines = [
            r"\begin{tikzpicture}[",
            *(f"    {option}" for option in (general, *options)),
            "  ]",
            indent("\n".join(head) + "\n\n" + body, "  "),
            r"\end{tikzpicture}",
        ]
        return "\n".join(lines)

    def _body(self, legend: bool) -> str:
        """The vertices, the arcs of each kind and the legend, each under a comment that names them."""
        sections = {"Vertices": self._vertices()}
        for title in _SECTIONS.values():
            sections[title] = []
        for arc in self._drawing.instance.arcs:
            main_style = self._arc_styles(arc)[0]
            sections[_SECTIONS[main_style]].append(self._arc(arc))
        if legend:
            sections["Legend"] = self._legend()
        return "\n\n".join("\n".join([f"% {title}", *lines]) for title, lines in sections.items() if lines)

    def _node_scale(self) -> float:
        """TikZ measures an arc in its node's own units, so a very long one keeps the nodes from shrinking."""
        longest = max((track.length for track in self._drawing.tracks.values()), default=0)
        return min(1.0, self._grid.shrink * max(1.0, longest / POINTS_PER_CM / LONGEST_CM))

    def _options(self, *options: str) -> str:
        """Options in brackets. Any that are styles will be defined."""
        self._used_styles.update(options)
        return f"[{', '.join(options)}]"

    def _vertices(self) -> list[str]:
        drawing = self._drawing
        lines = [self._vertex(vertex) for vertex in drawing.nodes]
        for vertex, count in self._marks.hidden.items():
            corner = f"({self._names[vertex]}.south east)"
            lines.append(rf"\node{self._options('hidden')} at {corner} {{+{count:,}}};")
        start = drawing.instance.start
        entry = drawing.entry()
        if start is not None and entry:
            tail = self._grid.offset(entry[0] - drawing.nodes[start].centre)
            lines.append(rf"\draw{self._options('entry')} ({self._names[start]}) -- +{tail};")
        return lines

    def _vertex(self, vertex: str) -> str:
        node = self._drawing.nodes[vertex]
        options = ["vertex"]
        if node.goal:
            options.append("goal")
        if not node.is_circle:
            options += ["box", f"minimum width={number(node.half_width / 2, 1)}mm"]
            if len(node.lines) > 1:
                options.append(f"minimum height={number(node.half_height / 2, 1)}mm")
        label = text.typeset(node.formula) if node.formula else r" \\ ".join(map(escaped, node.lines))
        place = self._grid.place(node.centre)
        return rf"\node{self._options(*options)} ({self._names[vertex]}) at {place} {{{label}}};"

    def _arc_styles(self, arc: Arc) -> list[str]:
        """An arc's styles. The first also says in which section it stands."""
        marks = self._marks
        if arc.key in marks.edited:
            kind = "add" if arc.auxiliary else "delete"
        elif arc.critical:
            kind = "critical"
        elif arc.auxiliary:
            kind = "auxiliary"
        else:
            kind = "arc"

        if arc.key in marks.walked:
            return _WALKED_STYLES.get(kind, [kind, "band"])
        if arc.key in marks.highlight.arcs:
            return [kind, "highlight"]
        return [kind]

    def _arc(self, arc: Arc) -> str:
        drawing = self._drawing
        path = self._grid.path(drawing.curve(arc.key), drawing.nodes[arc.source], drawing.nodes[arc.target])
        nodes = self._nodes_along(arc, path)
        ends = [*map(self._grid.place, path.points[3:-1:3]), f"({self._names[arc.target]})"]
        pieces = (" ".join([words, *nodes[i], ends[i]]) for i, words in enumerate(path.operations))
        start = rf"\draw{self._options(*self._arc_styles(arc))} ({self._names[arc.source]}) "
        return start + "\n  ".join(pieces) + ";"

    def _nodes_along(self, arc: Arc, path: TikzPath) -> defaultdict[int, list[str]]:
        """The nodes for an arc's plate and badge, by the piece of its path that they stand on."""
        nodes: defaultdict[int, list[str]] = defaultdict(list)
        badge = line_style_of(arc, self._marks, LIGHT).badge
        if plate := self._drawing.plate(arc.key):
            label = escaped(plate.text)
            if plate.locked:
                label = f"{styles.PADLOCK} {label}"
            if plate.leader is None:
                piece, options = spot_beside(path, plate, bool(badge))
                nodes[piece].append(f"node{self._options('weight', *options)} {{{label}}}")
            else:
                piece, options = spot_on(path, plate.leader)
                self._used_styles.add("pinned")
                options.append(self._grid.pin(plate, plate.leader, label))
                nodes[piece].append(f"node{self._options('foot', *options)} {{}}")
        if badge:
            piece, options = spot_on(path, self._drawing.badge(arc.key))
            nodes[piece].append(f"node{self._options(_BADGES[badge], *options)} {{}}")
        return nodes

    def _legend(self) -> list[str]:
        """The legend, in rows under the drawing. Lengths here are in centimetres."""
        bounds = self._drawing.bounds()
        row_width = max(bounds.width * self._grid.shrink / POINTS_PER_CM, 6.5)
        lines = []
        x = y = 0.0
        for entry in Legend(self._drawing.instance, LIGHT, self._marks).entries:
            sample_width = 0 if entry.kind == "note" else 1
            width = sample_width + 0.4 + text_width(entry.label, WEIGHT_SIZE) / POINTS_PER_CM
            if x > 0 and x + width > row_width:
                x = 0.0
                y -= 0.6
            if sample_width:
                lines.append("  " + self._sample(entry.kind, at=f"({number(x)},{number(y)})"))
            label = f"at ({number(x + sample_width)},{number(y)}) {{{escaped(entry.label)}}};"
            lines.append(rf"  \node{self._options('legend')} {label}")
            x += width
        if not lines:
            return []
        corner = self._grid.place(complex(bounds.left, bounds.bottom + 24 / self._grid.shrink))
        return [rf"\begin{{scope}}[shift={{{corner}}}]", *lines, r"\end{scope}"]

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
        badge = ""
        if kind in _BADGES:
            badge = f" node{self._options(_BADGES[kind], 'pos=0.4')} {{}}"
        looks = _SAMPLE_STYLES.get(kind, [kind])
        return rf"\draw{self._options(*looks)} {at} --{badge} +(1,0);"
