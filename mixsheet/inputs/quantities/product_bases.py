"""The unit that each product is planned in."""

from collections.abc import Sequence

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.quantities.placed import PlacedNumbers
from mixsheet.inputs.quantities.rows import group_by
from mixsheet.inputs.units.amount import ratio
from mixsheet.inputs.units.basis import product_base
from mixsheet.inputs.units.conversion import Base
from mixsheet.inputs.units.unit import Stated
from mixsheet.inputs.values import Numbers

_BLANK = -1  # in place of the index of a unit, for a cell with no number
# "Max buy-in (kg)" is the heading for the materials, and says nothing of a priced row that leaves it blank.
_OF_SOME_ROWS = ("max_buy", "multiple")


class ProductBases:
    """Products whose cells show the same units share one Base, so a long catalogue has only a few."""

    def __init__(self) -> None:
        self._bases = [Base()]
        # The index in `_bases` for each product. One more entry at the end gives the product -1 the empty Base.
        self._base_at: Ints = np.zeros(1, dtype=np.intp)
        self._labels: list[Base] = []
        self._label_at: Ints = np.zeros(0, dtype=np.intp)

    def settle(self, table: Table, typed: dict[str, Numbers], quantity_keys: Sequence[str]) -> None:
        """Work out what one unit of each product is, from the columns of Products as they were typed."""
        price_keys = ["price", "margin"] if "price" in table.known else ["margin", "cost"]
        prices = _filled_columns(table, typed, price_keys)
        quantities = _filled_columns(table, typed, [key for key in quantity_keys if key not in _OF_SOME_ROWS])
        supplies = _filled_columns(table, typed, _OF_SOME_ROWS)
        costs = _filled_columns(table, typed, ["cost"])
        # A part or a material has no price, so what it costs says what it is counted in.
        has_price = ~np.isnan(typed["price"].values) | ~np.isnan(typed["margin"].values)
        purchases = _filled_columns(table, typed, ["buy_price", "cost"])

        shown_units = [has_price.astype(np.intp)]
        shown_units += [np.isnan(column.numbers.values).astype(np.intp) for column in supplies]
        if not has_price.all():
            shown_units += [np.isnan(column.numbers.values).astype(np.intp) for column in purchases]
        for numbers in typed.values():
            if len(numbers.units) > 1:
                shown_units.append(np.where(np.isnan(numbers.values), _BLANK, numbers.unit_at))

        self._base_at = np.zeros(len(table) + 1, dtype=np.intp)
        for group in group_by(np.arange(len(table)), shown_units):
            row = int(group[0])
            own_supplies = supplies
            if has_price[row]:
                own_supplies = [column for column in supplies if not np.isnan(column.numbers.values[row])]
            base = product_base(
                prices=[column.unit(row) for column in prices],
                quantities=[column.unit(row) for column in quantities + own_supplies],
                costs=[column.unit(row) for column in costs],
            )
            if not has_price[row]:
                base = _base_of_purchase(purchases, row, base)
            self._base_at[group] = len(self._bases)
            self._bases.append(base)

    def label(self, units: Sequence[Stated], unit_at: Ints) -> None:
        """Take note of the Unit of each row of Products. It counts only on Components, where no figure has a unit."""
        self._labels = [_base_named(unit) for unit in units]
        self._label_at = np.append(unit_at, _BLANK)

    def labelled(self, product: int) -> Base:
        """The unit of this product, as a line of Components sees it."""
        base = self.of(product)
        if base.is_measured or not self._labels or self._label_at[product] == _BLANK:
            return base
        return self._labels[self._label_at[product]]

    def label_indexes(self, products: Ints | int) -> Ints | int:
        """A number for each product, which is the same for those that share a label."""
        if not self._labels:
            return _BLANK
        return self._label_at[products]

    def is_measured(self, product: int) -> bool:
        """Whether anything on Products says what this one is counted in."""
        return self.labelled(product).is_measured

    @property
    def last(self) -> Base:
        """The Base that was settled last. Unless cells show units of their own, it is that of every product."""
        return self._bases[-1]

    def of(self, product: int) -> Base:
        """The unit of the product with this index; an empty one for -1."""
        return self._bases[self._base_at[product]]

    def indexes(self, products: Ints | int) -> Ints:
        """A number for each product, which is the same for those that share a Base."""
        return self._base_at[products]

    def common(self, products: Ints) -> Base:
        """The unit of these products if they share one, and otherwise an empty one."""
        bases = [self._bases[index] for index in np.unique(self._base_at[products])]
        amounts = {base.amount for base in bases}
        if len(amounts) == 1:
            return bases[0]
        return Base()


def _base_of_purchase(purchases: list[PlacedNumbers], row: int, on_sheet: Base) -> Base:
    """The unit of a row with no price. The one that the headings give the others holds, if its cost converts to it."""
    paid = [column.unit(row) for column in purchases if not np.isnan(column.numbers.values[row])]
    own = product_base(prices=paid, quantities=[], costs=[])
    if own.amount.measure is None:
        return on_sheet
    if on_sheet.amount.measure is not None and ratio(own.amount, on_sheet.amount) is not None:
        return on_sheet
    return own


def _base_named(label: Stated) -> Base:
    """The Base for a cell such as "kg" or "25 kg bag"."""
    return Base(label.unit.amount, label.unit.text, label.cell, is_label=True)


def _filled_columns(table: Table, typed: dict[str, Numbers], keys: Sequence[str]) -> list[PlacedNumbers]:
    """Those of the columns that hold any number. The heading of an empty one says nothing about the products."""
    columns = []
    for key in keys:
        if key in table.known and not np.isnan(typed[key].values).all():
            columns.append(PlacedNumbers(typed[key], table, table.known[key]))
    return columns
