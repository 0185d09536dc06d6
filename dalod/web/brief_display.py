"""Render a record's Dublin Core elements as HTML, with links on makers, subjects, materials and places."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from dalod.core.messages import Text
from dalod.core.terms import text_of
from dalod.store.search.link_entry import BROADER, ROLE_OF, labels_of
from dalod.templates.quick_escape import html_of
from dalod.web.node_names import ROLE_LABELS, type_label
from dalod.web.record_display import RecordDisplay, with_links
from dalod.web.record_values import VARIANT, RecordValues

_ELEMENTS_OF = {
    "maker": ("creator", "contributor"),
    "about": ("subject",),
    "material": ("format",),
    "place": ("coverage",),
    "type": ("type",),
}
"""For each role of a node, the Dublin Core elements in which the node's name is expected.

In these elements, the name can be linked even in the middle of a sentence.
"""
_LABEL = re.compile(r"[^：]{1,16}：")
_SEPARATORS = "、，,;；/／>：\n"
_LETTERS = re.compile(r"[^\W\d_]{2}|[^\W\d_NSEW]")


class _NodeMention(NamedTuple):
    """The range of characters, in a Dublin Core element's value, that names the node `term`."""

    start: int
    end: int
    term: str


class BriefDisplay:
    """The rows of the Dublin Core summary on a record's page.

    `elements` has (name, label, values as HTML) for each element. `others` has (label, links) for the makers,
    subjects, materials and places whose names appear in no element.
    """

    def __init__(self, shown: RecordDisplay, values: RecordValues) -> None:
        self._values = values
        rows = shown.elements()
        self._texts = {name: texts for name, _, texts in rows}
        self._spans: dict[tuple[str, int], list[_NodeMention]] = {}
        """The mentions of nodes found so far, by (element's name, index of the element's value)."""
        others: dict[Text, list[Markup]] = {}
        # A longer name goes first, so that "York" does not take a part of "New York".
        longest_first = sorted(values.linked, key=lambda each: -len(each.node.label))
        unnamed = {each for each in longest_first if not self._link(each.term, each.role)}
        for each in values.linked:
            name = values.name(each.term)
            # A place that is only coordinates is left to the map.
            if each in unnamed and _LETTERS.search(name):
                anchor = _anchor(values.address(each.term), name)
                others.setdefault(ROLE_LABELS[each.role], []).append(anchor)
        for role, term in self._broader_terms_and_types():
            self._link(term, role, anywhere=False)
        self.others = list(others.items())
        self.elements = [
            (name, label, [self._html(name, index) for index in range(len(texts))])
            for name, label, texts in rows
        ]

    def _broader_terms_and_types(self) -> Iterator[tuple[str, str]]:
        """Yield (role, term) for the record's types, and for the nodes above its subjects and places."""
        values = self._values
        found = [(each.role, each.term) for each in values.linked]
        types = [name for name, role in ROLE_OF.items() if role == "type"]
        found += [("type", term) for name in types for term in values.about.get(name, ())]
        found = list(dict.fromkeys(found))
        for role, term in found:
            above = values.graph.get(term, {}).get(BROADER, ())
            found += [(role, each) for each in above if (role, each) not in found]
        return (pair for pair in found[len(values.linked) :] if pair[1] in values.graph)

    def _link(self, term: str, role: str, anywhere: bool = True) -> bool:
        """Find the first unlinked mention of `term` in the record's elements, and save it to become a link.

        Return whether a mention was found. The elements that suit `role` are searched first. With `anywhere`,
        the other elements are searched too, but there the name must be a whole value or a whole item of a
        list.
        """
        about = self._values.graph.get(term, {})
        labels = (term,) if term[0] == '"' else (*labels_of(about), *about.get(VARIANT, ()))
        names = [name for label in labels if (name := text_of(label).strip())]
        suited = _ELEMENTS_OF[role]
        tries = [(element, as_item) for as_item in (True, False) for element in suited]
        tries += [(element, True) for element in self._texts if anywhere and element not in suited]
        for element, as_item in tries:
            for index, text in enumerate(self._texts.get(element, ())):
                for name in filter(text.__contains__, names):
                    spans = self._spans.setdefault((element, index), [])
                    for start, end in _occurrences(name, text, as_item):
                        if all(end <= each.start or each.end <= start for each in spans):
                            spans.append(_NodeMention(start, end, term))
                            return True
        return False

    def _html(self, element: str, index: int) -> Markup:
        """Return one value of an element as HTML, with its types and concepts in the visitor's language."""
        text, values = self._texts[element][index], self._values
        if element == "type" and (label := type_label(text, values.language)) not in text:
            return Markup.escape(label)
        pieces, done = [], 0
        for start, end, term in sorted(self._spans.get((element, index), ())):
            name, address = values.translation(term) or text[start:end], values.address(term)
            pieces += [with_links(text[done:start]), _anchor(address, name) if address else name]
            done = end
        return Markup("".join(map(html_of, [*pieces, with_links(text[done:])])))


def _anchor(address: str, name: str) -> Markup:
    """Return a link to `address` with the text `name`, as HTML."""
    return Markup(f'<a href="{html_of(address)}">{html_of(name)}</a>')


def _occurrences(name: str, text: str, as_item: bool) -> Iterator[tuple[int, int]]:
    """Yield the start and end index of each occurrence of `name` in `text` as a whole word or phrase.

    A leading label such as `材質：` is skipped, and a text that contains a URL yields nothing. With `as_item`,
    the name must be all of the text, or one item of a list.

    >>> [*_occurrences("紙", "紙：剪紙、紙", True)], [*_occurrences("oak", "oak on oaken", False)]
    ([(5, 6)], [(0, 3)])
    """
    label = None if text.startswith(name) and "：" in name else _LABEL.match(text)
    start = label.end() - 1 if label else -1
    while "://" not in text and (start := text.find(name, start + 1)) >= 0:
        before, after = text[:start], text[start + len(name) :]
        if as_item:
            is_whole = before.rstrip(" ")[-1:] in _SEPARATORS and after.lstrip(" ")[:1] in _SEPARATORS
        else:
            is_whole = not before[-1:].isalnum() and not after[:1].isalnum()
        if is_whole:
            yield start, start + len(name)
