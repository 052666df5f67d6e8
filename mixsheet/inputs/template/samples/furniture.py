"""A made-up furniture plant. It shows whole units, set-up costs, extra capacity, rules and a tier."""

from mixsheet.i18n import _
from mixsheet.inputs.cells import Percent
from mixsheet.inputs.template.filling import Entry, Filling
from mixsheet.inputs.template.samples.tables import ALL, AT_LEAST, AT_MOST, REVENUE, UNITS, YES, table


def filling() -> Filling:
    """The furniture plant, in the language in use."""
    return Filling(
        about=_(
            "A made-up furniture plant, for one month: whole units, set-up costs, overtime, a ratio rule and a price "
            "tier."
        ),
        settings={
            "title": _("Furniture plant, one month"),
            "currency": _("$"),
            "fixed_costs": 78_000,
            "non_cash_costs": 9_000,
            "tax_rate": 0.25,
        },
        sheets={
            "resources": _resources(),
            "products": _products(),
            "rules": _rules(),
            "tiers": table(keys=["name", "start", "price"], rows=[(_("Bookcase"), 150, 340)]),
        },
    )


def _resources() -> list[Entry]:
    return table(
        keys=["name", "capacity", "unit", "extra_cost", "extra_capacity", "extra_block"],
        rows=[
            (_("Cutting"), 800, "h", None, None, None),
            (_("Assembly"), 1280, "h", 38, 160, None),
            (_("Finishing"), 860, "h", 2600, 160, 80),
            (_("Oak"), 34, "m³", None, None, None),
        ],
    )


def _products() -> list[Entry]:
    return table(
        keys=["name", "group", "price", "cost", "min_sales", "max_sales", "current", "whole", "fixed_cost", "min_lot"],
        own_columns=[_("Cutting"), _("Assembly"), _("Finishing"), _("Oak")],
        rows=[
            (_("Dining table"), _("Tables"),  890, 470,   20, 120,  70, YES, None, None, 2.2, 3.5, 2.8, 0.110),
            (_("Round table"),  _("Tables"),  640, 360, None,  70,  40, YES, 1500,   15, 2.0, 2.6, 2.2, 0.070),
            (_("Dining chair"), _("Chairs"),  165,  92,   80, 700, 380, YES, None, None, 0.5, 1.1, 0.6, 0.014),
            (_("Armchair"),     _("Chairs"),  295, 170, None, 160,  70, YES, 1200,   20, 0.7, 1.9, 0.8, 0.022),
            (_("Bookcase"),     _("Storage"), 380, 205, None, 260, 110, YES, None, None, 1.3, 1.2, 1.1, 0.055),
            (_("Sideboard"),    _("Storage"), 980, 610, None,  45,  25, YES, 2500,   10, 3.1, 5.5, 3.0, 0.130),
            (_("Desk"),         _("Office"),  560, 290, None,  90,   0, YES, 2000,   25, 1.6, 2.0, 1.5, 0.060),
            (_("Stool"),        _("Office"),   75,  48, None, 300, 120, YES,  400,   50, 0.3, 0.4, 0.3, 0.008),
        ],
    )  # fmt: skip


def _rules() -> list[Entry]:
    return table(
        keys=["name", "target", "measure", "direction", "value", "of"],
        rows=[
            (_("Four chairs for each table"), _("Chairs"), UNITS, AT_LEAST, 4, _("Tables")),
            (_("Storage under 30% of sales"), _("Storage"), REVENUE, AT_MOST, Percent(0.3), ALL),
        ],
    )
