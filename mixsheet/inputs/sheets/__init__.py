"""One reader per kind of sheet."""
