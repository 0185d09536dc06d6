"""Read and check the parts of a mapping file."""
