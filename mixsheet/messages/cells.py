"""Places in a workbook, as Excel writes them."""

from string import ascii_uppercase
from typing import NamedTuple


class Cell(NamedTuple):
    """Such as Products!B2. Without an address it is the whole sheet."""

    sheet: str | None = None
    address: str | None = None

    def __str__(self) -> str:
        return "!".join(part for part in self if part)


NOWHERE = Cell()


def column_letters(column: int) -> str:
    """Column 0 is A, 25 is Z and 26 is AA."""
    letters = ""
    while column >= 0:
        letters = ascii_uppercase[column % 26] + letters
        column = column // 26 - 1
    return letters


def address(row: int, column: int) -> str:
    """Row 0 and column 0 are A1."""
    return f"{column_letters(column)}{row + 1}"
