"""Read records that are Python objects: dicts, database rows, data frames, and what plug-ins yield."""
