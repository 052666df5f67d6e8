"""The Products sheet."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from mixsheet.common.tolerances import HALF_CENT
from mixsheet.i18n import _
from mixsheet.inputs.cells import MAX_PRODUCTS, too_large
from mixsheet.inputs.context import Reading, recogniser
from mixsheet.inputs.layout.column_keys import indexed_key, is_indexed_key
from mixsheet.inputs.layout.figures import equal, figures_of
from mixsheet.inputs.layout.headers import Header, Meaning
from mixsheet.inputs.layout.later_sheets import list_table, names_in
from mixsheet.inputs.layout.price_headings import with_plain_variants
from mixsheet.inputs.layout.rows import SumDetection
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.quantities import RowSubjects
from mixsheet.inputs.sheets import cost_parts, later_columns
from mixsheet.inputs.sheets.cost_names import variable_part_meaning
from mixsheet.inputs.sheets.demand_lines import read_demand_lines
from mixsheet.inputs.sheets.margins import MONEY_KEYS, MoneyCells, money_headers, unit_money
from mixsheet.inputs.sheets.own_price_columns import own_price_headers, report_own_price_columns
from mixsheet.inputs.sheets.resource_columns import resource_meaning, set_up_meaning
from mixsheet.inputs.text.glossary import UNBRACKETED
from mixsheet.inputs.text.names import NameIndex, first_spellings, fold, is_marked_own, texts_of
from mixsheet.inputs.units.aspects import NumberRole, aspects_of
from mixsheet.inputs.units.unit import unit_of
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.inputs.values import Numbers
from mixsheet.messages import Cell, Code
from mixsheet.problem import Products, schema

SHEET = schema.PRODUCTS
QUANTITY_KEYS = [column.key for column in SHEET.columns if column.kind == schema.Kind.UNITS]
_schema_meaning = recogniser(SHEET)
# Headings for fixed costs that were spread over the units, as absorption costing does.
_SPREAD_FIXED_COST = re.compile(
    r"""
      \b unit [ ] fixed [ ] costs? \b
    | \b fixed [ ] (?:overheads?|oh) \b
    | \b (?:absorbed|allocated) [ ] (?:overheads?|fixed)
    | \b custos? [ ] fixos? [ ] (?:unit|ratead)
    | \b rateio \b
    """,
    re.VERBOSE,
)


def product_table(reading: Reading) -> Table | None:
    """The table of products, with the meaning of each column settled and no totals or notes; None after an error."""
    if reading.grid(SHEET) is None:
        _refuse_empty_sheet(reading, Cell(reading.grids[SHEET.key].name, "A1"))
        return None
    table = reading.table(SHEET, "name", recognise=partial(_heading_meaning, reading))
    if table is None:
        return None
    table = with_plain_variants(table, reading.origin)
    table = _without_lookalikes(table)
    table = later_columns.without_namesakes(reading, table, SHEET)
    own_prices = own_price_headers(reading, table)
    table = table.without_meanings(header.column for header in own_prices)
    table = cost_parts.with_parts_settled(reading, table)
    is_named_elsewhere = _is_named_elsewhere(reading, table)
    table = reading.entries(table, "name", is_known=is_named_elsewhere, sums=SumDetection.NAME_OR_ARITHMETIC)
    if len(table) == 0:
        _refuse_empty_sheet(reading, table.known["name"].cell)
        return None
    if len(table) > MAX_PRODUCTS:
        raise too_large(table.grid.name, MAX_PRODUCTS, _("products"))
    report_own_price_columns(reading, table, own_prices)
    reading.own_price_columns = {header.column for header in own_prices}
    if any(reading.grid(sheet) for sheet in schema.SUPPLY_SHEETS):
        names = texts_of(table.values(table.known["name"]).tolist())
        reading.named_elsewhere = [row for row, name in enumerate(names) if is_named_elsewhere(name)]
    return table


def _is_named_elsewhere(reading: Reading, table: Table) -> Callable[[str], bool]:
    """A test for a name on Routes, Components or Markets. That is a product, even if it looks like a note or a sum."""
    named: set[str] = set()
    for sheet in schema.SUPPLY_SHEETS:
        other = list_table(reading.grid(sheet), sheet)
        if other is not None:
            named.update(names_in(other, sheet, "name"))
        if other is not None and sheet is schema.COMPONENTS:
            named.update(names_in(other, sheet, "component"))
    if not named:
        return named.__contains__
    products = NameIndex(list(dict.fromkeys(texts_of(table.values(table.known["name"]).tolist()))))
    found = {products.find(name) for name in named}
    return {products.names[index] for index in found if index is not None}.__contains__


def _refuse_empty_sheet(reading: Reading, cell: Cell) -> None:
    text = _("There are no products yet. Type one product on each row, under the headings.")
    reading.log.error(Code.NO_PRODUCTS, cell, text)


def _heading_meaning(reading: Reading, heading: str) -> Meaning | None:
    """What a heading stands for. A proper name has rank 0, and comes before any looser match.

    So a resource may be called what is only a synonym of a column, or what looks like a part of the cost. It may
    also have the name of a column of a later format.
    """
    column = _schema_meaning(heading)
    if column and SHEET[column.key].is_later:
        return resource_meaning(reading, heading) or column
    if column and column.rank == 0:
        return column
    resource = resource_meaning(reading, heading)
    if resource and resource.rank == 0:
        return resource
    return variable_part_meaning(heading) or column or resource or set_up_meaning(reading, heading)


def _without_lookalikes(table: Table) -> Table:
    """The table with no meaning for the columns that only look like ones to read."""
    lookalikes = [header for header in table.headers if _is_fixed_cost_per_unit(header)]
    lookalikes += _superseded_resource_headers(table)
    lookalikes += _margin_lookalikes(table)
    lookalikes += _spare_money_header(table)
    return table.without_meanings(header.column for header in lookalikes)


def _is_fixed_cost_per_unit(header: Header) -> bool:
    """Whether a heading is like "Fixed cost per unit" or "Absorbed overhead". That is no Product fixed cost."""
    meaning = header.meaning or _schema_meaning(header.text)
    if meaning is None:
        return bool(_SPREAD_FIXED_COST.search(fold(header.text)))
    if meaning.key != "fixed_cost":
        return False
    divisors = aspects_of(unit_of(meaning.unit), NumberRole.TOTAL_MONEY).unexplained
    return any(divisor.dimension == Dimension.COUNT for divisor in divisors)


def _superseded_resource_headers(table: Table) -> list[Header]:
    """The template heads a column for each resource. These were left empty, and the heading typed again elsewhere."""
    repeated_keys = {header.meaning.key for header in table.others if header.meaning and table.is_used(header)}
    first_headers = [table.known[key] for key in repeated_keys if is_indexed_key(key)]
    return [header for header in first_headers if not table.is_used(header)]


def _margin_lookalikes(table: Table) -> list[Header]:
    """Margins that are for all the units sold, and margins in percent beside one in money."""
    of_all_units = []
    in_percent = []
    in_money = []
    for header in table.headers:
        if header.meaning is None or header.meaning.key != "margin":
            continue
        if _is_margin_of_all_units(table, header):
            of_all_units.append(header)
        elif "%" in header.unit:
            in_percent.append(header)
        else:
            in_money.append(header)
    if any(table.is_used(header) for header in in_money):
        return of_all_units + in_percent
    return of_all_units


def _is_margin_of_all_units(table: Table, header: Header) -> bool:
    """Whether a column such as Contribution holds (price − cost) × a quantity, on most rows."""
    if "price" not in table.known or "cost" not in table.known:
        return False
    price = figures_of(table.values(table.known["price"]))
    cost = figures_of(table.values(table.known["cost"]))
    shown = figures_of(table.values(header))
    nonzero_rows = np.count_nonzero(np.nan_to_num(shown))
    for key in QUANTITY_KEYS:
        if key not in table.known:
            continue
        quantity = figures_of(table.values(table.known[key]))
        # With a quantity of 1 or a margin of 0, the margin of one unit would agree too.
        is_telling = (quantity > 1) & (shown != 0)
        agrees = equal(shown, (price - cost) * quantity, HALF_CENT) & is_telling
        if agrees.sum() > nonzero_rows / 2:
            return True
    return False


def _spare_money_header(table: Table) -> list[Header]:
    """Beside price and cost, a loose match such as "Margin per kg" is the user's own. Only one of the three can be."""
    headers = money_headers(table)
    if len(headers) < len(MONEY_KEYS):
        return []
    loose_matches = [header for header in headers if header.meaning and header.meaning.rank >= UNBRACKETED]
    return loose_matches[-1:]


