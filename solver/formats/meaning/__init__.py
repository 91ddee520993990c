"""What the names and the cells of a file mean.

vocabulary, roles    what a column or a field is for, going by its name
assessment_words     the same for a teacher's calendar, and which tasks are exams
cells, amounts       what one cell holds: a name, a flag, an amount
number_columns       a whole column of amounts as exact numbers, in one of the `units`
dates                a whole column of weeks and days
fields               the fields of all arcs, or of all vertices, as columns
weight_choice        which column is the weight of a graph, or the effort of a list of tasks
weights              each arc's weight
settings, ends       the agent, the title, the start and the goal
interpret            all of these together, from a raw graph to an instance
"""
