"""What `dalod serve` answers: the public site, SPARQL and OAI-PMH. Each part is a Flask blueprint."""
