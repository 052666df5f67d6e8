"""Runs the solvers and the analyses into a Result, and exports it."""
