"""Small helpers for the words that the window shows."""

import re
from functools import lru_cache
from html import escape


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def sentence(message: str) -> str:
    """An error's message with a capital and a full stop. A leading β or file name is left as it is."""
    first = message.partition(" ")[0]
    if first.isascii() and first.isalpha():
        message = message[0].upper() + message[1:]
    return message if message.endswith((".", "?", "!", "…")) else f"{message}."


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so make it markup that shows exactly this text."""
    wrap = "pre" if max(map(len, text.splitlines()), default=0) <= 70 else "pre-wrap"
    return f'<p style="white-space:{wrap}">{escape(text)}</p>' if text else ""


def menu_text(text: str) -> str:
    """Text for a menu, tab or button, where & would mark a mnemonic."""
    return " ".join(text.split()).replace("&", "&&")


@lru_cache(maxsize=100_000)
def natural_order(name: str) -> tuple[str | tuple[int, str], ...]:
    """A sort key under which "week 2" comes before "Week 10"."""
    parts = re.split(r"0*([0-9]+)", name.casefold())
    return tuple((len(part), part) if place % 2 else part for place, part in enumerate(parts))


def file_name(title: str) -> str:
    """A title without the characters that some system forbids in a file's name."""
    name = " ".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", title).split())[:80].strip(". ") or "graph"
    # Windows keeps these for devices, whatever extension follows.
    return re.sub(r"(?i)^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))", r"\1_", name)
