"""The Products sheet."""

import re

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.cells import MAX_PRODUCTS, too_large
from mixsheet.inputs.context import Reading, recogniser
from mixsheet.inputs.layout.figures import equal, figures_of
from mixsheet.inputs.layout.rows import Sums
from mixsheet.inputs.layout.tables import Header, Meaning, Table
from mixsheet.inputs.quantities import Rows
from mixsheet.inputs.sheets import cost_parts
from mixsheet.inputs.sheets.margins import MONEY_TRIO, unit_money
from mixsheet.inputs.sheets.usage import resource_meaning
from mixsheet.inputs.text.glossary import UNBRACKETED
from mixsheet.inputs.text.names import NameIndex, fold, is_marked_own
from mixsheet.inputs.units.aspects import Role, aspects_of
from mixsheet.inputs.units.unit import unit_of
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.inputs.values import Numbers
from mixsheet.messages import Cell, Code
from mixsheet.problem import Products, schema

SHEET = schema.PRODUCTS
QUANTITY_KEYS = [column.key for column in SHEET.columns if column.kind == schema.Kind.UNITS]
_recognise = recogniser(SHEET)
_SPREAD_FIXED_COST = re.compile(
    r"\bunit fixed costs?\b|\bfixed (?:overheads?|oh)\b|\b(?:absorbed|allocated) (?:overheads?|fixed)"
    r"|\bcustos? fixos? (?:unit|ratead)|\brateio\b"
)


def product_table(reading: Reading) -> Table | None:
    table = reading.table(SHEET, "name", recognise=lambda text: _meaning(reading, text))
    if table is not None:
        table = cost_parts.with_parts_settled(reading, _without_lookalikes(table))
        table = reading.entries(table, "name", sums=Sums.NAME_OR_ARITHMETIC)
    if (table is not None and not len(table)) or reading.grid(SHEET) is None:
        cell = table.known["name"].cell if table is not None else Cell(reading.grids[SHEET.key].name, "A1")
        reading.log.error(
            Code.NO_PRODUCTS, cell, _("There are no products yet. Type one product on each row, under the headings.")
        )
        return None
    if table is not None and len(table) > MAX_PRODUCTS:
        raise too_large(table.grid.name, MAX_PRODUCTS, _("products"))
    return table


def _meaning(reading: Reading, heading: str) -> Meaning | None:
    """A resource may be called what is only a synonym of ours, or what looks like a part of the cost."""
    ours = _recognise(heading)
    if ours and not ours.rank:
        return ours
    resource = resource_meaning(reading, heading)
    if resource and not resource.rank:
        return resource
    return cost_parts.part_meaning(heading) or ours or resource


def _without_lookalikes(table: Table) -> Table:
    """ "Margin per kg" beside price and cost is the user's own, and "Fixed cost per unit" is no fixed cost."""
    own = [header for header in table.headers if _is_fixed_cost_per_unit(header)]
    # The template heads a column for each resource, but the user may have typed that heading elsewhere.
    rivals = {header.meaning.key for header in table.others if header.meaning and table.is_used(header)}
    own += [table.known[key] for key in rivals if key.startswith("#") and not table.is_used(table.known[key])]
    margins = [header for header in table.headers if header.meaning and header.meaning.key == "margin"]
    own += [header for header in margins if _is_margin_of_all_units(table, header)]
    margins = [header for header in margins if header not in own]
    shares = [header for header in margins if "%" in header.unit]
    if any(table.is_used(header) for header in margins if header not in shares):
        own += shares
    money = [table.known[key] for key in MONEY_TRIO if key in table.known]
    if len(money) == len(MONEY_TRIO):
        own += [header for header in money if header.meaning and header.meaning.rank >= UNBRACKETED][-1:]
    return table.with_meanings({header.column: None for header in own})


