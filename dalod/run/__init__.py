"""A run: records in ordered batches, through this process, a pool or a cluster."""
