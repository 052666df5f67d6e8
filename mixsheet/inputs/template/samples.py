"""The samples. All but the two from Motta's article are made-up businesses."""

import random
from collections.abc import Callable, Sequence

from mixsheet.i18n import _, language
from mixsheet.inputs.cells import Percent
from mixsheet.inputs.template.workbook import Entry, Filling
from mixsheet.problem import schema

YES = schema.YES_NO[0]
AT_MOST, AT_LEAST = schema.DIRECTIONS[:2]
SET, MULTIPLY, ADD = schema.HOWS
UNITS, REVENUE, _CONTRIBUTION, PRODUCTS = schema.MEASURES
ALL, PRICE, COST, MAX_SALES = schema.ALL, *(schema.PRODUCTS[key] for key in ("price", "cost", "max_sales"))
CAPACITY, FIXED_COSTS = schema.RESOURCES["capacity"], schema.SETTING["fixed_costs"]


def _table(keys: str, named: Sequence[str], *rows: Sequence[object]) -> list[Entry]:
    columns: list[str | tuple[str]] = [*keys.split(), *((name,) for name in named)]
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _motta(title: str, resources: list[Entry], usage: Sequence[Sequence[float]], alone: bool) -> Filling:
    about = _(
        "The example in Jorge Motta, “Resolução do problema do composto ótimo de produtos pela técnica de "
        "programação”, "
        "Revista de Administração de Empresas, March 1980. All amounts are for a year."
    )
    bundles = [(5, 3, 2), (5, 2, 3), (3, 5, 2), (3, 2, 5), (2, 5, 3), (2, 3, 5)]
    mixes: list[Sequence[object]] = [(f"{a}A-{b}B-{c}C", a, b, c) for a, b, c in bundles]
    mixes += [(_("Only {}", name), *(1 if name == other else None for other in "ABC")) for name in "ABC"] * alone
    rows = [(*product, *takes) for product, takes in zip([("A", 10, 5), ("B", 8, 6), ("C", 5, 3)], usage)]
    products = _table("name price cost", [str(resource["name"]) for resource in resources], *rows)
    sheets = {"resources": resources, "products": products, "mixes": _table("mix", "ABC", *mixes)}
    return Filling(about, {"title": title, "currency": "Cr$", "fixed_costs": 5_000_000}, sheets)


def motta() -> Filling:
    machines = [(_("Machine {}", name), hours, "h", 3146) for name, hours in (("I", 205), ("II", 140), ("III", 100))]
    usage = [(0.5, 0.3, 0.2), (0.1, 0.15, 0.25), (0.05, 0.18, 0.12)]
    return _motta(
        _("Three products on three machines"), _table("name capacity unit multiplier", (), *machines), usage, False
    )


def motta_one_limit() -> Filling:
    hours = _table("name capacity unit", (), (_("Machine time"), 1_400_000, "h"))
    return _motta(_("Three products, one limit"), hours, [(1.0,), (0.5,), (0.35,)], True)


# fmt: off
def bakery() -> Filling:
    bread, pastry, cakes = _("Bread"), _("Pastry"), _("Cakes")
    oven, bakers, mixer, chiller = _("Oven"), _("Bakers"), _("Mixer"), _("Chilled display")
    sourdough, baguette, croissant, bun = _("Sourdough loaf"), _("Baguette"), _("Croissant"), _("Cinnamon bun")
    sandwich, carrot, birthday = _("Sandwich loaf"), _("Carrot cake"), _("Birthday cake")
    products = _table(
        "name group price cost min_sales max_sales current", (oven, bakers, mixer, chiller),
        (sourdough,             bread,  7.50,  1.90,  600, 2400, 2000, 0.030, 0.055, 0.012, None),
        (baguette,              bread,  3.20,  0.70,  900, 4200, 3600, 0.014, 0.025, 0.006, None),
        (_("Rye loaf"),         bread,  6.40,  1.80, None,  900,  650, 0.040, 0.050, 0.014, None),
        (sandwich,              bread,  4.20,  1.40,  400, 1800, 1500, 0.032, 0.035, 0.010, None),
        (croissant,             pastry, 3.40,  1.05, None, 5200, 3900, 0.008, 0.040, 0.005, None),
        (_("Almond croissant"), pastry, 4.60,  1.70, None, 1500,  800, 0.010, 0.060, 0.005, None),
        (bun,                   pastry, 3.90,  1.00, None, 2600, 1900, 0.010, 0.036, 0.006, None),
        (_("Fruit tart"),       pastry, 5.50,  2.40, None, 1100,  700, 0.009, 0.110, 0.004, 0.02),
        (carrot,                cakes, 28.00,  9.50, None,  220,  130, 0.110, 0.380, 0.060, 0.12),
        (_("Cheesecake"),       cakes, 34.00, 14.00, None,  180,  110, 0.160, 0.320, 0.070, 0.15),
        (birthday,              cakes, 58.00, 19.00,   25,   90,   60, 0.150, 1.400, 0.080, 0.20),
        (_("Brownie"),          cakes,  3.50,  1.30, None, 1900,    0, 0.007, 0.022, 0.005, None),
    )
    return Filling(
        _("A made-up bakery, for one month. It is short of oven time and of bakers."),
        {"title": _("Bakery, one month"), "currency": _("$"), "fixed_costs": 46_000, "non_cash_costs": 3_200,
         "tax_rate": 0.25, "target_profit": 10_000},
        {
            "resources": _table("name capacity unit", (), (oven, 300, "h"), (bakers, 830, "h"), (mixer, 150, "h"),
                                (chiller, 75, "m²")),
            "products": products,
            "mixes": _table("mix", [str(product["name"]) for product in products],
                            (_("Mostly bread"), 46, 80, 16, 28, 70, 12, 40, 4, 2, 1, 1, 20),
                            (_("Mostly pastry"), 32, 56, 8, 14, 100, 28, 50, 8, 2, 2, 1, 30)),
            "scenarios": _table(
                "target field how", (_("Dearer ingredients"), _("Slow month"), _("One more baker")),
                (ALL, COST, MULTIPLY, 1.15, None, None),
                (ALL, MAX_SALES, MULTIPLY, None, 0.8, None),
                (bakers, CAPACITY, ADD, None, None, 160),
                (None, FIXED_COSTS, ADD, None, None, 3_400),
            ),
            "uncertainty": _table(
                "target field how low likely high", (),
                (ALL, MAX_SALES, MULTIPLY, 0.75, 1, 1.1),
                (ALL, COST, MULTIPLY, 0.95, 1, 1.2),
                (oven, CAPACITY, SET, 270, None, 310),
                (cakes, PRICE, MULTIPLY, 0.9, 1, 1.05),
            ),
        },
    )


