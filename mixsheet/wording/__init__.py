"""Puts typed results into the reader's language."""
