"""The Components sheet: the bill of materials."""

from collections import defaultdict

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.i18n import _, listed
from mixsheet.inputs.checks.circles import refuse_circles
from mixsheet.inputs.context import NOT_FOUND, Reading
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.layout.unit_columns import with_unit_column
from mixsheet.inputs.sheets.component_amounts import read_amounts
from mixsheet.inputs.sheets.product_lists import list_entries
from mixsheet.inputs.text.names import NameIndex, is_marked_own, normalise, texts_of
from mixsheet.messages import Code
from mixsheet.problem import Components, Routes, schema
from mixsheet.problem.supply_tables import EVERY_ROUTE, NO_COMPONENTS

SHEET = schema.COMPONENTS
UNKNOWN_ROUTE = -2  # in place of the index of a route, after an error
_NO_ROUTE = ("", "-", "–")
# What a column such as Type or In/Out calls a line that is given off, normalised.
_OUTPUT_WORDS = frozenset(
    ("out", "output", "byproduct", "coproduct", "jointproduct", "givenoff", "saida", "subproduto", "coproduto")
)


def read_components(reading: Reading, routes: Routes) -> Components:
    """The lines in the order of the sheet. Raises InputError for a circle."""
    table = reading.table(SHEET, "name", needs=("component", "amount"))
    if table is None:
        return NO_COMPONENTS
    table = list_entries(reading, with_unit_column(table), "component")
    product = reading.product_indexes(table)
    component = reading.indexes(table, SHEET["component"], reading.products.find, reading.products, schema.PRODUCTS)
    route = _route_indexes(reading, table, product, routes)
    amount = read_amounts(reading, table, product, component)
    _warn_of_outputs_in_words(reading, table, amount)
    reading.other_columns(table, SHEET)

    is_readable = (product != NOT_FOUND) & (component != NOT_FOUND) & (route != UNKNOWN_ROUTE) & ~np.isnan(amount)
    rows = np.flatnonzero(is_readable)
    lines = Components(product[rows], component[rows], amount[rows], route[rows], table.with_rows(rows).places())
    _refuse_repeats(reading, lines)
    refuse_circles(lines, reading.products.names, reading.log)
    return lines


def _warn_of_outputs_in_words(reading: Reading, table: Table, amount: Floats) -> None:
    """Only its sign makes a line an output. One that a column of the user's own calls so would be taken as an input."""
    for header in table.others:
        if is_marked_own(header.text):
            continue
        words = texts_of(table.values(header).tolist())
        outputs = {word for word in set(words) if normalise(word) in _OUTPUT_WORDS}
        rows = [row for row, word in enumerate(words) if word in outputs]
        # Where some such line is negative, the user knows the rule, and the word describes the component.
        if not rows or (amount[rows] < 0).any():
            continue
        for row in rows:
            text = _(
                "This line says “{word}”, but its Amount was read as taken. If it is given off, make the Amount "
                "negative. If not, start the heading “{heading}” with “Note:”.",
                word=words[row],
                heading=header.text or header.cell.address,
            )
            reading.log.warning(Code.LEFT_OUT, table.cell("amount", row), text)


def _route_indexes(reading: Reading, table: Table, product: Ints, routes: Routes) -> Ints:
    """For each line, the row of Routes that it names."""
    indexes = np.full(len(table), EVERY_ROUTE, dtype=np.intp)
    texts = reading.values.texts(table, "route")
    if not any(texts):
        return indexes
    labels = NameIndex(list(dict.fromkeys(routes.labels)))
    routes_of: dict[int, dict[str, int]] = defaultdict(dict)  # by product, and then by label
    for index, (owner, label) in enumerate(zip(routes.product.tolist(), routes.labels)):
        routes_of[owner][label] = index

    for row, (owner, text) in enumerate(zip(product.tolist(), texts)):
        if text in _NO_ROUTE or owner == NOT_FOUND:
            continue
        found = labels.find(text)
        label = text if found is None else labels.names[found]
        indexes[row] = routes_of[owner].get(label, UNKNOWN_ROUTE)
        if indexes[row] == UNKNOWN_ROUTE:
            message = _unknown_route(text, reading.products.names[owner], list(routes_of[owner]))
            reading.log.error(Code.UNKNOWN_NAME, table.cell("route", row), message)
    return indexes


def _unknown_route(text: str, product: str, labels: list[str]) -> str:
    fault = _("“{product}” has no route “{route}” on the Routes sheet.", product=product, route=text)
    suggestion = NameIndex(labels).suggestion(text)
    if suggestion:
        advice = _("Did you mean “{suggestion}”?", suggestion=suggestion)
    elif labels:
        advice = _("Type one of {routes}, or clear the cell.", routes=listed([f"“{label}”" for label in labels]))
    else:
        advice = _("List its routes there, or clear the cell.")
    return f"{fault} {advice}"


def _refuse_repeats(reading: Reading, lines: Components) -> None:
    """Two lines for one component could be meant to add up, or one to replace the other."""
    order = np.lexsort((lines.route, lines.component, lines.product))
    earlier = order[:-1]
    later = order[1:]
    # A line for every route sorts before those for single routes.
    overlaps = _agree(lines.route, earlier, later) | lines.is_shared[earlier]
    is_repeat = _agree(lines.product, earlier, later) & _agree(lines.component, earlier, later) & overlaps
    names = reading.products.names
    for first, repeat in zip(earlier[is_repeat].tolist(), later[is_repeat].tolist()):
        fault = _(
            "The amount of “{component}” for “{product}” is already given in {cell}.",
            component=names[lines.component[first]],
            product=names[lines.product[first]],
            cell=lines.places.cell("amount", first).address,
        )
        if lines.route[first] == lines.route[repeat]:
            advice = _("Keep one line, with the whole amount.")
        else:
            advice = _("That line holds for all its routes. Give each route a line of its own, or keep only that one.")
        reading.log.error(Code.DUPLICATE, lines.places.cell("component", repeat), f"{fault} {advice}")


def _agree(values: Ints, first: Ints, second: Ints) -> Flags:
    return np.asarray(values[first] == values[second])
