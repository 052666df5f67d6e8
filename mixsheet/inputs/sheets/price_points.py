"""The Price points sheet: other prices that could be asked, and what each would sell."""

from dataclasses import replace
from functools import partial

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _, listed
from mixsheet.inputs.cells import is_filled
from mixsheet.inputs.context import NOT_FOUND, Reading
from mixsheet.inputs.layout.filling import named_from_above
from mixsheet.inputs.layout.rows import SumDetection
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.quantities import RowSubjects
from mixsheet.inputs.sheets.borrowed_units import with_units_of_products
from mixsheet.inputs.sheets.quoted_prices import check_bare_prices
from mixsheet.inputs.text.names import NameIndex, texts_of
from mixsheet.inputs.values import Numbers
from mixsheet.inputs.values.number_column import NO_UNIT
from mixsheet.messages import Cell, Code
from mixsheet.problem import Problem, schema
from mixsheet.problem.price_points import NO_PRICE_POINTS, PricePoints

SHEET = schema.PRICE_POINTS
_FIGURE_KEYS = ("price", "max_sales")


def read_price_points(reading: Reading, problem: Problem) -> PricePoints:
    """The points in the order of the sheet. A row that is refused is left out."""
    table = reading.table(SHEET, "name", needs=_FIGURE_KEYS)
    if table is None:
        return NO_PRICE_POINTS
    table = reading.entries(table, "name", is_known=reading.products.has, sums=SumDetection.NAME, label="price")
    table = _with_names_from_above(table)
    table = with_units_of_products(reading, table, _FIGURE_KEYS)
    product = reading.product_indexes(table)
    outlet = _outlets(reading, table, problem, product)

    with reading.quantities.lending_no_units():
        price = _read_figures(reading, table, "price", product)
        max_sales = _read_figures(reading, table, "max_sales", product)
    reading.refuse_blanks(table, SHEET["price"], price)
    _refuse_blank_sales(reading, table, max_sales)
    _check_unit_of_prices(reading, table, problem, outlet, price)
    reading.other_columns(table, SHEET)

    rows = np.flatnonzero((outlet != NOT_FOUND) & ~np.isnan(price.values) & ~np.isnan(max_sales.values))
    if not len(rows):
        return NO_PRICE_POINTS
    return PricePoints(
        outlet=outlet[rows],
        price=price.values[rows],
        max_sales=max_sales.with_default(None)[rows],
        typed_price=problem.outlets.price[outlet[rows]],
        typed_max_sales=problem.outlets.max_sales[outlet[rows]],
        places=table.with_rows(rows).places(),
    )


def _with_names_from_above(table: Table) -> Table:
    """A product need be typed only on its first row. A row that names neither has the market above as well."""
    if "market" not in table.known:
        return named_from_above(table, "name")
    market = table.known["market"]
    names_either = is_filled(table.values(table.known["name"])) | is_filled(table.values(market))
    last_named_row = np.maximum.accumulate(np.where(names_either, np.arange(len(table)), 0))
    cells = table.grid.cells.copy()
    cells[table.rows, market.column] = table.values(market)[last_named_row]
    return named_from_above(replace(table, grid=replace(table.grid, cells=cells)), "name")


def _outlets(reading: Reading, table: Table, problem: Problem, product: Ints) -> Ints:
    """The outlet of each row; NOT_FOUND after an error."""
    finder = _OutletFinder(reading, problem)
    labels = reading.values.texts(table, "market")
    outlet = product.copy()
    for row, (index, label) in enumerate(zip(product.tolist(), labels)):
        if index != NOT_FOUND and (label or problem.roles.has_markets[index]):
            outlet[row] = finder.find(index, label, table.cell("market", row))
    return outlet


class _OutletFinder:
    """Finds the market that a row names among those of its product, or says why there is none."""

    def __init__(self, reading: Reading, problem: Problem) -> None:
        self._log = reading.log
        self._products = problem.products
        self._markets = problem.markets
        self._rows_of: dict[int, list[int]] = {}  # by product: its rows of Markets
        for row, product in enumerate(problem.markets.product.tolist()):
            self._rows_of.setdefault(product, []).append(row)

    def find(self, product: int, label: str, cell: Cell) -> int:
        """The outlet, or NOT_FOUND. A product with one market need not name it."""
        rows = self._rows_of.get(product, [])
        labels = [self._markets.labels[row] for row in rows]
        position = NameIndex(labels).find(label)
        if not label and len(rows) == 1:
            position = 0
        if position is not None:
            return len(self._products) + rows[position]
        self._refuse(self._products.names[product], label, labels, cell)
        return NOT_FOUND

    def _refuse(self, product: str, label: str, labels: list[str], cell: Cell) -> None:
        markets = listed([f"“{name}”" for name in labels])
        if not labels:
            text = _(
                "“{product}” has no markets. Clear this Market, or list it for the product on Markets.", product=product
            )
            self._log.error(Code.UNKNOWN_NAME, cell, text)
        elif label:
            text = _(
                "“{product}” has no market “{market}”: it is sold in {markets}. Correct it, or add it on Markets.",
                product=product,
                market=label,
                markets=markets,
            )
            self._log.error(Code.UNKNOWN_NAME, cell, text)
        else:
            text = _(
                "“{product}” is sold in {markets}. Say which this price is for, in a column headed Market.",
                product=product,
                markets=markets,
            )
            self._log.error(Code.MISSING, cell, text)


def _check_unit_of_prices(reading: Reading, table: Table, problem: Problem, outlet: Ints, price: Numbers) -> None:
    """Set each price that was not converted beside its outlet's Price. One that is refused becomes NaN."""
    if table.known["price"].cell in reading.quantities.converted_headings:
        return
    is_judged = (outlet != NOT_FOUND) & (price.unit_at == NO_UNIT)
    market = outlet - len(problem.products)
    has_market_price = np.append(np.zeros(len(problem.products), dtype=bool), ~np.isnan(problem.markets.price))[outlet]
    for sheet, rows, is_priced_there in (
        (schema.PRODUCTS, problem.outlets.product[outlet], ~has_market_price),
        (schema.MARKETS, market, has_market_price),
    ):
        amounts = np.where(is_judged & is_priced_there, price.values, np.nan)
        price.values[check_bare_prices(reading, amounts, sheet, rows, partial(table.cell, "price"))] = np.nan


def _refuse_blank_sales(reading: Reading, table: Table, max_sales: Numbers) -> None:
    """Elsewhere a blank is no limit. Here it would let a forgotten figure make the highest price win."""
    for row in np.flatnonzero(np.isnan(max_sales.values) & ~max_sales.is_refused).tolist():
        text = _("Max sales is missing here. Type how many would sell at this price, or “unlimited”.")
        reading.log.error(Code.MISSING, table.cell("max_sales", row), text)


def _read_figures(reading: Reading, table: Table, key: str, product: Ints) -> Numbers:
    """A point holds whole figures. One with a sign, as in -2 or "+2", was meant as a change, and is refused."""
    figures = reading.quantities.column(table, replace(SHEET[key], signed=True), RowSubjects(product))
    shown = texts_of(table.values(table.known[key]).tolist())
    has_plus_sign = np.array([text.startswith("+") for text in shown], dtype=bool)
    for row in np.flatnonzero((has_plus_sign | (figures.values < 0)) & ~figures.is_refused).tolist():
        text = _("“{text}” looks like a change. Type the whole new figure.", text=shown[row])
        reading.log.error(Code.AMBIGUOUS_NUMBER, table.cell(key, row), text)
        figures.values[row] = np.nan
        figures.is_refused[row] = True
    return figures
