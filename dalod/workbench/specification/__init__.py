"""Edit a collection's specification (its mapping), and migrate the records to the edited specification."""
