"""Small shapes files, and the command run in this process."""

from pathlib import Path

from click.testing import CliRunner

from dalod.cli import main

PREFIXES = """\
@prefix cdwa: <https://w3id.org/dalod/cdwa#> .
@prefix dalod: <https://w3id.org/dalod/terms#> .
@prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix dcterms: <http://purl.org/dc/terms/> .
@prefix ex: <http://example.org/ns#> .
@prefix field: <https://w3id.org/dalod/field#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
SHAPES = Path(__file__).resolve().parents[2] / "shapes"


def turtle(folder, text, name="shapes.ttl"):
    (folder / name).write_text(PREFIXES + text, "utf-8")
    return folder / name


def on_items(folder, constraints):
    return turtle(folder, f"ex:Shape sh:targetClass dalod:Item ; {constraints} .")


def run(*arguments):
    """A fault that the command does not handle is raised here."""
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def failing(report):
    """The ids of the rejected records."""
    return [outcome.record for outcome in report.outcomes() if outcome.rejected]


def results(report):
    """The findings that come from shapes."""
    return [finding for finding in report.findings() if finding.fault.constraint]
