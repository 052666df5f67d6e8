"""The Price points sheet, as a table."""

from dataclasses import dataclass

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.problem.places import Places


@dataclass(frozen=True, eq=False)
class PricePoints:
    """Prices that may be asked, each with what it would sell. Today's is not among the rows."""

    outlet: Ints  # see `Outlets`
    price: Floats
    max_sales: Floats  # NaN is no limit
    # The outlet's own two figures as they were typed. Where a period or a scenario moves those, its points move too.
    typed_price: Floats
    typed_max_sales: Floats
    places: Places

    def __len__(self) -> int:
        return len(self.outlet)


_NO_AMOUNT = np.zeros(0)
NO_PRICE_POINTS = PricePoints(np.zeros(0, dtype=np.intp), _NO_AMOUNT, _NO_AMOUNT, _NO_AMOUNT, _NO_AMOUNT, Places())
