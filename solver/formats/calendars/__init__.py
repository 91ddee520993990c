"""iCalendar files, as Moodle, Canvas, Google Calendar and T-Path write them.

`events` gives each occurrence of an event or a to-do, `titles` tells what its words mean, and `feed` makes a
list of tasks of the work, with the classes as other commitments.
"""
