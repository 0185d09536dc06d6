"""Render a page of the site or the workbench, in the visitor's language."""

from contextlib import suppress
from functools import cache
from hashlib import blake2b
from urllib.parse import quote, urlencode

from flask import current_app, g, request
from werkzeug import Request

from dalod.core.errors import DalodError
from dalod.core.languages import Language, languages, match_language
from dalod.core.messages import Text, gettext, ngettext
from dalod.store.site_settings import SiteSettings
from dalod.templates import environment, joined_templates, render_page
from dalod.web.rdf_formats import SITE_FORMATS
from dalod.web.store_access import reading

LANGUAGE_COOKIE = "dalod-language"
LOGO_PATH = "/_site/logo.png"

_DEFAULT_NAME = gettext("Union Catalogue")


def switched_language() -> Language | None:
    """Return the language that the request asks for with `?lang=`, or None if it names no known language."""
    code = request.args.get("lang", "")
    return code if code in languages() else None


def language_of(asked: Request) -> Language:
    """Choose a request's language: by `?lang=`, or else the cookie, or else `Accept-Language`, or English."""
    preferred = (match_language(tag) for tag, weight in asked.accept_languages if weight)
    choices = (asked.args.get("lang"), asked.cookies.get(LANGUAGE_COOKIE), *preferred)
    return next((choice for choice in choices if choice and choice in languages()), "en")


def language() -> Language:
    """Return the language of the current request's visitor."""
    if "site_language" not in g:
        g.site_language = language_of(request)
    chosen: Language = g.site_language
    return chosen


def link(path: str, **parameters: str) -> str:
    """Return the address of a path on this site, with a query string of the parameters that are not empty.

    The address includes the prefix under which a proxy serves the site.
    """
    if not parameters:
        return request.script_root + path
    query = urlencode({name: value for name, value in parameters.items() if value}, quote_via=quote)
    return request.script_root + path + (f"?{query}" if query else "")


@cache
def stylesheet() -> tuple[str, str]:
    """Return the site's CSS, and a hash of it for its address, so that browsers can cache the file."""
    text = joined_templates("style.css", "site/site.css", folder="site/")
    return text, blake2b(text.encode(), digest_size=4).hexdigest()


def page(template: str, **values: object) -> str:
    """Render a page of the public site. `template` is a name in `templates/site/`, without `.html`."""
    return render(f"site/{template}.html", formats=SITE_FORMATS, **values)


def render(template: str, **values: object) -> str:
    """Render a template in the visitor's language, with the values that every page's layout needs."""
    chosen, settings = language(), _site_settings()
    kept = [(name, value) for name, value in request.args.items(multi=True) if name != "lang"]
    shared = {
        "records": record_count,
        "link": link,
        "site_name": site_name(),
        "site_logo": link(LOGO_PATH, v=settings.logo_digest) if settings.logo_digest else "",
        "site_introduction": settings.introduction,
        "stylesheet": link("/site.css", v=stylesheet()[1]),
        "switch_to": lambda code: "?" + urlencode([*kept, ("lang", code)]),
        "here": request.path,
    }
    return render_page(template, chosen, shared | values)


def compile_templates() -> None:
    """Compile the site's templates now, so that the first visitors need not wait for that."""
    templates = environment()
    templates.auto_reload = False
    for name in templates.list_templates(filter_func=lambda name: name.startswith("site/")):
        templates.get_template(name)


def page_numbers(asked: int, count: int, size: int) -> tuple[int, list[int]]:
    """Return (page number to show, page numbers to link to) for a list of `count` items, `size` per page.

    `asked` is the requested page number. If it is past the end, the last page is shown.

    >>> page_numbers(99, 200, 20)
    (10, [1, 8, 9, 10])
    """
    last = max(1, -(-count // size))
    number = min(asked, last)
    return number, sorted({1, last, *range(max(1, number - 2), min(last, number + 2) + 1)})


def record_count(count: int) -> Text:
    """Return a count of records as display text, such as "1,200 records"."""
    return ngettext("{count:,} record", "{count:,} records", count)


def site_name() -> str:
    """Return the site's configured name, or else a default name in the visitor's language."""
    return given_site_name() or _DEFAULT_NAME.say(language())


def given_site_name() -> str:
    """Return the name that an administrator gave the site, or else the one from `--name`, or else ''."""
    return _site_settings().name or current_app.config.get("SITE_NAME") or ""


def _site_settings() -> SiteSettings:
    if "site_settings" not in g:
        g.site_settings = SiteSettings()
        # The page that says that the store cannot be read must still be shown.
        with suppress(DalodError), reading() as view:
            g.site_settings = view.site_settings()
    settings: SiteSettings = g.site_settings
    return settings
