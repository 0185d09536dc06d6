from rdflib import DC, RDF, SH, BNode, Graph, Literal, Namespace, URIRef
from rdflib.collection import Collection

from dalod.core.messages import verbatim
from dalod.core.terms import PREFIXES, iri, literal
from tests.report.samples import BAD_DATE, NO_ICON, NO_TITLE, UNREADABLE, entry, mixed, report_of, written

DALOD = Namespace(PREFIXES["dalod"])


def parsed(report):
    graph = Graph().parse(data=written(report, "shacl"), format="turtle")
    (root,) = graph.subjects(RDF.type, SH.ValidationReport)
    results = [graph.resource(result) for result in graph.objects(root, SH.result)]
    assert graph.value(root, SH.conforms) == Literal(not results)
    return results


def only_result(fault, record="A"):
    (result,) = parsed(report_of(entry(214, record, fault)))
    return result


def with_constraint(**parts):
    return NO_TITLE._replace(constraint=NO_TITLE.constraint._replace(**parts))


def test_a_failed_constraint():
    result = only_result(NO_TITLE)
    assert set(result.graph.predicate_objects(result.identifier)) == {
        (RDF.type, SH.ValidationResult),
        (SH.resultSeverity, SH.Violation),
        (SH.focusNode, URIRef("https://example.org/item/214")),
        (SH.resultPath, DC.title),
        (SH.sourceShape, URIRef("urn:shape:title")),
        (SH.sourceConstraintComponent, SH.MinCountConstraintComponent),
        (SH.resultMessage, Literal(NO_TITLE.message.en, lang="en")),
        (SH.resultMessage, Literal(NO_TITLE.message.zh, lang="zh-Hant")),
        (DALOD.position, Literal("records.csv:214")),
    }


def test_which_findings_are_results():
    assert len(parsed(mixed())) == 4
    assert parsed(report_of(entry(2, "A", BAD_DATE))) == []
    assert only_result(NO_ICON).value(SH.resultSeverity).identifier == SH.Warning


def test_an_unreadable_record_is_a_violation():
    result = only_result(UNREADABLE, record="")
    assert result.value(SH.sourceConstraintComponent).identifier == DALOD.SourceConstraintComponent
    assert result.value(SH.resultSeverity).identifier == SH.Violation
    assert isinstance(result.value(SH.focusNode).identifier, BNode)
    assert isinstance(result.value(SH.sourceShape).identifier, BNode)


def test_a_constraint_with_its_own_focus_value_and_path():
    path = f"( {iri('dc:creator')} [ sh:inversePath {iri('dc:title')} ] )"
    value = literal("7", "^^" + iri("xsd:integer"))
    result = only_result(with_constraint(focus="<urn:agent>", value=value, path=path))
    assert result.value(SH.focusNode).identifier == URIRef("urn:agent")
    assert result.value(SH.value) == Literal(7)
    first, second = Collection(result.graph, result.value(SH.resultPath).identifier)
    assert (first, result.graph.value(second, SH.inversePath)) == (DC.creator, DC.title)


def test_a_value_is_exact_but_for_lone_surrogates():
    result = only_result(with_constraint(value=literal('"\\\n\x1b\udcff')))
    assert result.value(SH.value) == Literal('"\\\n\x1b\ufffd')


def test_a_message_in_one_language_is_given_once():
    result = only_result(NO_TITLE._replace(message=verbatim("No."), value="x"))
    assert list(result.objects(SH.resultMessage)) == [Literal('No. ["x"]')]
