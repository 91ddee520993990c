"""Schedules in fixed order: one list of tasks, worked through from top to bottom."""
