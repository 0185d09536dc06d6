"""The `html-to-text` transform, which strips the HTML markup from a field's text.

A column that contains HTML often has ordinary text too, such as `<Untitled>`, `x<y` or `R&D`, which an HTML
parser would drop or alter. So whatever is not clearly markup is escaped before the text is parsed.
"""

import re
from html import escape
from html.entities import html5
from html.parser import HTMLParser

_BLOCKS = frozenset(
    (
        *("address", "article", "aside", "blockquote", "br", "caption", "center", "dd", "details", "div"),
        *("dl", "dt", "figcaption", "figure", "footer", "h1", "h2", "h3", "h4", "h5", "h6", "header", "hr"),
        *("li", "main", "nav", "ol", "p", "pre", "section", "summary", "table", "title", "tr", "ul"),
    )
)
_CELLS = ("td", "th")
_HIDDEN = ("script", "style")
_TAG_OR_SIGN = re.compile(
    r"""
    (?P<comment> <!--.*?--> | <(?:!doctype|\?xml|!\[if|!\[endif)[^<>]*> )
    | </? (?P<tag>[a-z][a-z0-9:-]*) (?P<attributes> [\s/] (?:=\s*"[^"]*" | =\s*'[^']*' | [^<>])*+ )? >
    | &(?: \#[0-9]{1,7}; | \#x[0-9a-f]{1,6}; | (?P<entity>[a-z][a-z0-9]*;) )
    | (?P<sign>[<&])
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_END_TAG = re.compile(r"</([a-z][a-z0-9:-]*)\s*>")
_SPACES = re.compile(r"[ \t\r\n]+")


def html_to_text(text: str) -> str:
    r"""Return the text that a piece of HTML shows, with a line for each block and no scripts or styles.

    >>> html_to_text("<p>Bowl &amp; <i>lid</i></p><p>width < 5, R&D</p>")
    'Bowl & lid\nwidth < 5, R&D'
    """
    if "<" not in text and "&" not in text:
        return text
    closed = set(_END_TAG.findall(text.lower()))
    parser = _TextCollector()
    parser.feed(_TAG_OR_SIGN.sub(lambda found: _as_html(found, closed), text))
    parser.close()
    return parser.text()


def _as_html(found: re.Match[str], closed: set[str]) -> str:
    """Return the replacement for a possible piece of markup, so that the HTML parser loses no text.

    A real tag or entity is kept, a comment is dropped, and anything else is escaped. `closed` has the names
    of the text's end tags.
    """
    if found["comment"]:
        return ""
    if found["tag"]:
        is_markup = found["tag"].lower() in closed or _is_lone_tag(found["tag"], found["attributes"] or "")
    else:
        is_markup = not found["sign"] and (not found["entity"] or found["entity"] in html5)
    return found[0] if is_markup else escape(found[0])


def _is_lone_tag(name: str, attributes: str) -> bool:
    """Return whether a tag with no end tag is real HTML. `<BR>` is, but `<Map>` and `<b and c>` are not."""
    from lxml.html.defs import tags

    if "=" in attributes or attributes.strip() == "/":
        return name.lower() in tags or attributes.endswith("/")
    return name.lower() in tags and not attributes.strip() and (name.lower() in _BLOCKS or not name.istitle())


class _TextCollector(HTMLParser):
    """An HTML parser that collects the visible text, block by block."""

    def __init__(self) -> None:
        super().__init__()
        self._blocks: list[list[str]] = [[]]
        self._is_hidden = False
        self._is_preformatted = False

    def text(self) -> str:
        """Return the collected text, with one line for each block.

        If the HTML has no block tags, its original line breaks are kept.
        """
        blocks = ["".join(pieces) for pieces in self._blocks]
        if len(blocks) == 1:
            return blocks[0].strip()
        return "\n".join(filter(None, (_SPACES.sub(" ", block).strip() for block in blocks)))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Handle a start tag, which may begin a new line, a table cell, or a script or style to skip."""
        self._pass_tag(tag, is_start=True)

    def handle_endtag(self, tag: str) -> None:
        """Handle an end tag, which may end a line, a table cell, or a skipped script or style."""
        self._pass_tag(tag, is_start=False)

    def handle_data(self, data: str) -> None:
        """Add text to the current block, unless the text is inside a `script` or `style` element."""
        if not self._is_hidden:
            first, *others = data.split("\n") if self._is_preformatted else [data]
            self._blocks[-1].append(first)
            self._blocks += ([line] for line in others)

    def _pass_tag(self, tag: str, is_start: bool) -> None:
        """Apply a start or end tag: hide or reveal text, separate table cells, or begin a new block."""
        if tag in _HIDDEN:
            self._is_hidden = is_start
        elif tag in _CELLS:
            self._blocks[-1].append(" ")
        elif tag in _BLOCKS:
            self._blocks.append([])
            if tag == "pre":
                self._is_preformatted = is_start
