"""A schedule on any QPainter: a lane for each task, and the hours of each period.

`scene` and `captions` say what is shown, and the other modules paint a frame of it into a box. Throughout,
`size` is the height of text in pixels, and a point is a complex number.
"""
