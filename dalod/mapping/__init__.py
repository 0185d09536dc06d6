"""Load, check and compile a mapping, and lift records by it."""
