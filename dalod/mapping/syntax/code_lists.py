"""Read code lists, from a SKOS file or from the mapping itself."""

from pathlib import Path

from dalod.authority.skos import PREFERRED, SCHEME, Concept, last_part, read_skos
from dalod.core.errors import MappingError, SourceError
from dalod.core.field_names import fold
from dalod.core.graphs import Node
from dalod.core.item import LABEL, TYPE
from dalod.core.labels import from_literals
from dalod.core.messages import Text, gettext, in_languages, verbatim
from dalod.core.position import Position
from dalod.core.terms import iri, language_of, language_suffix, literal, text_of
from dalod.mapping.clean_text import LANGUAGE_TAG, is_address
from dalod.mapping.code_list import CodeList, Term
from dalod.mapping.syntax.key_declarations import LIST_KEYS, TERM_KEYS
from dalod.mapping.syntax.option_values import read_language
from dalod.mapping.syntax.yaml_document import YamlValue

_IN_SCHEME = iri("skos:inScheme")


def read_code_lists(value: YamlValue, language: str) -> dict[str, CodeList]:
    """Return a mapping's code lists by name.

    `value` is the mapping's `code_lists` entry, which has either the lists or the path of a SKOS file.
    """
    if isinstance(value.content, str):
        return _from_skos(Path(value.content), language) if value.content else {}
    return {name: _written_list(name, each, language) for name, each in value.table("code_lists").items()}


def concepts_of(name: str, lists: dict[str, CodeList]) -> dict[str, Node | str]:
    """Return the concepts of the code list `name`, keyed by each spelling as `fold` normalises it.

    A concept is an `(IRI, description)` pair, or just the label if the term has no IRI.
    """
    schemes: dict[str, tuple[str, ...]] = {}
    for each in lists.values():
        for term in each.terms if each.iri else ():
            schemes[term.iri] = (*schemes.get(term.iri, ()), each.iri)

    def concept(term: Term) -> Node | str:
        about = {TYPE: (iri("skos:Concept"),), LABEL: term.labels, _IN_SCHEME: schemes.get(term.iri, ())}
        return (
            (term.iri, {key: values for key, values in about.items() if values}) if term.iri else term.label
        )

    return {spelling: concept(term) for spelling, term in lists[name].by_spelling.items()}


def as_written(code_list: CodeList, language: str) -> dict[str, object]:
    """Return a code list as dicts, lists and strings in a mapping's syntax, for saving in a store."""

    def options(term: Term) -> dict[str, object]:
        usual = term.labels == (literal(term.label, language_suffix(language)),)
        labels = {} if usual else {language_of(each) or "none": text_of(each) for each in term.labels}
        found = {"iri": term.iri[1:-1], "also": list(term.also), "under": list(term.under), "labels": labels}
        return {key: value for key, value in found.items() if value}

    title = code_list.title
    return {
        "title": title.translations() | {code: title.say(code) for code in code_list.title_languages},
        "open": str(code_list.open).lower(),
        **({"iri": code_list.iri[1:-1]} if code_list.iri else {}),
        "terms": {term.label: options(term) or "" for term in code_list.terms},
    }


def read_title(value: YamlValue, name: str) -> Text:
    """Read a title that is one text, or a text for each language. Return `name` if the title is empty."""
    titles = _titles_by_language(value)
    if titles:
        return in_languages(titles)
    return verbatim(value.content if isinstance(value.content, str) and value.content else name)


def _titles_by_language(value: YamlValue) -> dict[str, str]:
    """Return a title's texts by short language code (zh for zh-Hant), or {} if the title is a single text."""
    titles: dict[str, str] = {}
    for tag, entry in ({} if isinstance(value.content, str) else value.table("title")).items():
        if not LANGUAGE_TAG.fullmatch(tag):
            message = gettext(
                "title has no `{key}`. Give each title under a language code, such as en or zh."
            )
            entry.refuse(message.format(key=tag))
        code = tag.partition("-")[0].lower()
        if (text := entry.text(tag)) and (code not in titles or tag in (code, "zh-Hant", "zh-TW")):
            titles[code] = text
    return titles


