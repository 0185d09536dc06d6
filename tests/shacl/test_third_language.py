"""Findings in a language that has only a catalogue and the shapes' own messages."""

import subprocess
import sys

from tests.records import write_csv, write_mapping
from tests.shacl.helpers import on_items

PROGRAM = """
import pathlib, sys
import dalod, dalod.core.languages

dalod.core.languages.LOCALE_FOLDER = pathlib.Path(sys.argv[1])
report = dalod.validate(*sys.argv[2:4], shapes=sys.argv[4], jobs=1)
print(*sorted(each.fault.message.say("de") for each in report.findings() if each.fault.constraint), sep="\\n")
"""
GERMAN = """
msgid "{rule} Correct {fields}."
msgstr "{rule} Bitte {fields} korrigieren."

msgid "{fields} is empty, and {rule} Fill in {fields}."
msgstr "{fields} ist leer. {rule}"

msgid "{name} is required."
msgstr "{name} ist Pflicht."

msgctxt "a field's name in a finding"
msgid "{field}"
msgstr "<{field}>"
"""
MAPPING = """
    name: own
    id: id
    fields: {id: "dcterms:identifier", name: "dcterms:title", note: "dcterms:description"}
"""
CONSTRAINTS = """
    sh:property [ sh:path dcterms:description ; sh:minCount 1 ; sh:name "Description"@en, "Beschreibung"@de ] ;
    sh:property [ sh:path dcterms:title ; sh:maxLength 2 ; sh:message "Too long"@en, "Zu lang"@de-AT ] ;
    sh:sparql [ sh:message "{?value} is taken."@en, "{?value} ist vergeben."@de ;
        sh:select "SELECT $this ?value { $this dcterms:title ?value }" ]
"""


def test_messages_names_and_remedies_are_all_in_that_language(tmp_path):
    catalogue = tmp_path / "locale/de/LC_MESSAGES/dalod.po"
    catalogue.parent.mkdir(parents=True)
    catalogue.write_text(GERMAN)
    files = write_csv(tmp_path, ("id", "name", "note"), ("1", "Bowl", "")), write_mapping(tmp_path, MAPPING)
    command = [sys.executable, "-c", PROGRAM, tmp_path / "locale", *files, on_items(tmp_path, CONSTRAINTS)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stdout.splitlines() == [
        "<note> ist leer. Beschreibung ist Pflicht.",
        "Bowl ist vergeben. Bitte <name> korrigieren.",
        "Zu lang. Bitte <name> korrigieren.",
    ], done.stderr
