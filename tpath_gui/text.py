"""Small helpers for the words that the window shows."""

import re
from functools import lru_cache
from html import escape

_LONGEST_TOOLTIP_LINE = 70
_LONGEST_FILE_NAME = 80


def counted(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun, such as "1 arc" or "1,200 arcs". `plural` is for irregular nouns."""
    if number == 1:
        return f"1 {noun}"
    return f"{number:,} {plural or noun + 's'}"


def sentence(message: str) -> str:
    """An error's message with a capital and a full stop. A leading β or file name is left as it is."""
    first = message.partition(" ")[0]
    if first.isascii() and first.isalpha():
        message = message[0].upper() + message[1:]
    if message.endswith((".", "?", "!", "…")):
        return message
    return f"{message}."


def tooltip(text: str) -> str:
    """Markup that shows exactly this text. Given plain text, Qt would guess whether it is markup."""
    if not text:
        return ""
    longest_line = max(map(len, text.splitlines()))
    wrap = "pre" if longest_line <= _LONGEST_TOOLTIP_LINE else "pre-wrap"
    return f'<p style="white-space:{wrap}">{escape(text)}</p>'


def menu_text(text: str) -> str:
    """Text for a menu, tab or button, where & would mark a mnemonic."""
    return " ".join(text.split()).replace("&", "&&")


@lru_cache(maxsize=100_000)
def natural_order(name: str) -> tuple[str | tuple[int, str], ...]:
    """A sort key under which "week 2" comes before "Week 10"."""
    # Text and digits alternate. Digits compare by length first, which needs no conversion of a huge number.
    parts = re.split(r"0*([0-9]+)", name.casefold())
    return tuple((len(part), part) if place % 2 else part for place, part in enumerate(parts))


def file_name(title: str) -> str:
    """A title without the characters that some system forbids in a file's name."""
    words = re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", title).split()
    name = " ".join(words)[:_LONGEST_FILE_NAME].strip(". ")
    if not name:
        return "graph"
    # Windows keeps these for devices, whatever extension follows.
    return re.sub(r"(?i)^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))", r"\1_", name)
