"""Find and load plug-ins: readers, writers and transforms that other packages offer by entry point.

Listing names reads only the packages' metadata. A plug-in's module is imported when it is first used.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any, Literal

from dalod.core.errors import DalodError
from dalod.core.messages import Text, comma_separated, gettext

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

PluginGroup = Literal["dalod.readers", "dalod.writers", "dalod.transforms"]

_LONGEST_CAUSE = 300


@dataclass(frozen=True)
class Plugin:
    """One installed plug-in, identified by names only, so that a worker can receive it and import it."""

    group: PluginGroup
    name: str
    package: str
    """The name of the package that provides the plug-in, as given to `pip install`."""

    def load(self) -> Callable[..., Any]:
        """Import and return the plug-in's function. Raise `DalodError` if it cannot be imported."""
        return _load(self)

    def failure(self, error: BaseException, *, with_text: bool = True) -> Text:
        """Return the error message for an exception that the plug-in raised.

        An exception's text often quotes the input. Turn `with_text` off if that input may be private.
        """
        cause = type(error).__name__
        if with_text and (text := " ".join(str(error).split())):
            cause = f"{cause}: {text}"[:_LONGEST_CAUSE]
        return gettext(
            "The plug-in {name}, from the package {package}, failed ({cause}). "
            "Check its input, or tell that package's authors."
        ).format(name=self.name, package=self.package, cause=cause)


def plugin_names(group: PluginGroup) -> tuple[str, ...]:
    """Return the names of the installed plug-ins of one group, in alphabetical order."""
    return tuple(sorted({entry.name for entry in _entry_points(group)}))


def find_plugin(group: PluginGroup, name: str) -> Plugin | None:
    """Return the installed plug-in called `name` in `group`, or None if there is none.

    Case is ignored, unless two plug-ins' names differ only in case. Raise `DalodError` if several packages
    offer the name. Callers must check the built-in names first, because a plug-in never replaces a built-in.
    """
    entries = _named(group, name)
    packages = sorted({_package(entry) for entry in entries})
    if len(packages) > 1:
        message = gettext("Several packages offer the plug-in {name}: {packages}. Uninstall all but one.")
        raise DalodError(message.format(name=name, packages=comma_separated(packages)))
    return Plugin(group, entries[0].name, packages[0]) if entries else None


def _entry_points(group: PluginGroup) -> tuple[EntryPoint, ...]:
    # Importing this takes a while, and most commands name no plug-in.
    from importlib.metadata import entry_points

    return tuple(entry_points(group=group))


def _named(group: PluginGroup, name: str) -> list[EntryPoint]:
    """Return the entry points called `name`. Case is ignored if there is no exact match."""
    entries = [entry for entry in _entry_points(group) if entry.name.lower() == name.lower()]
    return [entry for entry in entries if entry.name == name] or entries


def _package(entry: EntryPoint) -> str:
    return entry.dist.name if entry.dist else entry.module


@cache
def _load(plugin: Plugin) -> Callable[..., Any]:
    entries = [entry for entry in _named(plugin.group, plugin.name) if _package(entry) == plugin.package]
    if not entries:
        message = gettext(
            "The plug-in {name} is not installed here. Install the package {package} wherever dalod runs, "
            "on a cluster's workers too."
        )
        raise DalodError(message.format(name=plugin.name, package=plugin.package))
    try:
        function: Callable[..., Any] = entries[0].load()
        if not callable(function):
            raise TypeError(f"{entries[0].value} is not a function")
    except (Exception, SystemExit) as error:
        raise DalodError(plugin.failure(error)) from error
    return function
