"""Run a conversion or validation: process records in ordered batches, locally or on a cluster."""
