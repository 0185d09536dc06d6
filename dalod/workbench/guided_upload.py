"""Draft a mapping for an upload with a curator's answers, in a worker process with time and memory limits."""

from contextlib import closing
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.core.worker_process import Parent, WorkerDied, WorkerProcess, limit_this_process
from dalod.draft.guided import Answers, GuidedDraft, guided_draft
from dalod.run.options import RunOptions
from dalod.workbench.uploads import MAX_MEMORY, MAX_SECONDS

_UNREADABLE = gettext(
    "The file could not be read within the limits of time and memory. "
    "Split it, or save it again as xlsx or CSV."
)


def draft_upload(path: Path, options: RunOptions, language: Language, answers: Answers) -> GuidedDraft:
    """Return the draft for the uploaded file at `path`, or raise `DalodError` if the file cannot be read."""
    worker = WorkerProcess(__name__, capture_output=True, folder=path.parent)
    try:
        with closing(worker), worker.exchange(MAX_SECONDS):
            worker.send((path.name, options, language, answers))
            result: GuidedDraft | DalodError = worker.receive()
    except WorkerDied:
        raise DalodError(_UNREADABLE) from None
    if isinstance(result, DalodError):
        raise result
    return result


def main(parent: Parent) -> None:
    """Run the job that `draft_upload` sends, and send back the draft or the `DalodError`."""
    limit_this_process(MAX_SECONDS, MAX_MEMORY)
    try:
        parent.send(guided_draft(*parent.receive()))
    except DalodError as error:
        parent.send(DalodError(error.text, error.position))
