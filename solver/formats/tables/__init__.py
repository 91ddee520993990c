"""From bytes to cells, and from cells to a list of arcs or of tasks. `table.read` is the way in.

    ms_project, ganttproject, plans          a planner's tasks as rows
    delimited, workbook, sheets              a file's rows of cells
    markdown, html_tables, dated_lines       the same for a page: its tables, and the work in its lists
    nested_work                              the same for a course's YAML
    merged_cells, ods_layout, stale_formulas what a sheet holds besides its cells
    double_header                            two rows of names as one
    headers, shape, asides                   the `grid.Table` among those rows; its columns get their roles
    table_kind                               whether each row is an arc or a task
    task_layout, headings, markup            comments, heading rows and links in a list of tasks
    arc_table                                a list of arcs

`task_table` makes a `tasks.TaskList` in these steps, and `task_graph` makes a graph of that.

    classes, work_cells                      for a schedule, the work in a list of classes
    assessment_columns, date_columns         for a schedule, the columns of modules, shares and times
    task_columns                             the columns of ids and names
    task_rows                                which rows are tasks
    links, references                        which task follows which
    effort_column, effort                    where the effort comes from, and each task's
    outline                                  summary rows
"""
