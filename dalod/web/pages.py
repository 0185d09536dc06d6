"""Renders a page of the site, in the visitor's language."""

from functools import cache
from hashlib import blake2b
from urllib.parse import quote, urlencode

from flask import current_app, g, request

from dalod.core.languages import Language
from dalod.core.messages import Text, gettext, legacy_pair
from dalod.templates import environment, render_page

LANGUAGE_COOKIE = "dalod-language"

_LANGUAGES: dict[str, Language] = {"en": "en", "zh": "zh"}
_DEFAULT_NAME = gettext("Union Catalogue")


def language_asked() -> Language | None:
    """The language that this request switches to."""
    return _LANGUAGES.get(request.args.get("lang", ""))


def language() -> Language:
    """The switch, else its cookie, else the browser's preference, else English."""
    if "site_language" not in g:
        preferred = (tag.lower().partition("-")[0] for tag, weight in request.accept_languages if weight)
        choices = (request.args.get("lang", ""), request.cookies.get(LANGUAGE_COOKIE, ""), *preferred)
        g.site_language = next((choice for choice in choices if choice in _LANGUAGES), "en")
    return _LANGUAGES[g.site_language]


def link(path: str, **parameters: str) -> str:
    """Within the site, wherever a proxy has put it. Empty parameters are left out."""
    query = urlencode({name: value for name, value in parameters.items() if value}, quote_via=quote)
    return request.script_root + path + (f"?{query}" if query else "")


@cache
def stylesheet() -> tuple[str, str]:
    """Its text, and a mark that changes with it, so that browsers can keep it."""
    text = "".join(environment().get_template(name).render() for name in ("style.css", "site/site.css"))
    return text, blake2b(text.encode(), digest_size=4).hexdigest()


def page(template: str, **values: object) -> str:
    return render(f"site/{template}.html", **values)


def render(template: str, **values: object) -> str:
    chosen = language()

    kept = [(name, value) for name, value in request.args.items(multi=True) if name != "lang"]
    shared = {
        "records": record_count,
        "link": link,
        "site_name": site_name(),
        "stylesheet": link("/site.css", v=stylesheet()[1]),
        "switch": "?" + urlencode([*kept, ("lang", "zh" if chosen == "en" else "en")]),
        "here": request.path,
    }
    return render_page(template, chosen, shared | values)


def prepare() -> None:
    """Compiles the templates now, and not while the first visitors wait."""
    templates = environment()
    templates.auto_reload = False
    for name in templates.list_templates(filter_func=lambda name: name.startswith("site/")):
        templates.get_template(name)


def record_count(count: int) -> Text:
    return legacy_pair(f"{count:,} record{'s' * (count != 1)}", f"{count:,} 筆紀錄")


def site_name() -> str:
    return current_app.config.get("SITE_NAME") or _DEFAULT_NAME.say(language())
