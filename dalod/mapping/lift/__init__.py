"""Turn source records into RDF graphs by a loaded mapping."""
