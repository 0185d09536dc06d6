"""Save the authorities that a load's mapping declares, and refuse any that differs from its stored copy."""

from __future__ import annotations

import json
from dataclasses import replace
from hashlib import blake2b

from dalod.authority.bundled import BUNDLED_TYPES, bundled_authority
from dalod.authority.entries import Authority, Entry
from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext, ngettext, sentences
from dalod.core.position import Position
from dalod.mapping.spec import Mapping
from dalod.store import authority_tables
from dalod.store.authorities import listed, said_created, said_public
from dalod.store.authority_changes import AuthorityChange, convert_again
from dalod.store.authority_uses import users
from dalod.store.transaction import Transaction

_DIFFERENT = gettext("the store has a different list under the name {name}, which all collections share.")
_REMEDY = gettext(
    "To use the store's list, leave `file` out of the authority in the mapping. To replace that list in "
    "every collection, add --replace-authorities. Or give this authority another name."
).or_in_browser(gettext("Change the store's list under “Authorities”, or give this authority another name."))
_NO_LIST = gettext(
    "the mapping gives no file for the authority {name}, and the store has no list of that name. "
    "Add `file` to the authority, or first load a mapping that has it."
).or_in_browser(gettext("The store has no authority named {name}. Create it under “Authorities” first."))


class AuthorityLoad:
    """The part of one load that saves its mapping's authorities.

    Call `bring_in` before the records are converted, and `finish` after they are stored.
    """

    def __init__(self, writing: Transaction, collection: str, may_replace: bool) -> None:
        self._writing = writing
        self._collection = collection
        self._may_replace = may_replace
        self._changes: list[tuple[AuthorityChange, list[Text]]] = []

    def bring_in(self, mapping: Mapping, from_files: dict[str, Authority]) -> dict[str, Authority]:
        """Save the authorities in `from_files`, and return the stored version of each that `mapping` uses."""
        for name, declared in mapping.authorities.items():
            if name in BUNDLED_TYPES:
                self._add_to_bundled(from_files.get(name))
            elif name in from_files:
                self._save(name, from_files[name], declared.public, declared.position)
            elif authority_tables.version(self._writing, name):
                self._save(name, None, declared.public, declared.position)
            else:
                raise DalodError(_NO_LIST.format(name=name), declared.position)
        return {
            name: authority_tables.get(self._writing, name) for name in authority_tables.names_in(mapping)
        }

    def finish(self) -> list[Fault]:
        """Convert again the stored records that are affected by the authorities that the load saved.

        Return a note for each authority that changed any such record.
        """
        notes = []
        for change, said in self._changes:
            if count := change.finish("", said):
                message = ngettext(
                    "The new list of {name} also changed {count:,} stored record that this load does not replace.",
                    "The new list of {name} also changed {count:,} stored records that this load does not replace.",
                    count,
                    name=change.name,
                )
                notes.append(Fault("info", "authority-replaced", message))
        return notes

    def _add_to_bundled(self, reviewed: Authority | None) -> None:
        """Save what a review table adds to a bundled authority, beside what other loads have added."""
        if reviewed is None:
            return
        had = authority_tables.get(self._writing, reviewed.name)
        new = reviewed if self._may_replace else _with_additions(reviewed, had)
        if _digest(new) != _digest(had):
            said = gettext("{authority}: changed by a review table").format(authority=new.name)
            self._changes.append((AuthorityChange(self._writing, new), [said]))

    def _save(self, name: str, given: Authority | None, is_public: bool, position: Position) -> None:
        """Save the authority `given`, read from a file, and apply the mapping's `is_public` setting.

        If `given` is None, only the setting is applied, to the stored authority `name`. A file that an
        earlier load saved is skipped. Any other file that differs from the stored authority raises
        `DalodError`. If the load may replace authorities, `given` replaces the stored authority in both
        cases.
        """
        writing = self._writing
        row = writing.db.execute(
            "SELECT loaded, public_in FROM authorities WHERE name = ?", (name,)
        ).fetchone()
        loaded, public_in = (set(json.loads(each)) for each in row or ("[]", "[]"))
        said = []
        if given and not row:
            new, loaded, said = given, {_digest(given)}, [said_created(given)]
        else:
            new = authority_tables.get(writing, name)
        # The staff may have edited the store's list since a load brought this very file.
        if given and row and ((digest := _digest(given)) not in loaded or self._may_replace):
            if differences := _differences(new, given):
                if not self._may_replace:
                    raise DalodError(sentences(_DIFFERENT.format(name=name), *differences, _REMEDY), position)
                said = [gettext("{authority}: replaced by a load").format(authority=name), *differences]
                new, loaded = _in_place_of(new, given), set()
            loaded.add(digest)
        # The staff's choice of `public` stands, unless this collection's mapping changed its `public`.
        if is_public != (self._collection in public_in):
            public_in ^= {self._collection}
            if new.public != (public := is_public or (new.public and bool(public_in))):
                new = replace(new, public=public)
                said.append(said_public(name, public))
        self._changes.append((AuthorityChange(writing, new), said))
        writing.db.execute(
            "UPDATE authorities SET loaded = ?, public_in = ? WHERE name = ?",
            (json.dumps(sorted(loaded)), json.dumps(sorted(public_in)), name),
        )


