"""A graph, its marks and a time, on any QPainter. No widget and no document.

`drawing` says where everything is, `marks` says what is shown on top of the graph, and `painting` paints both
with the strokes of `glyphs`. A *plate* is the text beside an arc, a *badge* is the round sign on it, and a
*band* is the pale, wide line under it. A *node* is a vertex as it is drawn, a *halo* the band around one, and
a *tag* the count of its hidden arcs. *Stripes* are named walks, side by side on an arc.

**Points are complex numbers**, `x + y·1j`, in typographic points and with y growing downwards. So:

    abs(b - a)               the distance from a to b
    point - 5j               five points higher
    direction * 1j           the direction turned a quarter to its right (clockwise on the screen)
    (p - a) / (b - a)        p as seen along the line from a (0) to b (1): the real part says how far
                             along it is, and the imaginary part how far to the right

**Long work is done in slices.** A method that returns `Iterator[None]` does a little between one `yield` and
the next. The canvas advances it for a few milliseconds in each frame, so a large graph never freezes the
window. An export simply runs it to its end. Nothing happens unless somebody iterates.
"""
