"""Finds the table on a sheet, and sets apart what is no entry of it."""