def renew_bundled(writing: Transaction) -> None:
    """Update the store's bundled authorities to this version of dalod, and convert their records again.

    The entries, variants and links that review tables added are kept.
    """
    for name in BUNDLED_TYPES:
        if authority_tables.version(writing, name) and (bundled := bundled_authority(name)):
            new = _with_additions(bundled, authority_tables.get(writing, name))
            AuthorityChange(writing, new).finish("", [gettext("{authority}: renewed").format(authority=name)])
        convert_again(writing, users(writing, name))


def _with_additions(authority: Authority, earlier: Authority) -> Authority:
    """Return `authority` with the further entries, variants and outside links that `earlier` has."""
    entries = dict(authority.entries)
    for id, had in earlier.entries.items():
        entry = entries.get(id, had)
        entries[id] = entry._replace(
            also=(*entry.also, *(name for name in had.also if name not in entry.also)),
            same_as=(*entry.same_as, *(iri for iri in had.same_as if iri not in entry.same_as)),
        )
    return replace(authority, entries=entries)


def _in_place_of(old: Authority, given: Authority) -> Authority:
    """Return the authority `given`, prepared to replace the stored authority `old`.

    The result has the `public` flag of `old`. It also keeps each redirect from a merged id, if `given` has
    the target entry and does not use that id for an entry.
    """
    merged = {id: given.merged.get(kept, kept) for id, kept in old.merged.items()} | given.merged
    lasting = {id: kept for id, kept in merged.items() if id not in given.entries and kept in given.entries}
    return replace(given, public=old.public, merged=lasting)


def _unordered(entry: Entry) -> list[object]:
    """Return an entry's values in a form that does not depend on the order of its variants or columns."""
    return [sorted(value) if isinstance(value, tuple) else value for value in entry]


def _digest(authority: Authority) -> str:
    """Return a digest of an authority's contents, which is the same for any order of its entries."""
    entries = [_unordered(authority.entries[id]) for id in sorted(authority.entries)]
    contents = [authority.type, authority.language, entries]
    return blake2b(json.dumps(contents).encode(), digest_size=16).hexdigest()


def _differences(stored: Authority, given: Authority) -> list[Text]:
    """Return a sentence for each way in which the authority `given` differs from the authority `stored`."""
    found = [
        gettext("Its {key} is “{given}” in the mapping, and “{stored}” in the store.").format(
            key=key, given=getattr(given, key), stored=getattr(stored, key)
        )
        for key in ("type", "language")
        if getattr(given, key) != getattr(stored, key)
    ]
    had, has = stored.entries, given.entries
    for sentence, entries in (
        (gettext("Only in the file: {entries}."), [has[id] for id in has if id not in had]),
        (gettext("Only in the store: {entries}."), [had[id] for id in had if id not in has]),
        (
            gettext("Different in the file: {entries}."),
            [has[id] for id in has if id in had and _unordered(has[id]) != _unordered(had[id])],
        ),
    ):
        if entries:
            found.append(sentence.format(entries=listed(entries)))
    return found
