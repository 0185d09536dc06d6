"""Convert (lift) source records to RDF graphs, using a loaded mapping."""
