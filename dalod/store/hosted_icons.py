"""Write icons from a store's hosted pictures, beside exported records."""

from collections.abc import Sequence
from pathlib import Path

from dalod.core import item
from dalod.core.terms import Nodes
from dalod.imaging.derivatives import ICON_SIZE, make_derivatives
from dalod.output.destinations import Folder, Zip
from dalod.output.output import Output
from dalod.store.hosted import icon_addresses, with_values
from dalod.store.images.derived import derivative
from dalod.store.images.paths import thumbnail_path
from dalod.store.images.public_pictures import Picture
from dalod.write.file_names import FileNames
from dalod.write.formats import OUTPUT_FORMATS


class HostedIcons:
    """A writer of icon files for an export, which makes each record's icon from its stored picture."""

    def __init__(self, store_folder: Path, out: Output) -> None:
        self._folder = store_folder
        self._out = out
        self._names = FileNames(".jpg")
        self.is_needed = isinstance(out.destination, Folder | Zip) and any(
            OUTPUT_FORMATS[name].needs_icon_files for name in out.product.formats
        )
        """Whether the output takes icon files."""

    def add(self, ids: Sequence[str], graphs: list[Nodes], pictures: Sequence[Picture | None]) -> list[Nodes]:
        """Write the icons of records, and return the records' graphs with those files as their icons.

        `pictures` has each record's first public picture. A record whose icon is an external URL keeps that
        icon.
        """
        graphs = list(graphs)
        for place, picture in enumerate(pictures if self.is_needed else ()):
            if picture and not _has_icon_elsewhere(graphs[place], picture):
                (name,) = self._names.assign([(ids[place], next(iter(graphs[place])))])
                side = max(picture.thumbnail_width, picture.thumbnail_height)
                jpegs = make_derivatives(derivative(self._folder, picture.image, side), [ICON_SIZE])
                with self._out.errors():
                    self._out.destination.add_file(name, jpegs[ICON_SIZE])
                graphs[place] = with_values(graphs[place], {item.ICON: name})
        return graphs

    def close(self) -> None:
        """Delete the temporary list of the icons' names."""
        self._names.close()


def _has_icon_elsewhere(graph: Nodes, picture: Picture) -> bool:
    """Return whether a record's icon is an address other than that of its hosted `picture`."""
    return any(not each.endswith(thumbnail_path(picture.token)) for each in icon_addresses(graph))