def _written_list(name: str, value: YamlValue, language: str) -> CodeList:
    """Read a code list that is written out in the mapping file."""
    none = YamlValue("", value.position)
    options = (
        {"terms": value}
        if isinstance(value.content, list)
        else value.table(gettext("the list {name}").format(name=name), LIST_KEYS)
    )
    listed = options.get("terms", none)
    terms = (
        dict.fromkeys(listed.texts("terms"), none)
        if isinstance(listed.content, list)
        else listed.table("terms")
    )
    return CodeList(
        _address(options.get("iri", none)),
        read_title(options.get("title", none), name),
        "open" not in options or options["open"].flag("open"),
        tuple(_written_term(label, each, language) for label, each in terms.items()),
        tuple(_titles_by_language(options.get("title", none))),
    )


def _written_term(label: str, value: YamlValue, language: str) -> Term:
    """Read one term of a code list that is written out in the mapping file."""
    options = dict.fromkeys(TERM_KEYS, YamlValue("", value.position)) | value.table(
        gettext("the term {label}").format(label=label), TERM_KEYS
    )
    labels = tuple(
        literal(text.text("labels"), language_suffix(read_language(YamlValue(tag, text.position))))
        for tag, text in options["labels"].table("labels").items()
    )
    return Term(
        label,
        _address(options["iri"]),
        labels or (literal(label, language_suffix(language)),),
        options["also"].texts("also"),
        options["under"].texts("under"),
    )


def _address(value: YamlValue) -> str:
    """Check the value of an `iri` key, and return it as an N-Triples term, or '' if it is empty."""
    if (text := value.text("iri")) and not is_address(text):
        value.refuse(
            gettext("`iri` needs a full address, such as https://example.org/codes/paper.").or_in_browser(
                gettext("A term's address must be a full one, such as https://example.org/codes/paper.")
            )
        )
    return f"<{text}>" if text else ""


def _from_skos(path: Path, language: str) -> dict[str, CodeList]:
    """Read the code lists of a SKOS file, each named by the last part of its scheme's IRI."""
    try:
        concepts, nodes = read_skos(path)
    except SourceError as error:
        raise MappingError(error.text, error.position) from None
    except OSError as error:
        message = gettext("the code lists cannot be read: {reason}.").format(reason=error.strerror)
        raise MappingError(message, Position(str(path))) from None
    schemes = (term for term, about in nodes.items() if SCHEME in about.get(TYPE, ()))
    members: dict[str, list[Term]] = {scheme: [] for scheme in schemes}
    for concept in concepts.values():
        for scheme in concept.values("skos:inScheme") if concept.term[0] == "<" else ():
            members.setdefault(scheme, []).append(_skos_term(concept, concepts, language))
    lists = {}
    for scheme, terms in members.items():
        name, about = last_part(scheme), nodes.get(scheme, {})
        title = from_literals(about.get(PREFERRED, ())) or verbatim(name)
        is_open = {"false", "0"}.isdisjoint(map(text_of, about.get(iri("dalod:open"), ())))
        # A label stands for one term of a list.
        distinct = {fold(term.label): term for term in terms}
        lists[name] = CodeList(scheme if scheme[0] == "<" else "", title, is_open, tuple(distinct.values()))
    return lists


def _skos_term(concept: Concept, concepts: dict[str, Concept], language: str) -> Term:
    """Return a SKOS concept as a code list's term. `concepts` has all the concepts of its file."""
    broader = (concepts[term] for term in concept.values("skos:broader") if term in concepts)
    return Term(
        text_of(concept.label(language)),
        concept.term,
        concept.about[PREFERRED],
        concept.texts("skos:notation", "skos:altLabel"),
        tuple(text_of(each.label(language)) for each in broader),
    )
