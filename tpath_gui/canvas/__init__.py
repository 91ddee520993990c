"""The picture of a graph and the widget that edits it.

`drawing` holds the geometry and needs no Qt. `painting`, `legend` and `playback.painting` work on any
QPainter. `widget` adds the view, the tools and the keyboard.
"""
