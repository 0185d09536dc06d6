"""The pictures of records: their image files, and which of them the public may see."""
