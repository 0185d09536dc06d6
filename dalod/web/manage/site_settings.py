"""The administrator's page for the site's name, logo and introduction."""

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.imaging.logo import make_logo
from dalod.mapping.clean_text import FORBIDDEN
from dalod.store import change_log, site_settings
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.page_helpers import error_message, redirect_to, show, writing
from dalod.web.manage.staff_store import store
from dalod.workbench import uploads

LONGEST_NAME = 100
LONGEST_INTRODUCTION = 4000


@blueprint.route("/site", methods=["GET", "POST"])
@needs("site")
def site() -> ResponseReturnValue:
    """Show the site's settings, or save the posted ones."""
    with store().read() as view:
        given, base, problem = view.site_settings(), view.setting("base"), None
    if request.method == "POST":
        name, introduction = (FORBIDDEN.sub("", request.form[key]) for key in ("name", "introduction"))
        given = given._replace(
            name=" ".join(name.split()), introduction=introduction.replace("\r\n", "\n").strip()
        )
        try:
            _save(given.name, given.introduction)
            return redirect_to("/site", done="changed")
        except DalodError as error:
            problem = error_message(error)
    longest = {"name": LONGEST_NAME, "introduction": LONGEST_INTRODUCTION}
    page = show("site_settings", given=given, base=base, longest=longest, problem=problem)
    return page, 422 if problem else 200


def _save(name: str, introduction: str) -> None:
    """Save the site's name and introduction, with the request's logo, and log the change."""
    if len(name) > LONGEST_NAME or len(introduction) > LONGEST_INTRODUCTION:
        message = gettext(
            "The name can have {name} characters, and the introduction {introduction:,}. Shorten them."
        )
        raise DalodError(message.format(name=LONGEST_NAME, introduction=LONGEST_INTRODUCTION))
    logo = b"" if request.form.get("remove_logo") else None
    if (file := request.files.get("logo")) and file.filename:
        token = uploads.save(store(), file.filename, file.stream)
        try:
            logo = make_logo(uploads.path_of(store(), token))
        finally:
            uploads.discard(store(), token)
    with writing() as change:
        site_settings.save(change, name, introduction, logo)
        said = [gettext("Set the site's name, logo and introduction")]
        change_log.add_entry(change, user().name, "settings", None, said=said)
