"""Find the transform that a mapping names, among the built-in ones and the installed plug-ins."""

from collections.abc import Callable
from dataclasses import dataclass

from dalod.core.errors import DalodError, MappingError
from dalod.core.messages import Text, comma_separated, gettext
from dalod.core.position import Position
from dalod.mapping.transforms.built_in import BUILT_IN
from dalod.plugins import Plugin, find_plugin, plugin_names


@dataclass(frozen=True)
class Transform:
    """A reference to a transform that a mapping names.

    It does not contain the transform's function, so it can be sent to a worker process.
    """

    name: str
    position: Position
    plugin: Plugin | None = None
    """The plug-in that provides the transform, or None if the transform is built in or unavailable."""
    unavailable: Text | None = None
    """The error message that explains why the transform cannot be used, or None if it can."""

    def __str__(self) -> str:
        return self.name

    def load(self) -> Callable[[str], object]:
        """Return the transform's function. Raise `MappingError` if it is missing or fails to import."""
        if self.unavailable:
            raise MappingError(self.unavailable, self.position)
        try:
            return self.plugin.load() if self.plugin else BUILT_IN[self.name]
        except DalodError as error:
            raise MappingError(error.text, self.position) from error


def find_transform(name: str, position: Position) -> Transform:
    """Return the transform with this name, without importing it.

    An unknown name gives an unavailable transform and no error, because a store's mapping must still
    open after a plug-in is uninstalled.
    """
    if name.lower() in BUILT_IN:
        return Transform(name.lower(), position)
    try:
        plugin = find_plugin("dalod.transforms", name)
    except DalodError as error:
        return Transform(name, position, unavailable=error.text)
    return Transform(name, position, plugin, None if plugin else _not_installed(name))


def transform_names() -> list[str]:
    """Return the names of all built-in and installed transforms, the built-in ones first."""
    return [*BUILT_IN, *(name for name in plugin_names("dalod.transforms") if name.lower() not in BUILT_IN)]


def _not_installed(name: str) -> Text:
    return gettext(
        "no transform {name} is installed. Install the package that offers it, or use one of: {installed}."
    ).format(name=name, installed=comma_separated(transform_names()))
