"""Write the RML mapping and the configuration with which Morph-KGC lifts the records.

python with_morph_kgc.py RECORDS.csv OUT.nt     # then: python -m morph_kgc morph.ini
"""

import sys
from pathlib import Path

from crosswalk import BASE, DCTERMS, ID_COLUMN, ITEM_CLASS, RULES, columns_of


def object_map(template: str) -> str:
    """Return the simplest R2RML term map for a template."""
    columns = columns_of(template)
    if not columns:
        return f'rr:constant "{template}"'
    if template == f"{{{columns[0]}}}":
        return f'rml:reference "{columns[0]}"'
    return f'rr:template "{template}"; rr:termType rr:Literal'


def main(source: str, output: str) -> None:
    """Write morph.ttl and morph.ini in the current folder."""
    statements = [
        f'rml:logicalSource [rml:source "{source}"; rml:referenceFormulation <http://semweb.mmlab.be/ns/ql#CSV>]',
        f'rr:subjectMap [rr:class <{ITEM_CLASS}>; rr:template "{BASE}{{{ID_COLUMN}}}"]',
        *(
            f"rr:predicateObjectMap [rr:predicate <{DCTERMS}{term}>; rr:objectMap [{object_map(template)}]]"
            for term, template in RULES
        ),
    ]
    prefixes = "PREFIX rr: <http://www.w3.org/ns/r2rml#>\nPREFIX rml: <http://semweb.mmlab.be/ns/rml#>\n"
    Path("morph.ttl").write_text(
        f"{prefixes}<{BASE}map> a rr:TriplesMap;\n" + ";\n".join(statements) + ".", "utf-8"
    )
    settings = (
        f"[CONFIGURATION]\noutput_file={output}\nnumber_of_processes=2\n[records]\nmappings=morph.ttl\n"
    )
    Path("morph.ini").write_text(settings, "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
