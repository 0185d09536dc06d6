"""Transforms: named functions that clean a field's text. Some are built in, and plug-ins add others."""
