"""The alternative to mixsheet: pandas in, PuLP, two bare tables out, and no checks.

Usage: baseline.py INPUT OUTPUT [SECONDS]
"""

import json
import sys
import warnings

import pandas as pd
import pulp


def main(source: str, target: str, seconds: str | None = None) -> None:
    warnings.simplefilter("ignore")
    book = pd.read_excel(source, sheet_name=None)
    products, capacities = book["Products"].set_index("Product"), book["Resources"].set_index("Resource")

    model, kind = pulp.LpProblem("baseline", pulp.LpMaximize), "Integer" if "Whole units" in products else "Continuous"
    most = products["Max sales"].to_dict()
    made = {name: model.add_variable(f"made{i}", 0, most[name], kind) for i, name in enumerate(most)}
    earnings = {made[name]: margin for name, margin in (products["Price"] - products["Variable cost"]).items()}
    for i, (name, cost) in enumerate(products.get("Product fixed cost", {}).items()):
        listed = model.add_variable(f"listed{i}", cat="Binary")
        model.addConstraint(made[name] - most[name] * listed <= 0)
        earnings[listed] = -cost
    model.setObjective(pulp.LpAffineExpression(earnings))

    limits = {}
    for name, rows in book["Usage"].groupby("Resource"):
        load = pulp.LpAffineExpression(zip(map(made.get, rows["Product"].tolist()), rows["Amount"].tolist()))
        limits[name] = load <= capacities["Capacity"][name]
        model.addConstraint(limits[name])
    model.solve(pulp.PULP_CBC_CMD(msg=False, gapRel=1e-4, timeLimit=seconds and float(seconds)))

    products["Quantity"] = [quantity.value() for quantity in made.values()]
    capacities["Worth"] = pd.Series({name: limit.pi for name, limit in limits.items()})
    with pd.ExcelWriter(target, engine="xlsxwriter") as results:
        products.to_excel(results, sheet_name="Products")
        capacities.to_excel(results, sheet_name="Resources")
    print(json.dumps({"profit": model.objective.value()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
