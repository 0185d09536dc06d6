"""What a caller asks of a run: what to make of the records, and what it knows of where they go."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from pathlib import Path

from dalod.run.batches import PreparedBatch
from dalod.run.job import Product


@dataclass(frozen=True)
class RunTarget:
    """Where a run's records go: to files, to a store or to a loop. The default only validates them."""

    product: Product = field(default_factory=Product)
    """What the workers make of the records that pass."""
    own_paths: Collection[Path] = ()
    """The files and folders that the target writes. They are never read as sources."""
    images: str = ""
    """The folder to make icons from, or ''."""
    has_file: Callable[[str], bool] | None = None
    """Tells whether a file of this name lies beside the output. None where the output has no path."""
    id_key: Callable[[], bytes] | None = None
    """Gives the key that hides private ids. None for the user's own key."""
    pack_context: Callable[[PreparedBatch], object] | None = None
    """Gives `Batch.context`. It is called just before each batch is handed to a worker."""
