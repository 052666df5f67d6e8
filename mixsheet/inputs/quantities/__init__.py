"""Reads numbers together with their units, and gives them in the units of the problem."""

from mixsheet.inputs.quantities.reader import Quantities, TypedIn, role_of
from mixsheet.inputs.quantities.rows import Rows

__all__ = ["Quantities", "Rows", "TypedIn", "role_of"]
