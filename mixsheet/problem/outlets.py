"""Outlets: the places in which one price holds.

There is one for each row of Products, and then one for each row of Markets. That of a product with markets is shut.
"""

from dataclasses import dataclass

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, blank_as, flags_at
from mixsheet.common.tolerances import CANCELLATION
from mixsheet.problem.supply_tables import Markets
from mixsheet.problem.tables import Products


@dataclass(frozen=True, eq=False)
class Outlets:
    """The figures in force at each. A blank on Markets has been filled from Products, but for the sales limits."""

    product: Ints
    price: Floats  # NaN where it is shut, or has no price
    commission: Floats
    min_sales: Floats
    max_sales: Floats  # NaN is no limit
    whole: Flags
    elasticity: Floats  # without its sign
    min_price: Floats  # as an amount
    max_price: Floats

    def __len__(self) -> int:
        return len(self.product)

    @property
    def has_demand_line(self) -> Flags:
        """Where all that a line needs is given, and the price may differ from today's."""
        is_given = ~np.isnan(self.elasticity + self.min_price + self.max_price + self.max_sales)
        is_held = (self.min_price == self.price) & (self.max_price == self.price)
        return is_given & (self.price > 0) & ~is_held

    @property
    def has_crossed_limits(self) -> Flags:
        """Where Min price is above Max price by more than rounding."""
        return self.min_price > self.max_price * (1 + CANCELLATION)


def outlets_of(products: Products, markets: Markets) -> Outlets:
    """The outlets of these tables."""
    count = len(products)
    product = np.append(np.arange(count), markets.product)
    own_price = np.where(flags_at(markets.product, count), np.nan, products.price)
    price = np.append(own_price, markets.price_with(products))

    def price_limit(key: str) -> Floats:
        on_products = _as_amount(getattr(products, key)[product], getattr(products, f"{key}_is_share")[product], price)
        on_markets = _as_amount(getattr(markets, key), getattr(markets, f"{key}_is_share"), price[count:])
        return np.append(on_products[:count], blank_as(on_markets, on_products[count:]))

    elasticity_in_markets = blank_as(markets.elasticity, products.elasticity[markets.product])
    return Outlets(
        product=product,
        price=price,
        commission=np.append(products.commission, markets.commission_with(products)),
        min_sales=np.append(products.min_sales, blank_as(markets.min_sales, 0.0)),
        max_sales=np.append(products.max_sales, markets.max_sales),
        whole=products.whole[product],
        elasticity=np.abs(np.append(products.elasticity, elasticity_in_markets)),
        min_price=price_limit("min_price"),
        max_price=price_limit("max_price"),
    )


def _as_amount(limit: Floats, is_share: Flags, price: Floats) -> Floats:
    """-10% of 200 is 180. The change is worked out first, so that 10% on 200 is 220 and not 220.00000000000003."""
    return np.where(is_share, price + price * limit, limit)
