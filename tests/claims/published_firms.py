"""Firms from textbooks and examinations, each with the profit of its best plan."""

from firm_rows import Change, Component, Market, Product, Resource, Route
from firms import Firm


def _periods(names, rows):
    """`rows` maps what a change applies to and its Field to the value in each period."""
    return {
        name: tuple(Change(*subject, "set", values[index]) for subject, values in rows.items())
        for index, name in enumerate(names)
    }


def _ordered(name, units, **cells):
    """A product of which just so many must be supplied, at the least cost."""
    return Product(name, price=0, min_sales=units, max_sales=units, **cells)


def _food_manufacture():
    """Williams, Model Building in Mathematical Programming: Food Manufacture 1."""
    prices = {
        "VEG1": (110, 130, 110, 120, 100, 90),
        "VEG2": (120, 130, 140, 110, 120, 100),
        "OIL1": (130, 110, 130, 120, 150, 140),
        "OIL2": (110, 90, 100, 120, 110, 80),
        "OIL3": (115, 115, 95, 125, 105, 135),
    }
    hardness = dict(zip(prices, (8.8, 6.1, 2, 4.2, 5)))
    routes = [
        Route(f"From {oil}", usage={f"{oil[:3]} line": 1, "Over 3": hardness[oil] - 3, "Over 6": hardness[oil] - 6})
        for oil in prices
    ]
    components = [Component(oil, 1, f"From {oil}") for oil in prices]
    oils = [Product(oil, buy_in_price=100, opening_stock=500, closing_stock=500, holding_cost=5) for oil in prices]
    lines = (Resource("VEG line", 200), Resource("OIL line", 250))
    months = ("Jan", "Feb", "Mar", "Apr", "May", "Jun")
    return Firm(
        products=(Product("Food", 150, routes=tuple(routes), components=tuple(components)), *oils),
        resources=(*lines, Resource("Over 3", 0, direction="at least"), Resource("Over 6", 0)),
        periods=_periods(months, {(oil, "Buy-in price"): values for oil, values in prices.items()}),
    )


def _robber():
    """ACCA F5, June 2012: Robber Co. The plan is published, and its cost is summed from it."""
    panel = _ordered("Panel", 100_000, components=(Component("Keypad", 1), Component("Screen", 1)))
    keypad = Product("Keypad", cost=2.89375, buy_in_price=4.1, usage={"Labour": 0.5})
    screen = Product("Screen", cost=2.604, buy_in_price=4.3, usage={"Labour": 0.75})
    return Firm((panel, keypad, screen), (Resource("Labour", 100_000),))


def _contract():
    """A CIMA question on a limiting factor. Its limits are inferred from the worked answer."""

    def product(name, cost, material, price, demand):
        markets = (
            Market("Contract", price - 10, min_sales=400, max_sales=400),
            Market("Open", price, max_sales=demand),
        )
        return Product(name, cost=cost, usage={"Material": material}, markets=markets)

    products = (product("W", 61, 4, 90, 500), product("R", 92, 6, 126, 800), product("X", 106, 5, 150, 1600))
    return Firm(products, (Resource("Material", 17_500),))


def _rylon():
    """Winston, Operations Research: Rylon Corporation."""
    split = (Component("Raw", 1), Component("Brute", -3), Component("Chanelle", -4))
    products = (
        Product("Brute", 7),
        Product("Chanelle", 6),
        Product("Lux Brute", 18, 4, usage={"Lab": 3}, components=(Component("Brute", 1),)),
        Product("Lux Chanelle", 14, 4, usage={"Lab": 2}, components=(Component("Chanelle", 1),)),
        Product("Split", usage={"Lab": 1}, components=split),
        Product("Raw", buy_in_price=3, max_buy_in=4000),
    )
    return Firm(products, (Resource("Lab", 6000),))


def _pasta():
    """IBM, docplex examples: pasta production."""
    products = (
        _ordered("Kluski", 100, cost=0.6, buy_in_price=0.8, usage={"Flour": 0.5, "Eggs": 0.2}),
        _ordered("Capellini", 200, cost=0.8, buy_in_price=0.9, usage={"Flour": 0.4, "Eggs": 0.4}),
        _ordered("Fettucine", 300, cost=0.3, buy_in_price=0.4, usage={"Flour": 0.3, "Eggs": 0.6}),
    )
    return Firm(products, (Resource("Flour", 20), Resource("Eggs", 40)))


def _steel():
    """Fourer, Gay and Kernighan, AMPL: steelT3. The data are published, and the answer is from another SciPy model."""
    weeks = {
        ("Hours", "Capacity"): (40, 40, 32, 40),
        ("Bands / East", "Price"): (25, 26, 27, 27),
        ("Bands / East", "Max sales"): (2000, 2000, 1500, 2000),
        ("Bands / North", "Price"): (26.5, 27.5, 28, 28.5),
        ("Bands / North", "Max sales"): (4000, 4000, 2500, 4500),
        ("Coils / East", "Price"): (30, 35, 37, 39),
        ("Coils / East", "Max sales"): (1000, 800, 1000, 1100),
        ("Coils / West", "Price"): (29, 32, 33, 35),
        ("Coils / West", "Max sales"): (2000, 1200, 2000, 2300),
        ("Coils / Export", "Price"): (25, 25, 25, 28),
        ("Coils / Export", "Max sales"): (1000, 500, 500, 800),
    }
    for_bands = (Market("East"), Market("North"))
    for_coils = (Market("East"), Market("West"), Market("Export"))
    bands = Product("Bands", 25, 10, usage={"Hours": 1 / 200}, opening_stock=10, holding_cost=2.5, markets=for_bands)
    coils = Product("Coils", 25, 11, usage={"Hours": 1 / 140}, holding_cost=3, markets=for_coils)
    periods = _periods(("Week 1", "Week 2", "Week 3", "Week 4"), weeks)
    return Firm((bands, coils), (Resource("Hours", 40),), periods=periods)


def _priced_resources():
    """Postek and others, Hands-On Mathematical Optimization with Python, section 1.1."""
    products = (
        Product("U", 270, max_sales=40, usage={"Material": 10, "Labour A": 1, "Labour B": 2}),
        Product("V", 210, usage={"Material": 9, "Labour A": 1, "Labour B": 1}),
    )
    labour = (Resource("Labour A", 80, usage_cost=50), Resource("Labour B", 100, usage_cost=40))
    return Firm(products, (Resource("Material", usage_cost=10), *labour))


def _three_plants():
    """Hillier and Lieberman, Introduction to Operations Research: Better Products Co."""

    def product(name, units, **costs):
        return _ordered(name, units, routes=tuple(Route(plant, cost, {plant: 1}) for plant, cost in costs.items()))

    products = (
        product("P1", 20, Plant1=41, Plant2=40, Plant3=37),
        product("P2", 30, Plant1=27, Plant2=29, Plant3=30),
        product("P3", 30, Plant1=28, Plant3=27),
        product("P4", 40, Plant1=24, Plant2=23, Plant3=21),
    )
    return Firm(products, (Resource("Plant1", 75), Resource("Plant2", 75), Resource("Plant3", 45)))


PUBLISHED = {
    "food manufacture": (_food_manufacture(), 107_842.59),
    "robber": (_robber(), -606_308.33),
    "contract": (_contract(), 124_200),
    "rylon": (_rylon(), 172_666.67),
    "pasta": (_pasta(), -372),
    "steel": (_steel(), 514_521.71),
    "priced resources": (_priced_resources(), 2600),
    "three plants": (_three_plants(), -3260),
}
