"""The model, stated once."""