def read_products(reading: Reading, table: Table) -> tuple[Products, MoneyCells]:
    """Read the columns of `product_table`, apart from usage. The names and groups are noted for the other sheets.

    A blank cost is still NaN, even on a row that the other sheets will show to be made.
    """
    names = reading.unique_names(table, "name", SHEET["name"])
    reading.products = NameIndex(names)
    reading.groups = first_spellings(reading.values.texts(table, "group"))

    numbers = _number_columns(reading, table)
    columns = {key: column.with_default(SHEET[key].default) for key, column in numbers.items()}
    money, typed_money = unit_money(reading, table, numbers, columns["commission"])
    columns.update(price=money.price, cost=money.cost, margin=money.margin)
    lines = read_demand_lines(reading, table, SHEET, np.arange(len(table)))

    whole_choices = reading.values.choices(table, SHEET["whole"])
    is_stock_typed = [~np.isnan(numbers[key].values) for key in schema.STOCK_FIELDS]
    products = Products(
        names=names,
        groups=reading.groups,
        whole=np.array([choice == "yes" for choice in whole_choices], dtype=bool),
        stocked=np.any(is_stock_typed, axis=0),
        min_price_is_share=lines.is_share["min_price"],
        max_price_is_share=lines.is_share["max_price"],
        places=table.places(),
        **columns,
        **lines.values,
    )
    return products, typed_money


