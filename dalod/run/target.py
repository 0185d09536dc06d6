"""`RunTarget`, which tells a run what to produce from its records and where the output goes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from dalod.authority.entries import Authority
from dalod.core.records import SourceRecord
from dalod.mapping.identity import Identifier
from dalod.run.batches import PreparedBatch
from dalod.run.direct_writes import OpenFiles
from dalod.run.product import Product


@dataclass(frozen=True)
class RunTarget:
    """A description of where a run's records go: to files, to a store or to the caller's own loop.

    With the default values, the records are only validated.
    """

    product: Product = field(default_factory=Product)
    """What the workers produce from the records that pass validation, such as text in each format."""
    own_paths: Collection[Path] = ()
    """The files and folders that the target writes. They are never read as sources."""
    open_files: OpenFiles | None = None
    """The output's files, if the workers on this machine may write their text straight into them."""
    images: str = ""
    """The folder of images from which icons are made, or '' if the run makes no icons."""
    has_file: Callable[[str], bool] | None = None
    """A function that tells whether the output's folder has a file of a given name.

    It is None if the output has no path.
    """
    id_key: Callable[[], bytes] | None = None
    """A function that returns the secret key with which private ids are hashed. None means the user's key."""
    has_item: Callable[[str], bool] | None = None
    """A function that tells whether the target already has the item with a given IRI. Only a store has one."""
    pack_context: Callable[[PreparedBatch], object] | None = None
    """A function that computes a batch's `Batch.context`, just before the batch is sent to a worker."""
    merge: Callable[[Iterable[SourceRecord], Identifier], Iterable[SourceRecord]] | None = None
    """A function that completes the source's records with stored values, for `load --update`."""
    authorities: Callable[[dict[str, Authority]], dict[str, Authority]] | None = None
    """A function that takes `Run.authorities`, and returns the authorities to link to.

    It is set only when the records go to a store.
    """
    is_increment: bool = False
    """Whether the source has only the records that changed since an earlier run, as in a later harvest.

    If so, it is no error that every record lacks a field which the mapping's `withhold` condition reads.
    """
