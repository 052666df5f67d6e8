"""The Products sheet."""

import numpy as np

from mixsheet import schema
from mixsheet.i18n import _, exact
from mixsheet.messages import Cell
from mixsheet.problem import Flags, Floats, Products, blank_as
from mixsheet.workbook.cells import MOST_PRODUCTS, too_large
from mixsheet.workbook.names import Roster, fold
from mixsheet.workbook.reading import Reading, recogniser
from mixsheet.workbook.sheets.usage import resource_meaning
from mixsheet.workbook.tables import Meaning, Table
from mixsheet.workbook.values import Numbers

SHEET = schema.PRODUCTS
MONEY_TRIO = ("price", "cost", "margin")


def product_table(reading: Reading) -> Table | None:
    own = recogniser(SHEET)

    def recognise(text: str) -> Meaning | None:
        # A resource may be called what is only a synonym of ours.
        meaning = own(text)
        return meaning if meaning and not meaning.rank else resource_meaning(reading, text) or meaning

    table = reading.table(SHEET, "name", recognise=recognise)
    table = table if table is None else reading.entries(table, "name")
    if (table is not None and not len(table)) or reading.grid(SHEET) is None:
        cell = table.known["name"].cell if table is not None else Cell(reading.grids[SHEET.key].name, "A1")
        reading.log.error(
            "no_products", cell, _("There are no products yet. Type one product on each row, under the headings.")
        )
        return None
    if table is not None and len(table) > MOST_PRODUCTS:
        raise too_large(table.grid.name, MOST_PRODUCTS, _("products"))
    return table


def read_products(reading: Reading, table: Table) -> Products:
    names = reading.unique_names(table, "name", SHEET["name"])
    groups, spelling = reading.values.texts(table, "group"), dict[str, str]()
    spelled = {group: spelling.setdefault(fold(group), group) for group in dict.fromkeys(groups)}
    reading.products, reading.groups = Roster(names), tuple(map(spelled.__getitem__, groups))
    read = {column.key: reading.values.numbers(table, column) for column in SHEET.columns if column.numeric}
    columns = {}
    for key, found in read.items():
        default = SHEET[key].default
        columns[key] = np.where(np.isfinite(found.values), found.values, np.nan if default is None else default)
    columns |= _price_cost_margin(reading, table, read, columns["commission"])
    return Products(
        names=names,
        groups=reading.groups,
        whole=np.array([key == "yes" for key in reading.values.choices(table, SHEET["whole"])], dtype=bool),
        stocked=np.any([~np.isnan(read[key].values) for key in schema.STOCK_FIELDS], axis=0),
        places=table.places(),
        **columns,
    )


def disagrees(margin: Floats, implied: Floats, price: Floats, is_share: Flags) -> Flags:
    """Whether a typed margin is further from price less cost than its own rounding explains."""
    shown = np.where(is_share, margin / np.where(price == 0, 1, price) * 100, margin)
    in_cents = np.abs(shown * 100 - np.round(shown * 100)) < 1e-6
    rounding = np.where(is_share, 0.005 * price, np.minimum(0.005 * in_cents, 0.02 * price))
    return np.abs(margin - implied) > rounding + 1e-9 + 1e-4 * np.abs(implied) * ~in_cents


def disagreement(margin: float, implied: float) -> str:
    return _(
        "Margin is {}, but price and cost give {}. Correct one of them, or clear Margin.", exact(margin), exact(implied)
    )


def _price_cost_margin(
    reading: Reading, table: Table, read: dict[str, Numbers], commission: Floats
) -> dict[str, Floats]:
    """Any two give the third."""
    price, cost, margin = (read[key].values for key in MONEY_TRIO)
    log, is_share, kept = reading.log, read["margin"].is_percent, np.where(commission < 1, 1 - commission, np.nan)
    sound = ~np.any([read[key].is_refused for key in MONEY_TRIO], axis=0) & (commission < 1)
    left = np.where(is_share, kept - margin, kept)
    derived = np.where(is_share, cost, cost + margin) / np.where(left > 0, left, np.nan)
    price = blank_as(price, derived)
    margin = np.where(is_share, margin * price, margin)
    implied = price * kept - cost

    for row in np.flatnonzero(sound & disagrees(margin, implied, price, is_share)).tolist():
        log.error("disagree", table.cell("margin", row), disagreement(margin[row], implied[row]))
    margin = blank_as(implied, margin)
    lacking = np.flatnonzero(sound & np.isnan(margin)).tolist()
    if not (table.known.keys() >= {"price", "cost"} or "margin" in table.known):
        absent = [SHEET[key] for key in MONEY_TRIO if key not in table.known]
        if not any(near for near in reading.refuse_near_misses(table, absent)):
            log.error(
                "no_header",
                table.known["name"].cell,
                _("Add columns headed Price and Variable cost, or one headed Margin."),
            )
        lacking = []
    for row in lacking:
        key = next((key for key in MONEY_TRIO if key in table.known and np.isnan(read[key].values[row])), "margin")
        if is_share[row]:
            log.error(
                "missing",
                table.cell(key, row),
                _("A Margin in percent needs a Price. Type the price, or the margin in money."),
            )
        else:
            log.error(
                "missing",
                table.cell(key, row),
                _("“{}” needs a Price and a Variable cost, or a Margin.", reading.products.names[row]),
            )
    return {"price": price, "cost": blank_as(cost, price * kept - margin) + 0 * price, "margin": margin}
