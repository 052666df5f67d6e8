"""A made-up café. It shows prices that are chosen: on demand lines, and from a few price points."""

from mixsheet.i18n import _
from mixsheet.inputs.cells import Percent
from mixsheet.inputs.template.filling import Entry, Filling
from mixsheet.inputs.template.samples.tables import ADD, CAPACITY, COST, FIXED_COSTS, MULTIPLY, YES, table

CARD_FEE = Percent(0.02)
# The most that the owner would move a price. They are text, as they are when typed into these columns.
CUT = "-15%"
RISE = "+20%"


def filling() -> Filling:
    """The café, in the language in use."""
    return Filling(
        about=_(
            "A made-up café, for one month. Its baristas and its oven cannot keep up, so it asks what to charge as "
            "well as what to sell. Most prices may move between a Min price and a Max price, brunch has a few price "
            "points, and filter coffee stays as it is."
        ),
        settings={
            "title": _("Café, one month"),
            "currency": _("$"),
            "fixed_costs": 33_000,
            "non_cash_costs": 1_400,
            "tax_rate": 0.25,
        },
        sheets={
            "resources": _resources(),
            "products": _products(),
            "price_points": _price_points(),
            "scenarios": _scenarios(),
        },
        is_trimmed=True,
    )


def _resources() -> list[Entry]:
    return table(
        keys=["name", "capacity", "unit"],
        rows=[
            (_("Baristas"), 345, "h"),
            (_("Oven"), 125, "h"),
            (_("Seats"), 2_600, "h"),
        ],
    )


def _products() -> list[Entry]:
    """The minutes in a seat are an average over those who stay and those who take away."""
    drinks = _("Drinks")
    food = _("Food")
    products = table(
        keys=["name", "group", "price", "cost", "max_sales", "current", "elasticity", "min_price", "max_price"],
        own_columns=[f"{resource} (min)" for resource in (_("Baristas"), _("Oven"), _("Seats"))],
        rows=[
            (_("Espresso"),         drinks,  3.00, 0.55, 1800, 1600,  1.1,  CUT, RISE, 1.5, None,  4),
            (_("Cappuccino"),       drinks,  4.20, 0.95, 3600, 3100,  1.2,  CUT, RISE, 3.0, None, 10),
            (_("Iced latte"),       drinks,  4.90, 1.30, 1400, 1100,  1.5,  CUT, RISE, 4.0, None,  8),
            (_("Filter coffee"),    drinks,  2.50, 0.40, 1500, 1500, None, None, None, 0.5, None, 10),
            (_("Croissant"),        food,    3.20, 1.05, 2000, 1800,  0.6, 2.90, 3.60, 0.5,  0.6,  5),
            (_("Slice of cake"),    food,    5.20, 1.30,  600,  600,  2.2,  CUT, RISE, 0.5,  0.8, 10),
            (_("Toasted sandwich"), food,    7.50, 2.60, 1200,  950,  1.6,  CUT, RISE, 1.0,  3.0, 15),
            (_("Brunch plate"),     food,   13.90, 4.80,  900,  750, None, None, None, 2.0,  4.0, 40),
        ],
    )  # fmt: skip
    return [product | {"commission": CARD_FEE, "whole": YES} for product in products]


def _price_points() -> list[Entry]:
    return table(
        keys=["name", "price", "max_sales"],
        rows=[
            (_("Brunch plate"), 12.90, 1_020),
            (_("Brunch plate"), 14.90, 790),
            (_("Brunch plate"), 15.90, 620),
        ],
    )


def _scenarios() -> list[Entry]:
    return table(
        keys=["target", "field", "how"],
        own_columns=[_("Dearer coffee"), _("Weekend barista")],
        rows=[
            (_("Drinks"),   COST,        MULTIPLY,  1.3,  None),
            (_("Baristas"), CAPACITY,    ADD,      None,    40),
            (None,          FIXED_COSTS, ADD,      None,   720),
        ],
    )  # fmt: skip
