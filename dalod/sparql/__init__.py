"""Read-only SPARQL over the store. Oxigraph cannot be interrupted, so each query runs in a worker process."""
