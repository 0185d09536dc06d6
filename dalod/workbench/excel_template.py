"""Build an empty Excel workbook for entering a collection's records, with code lists as drop-downs."""

from collections.abc import Sequence
from io import BytesIO

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from dalod.core.languages import Language
from dalod.core.messages import Text, gettext, pgettext
from dalod.mapping.spec import Mapping
from dalod.mapping.withhold import WITHHELD_COLUMN
from dalod.read.tables.exported_cells import parse_column_name
from dalod.rights import common_licences
from dalod.run.choices import DEFAULT_BASE
from dalod.store.portable_mapping import portable
from dalod.store.stored_mapping import StoredMapping
from dalod.workbench.form import Input, RecordForm
from dalod.workbench.row_versions import VERSION_COLUMN
from dalod.workbench.uploads import LISTS_SHEET
from dalod.write.xlsx import MAX_ROWS, escape_controls

_NOTES_OF_OWN_COLUMNS = {
    WITHHELD_COLUMN: [gettext("Type yes to hold the record back. Emptying the cell does not publish it.")],
    VERSION_COLUMN: [
        gettext("Leave this as it is, and empty in a new row. It protects your colleagues' edits.")
    ],
}


def form_template(form: RecordForm, language: Language) -> bytes:
    """Return the xlsx template for an import, without the fields that the workbench fills in itself."""
    return table_template(form, [name for name, each in form.inputs.items() if not each.automatic], language)


def mapping_template(mapping: Mapping, language: Language) -> bytes:
    """Return the xlsx template for `convert` or `load`, with every source field in the mapping's order."""
    form = RecordForm(StoredMapping(portable(mapping, None), "records", DEFAULT_BASE + "records"))
    return table_template(form, mapping.source_fields, language)


def table_template(form: RecordForm, columns: Sequence[str], language: Language) -> bytes:
    """Return an xlsx file with these empty columns, and a drop-down in each whose field has a list of values."""
    book = Workbook()
    sheet, lists = book.worksheets[0], book.create_sheet(LISTS_SHEET)
    # Translators: Excel allows at most 31 characters here, and none of \ / ? * [ ] :
    sheet.title = pgettext("the name of an Excel sheet", "Records").say(language)
    lists.sheet_state = "hidden"
    sheet.freeze_panes = "A2"
    for column, name in enumerate(columns, 1):
        field, path = (name, ()) if name in form.inputs else parse_column_name(name)
        input = form.inputs.get(field)
        is_needed = bool(input and not any(path) and (input.always_required or input.field.required))
        letter = get_column_letter(column)
        # As text, or Excel would drop an id's zeros and turn 71-00030 into a date.
        sheet.column_dimensions[letter].number_format = "@"
        sheet.column_dimensions[letter].width = 22
        header = sheet.cell(1, column, escape_controls(name))
        header.data_type = "s"
        header.font = Font(bold=True)
        header.alignment = Alignment(wrap_text=True, vertical="top")
        header.fill = PatternFill("solid", fgColor="FBE7A6" if is_needed else "ECE8DF")
        if notes := _notes(input, is_needed) if input else _NOTES_OF_OWN_COLUMNS.get(name):
            header.comment = Comment("\n".join(note.say(language) for note in notes), "dalod")
        if input and (labels := _choices(input, language)):
            for row, label in enumerate(labels, 1):
                lists.cell(row, column, escape_controls(label)).data_type = "s"
            terms = f"'{LISTS_SHEET}'!${letter}$1:${letter}${len(labels)}"
            strict = bool(input.codes and not (input.codes.open or input.separators))
            choice = DataValidation(type="list", formula1=terms, allow_blank=True, showErrorMessage=strict)
            choice.add(f"{letter}2:{letter}{MAX_ROWS}")
            sheet.add_data_validation(choice)
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def _choices(input: Input, language: Language) -> list[str]:
    """Return the values of a column's drop-down: its code list's terms, the common licences, or none."""
    if input.type_field.type == "rights":
        return [each.short_label.say(language) for each in common_licences()]
    return [term.label for term in input.codes.terms] if input.codes else []


def _notes(input: Input, is_needed: bool) -> list[Text]:
    """Return the lines of the Excel comment on the header of an input's column, such as "Required"."""
    notes = [gettext("Required.")] if is_needed else []
    notes += [gettext("Private.")] if input.field.private else []
    if visible := [separator for separator in input.separators if separator.strip()]:
        notes.append(gettext("Put {separator} between several values.").format(separator=visible[0]))
    return notes
