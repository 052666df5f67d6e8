"""A small firm with every kind of row, for the tests of what Rules, Scenarios, Periods and Uncertainty apply to."""

from sheet_rows import rows_of

CHANGE = ["Applies to", "Field", "How"]
RULE = ["Applies to", "Measure", "Direction", "Value", "Of"]
N = None

# Desk has markets and routes, Chair has markets, and Stool has neither. Leg is a part, Timber is bought, and Dust is
# given off.
JOINERY = {
    "Products": [
        ["Product", "Group", "Price", "Variable cost", "Max sales", "Buy-in price", "Paint", "Saw", "Saw set-up"],
        ["Desk", "Office", 200, 50, N, N, 2, N, N],
        ["Chair", "Office", N, 20, N, N, 1, 1, N],
        ["Stool", "Seats", 40, 10, 30, N, N, 1, 3],
        ["Leg", "Office", N, 2, N, N, N, 0.25, N],
        ["Timber", "Stores", N, N, N, 5, N, N, N],
        ["Dust", "Scrap", 1, N, N, N, N, N, N],
    ],
    "Resources": [["Resource", "Capacity", "Unit"], ["Saw", 200, "h"], ["Paint", 500, "kg"], ["Robot", 40, "h"]],
    "Routes": [
        ["Product", "Route", "Variable cost", "Max units", "Saw", "Robot", "Robot set-up"],
        ["Desk", "By hand", N, N, 4, N, N],
        ["Desk", "Robot", 60, 30, N, 1, 2],
    ],
    "Components": [
        ["Product", "Component", "Amount", "Route"],
        ["Desk", "Leg", 4, N],
        ["Desk", "Timber", 3, "By hand"],
        ["Desk", "Timber", 2, "Robot"],
        ["Leg", "Timber", 0.5, N],
        ["Leg", "Dust", -0.1, N],
    ],
    "Markets": [
        ["Product", "Market", "Price", "Cost to serve", "Min sales", "Max sales"],
        ["Desk", "Home", N, N, 5, 20],
        ["Desk", "Export", 240, 15, N, 25],
        ["Chair", "Home", 70, N, N, 40],
        ["Chair", "Export", 80, 6, N, 10],
    ],
}


def renamed(sheets, **names):
    """The sheets with other names for some things, headings included."""
    return {sheet: [[names.get(cell, cell) for cell in row] for row in rows] for sheet, rows in sheets.items()}


def with_cells(sheets, sheet, row, cells):
    """The sheets with these cells, by heading, on one row. Row 1 is the first entry; one past the last is a new one."""
    header, *rows = sheets[sheet]
    entries = [dict(zip(header, each)) for each in rows]
    if row > len(entries):
        entries.append({})
    entries[row - 1] |= cells
    return sheets | {sheet: rows_of(entries)}
