"""Search the store's public records: the text index, queries, facets and the date histogram."""
