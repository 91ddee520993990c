"""From bytes to text: byte-order marks, UTF-16, declared encodings and legacy code pages."""

import codecs
import re

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Choices, Report
from solver.model.numbers import quote

# UTF-32's little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
# <?xml version="1.0" encoding="latin1"?>, or DOT's charset="latin1"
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
"""The legacy encodings that are offered, with the script of each."""

_WORD_WITH_HIGH_BYTE = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,30}")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# How many bytes each test looks at.
_HEAD_SIZE = 4096
_UTF16_SAMPLE = 2000
_SCRIPT_SAMPLE = 100_000
_CODE_PAGE_SAMPLE = 1_000_000


def decode(data: bytes, choices: Choices, report: Report) -> str:
    """The text, with every kind of line end as a line feed."""
    text = _decode(data, choices, report).lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise InputError(f"line {line} holds a zero byte; this is not text")
    if "\r" in text:
        return re.sub(r"\r+\n?", "\n", text)
    return text


def _decode(data: bytes, choices: Choices, report: Report) -> str:
    """Decode by the first that applies: the user's choice, a mark, UTF-8, a declaration, a guess."""
    if choices.encoding is not None:
        report.offers["encoding"] = list(dict.fromkeys([*_fitting_code_pages(data), choices.encoding]))
        report.chosen["encoding"] = choices.encoding
        return _decode_as(data, choices.encoding)
    if encoding := _marked_encoding(data) or _unmarked_utf16(data):
        return _decode_as(data, encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        first_bad = error.start
    if len(_CONTROL.findall(data[:_HEAD_SIZE])) > 2:
        raise InputError("this is not a text file or an xlsx workbook")
    if declared := _DECLARED.search(data[:_HEAD_SIZE]):
        encoding = declared[1].decode()
        if not encoding.lower().startswith("utf") and _fits(data, encoding):
            return _decode_as(data, encoding)
    return _decode_legacy(data, first_bad, report)


def _decode_legacy(data: bytes, first_bad: int, report: Report) -> str:
    """Read Western text with a note, and ask about any other. `first_bad` is where UTF-8 failed."""
    fitting = _fitting_code_pages(data)
    report.offers["encoding"] = fitting
    line = data.count(b"\n", 0, first_bad) + 1
    as_utf8 = data[: first_bad + _SCRIPT_SAMPLE].decode("utf-8", "replace")
    non_ascii = len(re.findall(r"[^\x00-\x7f]", as_utf8))
    if non_ascii >= 2 * as_utf8.count("\ufffd"):
        damaged = quote(as_utf8.split("\n")[line - 1])
        raise Ambiguous(
            f"the text looks like UTF-8, but line {line} has a byte that is not: {damaged}", "encoding"
        )
    found = _WORD_WITH_HIGH_BYTE.search(data, max(first_bad - 20, 0))
    word = found[0] if found else b""
    if _WESTERN in fitting and _looks_western(data[first_bad : first_bad + _SCRIPT_SAMPLE]):
        report.chosen["encoding"] = _WESTERN
        sample = quote(word.decode(_WESTERN))
        report.note(f"the text is not UTF-8 and is read as {_WESTERN}: line {line} has {sample}", "encoding")
        return data.decode(_WESTERN)
    readings = ", ".join(f"{quote(word.decode(name, 'replace'))} in {name}" for name in fitting[:6])
    raise Ambiguous(
        f"the text is not UTF-8 and does not name its encoding: line {line} has {readings}", "encoding"
    )


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    return None


def _unmarked_utf16(data: bytes) -> str | None:
    """The kind of UTF-16 that has no byte-order mark, known by the zero half of each ASCII character."""
    sample = data[:_UTF16_SAMPLE]
    even_zeros = sample[0::2].count(0)
    odd_zeros = sample[1::2].count(0)
    fewer, more = sorted((even_zeros, odd_zeros))
    if more > len(sample) / 8 and fewer < more / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def _looks_western(data: bytes) -> bool:
    """Whether the high bytes mostly stand alone, as accents do. Other scripts have runs of them."""
    lengths = [len(run) for run in re.findall(rb"[\x80-\xff]+", data)]
    in_long_runs = sum(length for length in lengths if length > 2)
    return 5 * in_long_runs <= sum(lengths) and 2 * lengths.count(2) <= len(lengths)


def _fitting_code_pages(data: bytes) -> list[str]:
    sample = data
    if len(data) >= _CODE_PAGE_SAMPLE:
        sample = data[: data.rfind(b"\n", 0, _CODE_PAGE_SAMPLE) + 1]
    # The Western one may be used without asking, so it must fit the whole file.
    return [name for name in CODE_PAGES if _fits(data if name == _WESTERN else sample, name)]


def _fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (ValueError, LookupError):
        return False
    return True


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not valid {encoding} text") from None
    except (ValueError, LookupError):
        raise InputError(f"there is no encoding called {quote(encoding)}") from None
