"""The tab of a schedule: its tasks beside their timeline, and the deadlines or changes to choose from.

- `planner` is what every view reads and changes. It holds the document, the `advice` (the search for
  deadlines or changes) and the `player`, and turns them into the frame that is shown. `decisions` and
  `best_rows` serve the advice, and `cost` says what may be worked out on the window's thread.
- `board`, `overview`, `chart`, `playbar`, `toolbar` and `panels` are the views. `tab` puts them together.
- `tasks` is the model of the board's table, with the columns of `task_columns`. `task_view` shows it,
  `task_delegate` and `headings` draw it, and `sizing` measures it.
- `edits` are the changes to a schedule. `cells` makes them from a table, `handles` from a drag, and `editing`
  from the Edit menu.
- `kind` and `commands` are all that the window loads before the first schedule opens.

The painting itself is in `tpath_gui.picture.schedule`, which the exports share.
"""
