"""The T-Path application and the `tpath` command."""
