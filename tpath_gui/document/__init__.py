"""What every open document has: its undo steps, its file and its recovery copy."""
