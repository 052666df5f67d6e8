"""What buyers take at each price that a product or a market may ask."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from firm_rows import first_given

# Sales this far above a demand are within it.
WITHIN_DEMAND = 1e-6
# Prices that differ by this share are the same.
SAME_PRICE = 1e-9


class Offer(NamedTuple):
    """A price and the most that sells at it. None is no limit."""

    price: float
    max_sales: float | None

    def sells(self, units):
        return self.max_sales is None or units <= self.max_sales + WITHIN_DEMAND


@dataclass(frozen=True)
class Line:
    """demand = Max sales × (1 − Elasticity × (price ÷ Price − 1)), between two prices."""

    price: float
    max_sales: float
    elasticity: float
    lowest: float
    highest: float

    def offer_at(self, price):
        return Offer(price, max(self.max_sales * (1 - self.elasticity * (price / self.price - 1)), 0))

    def allows(self, price):
        return self.lowest * (1 - SAME_PRICE) <= price <= self.highest * (1 + SAME_PRICE)

    @property
    def least(self):
        return self.offer_at(self.highest).max_sales

    @property
    def most(self):
        return self.offer_at(self.lowest).max_sales

    def dearest_for(self, units):
        """The offer with the highest price that sells so many, or else the one that sells the most."""
        if units <= max(self.least, WITHIN_DEMAND) or self.least == self.most:
            return self.offer_at(self.highest)
        return self.offer_at(max(self._price_that_sells(units), self.lowest))

    def revenue_per_unit_between(self, fewer, more):
        """The slope of a chord of revenue. Both ends lie on the same side of the demand at the highest price."""
        if more <= self.least:
            return self.highest
        # Subtracting two revenues would lose the digits of a short chord.
        return self._price_that_sells(fewer + more)

    def _price_that_sells(self, units):
        return self.price * (1 + (1 - units / self.max_sales) / self.elasticity)


@dataclass(frozen=True)
class Menu:
    """Today's offer, and then the price points."""

    offers: tuple

    @property
    def price(self):
        return self.offers[0].price

    def _at(self, price):
        return [offer for offer in self.offers if math.isclose(offer.price, price, rel_tol=SAME_PRICE)]

    def offer_at(self, price):
        return max(self._at(price), key=_size, default=Offer(price, None))

    def allows(self, price):
        return bool(self._at(price))

    @property
    def most(self):
        return max(map(_size, self.offers))

    def dearest_for(self, units):
        """Nothing sold leaves today's offer."""
        if units <= WITHIN_DEMAND:
            return self.offers[0]
        enough = [offer for offer in self.offers if offer.sells(units)] or [max(self.offers, key=_size)]
        return self.offer_at(max(offer.price for offer in enough))


def _size(offer):
    return first_given(offer.max_sales, math.inf)


def choices_of(product):
    """The Line or the Menu of the product, or of each of its markets that has one, by full name."""
    if product.markets:
        found = {each.name: _choice(each.price, each.market, product) for each in product.outlets}
    else:
        found = {product.name: _choice(product.price, product, product)}
    return {name: choice for name, choice in found.items() if choice is not None}


def choices_in(period):
    return {name: choice for product in period.products for name, choice in choices_of(product).items()}


def lines_in(period):
    return {name: choice for name, choice in choices_in(period).items() if isinstance(choice, Line)}


def chooses_prices(firm):
    return any(choices_in(period) for period in firm.each_period())


def has_lines(firm):
    return any(lines_in(period) for period in firm.each_period())


def _choice(price, row, product):
    """The row is the product itself or one of its markets."""
    if row.points:
        return Menu((Offer(price, row.max_sales), *(_moved(point, price, row.max_sales) for point in row.points)))
    elasticity = first_given(row.elasticity, product.elasticity)
    limits = [first_given(row.min_price, product.min_price), first_given(row.max_price, product.max_price)]
    if None in (elasticity, *limits, row.max_sales) or not price:
        return None
    lowest, highest = (_amount(limit, price) for limit in limits)
    if lowest == highest == price:
        return None
    return Line(price, row.max_sales, abs(elasticity), lowest, highest)


def _amount(limit, price):
    """A text such as "-10%" is a change from the price."""
    if isinstance(limit, str):
        return price * (1 + float(limit.removesuffix("%")) / 100)
    return limit


def _moved(point, price, max_sales):
    """A point keeps its proportion to the Price and Max sales that it was typed beside."""
    return Offer(
        _in_proportion(point.price, price, point.beside_price),
        _in_proportion(point.max_sales, max_sales, point.beside_max_sales),
    )


def _in_proportion(figure, now, typed):
    if now == 0 and typed != 0:
        return 0
    if figure is None or now is None or not typed:
        return figure
    return figure * now / typed
