"""Opening files in the window: the background reading, the preview, notes and repairs."""
