"""The widget that shows and edits a graph.

`viewer` shows a document with the painting of `picture`. Behind it, `contents` decides what is on show,
`scenery` and `backdrop` cache its picture, and `framing` and `camera` choose what is in view. `widget` adds
the `pointer`, with its `tools`, and the `keys`.

A point is a complex number, x + y·j, with y downwards. A *point* is in the graph's coordinates, and a *pixel*
in the widget's. *Focus* is always the small graph of `picture.focus`: `viewer.focus` has nothing to do with
the keyboard's focus.
"""
