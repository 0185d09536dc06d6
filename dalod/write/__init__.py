"""The built-in output formats: a module for each, and `formats.py`, which lists them.

A writer reads an item's graph, and nothing else.
"""

from dalod.write.formats import OUTPUT_FORMATS, writer_for

__all__ = ["OUTPUT_FORMATS", "writer_for"]
