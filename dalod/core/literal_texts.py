"""Take the texts out of many RDF literals at once, which is several times faster than `text_of` on each."""

from collections.abc import Collection


def literal_texts(terms: Collection[str]) -> list[str] | None:
    """Return the text of each of `terms`, or None unless all are literals without an escaped character.

    >>> literal_texts(['"a"', '"b"@en']), literal_texts(['"a"', "<urn:b>"])
    (['a', 'b'], None)
    """
    joined = "".join(terms)
    if "\\" in joined:
        return None
    texts = joined.split('"')[1::2]
    return texts if len(texts) == len(terms) else None
