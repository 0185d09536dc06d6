"""The whole store, with its private values, for the workbench's pages alone."""

from weakref import WeakKeyDictionary

from dalod.store.folder import StoreFolder
from dalod.store.public_store import PublicStore
from dalod.web.store_access import public_store

# Not on the application, where any public page could reach it.
_STORES: WeakKeyDictionary[PublicStore, StoreFolder] = WeakKeyDictionary()


def attach(public: PublicStore, whole: StoreFolder) -> None:
    """Give the whole store to the workbench of the application that serves `public`."""
    _STORES[public] = whole


def store() -> StoreFolder:
    """Return the current application's whole store."""
    return _STORES[public_store()]
