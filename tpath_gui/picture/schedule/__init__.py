"""A schedule on any QPainter: a lane for each module and task, and the hours of each period.

`rows`, `scene` and `captions` say what is shown, and the other modules paint a frame of it into a box.
Throughout, `size` is the height of text in pixels, and a point is a complex number. What the window calls a
module is a `group` in the code, as in the file.
"""
