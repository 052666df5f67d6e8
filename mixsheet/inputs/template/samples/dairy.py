"""A made-up dairy. It shows joint products, a by-product, a priced resource and markets."""

from mixsheet.i18n import _
from mixsheet.inputs.cells import Percent
from mixsheet.inputs.template.filling import Entry, Filling
from mixsheet.inputs.template.samples.tables import CAPACITY, MIN_SALES, MULTIPLY, PRICE, SET, USAGE_COST, table

REBATE = Percent(0.05)  # the share of the price that the supermarkets keep


def filling() -> Filling:
    """The dairy, in the language in use."""
    return Filling(
        about=_(
            "A made-up dairy, for one month. It separates milk into skim milk and cream, which it can sell in bulk or "
            "process further, and it sells to supermarkets, shops and schools. Milk, cream and whey are in litres, and "
            "the rest in kilograms."
        ),
        settings={
            "title": _("Dairy, one month"),
            "currency": _("$"),
            "fixed_costs": 156_000,
            "non_cash_costs": 21_000,
            "tax_rate": 0.25,
        },
        sheets={
            "resources": _resources(),
            "products": _products(),
            "components": _components(),
            "markets": _markets(),
            "scenarios": _scenarios(),
        },
        is_trimmed=True,
    )


def _resources() -> list[Entry]:
    return table(
        keys=["name", "capacity", "unit", "usage_cost"],
        rows=[
            (_("Raw milk"), 780_000, "l", 0.48),
            (_("Separator"), 90, "h", None),
            (_("Filling line"), 230, "h", None),
            (_("Churn"), 80, "h", None),
            (_("Cheese vats"), 380, "h", None),
        ],
    )


def _products() -> list[Entry]:
    """Separation is a process: one unit of it is one litre of milk separated."""
    machines = [_("Separator"), _("Filling line"), _("Churn"), _("Cheese vats")]
    run_rates = [_("{resource} (units/h)", resource=machine) for machine in machines]
    return table(
        keys=["name", "group", "price", "cost", "max_sales", "current"],
        own_columns=[_("Raw milk"), *run_rates],
        rows=[
            (_("Whole milk"),   _("Fresh"),      None, 0.17,    None,   None, 1.02, None, 2400, None, None),
            (_("Low-fat milk"), _("Fresh"),      None, 0.17,    None,   None, None, None, 2400, None, None),
            (_("Yoghurt"),      _("Fresh"),      None, 0.85,    None,   None, None, None,  600, None, None),
            (_("Butter"),       _("Deli"),       None, 0.60,    None,   None, None, None, None,  150, None),
            (_("Cheese"),       _("Deli"),       None, 1.10,    None,   None, 9.80, None, None, None,   80),
            (_("Ricotta"),      _("Deli"),       None, 1.30,    None,   None, None, None, None, None,   60),
            (_("Cream"),        _("Bulk"),       2.60, None,  20_000,  6_000, None, None, None, None, None),
            (_("Skim milk"),    _("Bulk"),       0.24, None, 120_000, 98_000, None, None, None, None, None),
            (_("Whey"),         _("Bulk"),       0.02, None,  90_000, 90_000, None, None, None, None, None),
            (_("Separation"),   _("Processing"), None, 0.01,    None,   None, 1.00, 5000, None, None, None),
        ],
    )  # fmt: skip


def _components() -> list[Entry]:
    return table(
        keys=["name", "component", "amount"],
        rows=[
            (_("Separation"),   _("Skim milk"), -0.90),
            (_("Separation"),   _("Cream"),     -0.10),
            (_("Low-fat milk"), _("Skim milk"),  0.99),
            (_("Low-fat milk"), _("Cream"),      0.025),
            (_("Yoghurt"),      _("Skim milk"),  1.05),
            (_("Yoghurt"),      _("Cream"),      0.04),
            (_("Butter"),       _("Cream"),      2.05),
            (_("Cheese"),       _("Whey"),      -8.70),
            (_("Ricotta"),      _("Whey"),      18.00),
            (_("Ricotta"),      _("Cream"),      0.10),
        ],
    )  # fmt: skip


def _markets() -> list[Entry]:
    supermarkets = _("Supermarkets")
    shops = _("Shops")
    schools = _("Schools")
    return table(
        keys=["name", "market", "price", "commission", "cost_to_serve", "min_sales", "max_sales", "current"],
        rows=[
            (_("Whole milk"),   supermarkets,  0.98, REBATE, 0.05,   None, 170_000, 160_000),
            (_("Whole milk"),   shops,         1.20,   None, 0.16,   None,  40_000,  32_000),
            (_("Whole milk"),   schools,       0.72,   None, 0.11, 45_000,  45_000,  45_000),
            (_("Low-fat milk"), supermarkets,  0.92, REBATE, 0.05,   None, 130_000, 115_000),
            (_("Low-fat milk"), shops,         1.15,   None, 0.16,   None,  25_000,  20_000),
            (_("Yoghurt"),      supermarkets,  2.10, REBATE, 0.12,   None,  50_000,  30_000),
            (_("Yoghurt"),      shops,         2.70,   None, 0.30,   None,  12_000,   9_000),
            (_("Butter"),       supermarkets,  6.90, REBATE, 0.15,   None,  12_000,   7_000),
            (_("Butter"),       shops,         8.90,   None, 0.45,   None,   3_000,   2_500),
            (_("Cheese"),       supermarkets,  7.40, REBATE, 0.20,   None,  24_000,  19_000),
            (_("Cheese"),       shops,        10.50,   None, 0.60,   None,   5_000,   4_000),
            (_("Ricotta"),      shops,         5.80,   None, 0.60,   None,   2_500,   2_000),
            (_("Ricotta"),      supermarkets,  4.20, REBATE, 0.20,   None,   3_000,       0),
        ],
    )  # fmt: skip


def _scenarios() -> list[Entry]:
    return table(
        keys=["target", "field", "how"],
        own_columns=[_("Dearer milk"), _("Dry summer"), _("Supermarket squeeze"), _("No school contract")],
        rows=[
            (_("Raw milk"),     USAGE_COST, SET,      0.53, None, None, None),
            (_("Raw milk"),     CAPACITY,   MULTIPLY, None, 0.85, None, None),
            (_("Supermarkets"), PRICE,      MULTIPLY, None, None, 0.95, None),
            (_("Schools"),      MIN_SALES,  SET,      None, None, None,    0),
        ],
    )  # fmt: skip
