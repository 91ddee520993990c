"""Small helpers for the words that the window shows."""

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
