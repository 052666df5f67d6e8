"""Lets the samples be written as tables, with the words of the workbook in them."""

from collections.abc import Iterable, Sequence

from mixsheet.inputs.template.filling import ColumnKey, Entry, NamedColumn
from mixsheet.problem import schema
from mixsheet.problem.choices import Direction, How, Measure
from mixsheet.problem.schema import Term


def table(keys: Sequence[str], rows: Iterable[Sequence[object]], own_columns: Iterable[str] = ()) -> list[Entry]:
    """A sheet's entries. Each row has a value for each key of the schema, then one for each column the user names."""
    columns: list[ColumnKey] = list(keys)
    columns += [NamedColumn(name) for name in own_columns]
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _term(terms: Sequence[Term], key: str) -> Term:
    return next(term for term in terms if term.key == key)


# As Terms, these are written in the workbook's language.
YES = _term(schema.YES_NO, "yes")
ALL = schema.ALL
AT_MOST = _term(schema.DIRECTIONS, Direction.AT_MOST)
AT_LEAST = _term(schema.DIRECTIONS, Direction.AT_LEAST)
SET = _term(schema.HOWS, How.SET)
MULTIPLY = _term(schema.HOWS, How.MULTIPLY)
ADD = _term(schema.HOWS, How.ADD)
UNITS = _term(schema.MEASURES, Measure.UNITS)
REVENUE = _term(schema.MEASURES, Measure.REVENUE)
PRODUCTS = _term(schema.MEASURES, Measure.PRODUCTS)
PRICE = schema.PRODUCTS["price"]
COST = schema.PRODUCTS["cost"]
MIN_SALES = schema.PRODUCTS["min_sales"]
MAX_SALES = schema.PRODUCTS["max_sales"]
CURRENT_SALES = schema.PRODUCTS["current"]
CAPACITY = schema.RESOURCES["capacity"]
USAGE_COST = schema.RESOURCES["usage_cost"]
FIXED_COSTS = schema.SETTING["fixed_costs"]
