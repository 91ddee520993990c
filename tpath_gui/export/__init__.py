"""Pictures, animations and slides of a graph.

A `request.Request` says what to make, and `work` makes it in a child process with the canvas's own painting.
`command` is the way in from `tpath convert`, and `flow` from the window. Importing this package loads no Qt.
"""