def _number_columns(reading: Reading, table: Table) -> dict[str, Numbers]:
    """The columns of numbers by key, but for a demand line's, in the units of the problem. An absent one is blank."""
    columns = [column for column in SHEET.columns if column.numeric and column not in schema.DEMAND_LINE_COLUMNS]
    typed = {column.key: reading.values.numbers(table, column) for column in columns}
    reading.quantities.settle_products(table, typed, QUANTITY_KEYS)
    rows = RowSubjects(products=np.arange(len(table)))
    return {key: reading.quantities.converted(numbers, table, SHEET[key], rows) for key, numbers in typed.items()}


def report_other_columns(reading: Reading, table: Table, products: Products, unused: list[int]) -> None:
    """Account for the columns that were not read. `unused` are the resources that nothing gives usage for."""
    spread_costs = [
        header for header in table.others if _is_fixed_cost_per_unit(header) and not is_marked_own(header.text)
    ]
    for header in spread_costs:
        if table.is_used(header):
            _warn_of_spread_fixed_cost(reading, header)

    too_new = later_columns.report_too_new(reading, table, SHEET)
    own_prices = [header for header in table.others if header.column in reading.own_price_columns]

    # With two of price, cost and margin at hand, a column that resembles the third changes nothing.
    at_hand = {key for key in MONEY_KEYS if key in table.known}
    if cost_parts.part_headers(table):
        at_hand.add("cost")
    spare = MONEY_KEYS if len(at_hand) >= 2 else ()
    derived = {"price": products.price, "cost": products.cost, "margin": products.margin}
    without_column = tuple(reading.resources.names[index] for index in unused if indexed_key(index) not in table.known)
    reading.other_columns(table.without(spread_costs + too_new + own_prices), SHEET, without_column, spare, derived)


def _warn_of_spread_fixed_cost(reading: Reading, header: Header) -> None:
    text = _(
        "“{heading}” was left out: a fixed cost does not grow with each unit, so it must not steer the mix. See that "
        "its total is in Fixed costs on Settings and not in Variable cost, then head this column “Note: {heading}”.",
        heading=header.text,
    )
    reading.log.warning(Code.FIXED_PER_UNIT, header.cell, text)
    reading.inputs.leave_out(header.cell, header.text, _("A fixed cost spread over units"))
