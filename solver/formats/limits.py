"""How much a file may hold. Past a limit it is refused at once, by the limit's name."""

from solver.errors import InputError

MAX_BYTES = 100_000_000
MAX_ARCS = 500_000
MAX_VERTICES = 2 * MAX_ARCS
MAX_NESTING = 100
MAX_CELLS = 20_000_000
MAX_COPIES = 200_000

SAMPLE_LENGTH = 20_000
"""How many characters, from the start of a text, are looked at to tell its format."""


def check_size(size: int, what: str = "the file") -> None:
    """Refuse too many bytes. `what` is the subject of the message."""
    if size > MAX_BYTES:
        raise InputError(f"{what} is past the limit of {MAX_BYTES // 10**6} MB")


def check_counts(arcs: int = 0, vertices: int = 0) -> None:
    """Refuse too many arcs or vertices."""
    if arcs > MAX_ARCS:
        raise InputError(f"the graph is past the limit of {MAX_ARCS:,} arcs")
    if vertices > MAX_VERTICES:
        raise InputError(f"the graph is past the limit of {MAX_VERTICES:,} vertices")


def check_cells(count: int) -> None:
    """Refuse too many cells of a table, or values of attributes."""
    if count > MAX_CELLS:
        raise InputError(f"the file is past the limit of {MAX_CELLS:,} cells or attribute values")


def check_copies(count: int, what: str) -> None:
    """Refuse too many values that a file does not write out, but has copied. `what` makes the copies."""
    if count > MAX_COPIES:
        raise InputError(f"{what} take the file past the limit of {MAX_COPIES:,} copied values")


def too_deep(line: int | None = None) -> InputError:
    """The error for brackets or elements that are nested past the limit."""
    place = f"line {line}: " if line else ""
    return InputError(f"{place}the nesting is past the limit of {MAX_NESTING} levels")
