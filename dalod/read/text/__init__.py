"""Decode bytes to text: encodings, and user-defined characters."""
