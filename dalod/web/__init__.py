"""The web server: the public site, SPARQL, OAI-PMH and the workbench. Each is a Flask blueprint."""
