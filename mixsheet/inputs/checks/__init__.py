"""Judges a problem once its cells are read."""
