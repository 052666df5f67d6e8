"""A made-up machine shop. It shows run rates, routes, set-ups, batches, and parts that are made or bought in."""

from mixsheet.i18n import _
from mixsheet.inputs.template.filling import Entry, Filling
from mixsheet.inputs.template.samples.tables import YES, table
from mixsheet.problem import schema


def filling() -> Filling:
    """The machine shop, in the language in use."""
    return Filling(
        about=_(
            "A made-up machine shop, for one month. It turns parts on an old line and a new one, loses hours to each "
            "set-up, and can buy in some of the parts that go into its pumps and gearboxes."
        ),
        settings={
            "title": _("Machine shop, one month"),
            "currency": _("$"),
            "fixed_costs": 122_000,
            "non_cash_costs": 14_000,
            "tax_rate": 0.25,
        },
        sheets={
            "resources": _resources(),
            "products": _products(),
            "routes": _routes(),
            "components": _components(),
        },
        is_trimmed=True,
    )


def _run_rate(resource: str) -> str:
    """The heading of a resource's speed."""
    return _("{resource} (pieces/h)", resource=resource)


def _set_up(resource: str) -> str:
    """The heading of a resource's set-up time."""
    return f"{resource} {schema.SET_UP.label.lower()} (h)"


def _resources() -> list[Entry]:
    return table(
        keys=["name", "capacity", "unit"],
        rows=[
            (_("Old line"), 300, "h"),
            (_("New line"), 320, "h"),
            (_("Milling"), 150, "h"),
            (_("Assembly"), 400, "h"),
        ],
    )


def _products() -> list[Entry]:
    units = _("Assembled")
    turned = _("Turned")
    parts = _("Parts")
    return table(
        keys=[
            "name", "group", "price", "cost", "min_sales", "max_sales", "current",
            "whole", "buy_price", "max_buy", "multiple",
        ],
        own_columns=[_run_rate(_("Assembly")), _run_rate(_("Milling")), _set_up(_("Milling"))],
        rows=[
            (_("Oil pump"), units,  185.0,   14,  100,  520,  420,  YES, None, None, None,  2.5, None, None),
            (_("Gearbox"),  units,  340.0,   92, None,  280,  190,  YES, None, None, None, 1.25,    4,    4),
            (_("Flange"),   turned,  19.0, None, None, 3000, 2400, None, None, None,  200, None, None, None),
            (_("Bushing"),  turned,   6.4, None, None, 6000, 5000, None, None, None,  500, None, None, None),
            (_("Shaft"),    parts,   38.0, None, None,  200,  150,  YES, 27.0, None, None, None, None, None),
            (_("Gear"),     parts,   None, None, None, None, None,  YES, 16.0, 1200, None, None, None, None),
            (_("Housing"),  parts,   None,   26, None, None, None,  YES, 47.0, None, None, None,    4,    6),
            (_("Seal kit"), parts,   None, None, None, None, None, None,  6.5, None, None, None, None, None),
        ],
    )  # fmt: skip


def _routes() -> list[Entry]:
    old_line = _("Old line")
    new_line = _("New line")
    manual = _("Manual")
    automatic = _("Automatic")
    return table(
        keys=["name", "route", "cost"],
        own_columns=[_run_rate(old_line), _set_up(old_line), _run_rate(new_line), _set_up(new_line)],
        rows=[
            (_("Flange"),  manual,     9.2,   12,    3, None, None),
            (_("Flange"),  automatic,  8.5, None, None,   30,    5),
            (_("Bushing"), manual,     2.6,   40,    2, None, None),
            (_("Bushing"), automatic,  2.3, None, None,   80,    4),
            (_("Shaft"),   manual,    12.5,    4,    3, None, None),
            (_("Shaft"),   automatic, 11.0, None, None,    8,    6),
            (_("Gear"),    manual,     8.0,    4,    5, None, None),
            (_("Gear"),    automatic,  7.0, None, None,   10,    8),
        ],
    )  # fmt: skip


def _components() -> list[Entry]:
    return table(
        keys=["name", "component", "amount"],
        rows=[
            (_("Oil pump"), _("Housing"), 1),
            (_("Oil pump"), _("Gear"), 2),
            (_("Oil pump"), _("Shaft"), 1),
            (_("Oil pump"), _("Seal kit"), 1),
            (_("Gearbox"), _("Gear"), 4),
            (_("Gearbox"), _("Shaft"), 2),
            (_("Gearbox"), _("Seal kit"), 1),
        ],
    )
