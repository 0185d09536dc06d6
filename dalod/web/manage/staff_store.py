"""Give the workbench's pages, and no others, access to the full store with its private values."""

from weakref import WeakKeyDictionary

from dalod.store.folder import StoreFolder
from dalod.store.public_store import PublicStore
from dalod.web.store_access import public_store

# Not on the application, where any public page could reach it.
_STORES: WeakKeyDictionary[PublicStore, StoreFolder] = WeakKeyDictionary()


def attach(public: PublicStore, whole: StoreFolder) -> None:
    """Register `whole`, the store with private values, for the workbench of the app that serves `public`."""
    _STORES[public] = whole


def store() -> StoreFolder:
    """Return the current application's full store, which includes private values."""
    return _STORES[public_store()]
