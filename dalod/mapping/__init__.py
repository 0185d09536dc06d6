"""Load, check and compile a mapping, and use it to convert (lift) source records to RDF."""
