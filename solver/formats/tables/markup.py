"""The text of a cell that a course site writes in Markdown or HTML, without its markup."""

import html
import re

# [text](address) or ![text](address), where both parts may hold one more pair of brackets.
_LINK = re.compile(
    r"!?\[((?>[^\[\]\n]|\[[^\[\]\n]{0,200}+\]){0,500}+)\]\((?>[^()\n]|\([^()\n]{0,200}+\)){0,2000}+\)"
)
# A picture before the words that it decorates.
_BADGE = re.compile(r"^\s*+!\[[^\[\]\n]*+\]\([^()\n]*+\) (?=\s*+\S)")
# Hugo's {{< badge "Quiz" >}}.
_SHORTCODE = re.compile(r'\{\{<[^"<>]{0,200}+"([^"]{0,200}+)"[^<>]{0,200}+>\}\}')
_LINK_BY_REFERENCE = re.compile(r"\[([^\[\]\n]++)\]\[[^\[\]\n]*+\]")
# Only known tags, since "<start>" or "List<T>" may be a name.
_TAG = re.compile(
    r"(?i)</?(?:a|b|i|u|em|strong|span|font|small|mark|code|sup|sub|div|p|ul|ol|img|nobr)(?:\s[^<>]*+)?/?>"
)
_LINE_BREAK = re.compile(r"(?i) ?(?:</?br\s*+/?>|</?li>|</p>) *+")
# A list inside an item of another.
_INNER_LIST = re.compile(r"(?is)(<li>(?>(?!</?li>|<[uo]l>).){0,500}+)<[uo]l>(.{0,2000}?)</[uo]l>")
_WITHDRAWN = re.compile(r"~~[^~\n]++~~|<(del|s|strike)>[^<>]*+</\1>")
# An HTML comment, kramdown's {: .label} and Markdown's footnote mark [^1].
_UNSEEN = re.compile(r"<!--[^<>]*-->|\{:[^{}\n]*+\}|\[\^\w++\]")
_STRONG_OR_CODE = re.compile(r"(\*\*|`)((?>[^*`\n]|\*(?!\*))++)\1")
_EMPHASIS = re.compile(r"(?<![\w*\\])(\*|__?)(?!\s)([^*_\n]++)(?<!\s)\1(?![\w*])")
_ESCAPED = re.compile(r"\\([\\`*_{}\[\]()#+.!|<>$&~-])")
_HEADING = re.compile(r" {0,3}(#{1,6}) (.+)")
_HTML_HEADING = re.compile(r"(?i)\s*+<h([1-6])\b[^<>]*+>(.+)</h")
_BOLD_LINE = re.compile(r"\s*+\*\*([^*]++)\*\*:?\s*+")
# A bullet, a number, or the colon of a list of definitions, and perhaps a box to tick.
_ITEM_MARK = re.compile(r"(\s*+)(?:[-*+•:]|\d\d?\)|<li>)(?:\s++|$|(?<=>))(?:\[[ xX]\] )?")
_NUMBERED_ITEM_MARK = re.compile(r"(\s*+)\d\d?\. ")
_ENTITY = re.compile(r"&#?\w{2,8};")

# Headings have the depths 1 to 6. A line in bold is a smaller heading, and items lie below paragraphs.
BOLD_LINE_DEPTH = 7
PARAGRAPH_DEPTH = 8


def outline_entry(line: str) -> tuple[int, str]:
    """How deep a line lies in its page's outline, and its text.

    >>> outline_entry("## Labs"), outline_entry("  - **Lab 1**")
    ((2, 'Labs'), (11, 'Lab 1'))
    """
    if heading := _HEADING.match(line):
        return len(heading[1]), shown_text(heading[2].strip("# "))
    if heading := _HTML_HEADING.match(line):
        return int(heading[1]), shown_text(heading[2])
    if bold := _BOLD_LINE.fullmatch(line):
        return BOLD_LINE_DEPTH, shown_text(bold[1])
    if mark := _ITEM_MARK.match(line) or _NUMBERED_ITEM_MARK.match(line):
        return PARAGRAPH_DEPTH + 1 + len(mark[1]), shown_text(line[mark.end() :]).strip()
    return PARAGRAPH_DEPTH, shown_text(line).strip()


def without_bullet(line: str) -> str:
    """The line without the mark that makes it an item of a list."""
    mark = _ITEM_MARK.match(line)
    return line[mark.end() :] if mark else line


def without_links(cell: str) -> str:
    """The cell with each link as its text. This suits any file, since nothing else looks like a link.

    >>> without_links('[Essay (draft)](essay.pdf) and <a href="map.html">Map</a>')
    'Essay (draft) and Map'
    """
    if "](" in cell:
        # The text of a link may be a picture.
        cell = _LINK.sub(r"\1", _LINK.sub(r"\1", cell))
    if "</a>" in cell:
        cell = _TAG.sub("", cell)
    return cell


def shown_text(cell: str) -> str:
    """What a web page would show of the cell. Text that is struck out no longer holds, and is dropped.

    >>> shown_text("**Lab 1**{: .label} ~~Mar 2~~<br>Q&amp;A")
    'Lab 1\\nQ&A'
    """
    text = _INNER_LIST.sub(lambda item: item[1] + item[2].replace("<li>", "<li>- "), cell)
    text = _BADGE.sub("", _LINE_BREAK.sub("\n", text))
    text = _SHORTCODE.sub(r"\1\n", text)
    text = _LINK_BY_REFERENCE.sub(r"\1", without_links(text))
    for unseen in (_WITHDRAWN, _UNSEEN, _TAG):
        text = unseen.sub("", text)
    text = _EMPHASIS.sub(r"\2", _STRONG_OR_CODE.sub(r"\2", text))
    text = with_entities_decoded(_ESCAPED.sub(r"\1", text))
    if text == cell:
        return cell
    lines = (" ".join(line.split()) for line in text.split("\n"))
    return "\n".join(filter(None, lines))


def with_entities_decoded(text: str) -> str:
    """The text with "&amp;" as "&". Unlike in a browser, "R&notes" stays, since it has no semicolon."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
