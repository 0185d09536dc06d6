"""The values that options take. They have a module of their own, so that `--help` imports nothing heavy."""

DEFAULT_BASE = "https://example.org/"
ENGINES = ("auto", "pyshacl")
SHAPE_SCOPES = ("auto", "record", "graph")