def furniture() -> Filling:
    tables, chairs, storage, office = _("Tables"), _("Chairs"), _("Storage"), _("Office")
    cutting, assembly, finishing, oak = _("Cutting"), _("Assembly"), _("Finishing"), _("Oak")
    bookcase, desk, stool = _("Bookcase"), _("Desk"), _("Stool")
    products = _table(
        "name group price cost min_sales max_sales current whole fixed_cost min_lot",
        (cutting, assembly, finishing, oak),
        (_("Dining table"), tables,  890, 470,   20,  120,  70, YES, None, None, 2.2, 3.5, 2.8, 0.110),
        (_("Round table"),  tables,  640, 360, None,   70,  40, YES, 1500,   15, 2.0, 2.6, 2.2, 0.070),
        (_("Dining chair"), chairs,  165,  92,   80,  700, 380, YES, None, None, 0.5, 1.1, 0.6, 0.014),
        (_("Armchair"),     chairs,  295, 170, None,  160,  70, YES, 1200,   20, 0.7, 1.9, 0.8, 0.022),
        (bookcase,          storage, 380, 205, None,  260, 110, YES, None, None, 1.3, 1.2, 1.1, 0.055),
        (_("Sideboard"),    storage, 980, 610, None,   45,  25, YES, 2500,   10, 3.1, 5.5, 3.0, 0.130),
        (desk,              office,  560, 290, None,   90,   0, YES, 2000,   25, 1.6, 2.0, 1.5, 0.060),
        (stool,             office,   75,  48, None,  300, 120, YES,  400,   50, 0.3, 0.4, 0.3, 0.008),
    )
    return Filling(
        _("A made-up furniture plant, for one month: whole units, set-up costs, overtime, "
          "a ratio rule and a price tier."),
        {"title": _("Furniture plant, one month"), "currency": _("$"), "fixed_costs": 78_000, "non_cash_costs": 9_000,
         "tax_rate": 0.25},
        {
            "resources": _table(
                "name capacity unit extra_cost extra_capacity extra_block", (),
                (cutting, 800, "h", None, None, None), (assembly, 1280, "h", 38, 160, None),
                (finishing, 860, "h", 2600, 160, 80), (oak, 34, "m³", None, None, None),
            ),
            "products": products,
            "rules": _table("name target measure direction value of", (),
                            (_("Four chairs for each table"), chairs, UNITS, AT_LEAST, 4, tables),
                            (_("Storage under 30% of sales"), storage, REVENUE, AT_MOST, Percent(0.3), ALL)),
            "tiers": _table("name start price", (), (bookcase, 150, 340)),
        },
    )


