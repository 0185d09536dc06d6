"""Load SHACL shapes and validate records: by compiled checks where those are exact, and else by pySHACL."""
