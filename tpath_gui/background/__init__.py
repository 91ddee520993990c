"""Work that must not hold up the window, in a child process or on a thread."""
