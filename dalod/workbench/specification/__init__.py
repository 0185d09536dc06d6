"""Edit a collection's specification (its mapping), and bring its records along."""
