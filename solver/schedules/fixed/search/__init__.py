"""The search for deadlines, on one grid. docs/schedule-model.md says why it is exact."""
