"""A bare number on a later sheet may borrow the unit of the column that it changes.

Beside "Price (per 100)" on Products, a price on Tiers or Scenarios is most likely per 100 too.
"""

from typing import NamedTuple

from mixsheet.inputs.context import Reading
from mixsheet.inputs.units.conversion import Conversion
from mixsheet.inputs.units.unit import Stated

NO_RESOURCE = -1  # in place of a resource's index, for a column that is about no resource


class ConvertedColumn(NamedTuple):
    """The unit that a column was typed in, and how its numbers were brought to the units of the problem."""

    given: Stated
    conversion: Conversion


def converted_column(reading: Reading, key: str, resource: int = NO_RESOURCE) -> ConvertedColumn | None:
    """How the column with this key was converted; None if it was taken as typed."""
    recorded = reading.quantities.typed_in.get((key, resource))
    if recorded is None:
        return None
    given, conversion = recorded
    return ConvertedColumn(given, conversion)
