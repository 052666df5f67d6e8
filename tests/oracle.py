"""Random problems, and their answers worked out without mixsheet: by SciPy and by enumeration."""

import itertools
import math
import random

import numpy as np
from scipy.optimize import linprog
from sheet_rows import rows_of, settings


class Linear:
    """A linear mix. Small round numbers make degenerate corners and ties common."""

    def __init__(self, seed, round_numbers=False, hard=False):
        draw = random.Random(seed)
        count, limits = draw.randint(2, 6), draw.randint(1, 4)

        def number(low, high):
            return draw.randint(low, high) if round_numbers else round(draw.uniform(low, high), 3)

        self.margin = np.array([number(-1, 6) for _ in range(count)], dtype=float)
        self.usage = np.array(
            [[number(0, 3) * (draw.random() < 0.85) for _ in range(count)] for _ in range(limits)], dtype=float
        )
        self.usage[0] = np.maximum(self.usage[0], 1)
        self.capacity = np.array([6 * number(1, 4) for _ in range(limits)], dtype=float)
        others = ["at most"] * 4 + ["at least", "exactly"]
        self.direction = ["at most"] + [draw.choice(others) for _ in range(limits - 1)]
        self.least = np.array(
            [number(1, 5 if hard else 2) * (draw.random() < (0.6 if hard else 0.2)) for _ in range(count)], dtype=float
        )
        self.most = np.array([least + number(0, 6) if draw.random() < 0.5 else math.inf for least in self.least])
        self.products, self.resources = [f"P{i}" for i in range(count)], [f"R{i}" for i in range(limits)]

    def sheets(self):
        products = [
            {"Product": name, "Price": 20, "Margin": self.margin[i], "Min sales": self.least[i] or None}
            | {"Max sales": self.most[i] if self.most[i] < math.inf else None}
            | dict(zip(self.resources, self.usage[:, i]))
            for i, name in enumerate(self.products)
        ]
        resources = [
            ["Resource", "Capacity", "Direction"],
            *map(list, zip(self.resources, self.capacity, self.direction)),
        ]
        return {"Products": rows_of(products), "Resources": resources}

    def best(self, **changed):
        """The most profit, or None. Each keyword is (index, value); a capacity of NaN is lifted."""
        data = {key: getattr(self, key).copy() for key in ("margin", "capacity", "least", "most")}
        for key, change in changed.items():
            data[key][change[0]] = change[1]
        if (data["least"] > data["most"]).any():
            return None
        signs = {"at most": [1], "at least": [-1], "exactly": [1, -1]}
        rows = [
            (s * row, s * limit)
            for row, limit, way in zip(self.usage, data["capacity"], self.direction)
            for s in signs[way]
            if limit == limit
        ]
        rows.append((np.zeros(len(self.margin)), 0))
        found = linprog(
            -data["margin"], [r for r, _ in rows], [b for _, b in rows], bounds=list(zip(data["least"], data["most"]))
        )
        return -found.fun if found.status == 0 else math.inf if found.status == 3 else None


def tiny_problem(seed):
    """Whole units of two to four products, with the single-period features mixed at random."""
    draw = random.Random(seed)

    def maybe(chance, value):
        return value if draw.random() < chance else None

    products, tiers, rules = [], [], []
    for index in range(draw.randint(2, 4)):
        name, price = f"P{index}", draw.randint(6, 20)
        products.append(
            {
                "Product": name, "Group": "AB"[index % 2], "Price": price, "Variable cost": draw.randint(2, price + 1),
                "Cost % of price": maybe(0.2, 0.1), "Min sales": maybe(0.15, 1),
                "Max sales": maybe(0.7, draw.randint(2, 6)),
                "Current sales": draw.choice([0, 0, 1, 2]), "Whole units": "yes",
                "Product fixed cost": maybe(0.4, draw.randint(1, 25)), "Min lot": maybe(0.3, draw.randint(2, 3)),
                "Launch cost": maybe(0.2, draw.randint(1, 15)), "Drop cost": maybe(0.2, draw.randint(1, 30)),
                "Line": draw.randint(2, 4), "Store": draw.randint(-1, 3),
            }
        )  # fmt: skip
        for start in sorted(draw.sample(range(1, 5), draw.choice([0, 0, 1, 2]))):
            tiers.append(
                {
                    "Product": name,
                    "From": start,
                    "Price": draw.randint(5, 24),
                    "Variable cost": maybe(0.4, draw.randint(1, 9)),
                }
            )
    resources = [
        {"Resource": "Line", "Capacity": draw.randint(5, 10)},
        {"Resource": "Store", "Capacity": draw.randint(2, 9), "Direction": draw.choice(["at most"] * 4 + ["at least"])},
    ]
    if draw.random() < 0.6:
        resources[0] |= {
            "Extra cost": draw.randint(1, 6),
            "Extra capacity": draw.randint(1, 5),
            "Extra block": maybe(0.5, 2),
        }
    names = [product["Product"] for product in products] + ["A", "B", "All"]
    for _ in range(draw.choice([0, 1, 1, 2])):
        measure, of = draw.choice(["units", "revenue", "contribution", "products"]), maybe(0.5, draw.choice(names))
        value = (
            draw.choice([0.25, 0.5, 1])
            if of
            else draw.randint(1, 3) * (12 if measure in ("revenue", "contribution") else 1)
        )
        direction = draw.choice(["at most", "at most", "at least", "exactly" if measure == "products" else "at least"])
        rules.append(
            {"Applies to": draw.choice(names), "Measure": measure, "Direction": direction, "Value": value, "Of": of}
        )
    objective = draw.choice(["profit", "profit", "revenue", "units"])
    floor = maybe(0.5 * (objective != "profit"), draw.randint(-10, 15))
    return {
        "products": products,
        "resources": resources,
        "tiers": tiers,
        "rules": rules,
        "objective": objective,
        "floor": floor,
    }


