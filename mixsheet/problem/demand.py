"""How much of each product can and must be sold, and how much is sold today, over all its markets."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, blank_as, flags_at, sum_by
from mixsheet.common.tolerances import ROUNDING
from mixsheet.problem.supply_tables import Markets
from mixsheet.problem.tables import Products


class Demand(NamedTuple):
    """The limits are in whole units where a product's are. The first three are by product."""

    lowest: Floats
    highest: Floats  # infinite where there is no limit; 0 for a row that is not sold
    current: Floats  # NaN where none was typed
    market_lowest: Floats
    market_highest: Floats

    @property
    def has_current(self) -> bool:
        """Whether any Current sales were typed."""
        return not np.isnan(self.current).all()


def demand_of(products: Products, markets: Markets) -> Demand:
    """The figures on Products are for the total, so the tighter of each and its markets' sum holds."""
    count = len(products)
    whole = products.whole[markets.product]
    min_sales = blank_as(markets.min_sales, 0.0)
    max_sales = blank_as(markets.max_sales, np.inf)
    market_lowest = np.where(whole, np.ceil(min_sales - ROUNDING), min_sales)
    market_highest = np.where(whole, np.floor(max_sales + ROUNDING), max_sales)

    is_sold_in_one_way = ~flags_at(markets.product, count) & ~np.isnan(products.margin)
    outlets_take = np.where(is_sold_in_one_way, np.inf, sum_by(markets.product, market_highest, count))

    is_typed = ~np.isnan(markets.current)
    in_markets = sum_by(markets.product[is_typed], markets.current[is_typed], count)
    in_markets[~flags_at(markets.product[is_typed], count)] = np.nan
    # The markets that are left blank share what the others leave of the total.
    has_blank_market = flags_at(markets.product[~is_typed], count)
    current = np.where(has_blank_market, np.fmax(products.current, in_markets), blank_as(in_markets, products.current))
    return Demand(
        lowest=np.maximum(products.lowest_sales, sum_by(markets.product, market_lowest, count)),
        highest=np.minimum(products.highest_sales, outlets_take),
        current=current,
        market_lowest=market_lowest,
        market_highest=market_highest,
    )
