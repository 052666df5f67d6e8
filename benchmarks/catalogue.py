"""Made-up catalogues. Capacity covers 30 to 70% of what full demand would need."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xlsxwriter


@dataclass(frozen=True)
class Shape:
    products: int
    resources: int
    takes: int = 5  # resources per product
    whole_units: bool = False
    fixed_costs: bool = False
    usage_grid: bool = False
    periods: int = 0
    scenarios: int = 0


def sheets_of(shape: Shape) -> dict[str, list[list[object]]]:
    random, count = np.random.default_rng(2027), shape.products
    names, resources = [f"Item {i}" for i in range(count)], [f"Line {i}" for i in range(shape.resources)]
    price, demand = random.lognormal(3, 0.8, count).round(2), random.integers(20, 2001, count)
    cost = (price * random.uniform(0.4, 0.9, count)).round(2)
    columns = {"Product": names, "Group": [f"Range {i % 40}" for i in range(count)]}
    columns |= {"Price": price.tolist(), "Variable cost": cost.tolist(), "Max sales": demand.tolist()}
    if shape.whole_units:
        columns["Whole units"] = ["yes"] * count
    if shape.fixed_costs:
        columns["Product fixed cost"] = ((price - cost) * demand * random.uniform(0.05, 0.6, count)).round(2).tolist()
    if shape.periods:
        columns["Holding cost"] = (cost * 0.02).round(3).tolist()

    taken = np.array([random.choice(shape.resources, shape.takes, replace=False) for _ in names])
    amounts = random.uniform(0.05, 2, taken.shape).round(3)
    needed = np.bincount(taken.ravel(), (amounts * demand[:, None]).ravel(), shape.resources)
    capacity = (needed * random.uniform(0.3, 0.7, shape.resources)).round()
    if shape.usage_grid:
        grid = np.full((count, shape.resources), None)
        np.put_along_axis(grid, taken, amounts, axis=1)
        usage = [["Product", *resources], *([name, *row] for name, row in zip(names, grid.tolist()))]
    else:
        entries = zip(np.repeat(names, shape.takes).tolist(), taken.ravel().tolist(), amounts.ravel().tolist())
        usage = [["Product", "Resource", "Amount"], *([name, resources[i], amount] for name, i, amount in entries)]

    sheets = {
        "Products": [list(columns), *map(list, zip(*columns.values()))],
        "Resources": [["Resource", "Capacity"], *map(list, zip(resources, capacity.tolist()))],
        "Usage": usage,
    }
    for sheet, variants in (("Periods", shape.periods), ("Scenarios", shape.scenarios)):
        if variants:
            sheets[sheet] = [
                ["Applies to", "Field", "How", *(f"{sheet[:-1]} {i + 1}" for i in range(variants))],
                ["All", "Max sales", "multiply", *random.uniform(0.5, 1.5, variants).round(2).tolist()],
                *(
                    [f"Range {i}", "Price", "multiply", *random.uniform(0.9, 1.2, variants).round(2).tolist()]
                    for i in range(10)
                ),
            ]
    return sheets


def write(shape: Shape, path: Path) -> None:
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets_of(shape).items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
