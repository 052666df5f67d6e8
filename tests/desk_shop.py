"""A small firm with a chain, for figures that can be worked by hand.

A desk takes two frames and an hour. A frame costs 10 and half an hour to make, or 16 to buy. The 40 hours make all 30
desks and 20 frames, and the other 40 frames are bought:

    revenue   20 × 100 + 10 × 90                  2,900
    costs     30 × 20 + 20 × 10 + 40 × 16 + 10 × 5   1,490
    profit                                        1,410
"""

DESK_SHOP = {
    "Products": [
        ["Product", "Variable cost", "Buy-in price", "Max buy-in", "Shop"],
        ["Desk", 20, None, None, 1],
        ["Frame", 10, 16, None, 0.5],
    ],
    "Resources": [["Resource", "Capacity"], ["Shop", 40]],
    "Components": [["Product", "Component", "Amount"], ["Desk", "Frame", 2]],
    "Markets": [
        ["Product", "Market", "Price", "Cost to serve", "Min sales", "Max sales", "Current sales"],
        ["Desk", "Home", 100, None, None, 20, None],
        ["Desk", "Export", 90, 5, None, 10, None],
    ],
}


def desk_shop(*cells, **sheets):
    """The firm with other values, each given as (sheet, row, heading, value), and with further sheets."""
    book = {name: [list(row) for row in rows] for name, rows in (DESK_SHOP | sheets).items()}
    for sheet, row, heading, value in cells:
        rows = book[sheet]
        if heading not in rows[0]:
            for line in rows:
                line.append(None)
            rows[0][-1] = heading
        rows[row][rows[0].index(heading)] = value
    return book
