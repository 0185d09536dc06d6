"""Shapes, and validation by them: compiled where that is exact, and by pySHACL otherwise."""
