"""Read RDF, in any of its syntaxes."""
