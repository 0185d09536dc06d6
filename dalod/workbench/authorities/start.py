"""Start an authority from the values that a collection's records have in one field, and link the field to it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from dalod.authority.description import life_date
from dalod.authority.entries import Authority, AuthorityType, Entry
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.progress import Progress
from dalod.mapping.field import Field
from dalod.mapping.lift.date_agreement import is_before
from dalod.store import authorities
from dalod.store.stored_mapping import StoredMapping
from dalod.store.transaction import Transaction
from dalod.workbench.authorities import edits
from dalod.workbench.authorities.cells import EntryCells, with_cells
from dalod.workbench.authorities.record_facts import facts_in_record
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification import authority_edits, migration
from dalod.workbench.specification.revision import EditRefused, Revision


def starting_field(context: CollectionContext, name: str) -> Field:
    """Return the mapping field that a new authority for the form input `name` would be linked to.

    Raise `EditRefused` if the field is unsuitable, for example because it is private.
    """
    if not (input := context.form.inputs.get(name)):
        raise EditRefused(gettext("Apply your waiting changes first, so that the records have this field."))
    field = input.type_field
    if field.private:
        message = gettext(
            "{field} is private, and an entry's name can be published. Start from another field."
        )
    elif field.codes or field.authority:
        message = gettext("{field} has a code list or an authority already. Take that away, and apply first.")
    elif not field.predicates:
        message = gettext(
            "{field} needs a meaning in linked data. Choose one under More, and apply it first."
        )
    else:
        return field
    raise EditRefused(message.format(field=name))


def drafted(
    context: CollectionContext,
    field: str,
    name: str,
    type: AuthorityType,
    with_withheld: bool,
    progress: Progress,
) -> tuple[Authority, Revision]:
    """Return a new authority built from the values of `field`, and a specification that links to it.

    Each name gives one entry, or one for each date of birth if the records disagree about that. The values of
    withheld records are taken only if `with_withheld` is true. Nothing is saved.
    """
    linked = starting_field(context, field).name
    authority = Authority(edits.checked_new_name(context.view, name), type, {})
    revision = Revision(context)
    authority_edits.link(revision, linked, authority)
    revision.describe(
        gettext("Link {field} to the new authority {name}").format(field=field, name=authority.name)
    )
    revision.mapping()
    by_name: dict[str, list[EntryCells]] = defaultdict(list)
    for facts in _mentions(revision, linked, authority, with_withheld, progress):
        by_name[fold(facts["name"])].append(facts)
    found = [_entry(person) for mentions in by_name.values() for person in _by_birth(mentions)]
    entries = {each.id: each for each in edits.numbered(context.view, authority, found)}
    return Authority(authority.name, type, entries), revision


def start(writing: Transaction, user: str, authority: Authority, revision: Revision) -> None:
    """Save the authority and the specification that `drafted` returned, and link the records."""
    authorities.create(writing, user, authority)
    migration.apply(writing, revision.context, user, migration.Migration.of(revision), "specification")


def _mentions(
    revision: Revision, linked: str, empty: Authority, with_withheld: bool, progress: Progress
) -> Iterator[EntryCells]:
    """Yield the public facts, such as a date of birth, about each value of the field `linked` in each record.

    The records are converted with `empty`, an authority without entries. Every value is therefore reported as
    unlinked, after the field's splitting, look-ups and exclusions.
    """
    context, done = revision.context, 0
    collection, lists = context.collection, context.stored_mapping.authorities | {empty.name: empty}
    trial = StoredMapping(revision.portable(), collection.name, collection.iri, context.view.base, lists)
    field = trial.mapping.fields[linked]
    for batch in context.batches() if with_withheld else context.public_batches():
        for record in trial.check([each.values for each in batch], context.id_key):
            for authority, kind, text, is_private in record.uses:
                if (authority, kind) == (empty.name, "unlinked"):
                    facts = facts_in_record(trial.mapping, field, text, record.graph, record.values)
                    # A path of levels is public, though no single node has it as its label.
                    if facts or not is_private:
                        yield facts or {"name": text}
        progress(done := done + len(batch), collection.stored)


def _by_birth(mentions: list[EntryCells]) -> list[list[EntryCells]]:
    """Group the mentions of one name by person, treating conflicting dates of birth as different people.

    If there are several people, the mentions without a readable date of birth are left out.
    """
    people: dict[str, list[EntryCells]] = {}
    for facts in mentions:
        if (born := life_date(facts.get("born", ""))[1]).status == "ok":
            dates = ((text, life_date(text)[1]) for text in people)
            fitting = (
                text for text, other in dates if not (is_before(born, other) or is_before(other, born))
            )
            people.setdefault(next(fitting, facts["born"]), []).append(facts)
    return list(people.values()) if len(people) > 1 else [mentions]


def _entry(mentions: list[EntryCells]) -> Entry:
    """Return one authority entry that combines the facts in `mentions`.

    The entry gets every variant name, and the commonest text for each other cell.
    """
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for facts in mentions:
        for key, text in facts.items():
            counts[key][text] += 1
    commonest = {key: each.most_common(1)[0][0] for key, each in counts.items()}
    return with_cells(Entry("", ""), commonest | {"also": "\n".join(counts["also"])})
