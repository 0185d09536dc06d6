"""The default base IRI, and the allowed values of `--engine` and `--shape-scope`.

These constants have a separate module, so that `--help` imports nothing heavy.
"""

DEFAULT_BASE = "https://example.org/"
ENGINES = ("auto", "pyshacl")
SHAPE_SCOPES = ("auto", "record", "graph")
