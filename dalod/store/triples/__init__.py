"""The triple store that SPARQL reads, and copies of it on other servers."""