def sheets_of(spec):
    sheets = {name.title(): rows_of(spec[name]) for name in ("products", "resources", "tiers", "rules") if spec[name]}
    return sheets | {"Settings": settings(Fixed_costs=5, Objective=spec["objective"], Minimum_profit=spec["floor"])}


def _money(spec, product, units):
    """Revenue and contribution, unit by unit."""
    revenue = contribution = 0
    for unit in range(units):
        price, cost = product["Price"], product["Variable cost"]
        for tier in spec["tiers"]:
            if tier["Product"] == product["Product"] and unit >= tier["From"]:
                price, cost = tier["Price"], tier["Variable cost"] or cost
        revenue, contribution = revenue + price, contribution + price * (1 - (product["Cost % of price"] or 0)) - cost
    return revenue, contribution


def _holds(level, direction, limit):
    return (direction == "at least" or level <= limit + 1e-9) and (direction == "at most" or level >= limit - 1e-9)


def _among(product, name):
    return name in ("All", product["Product"], product["Group"])


def outcome(spec, units, carried):
    """Profit, revenue and units of a plan, or None if it breaks a limit."""
    products, profit = spec["products"], -5
    money = [_money(spec, product, count) for product, count in zip(products, units)]
    for product, count, kept, (_, contribution) in zip(products, units, carried, money):
        if not (product["Min sales"] or 0) <= count <= (product["Max sales"] or math.inf) or 0 < count < (
            product["Min lot"] or 0
        ):
            return None
        was = product["Current sales"] > 0
        profit += contribution - kept * (product["Product fixed cost"] or 0)
        profit -= (kept > was) * (product["Launch cost"] or 0) + (kept < was) * (product["Drop cost"] or 0)
    for resource in spec["resources"]:
        used = sum(product[resource["Resource"]] * count for product, count in zip(products, units))
        size = resource.get("Extra block") or 1
        lots = math.ceil(max(used - resource["Capacity"], 0) / size) if "Extra cost" in resource else 0
        profit -= lots * resource.get("Extra cost", 0)
        if lots * size > resource.get("Extra capacity", 0) or not _holds(
            used - lots * size, resource.get("Direction", "at most"), resource["Capacity"]
        ):
            return None
    measures = {
        "units": units,
        "revenue": [m[0] for m in money],
        "contribution": [m[1] for m in money],
        "products": carried,
    }
    for rule in spec["rules"]:
        level, whole = (
            sum(a for p, a in zip(products, measures[rule["Measure"]]) if _among(p, rule[key]))
            for key in ("Applies to", "Of")
        )
        if not _holds(level, rule["Direction"], rule["Value"] * (whole if rule["Of"] else 1)):
            return None
    if spec["floor"] is not None and profit < spec["floor"] - 1e-9:
        return None
    return {"profit": profit, "revenue": sum(measures["revenue"]), "units": sum(units)}


def _may_idle(spec, product):
    """It has a launch or drop cost, and no rule could be met by carrying it unmade."""
    for rule in spec["rules"]:
        weight = _among(product, rule["Applies to"]) - rule["Value"] * _among(product, rule["Of"])
        if rule["Measure"] == "products" and not _holds(-weight, rule["Direction"], 0):
            return False
    return bool(product["Launch cost"] or product["Drop cost"])


def by_enumeration(spec):
    """The best outcome of all plans, or None."""
    options = [
        [(0, False)] + [(0, True)] * _may_idle(spec, product) + [(count, True) for count in range(1, 8)]
        for product in spec["products"]
    ]
    fitting = (
        plan
        for plan in itertools.product(*options)
        if sum(c * p["Line"] for (c, _), p in zip(plan, spec["products"])) <= 15
    )
    outcomes = [found for plan in fitting if (found := outcome(spec, *zip(*plan)))]
    return max(outcomes, key=lambda found: (round(found[spec["objective"]], 6), found["profit"]), default=None)


def catalogue(products, resources, seed=0):
    """Sheets of a long range, and its margins, demand, usage and capacities."""
    draw = np.random.default_rng(seed)
    margin, most = draw.uniform(1, 20, products).round(2), draw.integers(20, 200, products).astype(float)
    usage = np.zeros((resources, products))
    for _ in range(3):
        usage[draw.integers(resources, size=products), np.arange(products)] = draw.uniform(0.1, 2, products).round(3)
    capacity = (usage @ most / 2).round()
    sheets = {
        "Products": [["Product", "Group", "Price", "Margin", "Max sales"]]
        + [[f"P{i}", f"G{i % 7}", 25, margin[i], most[i]] for i in range(products)],
        "Resources": [["Resource", "Capacity"], *([f"R{i}", limit] for i, limit in enumerate(capacity))],
        "Usage": [["Product", "Resource", "Amount"], *([f"P{j}", f"R{i}", usage[i, j]] for i, j in np.argwhere(usage))],
    }
    return sheets, margin, most, usage, capacity
