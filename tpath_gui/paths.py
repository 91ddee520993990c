"""Where the examples, icons and help pages are."""

from pathlib import Path


def resource(*parts: str) -> Path:
    """A file under `resources/`, which is inside the package in a wheel and beside it in a checkout."""
    package = Path(__file__).resolve().parent
    inside = package / "resources"
    if inside.is_dir():
        return inside.joinpath(*parts)
    return package.parent.joinpath("resources", *parts)
