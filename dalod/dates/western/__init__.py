"""Read Western and 民國 dates."""
