"""Request hooks that select the browser wording of messages, which names screens instead of flags."""

from contextlib import ExitStack

from flask import g

from dalod.core.messages import for_browser
from dalod.web.manage.access import blueprint


@blueprint.before_app_request
def _start_browser_wording() -> None:
    g.wording = ExitStack()
    g.wording.enter_context(for_browser())


@blueprint.teardown_app_request
def _end_browser_wording(_: BaseException | None) -> None:
    if wording := g.pop("wording", None):
        wording.close()
