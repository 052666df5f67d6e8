"""The unit of a quantity: how it is written, and how it converts to another."""
