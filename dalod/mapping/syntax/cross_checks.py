"""Check the references between a mapping's fields, rules and lookup tables."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from dalod.core.errors import MappingError
from dalod.core.field_names import advice, closest, fold
from dalod.core.messages import comma_separated, gettext
from dalod.core.position import Position
from dalod.mapping.field import NODE_CLASSES, Field
from dalod.mapping.rule import Rule
from dalod.mapping.spec import LookupTable
from dalod.mapping.syntax.coordinates import with_exact_fields_private


def resolve_fields(
    declared: list[Field], published: list[Rule], keys: list[Rule], guards: list[Rule], plain: Field
) -> dict[str, Field]:
    """Check the references to fields, and return all fields by name, each after those that it depends on.

    `published` are the rules whose results are public. `keys` are the rules, such as `id`, that may use only
    source fields. `guards` are the rules of `withhold` and `images`, which may use any field. `plain` is
    copied for each field that is used without being declared.
    """
    fields: dict[str, Field] = {}
    spellings: dict[str, Field] = {}
    for field in declared:
        for name in (field.name, *field.aliases):
            if (other := spellings.setdefault(fold(name), field)) is not field:
                message = gettext("{name} is the same name as {other}. Keep one.")
                raise MappingError(message.format(name=name, other=other.name), field.position)
        fields[field.name] = field
    rules = [*published, *keys, *guards, *(rule for field in declared for rule in field.value)]
    rules += [Rule(field.position, conditions=field.blur_conditions) for field in declared if field.blur]
    for name, position in _field_references(declared, rules):
        if name in fields:
            continue
        if match := closest(name, [field.name for field in declared]):
            message = gettext(
                "no field {name}; did you mean {match}? If {name} is a field of its own, list it under `fields`."
            ).or_in_browser(
                gettext(
                    "There is no field {name}; did you mean {match}? For a new field, choose “Add a "
                    "field” first."
                )
            )
            raise MappingError(message.format(name=name, match=match), position)
        fields[name] = replace(plain, name=name, position=position, declared=False)
    ordered = _in_order(fields)
    if any(field.blur for field in declared):
        ordered = _in_order(with_exact_fields_private(ordered, published))
    for field in ordered.values():
        if (
            field.published_with
            and not field.private
            and not _is_covered(field, ordered[field.published_with])
        ):
            ordered[field.name] = replace(field, predicates=())
    for rule in published:
        _check_published(rule, ordered)
    for field in ordered.values():
        _check_owner(field, ordered)
        if field.agrees_with and ordered[field.agrees_with].type != "date":
            message = gettext("`agrees_with` needs a date. Give {name} `type: date`.").or_in_browser(
                gettext("Another date is compared with {name}. Set the Type of {name} to Date.")
            )
            raise MappingError(message.format(name=field.agrees_with), field.position)
    for key in keys:
        _check_key(key, ordered)
    return ordered


def _field_references(declared: Iterable[Field], rules: Iterable[Rule]) -> Iterator[tuple[str, Position]]:
    for rule in (inner for outer in rules for inner in outer.walk()):
        if not rule.first or rule.conditions:
            yield from ((name, rule.position) for name in rule.read)
    for field in declared:
        yield from ((name, field.position) for name in field.references)


def _in_order(fields: dict[str, Field]) -> dict[str, Field]:
    """Return `fields` with `sources` and `private` computed, and with each field after its inputs."""
    ordered: dict[str, Field] = {}
    for name in fields:
        _add_in_order(name, fields, ordered, ())
    return ordered


def _add_in_order(
    name: str, fields: dict[str, Field], ordered: dict[str, Field], trail: tuple[str, ...]
) -> None:
    """Add the field `name` to `ordered` after the fields that it depends on. Raise `MappingError` for a
    cycle.

    The added field has its `sources` set, and inherits `private`. `trail` lists the fields that led to
    `name`.
    """
    field = fields[name]
    if name in ordered:
        return
    if name in trail:
        circle = " → ".join((*trail[trail.index(name) :], name))
        message = gettext("{name} is made from itself ({circle}). Give the made field a new name.")
        raise MappingError(message.format(name=name, circle=circle), field.position)
    for source in filter(None, (*field.read, field.of)):
        _add_in_order(source, fields, ordered, (*trail, name))
    # A field that shows or describes a private field is private too. Blurring an input hides it.
    revealed = (field.of,) if field.blur else (*field.shown, field.of)
    private = field.private or any(ordered[source].private for source in revealed if source)
    behind = (ordered[shown] for shown in field.shown)
    sources = dict.fromkeys(
        source for each in behind for source in (each.sources if each.made else (each.name,))
    )
    ordered[name] = replace(field, private=private, sources=tuple(sources))


def _is_covered(field: Field, other: Field) -> bool:
    """Return whether the field `other` publishes, on every item, all the fields that `field` is made from."""
    if other.private or other.of or not other.predicates:
        return False
    always = (name for rule in other.value if rule.template and not rule.conditions for name in rule.shown)
    return {other.name, *other.levels, *always}.issuperset(field.read)


def _check_published(outer: Rule, fields: dict[str, Field]) -> None:
    """Raise `MappingError` if a rule would publish a private field, or a field's name as literal text."""
    for rule in outer.walk():
        if rule.template is None:
            continue
        if rule.template.text in fields and not fields[rule.template.text].made and not rule.conditions:
            name = rule.template.text
            message = gettext("this would publish the word {name}. For the field, write {{{name}}}.")
            raise MappingError(message.format(name=name), rule.position)
        for name in rule.template.fields:
            if fields[name].private:
                message = gettext(
                    "{name} is private, and this would publish it. Remove it here, or set `private: false`."
                ).or_in_browser(
                    gettext(
                        "{name} is private, and this would publish it. Leave it out, or open the field "
                        "and untick Private."
                    )
                )
                raise MappingError(message.format(name=name), rule.position)


