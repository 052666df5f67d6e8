"""Which format of the template a workbook was made from, as its opening sheet shows."""

from typing import NamedTuple

from mixsheet.inputs.cells import Grid
from mixsheet.inputs.formats import InputBook
from mixsheet.inputs.text.names import normalise, text_of
from mixsheet.messages import InputError
from mixsheet.problem import schema
from mixsheet.problem.schema import Term

# From the second format on, a row of the opening sheet has this label and the format's number.
FORMAT_LABEL = Term("format", "Format", "Formato")
MAX_ROWS = 200  # a longer sheet is the user's own

# The opening sheet's name and title, as the first format has them in each language.
_START_SHEETS = ("starthere", "comeceaqui")
_START_TITLES = ("Which products should we make, and how many?", "Quais produtos fabricar, e em que quantidade?")


class Origin(NamedTuple):
    """A workbook's format, and the sheet that shows it. One that no template made is taken to be of the latest."""

    format: int = schema.FORMAT
    sheet: str = ""


def origin_of(book: InputBook) -> Origin:
    """What the template's opening sheet says, if the workbook has one."""
    for name in book.sheet_names:
        if normalise(name) not in _START_SHEETS:
            continue
        try:
            grid = book.grid(name, MAX_ROWS)
        except InputError:  # a sheet that holds no input must not stop the run
            continue
        if grid.cells.size and text_of(grid.cells[0, 0]) in _START_TITLES:
            return Origin(_stated_format(grid), name)
    return Origin()


def _stated_format(grid: Grid) -> int:
    for row in grid.cells[:MAX_ROWS]:
        label, *others = (text_of(value) for value in row)
        numbers = [text for text in others if text.isdecimal()]
        if label in (FORMAT_LABEL.en, FORMAT_LABEL.pt) and numbers:
            return int(numbers[0])
    return schema.FIRST_FORMAT
