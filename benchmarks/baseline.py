"""The alternative to mixsheet: pandas in, PuLP, two bare tables out, and no checks.

Usage: baseline.py INPUT OUTPUT [SECONDS]
"""

import json
import sys
import warnings

import pandas as pd
import pulp

GAP = 1e-4  # as mixsheet's default


def main(source: str, target: str, seconds: str | None = None) -> None:
    """Solve one workbook, write the plan and print its profit as JSON."""
    warnings.simplefilter("ignore")
    book = pd.read_excel(source, sheet_name=None)
    products = book["Products"].set_index("Product")
    resources = book["Resources"].set_index("Resource")

    model = pulp.LpProblem("baseline", pulp.LpMaximize)
    category = "Integer" if "Whole units" in products else "Continuous"
    max_sales = products["Max sales"].to_dict()
    made = {name: model.add_variable(f"made{i}", 0, max_sales[name], category) for i, name in enumerate(max_sales)}
    margins = products["Price"] - products["Variable cost"]
    earnings = {made[name]: margin for name, margin in margins.items()}
    if "Product fixed cost" in products:
        for i, (name, cost) in enumerate(products["Product fixed cost"].items()):
            carried = model.add_variable(f"listed{i}", cat="Binary")
            model.addConstraint(made[name] - max_sales[name] * carried <= 0)
            earnings[carried] = -cost
    model.setObjective(pulp.LpAffineExpression(earnings))

    limits = {}
    for name, rows in book["Usage"].groupby("Resource"):
        users = [made[product] for product in rows["Product"].tolist()]
        load = pulp.LpAffineExpression(zip(users, rows["Amount"].tolist()))
        limits[name] = load <= resources["Capacity"][name]
        model.addConstraint(limits[name])
    time_limit = float(seconds) if seconds else None
    model.solve(pulp.PULP_CBC_CMD(msg=False, gapRel=GAP, timeLimit=time_limit))

    products["Quantity"] = [quantity.value() for quantity in made.values()]
    resources["Worth"] = pd.Series({name: limit.pi for name, limit in limits.items()})
    with pd.ExcelWriter(target, engine="xlsxwriter") as results:
        products.to_excel(results, sheet_name="Products")
        resources.to_excel(results, sheet_name="Resources")
    print(json.dumps({"profit": model.objective.value()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
