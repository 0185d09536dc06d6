"""The `dalod mappings` commands, which list, check, print and describe mappings."""

import sys
from pathlib import Path
from typing import Any

import click

from dalod.cli import options
from dalod.cli.terminal import language
from dalod.core.errors import DalodError
from dalod.core.messages import comma_separated, gettext, ngettext
from dalod.core.position import Position

_NO_TEMPLATE_FORMAT = gettext(
    "a template is a workbook or a CSV file. Give -o a name that ends in .xlsx or .csv."
)
_FILLED_IN = gettext(
    "this file is not an empty template, so it is not replaced. Choose another name, or delete it first."
)


@click.group()
def mappings() -> None:
    """List, check and use mappings."""


@mappings.command("list")
@options.lang
@click.pass_context
def list_mappings(context: click.Context) -> None:
    """List the bundled mappings."""
    from dalod.core.bundled import bundled
    from dalod.mapping.load import load_mapping

    names = bundled("mappings")
    width = max(map(len, names))
    for name in names:
        click.echo(f"{name:{width}}  {load_mapping(name).title.say(language(context))}")


@mappings.command()
@click.argument("mapping")
@options.lang
@click.pass_context
def check(context: click.Context, mapping: str) -> None:
    """Check a mapping and its shapes, without any data."""
    from dalod.authority.load import load_authority
    from dalod.core.dublin_core import REQUIRED
    from dalod.mapping.load import load_mapping
    from dalod.report.phrases import visible
    from dalod.shacl.load import load_shapes

    loaded = load_mapping(mapping)
    load_shapes(loaded.shapes)
    for spec in loaded.authorities.values():
        load_authority(spec)
    fields = [loaded.fields[name] for name in loaded.source_fields]
    private = sum(field.private for field in fields)
    said = [
        ngettext(
            "{name} is valid: {count} field ({private} private), {elements} of the 15 elements.",
            "{name} is valid: {count} fields ({private} private), {elements} of the 15 elements.",
            len(fields),
            name=loaded.name,
            private=private,
            elements=len(loaded.dc),
        )
    ]
    if undeclared := [field.name for field in fields if not field.declared]:
        said.append(
            gettext("Used, but not listed under `fields`, so check their spelling: {undeclared}.").format(
                undeclared=comma_separated(undeclared)
            )
        )
    if missing := [name for name in REQUIRED if name not in loaded.dc]:
        said.append(
            gettext("The union catalogue also requires, under `dc`: {missing}.").format(
                missing=comma_separated(missing)
            )
        )
    for text in said:
        click.echo(visible(text.say(language(context))))


@mappings.command()
@click.argument("mapping")
@click.option(
    "-o", "--output", metavar="FILE", help="Save it for Excel: .xlsx or .csv. Default: standard output."
)
@options.lang
@click.pass_context
def template(context: click.Context, mapping: str, output: str | None) -> None:
    """Print a CSV header with the mapping's fields, or save an empty table to fill in.

    \b
    dalod mappings template taiwan-historica -o records.xlsx
    """
    from dalod.mapping.load import load_mapping
    from dalod.output.single_file import output_file
    from dalod.write.spreadsheet import write_excel_csv, write_rows

    loaded = load_mapping(mapping)
    if output is None or output == "-":
        write_rows(sys.stdout, [loaded.source_fields])
        return
    ending = Path(output).suffix.lower()
    if ending not in (".xlsx", ".csv"):
        raise DalodError(_NO_TEMPLATE_FORMAT, Position(output) if output else None)
    with output_file(output, [loaded.file]) as out:
        if _may_hold_records(Path(output)):
            raise DalodError(_FILLED_IN, Position(output))
        if ending == ".csv":
            write_excel_csv(out, [loaded.source_fields])
        else:
            from dalod.workbench.excel_template import mapping_template

            out.write(mapping_template(loaded, language(context)))


def _may_hold_records(path: Path) -> bool:
    """Return whether the file at `path` contains records, or is unreadable and so might contain some.

    People fill in a template and keep its file name, so a new template must not overwrite such a file.
    """
    from dalod.read.records import Records
    from dalod.read.source import ReadOptions

    if not path.is_file() or not path.stat().st_size:
        return False
    try:
        with Records([str(path)], ReadOptions()) as records:
            return next(iter(records), None) is not None
    except DalodError:
        return True


@mappings.command()
@click.argument("mapping")
@options.lang
def show(mapping: str) -> None:
    """Print a mapping's YAML, to read or to start from."""
    from dalod.core.bundled import find
    from dalod.core.errors import MappingError

    click.echo(find("mappings", mapping, MappingError).read_bytes(), nl=False)


@mappings.command()
@click.option("-o", "--output", metavar="FILE", help="Where to save the schema. Default: standard output.")
@options.lang
@click.pass_context
def schema(context: click.Context, output: str | None) -> None:
    """Print the JSON Schema of the mapping format, for editors.

    \b
    dalod mappings schema -o mapping.schema.json
    Then start a mapping with this line:
    # yaml-language-server: $schema=mapping.schema.json
    """
    from dalod.mapping.json_schema import schema_text
    from dalod.output.staged_files import save_file

    content = schema_text(language(context)).encode()
    if output and output != "-":
        save_file(Path(output), content)
    else:
        click.echo(content, nl=False)


@mappings.command()
@click.argument("mapping")
@click.argument("source", nargs=-1)
@click.option("-o", "--output", metavar="FILE", help="Where to save the page. Default: standard output.")
@options.lang
@options.reading
@options.tables
@click.pass_context
def report(
    context: click.Context, /, mapping: str, source: tuple[str, ...], output: str | None, **reading: Any
) -> None:
    """Write the crosswalk report, with examples from SOURCE.

    \b
    dalod mappings report mapping.yaml records.xlsx -o report.html
    """
    from dalod.crosswalk.generate import write_crosswalk
    from dalod.report.phrases import full_line

    target = None if output == "-" else output
    for finding in write_crosswalk(mapping, source, target, language(context), **reading):
        click.echo(full_line(finding, language(context)), err=True)
