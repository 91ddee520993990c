"""Work that must not hold up the window. There are four kinds, and this is when to use each.

`jobs.Job` runs a function in a child process. Use it for work that the user starts and that may take long,
such as solving, layout or reading a file. A process can be killed at any moment, its crash does not take the
window along, and it does not compete for Python's interpreter lock. The function and its arguments are
pickled, and must not need Qt.

`computation.Computation` is a `Job` that remembers its question. Use it for a value that a panel shows, such
as the β–reward map. The panel asks at every refresh, and the work runs only when the question has changed.

`relay.Relay` is a `Job` for a question that changes with every edit, such as the plan after Solve. It asks
overtaken work to end and keeps its child, so the next answer does not wait for a new process.

`backlog.Backlog` runs edits on a thread, and lets them take effect in order. Use it for work on a large
document that is too slow for one frame, but quicker than sending the document to a process and back. A thread
cannot be stopped, so the work must be sure to end soon.

Saving and recovery copies, in `tpath_gui.document`, each have a thread of their own. They avoid a process for
the same reason as a `Backlog`. They avoid a `Backlog` because no key or click should wait for a slow disk.

Work of every kind gets an immutable snapshot and returns a value. Only the window's thread touches widgets.
"""
