"""The licences and rights statements that dalod knows, built from the table in `licences.toml`."""

import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from dalod.core.graphs import Node
from dalod.core.item import LABEL, TYPE
from dalod.core.messages import Text, in_languages, verbatim
from dalod.core.terms import iri, literal


class Licence(NamedTuple):
    """A licence, such as CC BY 4.0, or a rights statement, such as In Copyright."""

    iri: str
    """The licence's canonical IRI, as its publisher gives it, without angle brackets."""
    code: str
    """The licence's short name, which is the same in every language: `CC BY-NC 3.0 TW`, `InC-EDU`."""
    label: Text
    is_open: bool
    """Whether anyone may copy, change and sell a work under this licence."""
    accepted_by: frozenset[str]
    """The destinations that accept the licence, out of `edm`, `darwin-core`, `memory-bank` and `iiif`."""

    @property
    def term(self) -> str:
        """The licence's IRI as an N-Triples term."""
        return f"<{self.iri}>"

    @property
    def short_label(self) -> Text:
        """The licence's code if it starts with CC, as `CC BY 4.0` does, or else its label: `In Copyright`."""
        return verbatim(self.code) if self.code.startswith("CC") else self.label

    def node(self) -> Node:
        """Return the licence's term and its description in a graph: its class and its labels."""
        labels = literal(self.label.say("en"), "@en"), literal(self.label.say("zh"), "@zh-Hant")
        return self.term, {TYPE: (iri("dcterms:RightsStatement"),), LABEL: labels}


@cache
def table() -> dict[str, Any]:
    """Return the content of `licences.toml`."""
    return tomllib.loads(Path(__file__).with_name("licences.toml").read_text("utf-8"))


@cache
def by_code() -> dict[str, Licence]:
    """Return every known licence, keyed by its code."""
    return {each.code: each for each in (*_statements(), *_creative_commons())}


def all_licences() -> list[Licence]:
    """Return every known licence, in all its versions and ports (national editions, such as 3.0 TW)."""
    return list(by_code().values())


def common_licences() -> list[Licence]:
    """Return the licences that a form offers: current versions, Taiwan editions and rights statements."""
    return [by_code()[code] for code in table()["common"]]


def creative_commons_code(kind: str, version: str, port: str) -> str:
    """Return a Creative Commons licence's code. `port` is '' for an unported licence.

    >>> creative_commons_code("by-nc", "3.0", "tw")
    'CC BY-NC 3.0 TW'
    """
    return f"CC {kind} {version} {port}".upper().strip()


def _statements() -> Iterator[Licence]:
    """Yield the licences and statements that have only one version, such as CC0."""
    for code, row in table()["statements"].items():
        label = in_languages({"en": row["en"], "zh": row["zh"]})
        yield Licence(row["iri"], code, label, row.get("open", False), frozenset(row["accepted"]))


def _creative_commons() -> Iterator[Licence]:
    """Yield the six Creative Commons licences in each version and port."""
    family = table()["creative_commons"]
    for kind, row in family["kinds"].items():
        elements = [family["elements"][name] for name in kind.split("-")]
        english, chinese = ("-".join(each[language][0] for each in elements) for language in ("en", "zh"))
        for version, ports in family["versions"].items():
            accepted = frozenset(row["accepted"] + (row.get("accepted_in_4", []) if version == "4.0" else []))
            # Version 1.0 has these two conditions in the other order.
            folder = "by-nd-nc" if (kind, version) == ("by-nc-nd", "1.0") else kind
            for port in (each.strip("-") for each in ports.split()):
                code = creative_commons_code(kind, version, port)
                address = f"http://creativecommons.org/licenses/{folder}/{version}/{port}".rstrip("/") + "/"
                label = in_languages({"en": f"{code} ({english})", "zh": f"{code}（{chinese}）"})
                yield Licence(address, code, label, row.get("open", False), accepted)
