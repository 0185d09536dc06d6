"""Harvest an OAI-PMH repository into the store."""
