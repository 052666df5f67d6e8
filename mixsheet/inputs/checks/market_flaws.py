"""What can be wrong with the way that products are sold: by market, or not at all."""

from collections.abc import Iterator

import numpy as np

from mixsheet.common.arrays import blank_as, flags_at, sum_by
from mixsheet.common.tolerances import CANCELLATION, DUST
from mixsheet.i18n import _, exact
from mixsheet.inputs.checks.flaw import Flaw, cells_of, flagged, must_be_under_100, negative_values
from mixsheet.inputs.checks.price_flaws import most_in_markets
from mixsheet.messages import Cell, Code
from mixsheet.problem import Markets, Problem, Products, schema


def market_flaws(problem: Problem) -> Iterator[Flaw]:
    """In each market, and in a product's markets against its total."""
    markets = problem.markets
    if not len(markets):
        return
    yield from negative_values(markets, schema.MARKETS)
    for index in flagged(markets.commission >= 1):
        text = must_be_under_100(schema.MARKETS["commission"])
        yield Flaw(Code.OUT_OF_RANGE, cells_of(markets, index, "commission"), text)
    yield from _orders_above_total(markets, problem.products)
    yield from _total_above_demand(problem)


def _orders_above_total(markets: Markets, products: Products) -> Iterator[Flaw]:
    orders = sum_by(markets.product, blank_as(markets.min_sales, 0.0), len(products))
    for index in flagged(orders > products.max_sales * (1 + CANCELLATION)):
        text = _(
            "The Min sales of “{product}” in its markets come to {orders}, above its Max sales on Products ({total}), "
            "which is for all its markets together. Lower them, or raise or clear that.",
            product=products.names[index],
            orders=exact(orders[index]),
            total=exact(products.max_sales[index]),
        )
        cells = cells_of(products, index, "max_sales") + _market_cells(markets, index, "min_sales")
        yield Flaw(Code.MIN_ABOVE_MAX, cells, text)


def _total_above_demand(problem: Problem) -> Iterator[Flaw]:
    products = problem.products
    markets = problem.markets
    demand = sum_by(markets.product, most_in_markets(problem), len(products))
    has_markets = flags_at(markets.product, len(products))
    for index in flagged(has_markets & (products.min_sales > demand * (1 + CANCELLATION))):
        text = _(
            "The Min sales of “{product}” ({total}) is above the Max sales of its markets, which come to {demand}. It "
            "is sold nowhere else: lower the first, or add a market.",
            product=products.names[index],
            total=exact(products.min_sales[index]),
            demand=exact(demand[index]),
        )
        if problem.chooses_prices:
            text += " " + _("Where a price is chosen, this counts the one that sells most.")
        cells = cells_of(products, index, "min_sales") + _market_cells(markets, index, "max_sales")
        yield Flaw(Code.MIN_ABOVE_MAX, cells, text)


def _market_cells(markets: Markets, product: int, key: str) -> list[Cell]:
    return [markets.places.cell(key, index) for index in flagged(markets.product == product)]


def sales_gaps(problem: Problem) -> Iterator[Flaw]:
    """What is missing for the sales figures to make sense. A cell that was refused would seem to be missing too."""
    if not problem.has_chain:
        return
    yield from _unpriced_markets(problem.markets, problem.products)
    yield from _current_sales_apart(problem.markets, problem.products)
    products = problem.products
    if not problem.roles.is_sold.any():
        text = _(
            "Nothing is sold, since no row has a Price, a Margin or a market. Type a Price for each product that you "
            "sell. To meet orders at the least cost, type 0, and give it a Min sales."
        )
        yield Flaw(Code.NOT_SOLD, cells_of(products, 0, "price"), text)
        return
    for key in ("min_sales", "current"):
        for index in flagged(~problem.roles.is_sold & (getattr(products, key) > 0)):
            text = _(
                "“{product}” has {column}, but no Price or market, so it is not sold. Type its Price, or clear this "
                "cell: what other products need of it is worked out from Components.",
                product=products.names[index],
                column=schema.PRODUCTS[key].label,
            )
            yield Flaw(Code.NOT_SOLD, cells_of(products, index, key), text)


def _unpriced_markets(markets: Markets, products: Products) -> Iterator[Flaw]:
    for index in flagged(np.isnan(markets.price_with(products))):
        text = _(
            "“{market}” has no Price. Type one here, or one on Products for all the markets that have none.",
            market=markets.names[index],
        )
        yield Flaw(Code.MISSING, cells_of(markets, index, "price"), text)


def _current_sales_apart(markets: Markets, products: Products) -> Iterator[Flaw]:
    """The markets that are left blank share what the others leave of the total. Without any, nothing can be left."""
    is_blank = np.isnan(markets.current)
    in_markets = sum_by(markets.product[~is_blank], markets.current[~is_blank], len(products))
    has_no_blank = flags_at(markets.product, len(products)) & ~flags_at(markets.product[is_blank], len(products))
    left_over = products.current - in_markets
    tolerance = DUST * np.fmax(products.current, 1.0)
    for index in flagged((left_over < -tolerance) | (has_no_blank & (left_over > tolerance))):
        text = _(
            "The Current sales of “{product}” are {total} here, but come to {sum} in its markets. Correct them, or "
            "clear this total.",
            product=products.names[index],
            total=exact(products.current[index]),
            sum=exact(in_markets[index]),
        )
        cells = cells_of(products, index, "current") + _market_cells(markets, index, "current")
        yield Flaw(Code.DISAGREE, cells, text)
