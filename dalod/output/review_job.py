"""The work of `dalod link`: find the unlinked values and their candidates, and save the review table."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from dalod.authority.candidates import CandidateFinder
from dalod.authority.entries import Authority
from dalod.authority.review import read_review
from dalod.authority.review_table import ReviewTable, ValueToLink
from dalod.core.errors import DalodError
from dalod.core.field_names import advice
from dalod.core.messages import Text, gettext, ngettext, sentences
from dalod.core.position import Position
from dalod.mapping.field import Field
from dalod.mapping.spec import Mapping
from dalod.output.single_file import output_file
from dalod.output.source_table import workbook_row
from dalod.output.staged_files import real_path
from dalod.run.options import RunOptions
from dalod.run.run import Run
from dalod.run.values_to_link import values_to_link
from dalod.write.spreadsheet import Number, write_excel_csv
from dalod.write.xlsx import write_xlsx

_LINKED_TYPES = ("agent", "place", "term")
_SAVE_EVERY_SECONDS = 20


class ReviewJob:
    """One run of `dalod link`. The constructor reads the sources, and the earlier table if `output` exists.

    `field_names`, unless empty, limits the review to those fields. Fields that have no authority are reviewed
    only `with_service`.
    """

    def __init__(
        self,
        sources: Sequence[str],
        mapping: str,
        output: str,
        field_names: Sequence[str],
        with_service: bool,
        options: RunOptions,
    ) -> None:
        self._output, self._path = output, Path(output)
        if self._path.suffix.lower() not in (".csv", ".xlsx"):
            raise DalodError(gettext("give -o a name that ends in .csv or .xlsx."), Position(output))
        earlier = read_review(output) if self._path.is_file() and self._path.stat().st_size else []
        self._run = Run(sources, mapping, "basic", options)
        assert self._run.mapping
        self._mapping = self._run.mapping
        fields = _fields_to_review(self._mapping, field_names, with_service)
        self._values, self._hidden = values_to_link(self._run, fields, [self._path])
        self._table = ReviewTable(self._values, earlier)

    def propose(self, limit: int) -> None:
        """Add up to `limit` candidates for each value from its field's authority, and save the table.

        A value that is the name of several entries gets all of those entries.
        """
        for name in dict.fromkeys(value.authority for value in self._values if value.authority):
            # A mapping may declare an authority that has no file yet.
            finder = CandidateFinder(self._run.authorities.get(name) or Authority(name, "term", {}))
            for value in self._values:
                if value.authority == name:
                    namesakes = [finder.candidate(id, 100) for id in value.namesakes]
                    self._table.add(value, namesakes or finder.find(value.text, limit))
        self._save()

    def ask(
        self, url: str, type_id: str | None, limit: int, timeout: float, tell: Callable[[Text], None]
    ) -> None:
        """Add candidates from the reconciliation service at `url` to the review table, and save the table.

        Values that the service has already answered are not sent again. The table is also saved from time to
        time, and if the service fails. `tell` is called with each progress message.
        """
        from dalod.authority.service import Service, ServiceError

        with closing(Service(url, timeout, tell)) as service:
            groups: dict[tuple[str, str], dict[str, list[ValueToLink]]] = {}
            for value in self._values:
                narrowed = type_id or service.type_for(value.type)
                label = f"{service.address} {narrowed}".strip()
                if self._table.needs_asking(value, label):
                    groups.setdefault((label, narrowed), {}).setdefault(value.text, []).append(value)
            total, answered, saved_at = sum(map(len, groups.values())), 0, time.monotonic()
            try:
                for (label, narrowed), values in groups.items():
                    for text, found in service.candidates(list(values), narrowed, limit):
                        for value in values[text]:
                            self._table.add(value, found, label)
                        answered += 1
                        if time.monotonic() > saved_at + _SAVE_EVERY_SECONDS:
                            self._save()
                            saved_at = time.monotonic()
                            tell(_answered(answered, total))
            except ServiceError as error:
                kept = gettext("The answers so far are in {file}. Run the same command again to go on.")
                message = sentences(error.text, _answered(answered, total), kept.format(file=self._output))
                raise ServiceError(message, error.position) from error
            finally:
                self._save()

    def summary(self) -> Iterator[Text]:
        """Yield the lines that tell the user what the review table contains, and how to use it."""
        rows, file = list(self._table.rows()), self._output
        yield ngettext(
            "{file} lists {count:,} value that is not linked. Values with a candidate: {proposed:,}.",
            "{file} lists {count:,} values that are not linked. Values with a candidate: {proposed:,}.",
            len(self._values),
            file=file,
            proposed=self._table.count_with_candidates(),
        )
        if decided := sum(bool(row.confirm) for row in rows):
            yield ngettext(
                "{count:,} earlier decision is kept.", "{count:,} earlier decisions are kept.", decided
            )
        if self._hidden:
            yield ngettext(
                "{count:,} value is left out, since it is not public.",
                "{count:,} values are left out, since they are not public.",
                self._hidden,
            )
        if rejected := self._run.report.rejected:
            yield ngettext(
                "{count:,} record has errors, so its values may be missing. dalod validate lists the errors.",
                "{count:,} records have errors, so their values may be missing. dalod validate lists the errors.",
                rejected,
            )
        if self._values:
            yield gettext(
                "Open the table, type yes in the column confirm beside each right candidate, and save it."
            )
            yield from self._mapping_advice()
        if shared := next((value for value in self._values if len(value.namesakes) > 1), None):
            yield gettext(
                "Confirming cannot choose between entries that have the same name. Write the entry's id after "
                "such a name in the records, as in {name} [{id}]."
            ).format(name=shared.text, id=shared.namesakes[0])

    def _mapping_advice(self) -> Iterator[Text]:
        """Yield a message for each setting that the user must add to the mapping to use the review table."""
        file = self._path_from_mapping()
        for name in dict.fromkeys(value.authority for value in self._values if value.authority):
            spec = self._mapping.authorities.get(name)
            if not (spec and any(map(self._is_output, spec.review))):
                message = gettext("Then add `review: {file}` to the mapping's authority {name}.")
                yield message.format(file=file, name=name)
        bare = {field: value.type for value in self._values if not value.authority for field in value.fields}
        for field, type in bare.items():
            message = gettext(
                "To link {field}, give it `authority: {name}`, and add `{declaration}` under `authorities`."
            )
            declaration = f"{type}s: {{type: {type}, review: {file}}}"
            yield message.format(field=field, name=f"{type}s", declaration=declaration)

    def _is_output(self, file: str) -> bool:
        """Return whether `file` is the review table that this job writes."""
        return real_path(Path(file)) == real_path(self._path)

    def _path_from_mapping(self) -> str:
        """Return the review table's path, relative to the mapping's folder if the table is inside it."""
        path, folder = real_path(self._path), real_path(Path(self._mapping.file)).parent
        return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()

    def _save(self) -> None:
        """Replace the table's file with the current rows."""
        header, *rows = self._table.cells()
        reviews = {file for spec in self._mapping.authorities.values() for file in spec.review}
        inputs = set(self._run.input_files) - reviews
        with output_file(self._output, inputs) as out:
            if self._path.suffix.lower() == ".csv":
                write_excel_csv(out, [header, *rows])
            else:
                cells = (zip(header, workbook_row(row), strict=True) for row in rows)
                typed = (
                    [Number(text) if name in ("records", "score") else text for name, text in row]
                    for row in cells
                )
                write_xlsx(out, [header, *typed], all_text=True)


