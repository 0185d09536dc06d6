"""The field values that the workbench fills in itself.

They are fixed values, serial numbers, and who entered or checked a record and when.
"""

from __future__ import annotations

import json
from datetime import datetime

from dalod.store import change_log
from dalod.store.source_values import SourceValues, texts
from dalod.store.transaction import Transaction
from dalod.workbench.collection_context import CollectionContext


class AutomaticValues:
    """The supplier of a collection's fixed and generated field values, for records that one user saves.

    It keeps count of the serial numbers that it gives out.
    """

    def __init__(self, context: CollectionContext, user: str, quick: bool = False) -> None:
        """Find the collection's fixed and generated fields, and each serial-number field's last number.

        `quick` is for previewing a form. It skips searching the records for the highest serial number, except
        in a field that is part of the record's id.
        """
        self._context = context
        today = datetime.now().astimezone().date().isoformat()
        self._now = {"entered-by": user, "entered-at": today, "checked-by": user, "checked-at": today}
        self._automatic = [each for each in context.form.inputs.values() if each.automatic]
        self._serials = {
            each.name: self._last_serial(each.name, quick and each.name not in context.form.id_fields)
            for each in self._automatic
            if each.hints.generated == "serial"
        }

    def fill_in(self, values: SourceValues, previous: SourceValues | None) -> SourceValues:
        """Return a record's values with the fixed and generated fields filled in.

        `previous` is the record's stored values, or None for a new record. A new record keeps any generated
        values that it already has.
        """
        filled = dict(values)
        for each in self._automatic:
            name, kind = each.name, each.hints.generated
            had = (values if previous is None else previous).get(name, ())
            if each.hints.fixed:
                text = each.hints.fixed
            elif kind == "serial":
                self._serials[name] = max([self._serials[name] + (not had), *_numbers(texts(had))])
                text = "" if had else str(self._serials[name])
            elif kind.startswith("entered"):
                text = self._now[kind] if previous is None and not had else ""
            else:
                text = "" if previous is None else self._now[kind]
            filled[name] = ((text, (), ""),) if text else had
        return {name: cells for name, cells in filled.items() if cells}

    def save_serials(self, writing: Transaction) -> None:
        """Store the last number used in each serial-number field.

        This keeps a number from being given out twice, even after its record is deleted.
        """
        load = change_log.last_number_of_collection(writing, self._context.collection)
        for name, last in self._serials.items():
            writing.put_setting(self._setting(name), json.dumps([load, last]))

    def _last_serial(self, name: str, quick: bool) -> int:
        """Return the highest serial number used so far in the field `name`.

        The stored counter may be out of date after a load, so the records are then searched too, unless
        `quick` is true.
        """
        load, last = json.loads(self._context.view.setting(self._setting(name), "[null, 0]"))
        if quick or load == self._last_load():
            return int(last)
        cells = (
            cell for batch in self._context.batches() for each in batch for cell in each.values.get(name, ())
        )
        return max([int(last), *_numbers(texts(list(cells)))])

    def _last_load(self) -> int:
        """Return the number of the log entry of the latest load or specification change, or 0."""
        return change_log.last_number_of_collection(self._context.view, self._context.collection)

    def _setting(self, name: str) -> str:
        """Return the name of the store setting that keeps the last serial number of the field `name`."""
        return f"serial:{self._context.collection.number}:{name}"


def _numbers(found: list[str]) -> list[int]:
    """Return the texts in `found` that are whole numbers of at most 18 digits, as integers."""
    return [int(text) for text in found if text.isascii() and text.isdigit() and len(text) < 19]
