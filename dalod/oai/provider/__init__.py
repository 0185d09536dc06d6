"""Answer other people's OAI-PMH requests from the store."""
