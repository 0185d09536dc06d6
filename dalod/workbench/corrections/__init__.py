"""Correct many records at once, and find the values that need correcting."""
