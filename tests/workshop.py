"""A made-up workshop, and ways to retype it. By hand: 50 shelves and 12.5 desks fill the 100 hours and earn 2,500."""

import tempfile
from pathlib import Path

import pytest
from support import write_book

import mixsheet

PRICE, COST, DEMAND, HOURS = [200, 70, 40], [120, 40, 25], [20, 50, 30], [4, 1, 1]
NAMES = ("Desk", "Shelf", "Bench")


def workshop(*columns, without=(), shop=(100, "h"), **sheets):
    """Each column is a heading and three values. It replaces the column whose heading starts with the same word."""
    table = [("Product", *NAMES), ("Price", *PRICE), ("Variable cost", *COST), ("Max sales", *DEMAND), ("Shop", *HOURS)]
    usual = [column[0] for column in table]
    for column in columns:
        at = next((at for at, name in enumerate(usual) if name and column[0].startswith(name)), None)
        if at is None:
            table.append(column)
        else:
            table[at], usual[at] = column, None
    table = [column for column in table if column[0] not in without]
    resources = [["Resource", "Capacity", "Unit"], ["Shop", *shop]]
    return {"Products": [list(row) for row in zip(*table)], "Resources": resources, **sheets}


def read(sheets, formats=None, edit=None):
    """Through a real file. `formats` gives number formats by range of Products, or by "Sheet!range"."""

    def dress(book):
        for area, code in (formats or {}).items():
            sheet, _mark, cells = area.rpartition("!")
            for row in book[sheet or "Products"][cells if ":" in cells else f"{cells}:{cells}"]:
                for cell in row:
                    cell.number_format = code
        if edit:
            edit(book)

    with tempfile.TemporaryDirectory() as folder:
        return mixsheet.read(write_book(Path(folder) / "in.xlsx", sheets, dress))


def told(problem, level="warning"):
    return [(m.code, f"{m.sheet}!{m.cell}") for m in problem.messages if m.level == level]


def profit(problem):
    return pytest.approx(mixsheet.solve(problem, gap=0).totals.profit)


def refusal(sheets, formats=None):
    """The only error."""
    with pytest.raises(mixsheet.InputError) as caught:
        read(sheets, formats)
    (error,) = [message for message in caught.value.messages if message.level == "error"]
    return error
