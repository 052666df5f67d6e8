"""A made-up sawmill with a part, a material, a by-product, two routes and two markets. It reads without a warning."""

import copy

SAWMILL = {
    "Products": [
        ["Product", "Price", "Variable cost", "Buy-in price", "Max sales", "Shop"],
        ["Desk", 200, 60, None, 20, 2],
        ["Shelf", 70, 40, None, 50, 1],
        ["Frame", None, 10, 19, None, None],
        ["Timber", None, None, 3, None, None],
        ["Offcut", 1, None, None, 30, None],
    ],
    "Resources": [["Resource", "Capacity", "Unit"], ["Shop", 100, "h"], ["Saw", 40, "h"], ["Lathe", 30, "h"]],
    "Routes": [
        ["Product", "Route", "Variable cost", "Saw", "Lathe"],
        ["Frame", "By hand", None, 0.5, None],
        ["Frame", "By machine", 12, None, 0.25],
    ],
    "Components": [
        ["Product", "Component", "Amount"],
        ["Desk", "Frame", 2],
        ["Frame", "Timber", 1.5],
        ["Shelf", "Offcut", -2],
    ],
    "Markets": [
        ["Product", "Market", "Price", "Max sales"],
        ["Desk", "Home", None, 12],
        ["Desk", "Export", 220, 15],
    ],
}


def sawmill(*cells, **sheets):
    """With these sheets in place of its own. Each cell is a sheet, the row's number there, a heading and a value."""
    book = copy.deepcopy(SAWMILL | sheets)
    for sheet, number, heading, value in cells:
        rows = book[sheet]
        if heading not in rows[0]:
            for row in rows:
                row.append(None)
            rows[0][-1] = heading
        if number > len(rows):
            rows.append([None] * len(rows[0]))
        rows[number - 1][rows[0].index(heading)] = value
    return {name: rows for name, rows in book.items() if rows is not None}


def plus(sheet, *rows):
    """The sawmill's sheet with more rows, each filled up with blanks."""
    width = len(SAWMILL[sheet][0])
    return SAWMILL[sheet] + [[*row, *[None] * (width - len(row))] for row in rows]


def entries(usage):
    return list(zip(usage.owner.tolist(), usage.resource.tolist(), usage.amount.round(9).tolist()))


def lines(problem):
    """Each line of Components as its product, its component and its amount."""
    names = problem.products.names
    table = problem.components
    rows = zip(table.product, table.component, table.amount.round(9).tolist())
    return [(names[product], names[component], amount) for product, component, amount in rows]
