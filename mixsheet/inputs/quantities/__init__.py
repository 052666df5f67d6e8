"""Reads numbers together with their units, and gives them in the units of the problem."""

from mixsheet.inputs.quantities.reader import ConvertedColumn, QuantityReader, role_of
from mixsheet.inputs.quantities.rows import RowSubjects

__all__ = ["ConvertedColumn", "QuantityReader", "RowSubjects", "role_of"]
