"""The limits that a user typed, as places in the model that can be lifted one by one."""

from dataclasses import dataclass, replace

import numpy as np

from mixsheet.analysis.explanation import Limit
from mixsheet.common.arrays import Flags, Ints
from mixsheet.problem import schema
from mixsheet.solvers.matrix import Matrix
from mixsheet.solvers.model import NONE, Model

ROW, LOWER, UPPER = range(3)
FIELDS = (
    "capacity", "extra_capacity", "value", "minimum_profit",
    "min_sales", "max_sales", "min_lot", "closing_stock", "max_stock",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Limits:
    model: Model
    matrix: Matrix
    field: Ints  # into FIELDS
    kind: Ints
    place: Ints  # the row or column
    period: Ints
    item: Ints  # the product, resource or rule

    def __len__(self) -> int:
        return len(self.field)

    def of(self, *fields: str) -> Flags:
        return np.isin(self.field, [FIELDS.index(field) for field in fields])

    def only(self, kept: Flags) -> Matrix:
        """The model with every other limit lifted."""
        lifted = {kind: self.place[~kept & (self.kind == kind)] for kind in (ROW, LOWER, UPPER)}
        lower, upper = self.matrix.lower.copy(), self.matrix.upper.copy()
        lower[lifted[LOWER]], upper[lifted[UPPER]] = 0.0, np.inf
        return replace(self.matrix, lower=lower, upper=upper).with_row_bounds(lifted[ROW], -np.inf, np.inf)

    def describe(self, index: int) -> Limit:
        horizon, field, item = self.model.horizon, FIELDS[self.field[index]], int(self.item[index])
        problem = horizon.periods[self.period[index]]
        period = horizon.names[self.period[index]] or None
        if field == "minimum_profit":
            column, settings = schema.SETTING[field], horizon.base.settings
            return Limit(column.label, column, settings.cells[field], settings.minimum_profit or 0.0)
        if field == "value":
            rule = problem.rules[item]
            return Limit(rule.name, schema.RULES[field], rule.cell, rule.value, period)
        if field in ("capacity", "extra_capacity"):
            resources = problem.resources
            value = (resources.available if field == "capacity" else resources.extra_capacity)[item]
            cell = resources.places.cell(field, item)
            return Limit(resources.names[item], schema.RESOURCES[field], cell, value, period, resources.units[item])
        products = problem.products
        value = getattr(products, field)[item]
        return Limit(products.names[item], schema.PRODUCTS[field], products.places.cell(field, item), value, period)


def limits_of(model: Model, matrix: Matrix) -> Limits:
    horizon, links = model.horizon, model.links
    lot_rows = np.full(matrix.width, NONE)
    lot_rows[links.quantity[links.floor]] = links.row[links.floor]
    last = np.arange(len(horizon.periods))[:, None] == len(horizon.periods) - 1
    extra_is_capped = np.array([~np.isnan(period.resources.extra_capacity) for period in horizon.periods])
    families = {
        "capacity": (ROW, model.capacity_rows, True),
        "extra_capacity": (UPPER, model.extra, extra_is_capped),
        "value": (ROW, model.rule_rows, True),
        "minimum_profit": (ROW, np.array([[model.floor_row]]), True),
        "min_sales": (LOWER, model.sold, horizon.column("min_sales") > 0),
        "max_sales": (UPPER, model.sold, ~np.isnan(horizon.column("max_sales"))),
        "min_lot": (ROW, lot_rows[model.made], horizon.column("min_lot") > 0),
        "closing_stock": (LOWER, model.stock, last & (horizon.column("closing_stock") > 0)),
        "max_stock": (UPPER, model.stock, ~np.isnan(horizon.column("max_stock"))),
    }
    parts = []
    for field, (kind, places, given) in families.items():
        period, item = np.nonzero((places != NONE) & given)
        parts.append(
            [np.full(len(item), FIELDS.index(field)), np.full(len(item), kind), places[period, item], period, item]
        )
    return Limits(model, matrix, *np.concatenate(parts, axis=1))
