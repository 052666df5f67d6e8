"""Made-up firms that make, buy and sell in markets, with best plans worked out by hand."""

from functools import cache

from results_reader import report_of
from support import rows_of, settings


def desks(desk=(), leg=(), lathe=(), by_hand=(), **sheets):
    """Each argument adds or replaces cells of that row, and each keyword adds or replaces a sheet.

    A desk brings 100 - 10 - 2 × 3 = 84 before its four legs, or 21 a leg. So every leg is taken: 120 from the lathe
    at 2, 40 by hand at 5 and 30 bought at 8. Those 190 legs cost 680, and make 47.5 desks from 95 kg of timber.
    """
    products = [
        {"Product": "Desk", "Price": 100, "Variable cost": 10, "Max sales": 50, "Timber": 2} | dict(desk),
        {"Product": "Leg", "Buy-in price": 8, "Max buy-in": 30} | dict(leg),
    ]
    routes = [
        {"Product": "Leg", "Route": "Lathe", "Variable cost": 2, "Max units": 120} | dict(lathe),
        {"Product": "Leg", "Route": "By hand", "Variable cost": 5, "Max units": 40} | dict(by_hand),
    ]
    return {
        "Settings": settings(Currency="$"),
        "Products": rows_of(products),
        "Resources": [["Resource", "Capacity", "Unit", "Usage cost"], ["Timber", 1000, "kg", 3]],
        "Routes": rows_of(routes),
        "Components": [["Product", "Component", "Amount"], ["Desk", "Leg", 4]],
        **sheets,
    }


def chairs(shop=(), export=(), contract=(), **sheets):
    """A chair costs 40 and takes one of 100 hours. It earns 30 in the shop, 20 in export and -2 on the contract.

    So the contract gets its 10, the shop all its 60, and export the other 30. The shop also takes 20 stools at 15.
    """
    markets = [
        {"Product": "Chair", "Market": "Shop", "Price": 80, "Cost % of price": 0.1, "Cost to serve": 2, "Max sales": 60}
        | dict(shop),
        {"Product": "Chair", "Market": "Export", "Price": 60, "Max sales": 100} | dict(export),
        {"Product": "Chair", "Market": "Contract", "Price": 38, "Min sales": 10, "Max sales": 10} | dict(contract),
        {"Product": "Stool", "Market": "Shop", "Price": 25, "Max sales": 20},
    ]
    return {
        "Settings": settings(Currency="$"),
        "Products": [["Product", "Variable cost", "Workshop"], ["Chair", 40, 1], ["Stool", 10, 0]],
        "Resources": [["Resource", "Capacity", "Unit"], ["Workshop", 100, "h"]],
        "Markets": rows_of(markets),
        **sheets,
    }


# Separating all 1,000 l of milk costs 500, and gives 100 of cream and 900 of skim. Skim sells 700, and 200 is wasted.
# The 30 of butter take 60 of cream, and the other 40 are sold as they are. Ice cream would earn less than its cream.
CREAMERY = {
    "Settings": settings(Currency="$"),
    "Products": [
        ["Product", "Price", "Variable cost", "Max sales", "Milk"],
        ["Separation", None, 0.1, None, 1],
        ["Cream", 6, None, None, None],
        ["Skim", 0.5, None, 700, None],
        ["Butter", None, 2, None, 0],
        ["Ice cream", 8, 3, 50, 0],
    ],
    "Resources": [["Resource", "Capacity", "Unit", "Usage cost"], ["Milk", 1000, "l", 0.4]],
    "Components": [
        ["Product", "Component", "Amount"],
        ["Separation", "Cream", -0.1],
        ["Separation", "Skim", -0.9],
        ["Butter", "Cream", 2],
        ["Ice cream", "Cream", 1],
    ],
    "Markets": [["Product", "Market", "Price", "Max sales"], ["Butter", "Shop", 20, 30]],
}

_PERIODS = ["Applies to", "Field", "How", "May", "June"]
_FIRMS = {
    "desks": desks(),
    # In June legs cost 10 to buy, and only 35 desks sell: they take the lathe's 120 legs and 20 made by hand.
    "desks by month": desks(
        Periods=[_PERIODS, ["Leg", "Buy-in price", "set", 8, 10], ["Desk", "Max sales", "set", 50, 35]]
    ),
    "chairs": chairs(),
    # In June the shop pays 90 and takes 100, which leaves no hours for export.
    "chairs by month": chairs(
        Periods=[_PERIODS, ["Chair / Shop", "Price", "set", 80, 90], ["Chair / Shop", "Max sales", "set", 60, 100]]
    ),
    "creamery": CREAMERY,
}


@cache
def report(name):
    return report_of(_FIRMS[name])


@cache
def long_range():
    """600 products, each with two routes, a Buy-in price and two markets.

    Product n is made 10 times by its first route at 1, and bought 10 + n times at 2. It sells 15 + n at home for 5,
    and must sell 5 abroad for 1. Its second route, at 3, is never run.
    """
    names = [f"P{n}" for n in range(600)]
    routes = [row for name in names for row in ([name, "New", 1, 10], [name, "Old", 3, None])]
    markets = [
        row for n, name in enumerate(names) for row in ([name, "Home", 5, None, 15 + n], [name, "Abroad", 1, 5, None])
    ]
    return report_of(
        {
            "Products": [["Product", "Buy-in price"], *([name, 2] for name in names)],
            "Routes": [["Product", "Route", "Variable cost", "Max units"], *routes],
            "Markets": [["Product", "Market", "Price", "Min sales", "Max sales"], *markets],
        }
    )
