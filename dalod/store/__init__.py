"""The store of all collections: records in SQLite, and a triple store and text index built from them."""
