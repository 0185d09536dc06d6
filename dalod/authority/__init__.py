"""Authorities: lists of people, places or terms that records link to, and that all collections share."""
