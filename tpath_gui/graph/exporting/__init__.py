"""A graph's Export dialog, and what it sets going."""
