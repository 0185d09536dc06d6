"""Suggest and validate the site's permanent URL, with which every IRI of a store starts."""

from urllib.parse import urlsplit

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.run.options import base_of
from dalod.workbench.specification.revision import EditRefused

_LOCAL_ENDINGS = ("localhost", "localdomain", "local", "lan", "internal", "intranet", "home", "corp", "arpa")
_HOSTLESS_SCHEMES = ("urn", "tag", "ark", "info")
_MISSING = gettext(
    "Give the site's lasting address, such as https://collection.museum.example/, "
    "or tick that you have none yet."
)
_MALFORMED = gettext(
    "{address} cannot be the site's address. Write it as https://collection.museum.example/, "
    "with https:// in front, and without spaces, ? or #."
)
_OF_THE_WORKBENCH = gettext(
    "{address} is a page of the workbench. Give the address of the site's front page, without /manage."
)


def suggested_address(visited: str) -> str:
    """Return `visited`, the address at which the site was opened, if it has a public host name, or else ''.

    An IP address is never suggested, since it is private or will not last.

    >>> [suggested_address(f"http://{host}/") for host in ("museum.tw", "127.0.0.1:8000", "pc7.local", "pc7")]
    ['http://museum.tw/', '', '', '']
    """
    *names, ending = (urlsplit(visited).hostname or "").rstrip(".").split(".")
    return visited if names and ending[:1].isalpha() and ending not in _LOCAL_ENDINGS else ""


def checked_address(text: str) -> str:
    """Return `text` as a store's base IRI, or raise `EditRefused` with advice if it is empty or malformed."""
    if not (address := text.strip()):
        raise EditRefused(_MISSING)
    try:
        base, parts = base_of({"base": address}), urlsplit(address)
        is_web = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except (DalodError, ValueError):
        raise EditRefused(_MALFORMED.format(address=address)) from None
    if not (is_web or parts.scheme in _HOSTLESS_SCHEMES) or "@" in parts.netloc:
        raise EditRefused(_MALFORMED.format(address=address))
    if "manage" in parts.path.split("/"):
        raise EditRefused(_OF_THE_WORKBENCH.format(address=address))
    return base
