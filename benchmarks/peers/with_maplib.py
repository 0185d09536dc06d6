"""Lift the records with maplib: python with_maplib.py RECORDS.csv OUT.nt"""

import sys
from string import Formatter

import maplib
import polars
from crosswalk import BASE, DCTERMS, ID_COLUMN, ITEM_CLASS, RULES, columns_of


def filled_in(template: str) -> polars.Expr:
    """Return the expression for a template's text. It is null where a column is empty."""
    parts = []
    for text, column, _, _ in Formatter().parse(template):
        parts += [polars.lit(text)] * bool(text) + ([polars.col(column)] if column else [])
    return polars.concat_str(parts) if len(parts) > 1 else parts[0]


def main(source: str, output: str) -> None:
    """Map the table through one OTTR template, and write N-Triples."""
    columns = {"item": filled_in(f"{BASE}{{{ID_COLUMN}}}")}
    parameters, triples = ["ottr:IRI ?item"], [f"ottr:Triple(?item, rdf:type, <{ITEM_CLASS}>)"]
    for number, (term, template) in enumerate(RULES):
        value = f'"{template}"'
        if columns_of(template):
            columns[f"rule{number}"] = filled_in(template)
            value = f"?rule{number}"
            parameters.append(f"? {value}")
        triples.append(f"ottr:Triple(?item, <{DCTERMS}{term}>, {value})")
    model = maplib.Model()
    model.add_template(f"<{BASE}template> [{', '.join(parameters)}] :: {{{', '.join(triples)}}} .")
    model.map(BASE + "template", polars.read_csv(source, infer_schema=False).select(**columns))
    model.write(output, format="ntriples")


if __name__ == "__main__":
    main(*sys.argv[1:])
