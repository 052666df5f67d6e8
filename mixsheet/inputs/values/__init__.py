"""Turns cells into names, choices and numbers, and says at its address what is wrong with any.

The numbers are still in the units that they were typed in. `quantities` converts them.
"""

from mixsheet.inputs.values.number_cell import CLOCK
from mixsheet.inputs.values.number_column import Numbers
from mixsheet.inputs.values.reader import ValueReader
from mixsheet.inputs.values.refusals import not_a_percentage, not_negative

__all__ = ["CLOCK", "Numbers", "ValueReader", "not_a_percentage", "not_negative"]
