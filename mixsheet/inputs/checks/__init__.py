"""Judges a problem once its cells are read.

`validity` and `changes` find errors. The others find warnings and notes.
"""
