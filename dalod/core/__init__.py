"""What every other package shares: records, faults, messages, RDF terms and graphs."""
