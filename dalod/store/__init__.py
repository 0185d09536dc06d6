"""The aggregated store. SQLite holds the records; the triple store and the text index are made from them."""