def _is_margin_of_all_units(table: Table, header: Header) -> bool:
    """Whether a column such as Contribution holds price less cost, times a quantity, on most rows."""
    if "price" not in table.known or "cost" not in table.known:
        return False
    price, cost = (figures_of(table.values(table.known[key])) for key in ("price", "cost"))
    shown = figures_of(table.values(header))
    for key in table.known.keys() & QUANTITY_KEYS:
        quantity = figures_of(table.values(table.known[key]))
        agrees = equal(shown, (price - cost) * quantity, cost_parts.HALF_CENT) & (quantity > 1) & (shown != 0)
        if agrees.sum() > np.count_nonzero(np.nan_to_num(shown)) / 2:
            return True
    return False


def _is_fixed_cost_per_unit(header: Header) -> bool:
    meaning = header.meaning or _recognise(header.text)
    if meaning is None:
        return bool(_SPREAD_FIXED_COST.search(fold(header.text)))
    divisors = aspects_of(unit_of(meaning.unit), Role.TOTAL_MONEY).unexplained
    return meaning.key == "fixed_cost" and any(divisor.dimension == Dimension.COUNT for divisor in divisors)


def read_products(reading: Reading, table: Table) -> Products:
    names = reading.unique_names(table, "name", SHEET["name"])
    reading.products = NameIndex(names)
    reading.groups = _groups(reading, table)
    read = _numbers(reading, table)
    columns = {}
    for key, found in read.items():
        default = SHEET[key].default
        columns[key] = np.where(np.isfinite(found.values), found.values, np.nan if default is None else default)
    columns |= unit_money(reading, table, read, columns["commission"])._asdict()
    return Products(
        names=names,
        groups=reading.groups,
        whole=np.array([key == "yes" for key in reading.values.choices(table, SHEET["whole"])], dtype=bool),
        stocked=np.any([~np.isnan(read[key].values) for key in schema.STOCK_FIELDS], axis=0),
        places=table.places(),
        **columns,
    )


def _groups(reading: Reading, table: Table) -> tuple[str, ...]:
    """Each group in the spelling that it first appears in."""
    groups = reading.values.texts(table, "group")
    first_spelling: dict[str, str] = {}
    spelled = {group: first_spelling.setdefault(fold(group), group) for group in dict.fromkeys(groups)}
    return tuple(spelled[group] for group in groups)


def _numbers(reading: Reading, table: Table) -> dict[str, Numbers]:
    typed = {column.key: reading.values.numbers(table, column) for column in SHEET.columns if column.numeric}
    reading.quantities.settle_products(table, typed, QUANTITY_KEYS)
    rows = Rows(products=np.arange(len(table)))
    return {key: reading.quantities.converted(numbers, table, SHEET[key], rows) for key, numbers in typed.items()}


def report_other_columns(reading: Reading, table: Table, products: Products, unused: tuple[str, ...]) -> None:
    """`unused` are the resources that no column or sheet gives usage for."""
    absorbed = [h for h in table.others if _is_fixed_cost_per_unit(h) and not is_marked_own(h.text)]
    for header in filter(table.is_used, absorbed):
        text = _(
            "“{}” was left out: a fixed cost does not grow with each unit, so it must not steer the mix. See that "
            "its total is in Fixed costs on Settings and not in Variable cost, then head this column “Note: {}”.",
            header.text,
            header.text,
        )
        reading.log.warning(Code.FIXED_PER_UNIT, header.cell, text)
        reading.inputs.leave_out(header.cell, header.text, _("A fixed cost spread over units"))
    # With two of price, cost and margin at hand, a column that resembles the third changes nothing.
    at_hand = {"cost" if key.startswith(cost_parts.PREFIX) else key for key in table.known}
    spare = MONEY_TRIO if len(at_hand.intersection(MONEY_TRIO)) >= 2 else ()
    derived = {"price": products.price, "cost": products.cost, "margin": products.margin}
    reading.other_columns(table.without(absorbed), SHEET, unused, spare, derived)
