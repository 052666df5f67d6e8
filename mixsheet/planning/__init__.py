"""Joins model and analysis into a Result: the base plan, its scenarios and its simulation."""