def _answered(answered: int, total: int) -> Text:
    return gettext("Values that the service has answered: {answered:,} of {total:,}.").format(
        answered=answered, total=total
    )


def _fields_to_review(mapping: Mapping, names: Sequence[str], with_service: bool) -> list[Field]:
    """Return the fields to review: the ones in `names`, or else all agent, place and term fields.

    Unless `with_service` is true, a field must have an authority. Raise `DalodError` if a name is not that of
    such a field, or if there is no field to review.
    """
    linkable = {name: field for name, field in mapping.fields.items() if field.type in _LINKED_TYPES}
    for name in names:
        if name not in linkable:
            # Translators: {advice} ends the sentence, as in "; did you mean maker?".
            message = gettext("--field: the mapping has no agent, place or term field {name}{advice}")
            raise DalodError(message.format(name=name, advice=advice(name, linkable)))
    chosen = [linkable[name] for name in dict.fromkeys(names or linkable)]
    if not chosen:
        message = gettext(
            "there is no agent, place or term field to link. Map a field to dcterms:creator, say."
        )
        raise DalodError(message, Position(mapping.file))
    if not with_service and not (chosen := [field for field in chosen if field.authority]):
        message = gettext(
            "no field to review has an authority. Give a field `authority`, or add --service URL."
        )
        raise DalodError(message, Position(mapping.file))
    return chosen
