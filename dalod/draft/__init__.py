"""Draft a mapping from a source: survey its fields, propose a place for each, and write the YAML."""
