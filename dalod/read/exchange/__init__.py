"""Readers for the exchange formats of libraries, archives and museums, with one module for each standard."""
