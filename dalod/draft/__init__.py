"""Draft a mapping from a source: survey its fields, propose a property for each, and write the YAML."""