def _check_owner(field: Field, fields: dict[str, Field]) -> None:
    """Raise `MappingError` if a field's `of` option does not name a field whose nodes it can describe."""
    if not field.of:
        return
    owner = fields[field.of]
    if owner.type not in NODE_CLASSES or owner.of or not (owner.predicates or owner.private):
        message = gettext(
            "`of` names a field that gives the item a node. Give {name} a property, no `of`, "
            "and one of the types {types}."
        ).or_in_browser(
            gettext(
                "Another field describes {name}. Open {name}, give it a Type such as Term, and choose its"
                " “Meaning in linked data” under More."
            )
        )
        raise MappingError(
            message.format(name=owner.name, types=comma_separated(NODE_CLASSES)), field.position
        )
    if field.type == "entry":
        raise MappingError(
            gettext("an entry belongs to the item itself. Remove `of`.").or_in_browser(
                gettext("A field that describes another cannot be an entry. Choose another Type.")
            ),
            field.position,
        )


def _check_key(key: Rule, fields: dict[str, Field]) -> None:
    """Raise `MappingError` if the rule for an id, an image or a table's key uses a computed field."""
    for name in key.shown:
        if fields[name].made:
            message = gettext(
                "{name} is made by the mapping, and this needs the source's own fields, as in {example}."
            )
            raise MappingError(message.format(name=name, example='"{a}-{b}"'), key.position)


def check_tables(fields: dict[str, Field], tables: dict[str, LookupTable]) -> None:
    """Raise `MappingError` if a field's `table` option names a lookup table that the mapping lacks."""
    for field in fields.values():
        if field.table and field.table not in tables:
            message = (
                gettext("no table {name}{advice}")
                if tables
                else gettext("no table {name}. Add it under `tables`.")
            )
            raise MappingError(
                message.format(name=field.table, advice=advice(field.table, tables)), field.position
            )
