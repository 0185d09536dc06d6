"""Read XML."""
