"""From bytes to text: byte-order marks, UTF-16, declared encodings and legacy code pages."""

import codecs
import re

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Choices, Report
from solver.model.numbers import quote

# UTF-32's little-endian mark begins with UTF-16's.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_DECLARED = re.compile(rb"""(?:<\?xml[^>]{0,100}?\bencoding|\bcharset"?)\s*=\s*["']?([\w-]{1,40})""")
_WESTERN = "windows-1252"
CODE_PAGES = {
    _WESTERN: "Western",
    "windows-1250": "Central European",
    "windows-1251": "Cyrillic",
    "gb18030": "Simplified Chinese",
    "cp932": "Japanese",
    "big5": "Traditional Chinese",
    "cp949": "Korean",
    "windows-1253": "Greek",
    "windows-1254": "Turkish",
    "windows-1255": "Hebrew",
    "windows-1256": "Arabic",
    "windows-1257": "Baltic",
    "koi8-r": "Cyrillic",
    "mac-roman": "Western",
    "cp850": "Western",
}
_WORD_WITH_HIGH_BYTE = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,30}")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def decode(data: bytes, choices: Choices, report: Report) -> str:
    """The text, with every kind of line end as a line feed."""
    text = _decode(data, choices, report).lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError(
            f"line {text.count(chr(10), 0, text.index(chr(0))) + 1} holds a zero byte; this is not text"
        )
    return re.sub(r"\r+\n?", "\n", text) if "\r" in text else text


def _decode(data: bytes, choices: Choices, report: Report) -> str:
    if choices.encoding is not None:
        report.offers["encoding"] = list(dict.fromkeys([*_fitting(data), choices.encoding]))
        report.chosen["encoding"] = choices.encoding
        return _as(data, choices.encoding)
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), _wide(data)):
        return _as(data, marked)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        first = error.start
    if len(_CONTROL.findall(data[:4096])) > 2:
        raise InputError("this is not a text file or an xlsx workbook")
    if declared := _DECLARED.search(data[:4096]):
        name = declared[1].decode()
        if not name.lower().startswith("utf") and _fits(data, name):
            return _as(data, name)
    fitting = report.offers["encoding"] = _fitting(data)
    line = data.count(b"\n", 0, first) + 1
    lossy = data[: first + 100_000].decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f]", lossy)) >= 2 * lossy.count("\ufffd"):
        damaged = quote(lossy.split("\n")[line - 1])
        raise Ambiguous(
            f"the text looks like UTF-8, but line {line} has a byte that is not: {damaged}", "encoding"
        )
    found = _WORD_WITH_HIGH_BYTE.search(data, max(first - 20, 0))
    word = found[0] if found else b""
    if _WESTERN in fitting and _looks_western(data[first : first + 100_000]):
        report.chosen["encoding"] = _WESTERN
        sample = quote(word.decode(_WESTERN))
        report.note(f"the text is not UTF-8 and is read as {_WESTERN}: line {line} has {sample}", "encoding")
        return data.decode(_WESTERN)
    readings = ", ".join(f"{quote(word.decode(name, 'replace'))} in {name}" for name in fitting[:6])
    raise Ambiguous(
        f"the text is not UTF-8 and does not name its encoding: line {line} has {readings}", "encoding"
    )


def _wide(data: bytes) -> str | None:
    """UTF-16 with no mark shows itself by the zero half of each ASCII character."""
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _looks_western(data: bytes) -> bool:
    """Western words have an accent here and there; other scripts have runs of high bytes."""
    runs = re.findall(rb"[\x80-\xff]+", data)
    in_long_runs = sum(len(run) for run in runs if len(run) > 2)
    pairs = sum(len(run) == 2 for run in runs)
    return 5 * in_long_runs <= sum(map(len, runs)) and 2 * pairs <= len(runs)


def _fitting(data: bytes) -> list[str]:
    head = data if len(data) < 1_000_000 else data[: data.rfind(b"\n", 0, 1_000_000) + 1]
    return [name for name in CODE_PAGES if _fits(data if name == _WESTERN else head, name)]


def _fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (ValueError, LookupError):
        return False
    return True


def _as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not valid {encoding} text") from None
    except (ValueError, LookupError):
        raise InputError(f"there is no encoding called {quote(encoding)}") from None
