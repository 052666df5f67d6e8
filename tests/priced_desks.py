"""A workshop whose price is chosen, small enough to work by hand.

A desk costs 40 and takes an hour. Today 100 are demanded at 100, and demand is 300 − 2 × price between 80 and 130.
With hours to spare the best price is 95. With fewer than 110 it is the one that just fills them: 150 − hours ÷ 2.
"""

from sheet_rows import rows_of, settings

DESK = {
    "Product": "Desk",
    "Price": 100,
    "Variable cost": 40,
    "Max sales": 100,
    "Workshop": 1,
    "Elasticity": 2,
    "Min price": 80,
    "Max price": 130,
}
NO_LINE = {"Elasticity": None, "Min price": None, "Max price": None}
# It earns 10 an hour.
STOOL = {"Product": "Stool", "Price": 30, "Variable cost": 20, "Max sales": 500, "Workshop": 1}


def desks(hours, desk=None, others=(), setting=None, **sheets):
    """`desk` changes the row of Desk, and `others` are further rows of Products."""
    return {
        "Products": rows_of([DESK | (desk or {}), *others]),
        "Resources": [["Resource", "Capacity", "Unit"], ["Workshop", hours, "h"]],
        "Settings": settings(Currency="$", **(setting or {})),
        **sheets,
    }


def desks_with_points(hours, desk=None):
    """With hours to spare: 6,000 at 100, 6,500 at 90, 6,400 at 120 and 3,000 at 140."""
    points = [["Product", "Price", "Max sales"], ["Desk", 90, 130], ["Desk", 120, 80], ["Desk", 140, 30]]
    return desks(hours, NO_LINE | (desk or {}), Price_points=points)


def desks_in_two_markets(product=None):
    """With hours to spare. Home is cut to 95 and sells 110. Export's demand is 200 − price: 80 sell at 120."""
    markets = [
        ["Product", "Market", "Max sales", "Elasticity"],
        ["Desk", "Home", 100, 2],
        ["Desk", "Export", 100, 1],
    ]
    return desks(500, {"Max sales": None, "Elasticity": None} | (product or {}), Markets=markets)


def desks_in_two_months():
    """May has 60 hours, and asks 120. June has 80, and asks 110."""
    return desks(60, Periods=[["Applies to", "Field", "May", "June"], ["Workshop", "Capacity", 60, 80]])
