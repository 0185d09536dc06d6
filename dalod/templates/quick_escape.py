"""Escape the values that pages print, several times as fast as MarkupSafe does.

MarkupSafe wraps each result in a `Markup`, which takes longer than the escaping. A page prints hundreds of
values and only joins them, so plain strings will do.
"""

from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from markupsafe import Markup, escape


def html_of(value: object) -> str:
    """Return the same text as `markupsafe.escape`, though not always as a `Markup`.

    >>> print(html_of('<a href="?b&c">'), html_of(Markup("<b>")), html_of(7))
    &lt;a href=&#34;?b&amp;c&#34;&gt; <b> 7
    """
    if type(value) is Markup:
        return value
    if type(value) is not str and hasattr(value, "__html__"):
        return escape(value)
    text = str.replace(str(value), "&", "&amp;")
    return text.replace("<", "&lt;").replace(">", "&gt;").replace('"', "&#34;").replace("'", "&#39;")


class QuickEscaping(CodeGenerator):
    """A Jinja compiler whose templates escape what they print with `html_of`."""

    def visit_Template(self, node: nodes.Template, frame: Frame | None = None) -> None:
        """Write a template's Python module, and end it by replacing the function `escape` that it imported."""
        super().visit_Template(node, frame)
        self.writeline(f"from {__name__} import html_of as escape")
