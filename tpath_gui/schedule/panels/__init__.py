"""The side panels of a schedule: its deadlines, one task's rules, the periods, and the settings."""
