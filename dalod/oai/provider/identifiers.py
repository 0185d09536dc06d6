"""Build and look up the setSpecs of collections and the oai-identifiers of records.

Both are built from names and keys, not from the store's internal numbers, so they never change.
"""

from __future__ import annotations

import re
from functools import lru_cache
from hashlib import blake2b
from urllib.parse import quote, unquote, urlsplit

from dalod.mapping.identity import path_segment
from dalod.store.public_view import Collection, PublicView, Record

_DOMAIN = re.compile(r"[a-z][a-z0-9-]*(\.[a-z][a-z0-9-]*)+")
_IDENTIFIER = re.compile(r"oai:[^:]+:([^:/]+)([:/])(.+)")
_NEVER_ESCAPED = ";/?:@&=+$,!*'()"


@lru_cache(maxsize=1024)
def set_spec(name: str) -> str:
    """Return the setSpec for a collection's name: the name percent-encoded, with ~ in place of %.

    OAI-PMH does not allow % in a setSpec.

    >>> set_spec("folk-museum"), set_spec("瓷 a:b~")
    ('folk-museum', '~E7~93~B7~20a~3Ab~7E')
    """
    return quote(name, safe="").replace("~", "%7E").replace("%", "~")


@lru_cache(maxsize=16)
def domain_of(base: str) -> str:
    """Return the domain name to use in oai-identifiers, which is the host of the base IRI.

    If the IRI has no host that OAI's rules accept, return a made-up name that ends in `.invalid`.

    >>> domain_of("https://Museum.example:8443/id/"), domain_of("urn:museum:").endswith(".invalid")
    ('museum.example', True)
    """
    try:
        host = (urlsplit(base).hostname or "").encode("idna").decode()
    except ValueError:
        host = ""
    return (
        host if _DOMAIN.fullmatch(host) else f"x{blake2b(base.encode(), digest_size=6).hexdigest()}.invalid"
    )


def identifier_of(domain: str, name: str, key: str) -> str:
    """Return the oai-identifier of the record with this `key` in the collection called `name`.

    If the key is an escaped record id, the id comes after a colon. Any other key, such as a whole IRI, comes
    after a slash.

    >>> identifier_of("m.example", "pots", "A%2F1%20"), identifier_of("m.example", "pots", "urn:a#b")
    ('oai:m.example:pots:A/1%20', 'oai:m.example:pots/urn:a%23b')
    """
    id = unquote(key)
    local = f":{id}" if path_segment(id) == key else f"/{key}"
    return f"oai:{domain}:{set_spec(name)}{quote(local, safe=_NEVER_ESCAPED)}"


def find_set(view: PublicView, spec: str) -> Collection | None:
    """Return the collection with this setSpec, if there is one."""
    return next((each for each in view.collections.values() if set_spec(each.name) == spec), None)


def find_record(view: PublicView, identifier: str) -> Record | None:
    """Return the record or tombstone with this oai-identifier, if there is one."""
    parts = _IDENTIFIER.fullmatch(identifier)
    if not parts or not identifier.isascii() or not (collection := find_set(view, parts[1])):
        return None
    key = path_segment(unquote(parts[3])) if parts[2] == ":" else unquote(parts[3])
    if identifier_of(domain_of(view.base), collection.name, key) != identifier:
        return None
    return view.record_with_key(collection, key)
