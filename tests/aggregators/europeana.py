"""Europeana's own checks of EDM: its XML schema, and its SHACL shapes under pySHACL."""

import pyshacl
from lxml import etree
from rdflib import SH, Graph


class Europeana:
    def __init__(self, folder):
        self.schema = etree.XMLSchema(etree.parse(folder / "xsd/EDM.xsd", etree.XMLParser(no_network=True)))
        self._shapes = Graph().parse(folder / "shacl/shapes-expanded.ttl")
        self._classes = Graph().parse(folder / "shacl/edm_ext_class_definitions.ttl")

    def schema_errors(self, document):
        self.schema.validate(etree.fromstring(document))
        return [error.message for error in self.schema.error_log]

    def results(self, documents):
        """The focus node, severity and message of each SHACL result, for all `documents` as one graph.

        pySHACL takes far longer to start than to check one more record.
        """
        graph = Graph() + self._classes
        for document in documents:
            graph.parse(data=document, format="xml", publicID="https://base.example/")
        report = pyshacl.validate(graph, shacl_graph=self._shapes, inplace=True)[1]
        return [
            (
                str(report.value(result, SH.focusNode)),
                report.value(result, SH.resultSeverity).fragment,
                str(report.value(result, SH.resultMessage)),
            )
            for result in report.objects(None, SH.result)
        ]
