"""The values that options take. Apart from the rest, so that `--help` imports nothing heavy."""

DEFAULT_BASE = "https://example.org/"
ENGINES = ("auto", "pyshacl")
SHAPE_SCOPES = ("auto", "record", "graph")
OUTPUT_ENCODINGS = ("utf-8", "big5")
