"""The Routes sheet: the ways to make a product."""

from functools import partial
from typing import NamedTuple

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.context import Reading, recogniser
from mixsheet.inputs.layout.column_keys import indexed_key, is_indexed_key
from mixsheet.inputs.layout.headers import Meaning
from mixsheet.inputs.sheets.borrowed_units import with_units_of_products
from mixsheet.inputs.sheets.product_lists import Pairs, list_entries, number_columns, read_pairs
from mixsheet.inputs.sheets.resource_columns import (
    joined,
    resource_meaning,
    set_up_columns,
    set_up_meaning,
    usage_columns,
)
from mixsheet.messages import Code
from mixsheet.problem import Routes, Usage, schema
from mixsheet.problem.supply_tables import NO_ROUTES
from mixsheet.problem.tables import NO_USAGE

SHEET = schema.ROUTES
_schema_meaning = recogniser(SHEET)


class RoutesRead(NamedTuple):
    """The routes, and what each takes. Entries of 0 are kept, since they show that a route was not forgotten."""

    routes: Routes = NO_ROUTES
    usage: Usage = NO_USAGE
    set_ups: Usage = NO_USAGE


def read_routes(reading: Reading) -> RoutesRead:
    """The routes in the order of the sheet."""
    # Routes are often named after their machines, and that column must not pass for the header.
    recognise = partial(_heading_meaning, reading)
    table = reading.table(SHEET, "name", needs=("route",), recognise=recognise, locate=_schema_meaning)
    if table is None:
        return RoutesRead()
    table = list_entries(reading, table.without_empty_twins(), "route")
    table = with_units_of_products(reading, table, ["cost", *filter(is_indexed_key, table.known)])
    pairs = read_pairs(reading, table, SHEET["route"])
    columns = number_columns(reading, pairs, SHEET)
    routes = Routes(pairs.names, pairs.labels, pairs.product, places=pairs.table.places(), **columns)

    indexes = np.arange(len(routes))
    usage = joined(reading, usage_columns(reading, pairs.table, indexes, routes.product), routes.names)
    set_ups = joined(reading, set_up_columns(reading, pairs.table, indexes), routes.names)
    resources = reading.resources.names
    without_column = tuple(name for index, name in enumerate(resources) if indexed_key(index) not in table.known)
    reading.other_columns(table, SHEET, without_column)
    _warn_of_lone_routes(reading, pairs)
    return RoutesRead(routes, usage, set_ups)


def _heading_meaning(reading: Reading, heading: str) -> Meaning | None:
    """A proper name comes before any looser match, so a resource may be called what is only a synonym."""
    column = _schema_meaning(heading)
    if column and column.rank == 0:
        return column
    resource = resource_meaning(reading, heading)
    if resource and resource.rank == 0:
        return resource
    return column or resource or set_up_meaning(reading, heading)


def _warn_of_lone_routes(reading: Reading, pairs: Pairs) -> None:
    """A user may list only the new way to make a product, and take the one on Products for granted."""
    route_count = np.bincount(pairs.product, minlength=len(reading.products.names))
    for row in np.flatnonzero(route_count[pairs.product] == 1).tolist():
        text = _(
            "“{route}” is the only route of “{product}”, which is then made in no other way. If its row on Products is "
            "a way to make it too, list that here as a second route, and move to it the usage that only it takes.",
            route=pairs.labels[row],
            product=reading.products.names[pairs.product[row]],
        )
        reading.log.warning(Code.LONE_ROUTE, pairs.table.cell("route", row), text)
