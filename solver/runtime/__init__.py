"""The process around the mathematics: child processes, and the garbage collector."""
