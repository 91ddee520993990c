"""A schedule for other programs: a calendar for students, and a table for a spreadsheet."""
