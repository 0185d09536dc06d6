"""Edit a collection's specification (its mapping), and migrate its records to the new one."""
