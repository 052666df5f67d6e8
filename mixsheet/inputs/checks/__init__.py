"""Judges a problem once its cells are read.

`validity` and `changes` find errors. `plausibility` and `remarks` find warnings and notes.
"""