def seasonal() -> Filling:
    vanilla, chocolate, sorbet = _("Vanilla"), _("Chocolate"), _("Mango sorbet")
    fading, coming, line, packing = _("Rum and raisin"), _("Pistachio"), _("Freezing line"), _("Packing")
    months = _("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec").split()
    season = [0.6, 0.6, 0.8, 1.0, 1.3, 1.6, 1.8, 1.7, 1.1, 0.8, 0.6, 0.7]
    fading_sales = [3600, 3200, 2900, 2500, 2100, 1700, 1300, 900, 600, 400, 300, 200]
    if language() == "pt":  # Brazil's summer peaks in January
        months = months[6:] + months[:6]
    return Filling(
        _("A made-up ice cream maker, month by month. It builds stock for the summer; "
          "one flavour fades and another comes in."),
        {"title": _("Ice cream, twelve months"), "currency": _("$"), "fixed_costs": 52_000, "tax_rate": 0.25},
        {
            "resources": _table("name capacity unit extra_cost extra_capacity", (),
                                (line, 330, "h", 95, 50), (packing, 420, "h", None, None)),
            "products": _table(
                "name price cost max_sales current fixed_cost launch_cost drop_cost max_stock holding_cost",
                (line, packing),
                (vanilla,   5.20, 2.60, 12_000, 12_000, None,   None, None, 15_000, 0.12, 0.010, 0.011),
                (chocolate, 5.60, 2.90,   9_000,  9_000, None,   None, None, 12_000, 0.12, 0.011, 0.011),
                (sorbet,    6.80, 2.70,   5_000,  5_000, None,   None, None,  4_000, 0.15, 0.014, 0.012),
                (fading,    5.80, 3.10,   4_000,  4_000, 3_500,  6_000, 1_500,  None, None, 0.012, 0.012),
                (coming,    7.40, 3.70,      0,  None, 3_500, 14_000, 1_500,  None, None, 0.012, 0.013),
            ),
            "periods": _table(
                "target field how", months,
                (f"{vanilla}; {chocolate}; {sorbet}", MAX_SALES, MULTIPLY, *season),
                (f"{vanilla}; {chocolate}; {sorbet}", schema.PRODUCTS["current"], MULTIPLY,
                 *[min(x, 1.2) for x in season]),
                (fading, schema.PRODUCTS["current"], SET, *fading_sales),
                (fading, MAX_SALES, SET, *fading_sales),
                (coming, MAX_SALES, SET, 200, 400, 800, 1600, 2800, 4200, 5200, 5400, 4000, 3200, 2600, 3000),
                (line, CAPACITY, SET, *[None] * 10, 240, None),
            ),
        },
    )
# fmt: on


def supermarket() -> Filling:
    shelves = {
        _("Pasta and rice"): _("Spaghetti, Penne, Noodles, White rice, Brown rice"),
        _("Tins"): _("Tuna, Sardines, Sweetcorn, Beans, Peas"),
        _("Sauces"): _("Tomato sauce, Pesto, Ketchup, Mayonnaise, Mustard"),
        _("Breakfast"): _("Oats, Corn flakes, Granola, Jam, Honey"),
        _("Hot drinks"): _("Ground coffee, Instant coffee, Black tea, Herbal tea, Cocoa"),
    }
    ranges = {
        _("value"): (0.7, 0.2, 1.3),
        _("own brand"): (0.9, 0.33, 1.2),
        _("leading brand"): (1.2, 0.24, 1.5),
        _("organic"): (1.7, 0.3, 0.4),
    }
    sizes = {_("small"): (0.6, 0.8), _("medium"): (1.0, 1.0), _("large"): (1.8, 0.5)}
    draw, rows = random.Random(1).random, []  # random() alone is the same in every Python version
    for group, kinds in shelves.items():
        for kind in kinds.split(", "):
            usual_price, usual_demand = 1.8 + 3.5 * draw(), 60 + 160 * draw()
            for brand, (dearer, share, appeal) in ranges.items():
                for size, (bulk, turnover) in sizes.items():
                    price = round(usual_price * dearer * bulk**0.85, 1) - 0.01
                    demand = max(round(usual_demand * appeal * turnover * (0.4 + 1.2 * draw())), 20)
                    cost, space = price * (1 - share * (0.75 + 0.5 * draw())), 0.2 * bulk**0.6 * (0.8 + 0.4 * draw())
                    stocking = round(0.003 + 0.002 * bulk, 4)
                    rows.append(
                        (
                            f"{kind}, {brand}, {size}",
                            group,
                            round(price, 2),
                            round(cost, 2),
                            demand,
                            round(demand * 0.7),
                            22,
                            12,
                            round(space, 3),
                            stocking,
                        )
                    )
    shelf, staff = _("Shelf length"), _("Shelf filling")
    rules: list[Sequence[object]] = [
        (_("A real choice in {}", group), group, PRODUCTS, AT_LEAST, 40) for group in shelves
    ]
    return Filling(
        _(
            "A made-up supermarket aisle, for one month. Its 300 lines crowd the shelves and often sell out: which "
            "should stay?"
        ),
        {"title": _("Grocery aisle, one month"), "currency": _("$"), "fixed_costs": 11_000},
        {
            "resources": _table("name capacity unit", (), (shelf, 5400, "cm"), (staff, 140, "h")),
            "products": _table("name group price cost max_sales current fixed_cost min_lot", (shelf, staff), *rows),
            "rules": _table("name target measure direction value", (), *rules),
        },
    )


def sample(name: str) -> Filling:
    makers: tuple[Callable[[], Filling], ...] = (bakery, furniture, supermarket, seasonal, motta, motta_one_limit)
    return next(make for make in makers if make.__name__ == name.replace("-", "_"))()
