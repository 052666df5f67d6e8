"""Finds the names and values on the Settings sheet, whether they run down it or across."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mixsheet.inputs.cells import Grid
from mixsheet.inputs.layout.figures import is_number
from mixsheet.inputs.sheets.cost_names import fixed_part_name
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import text_of
from mixsheet.inputs.units.unit import Stated, combined, is_unit, stated
from mixsheet.messages import Cell, address
from mixsheet.problem import schema

GLOSSARY = Glossary(schema.SETTING_ROWS)
HEADINGS = Glossary(schema.SETTINGS.columns)
# How far into the sheet the column of names is looked for.
MAX_COLUMNS_SEARCHED = 30
MAX_ROWS_SEARCHED = 200
# A column scores 1 for each setting that it names. These add up to less, so they only break ties.
SCORE_FOR_NUMBERS = 0.6
SCORE_FOR_HEADING = 0.3
# "5 kg" and "$0" are amounts. "000" is a scale.
_STARTS_WITH_AMOUNT = re.compile(r"\W*(?:[1-9]|0\b)")


class SettingEntry(NamedTuple):
    """A label on the sheet and the value beside it. The label need not be a setting, and the value may be None."""

    label: str
    label_cell: Cell
    value: object
    cell: Cell
    unit: Stated = Stated()  # from the heading of the values, or a cell beside this one


class _ValueColumn(NamedTuple):
    column: int
    unit: Stated = Stated()  # from its heading, as in "Value ($000)"


def is_setting(label: str) -> bool:
    """Whether a label names a setting, or a part of the fixed costs."""
    return bool(GLOSSARY.key(label) or fixed_part_name(label))


def gives_setting(entry: SettingEntry) -> bool:
    """Whether a filled entry is a setting. One of a later format must hold one of its choices.

    So "Unsold units | 120" stays a row of the user's own.
    """
    key = GLOSSARY.key(entry.label)
    if key is not None and schema.SETTING[key].is_later:
        return Glossary(schema.SETTING[key].choices).key(text_of(entry.value)) is not None
    return is_setting(entry.label)


def entries(grid: Grid) -> Iterator[SettingEntry]:
    """Each label with its value. The values are next to the labels, unless a heading such as Value says otherwise."""
    if not grid.cells.size:
        return
    grid, label_column = _find_labels(grid)
    values = _ValueColumn(label_column + 1)
    for row, line in enumerate(grid.cells):
        label = text_of(line[label_column])
        headed = _headed_value_column(grid, row, label_column)
        if headed is not None and not is_setting(label):
            values = headed
            continue
        if not label:
            continue
        label_cell = grid.cell(row, label_column)
        if values.column >= len(line):
            yield SettingEntry(label, label_cell, None, _cell_after(grid, row, label_column))
            continue
        unit = combined(_unit_in_row(grid, row, label_column, values.column), values.unit)
        yield SettingEntry(label, label_cell, line[values.column], grid.cell(row, values.column), unit)


def _headed_value_column(grid: Grid, row: int, label_column: int) -> _ValueColumn | None:
    """The first column after the labels that this row heads Value."""
    line = grid.cells[row]
    for column in range(label_column + 1, len(line)):
        match = HEADINGS.match(text_of(line[column]))
        if match and match.term.key == "value":
            return _ValueColumn(column, stated(match.unit, grid.cell(row, column)))
    return None


def _unit_in_row(grid: Grid, row: int, label_column: int, value_column: int) -> Stated:
    """The first cell after the label that holds only a unit, such as "per month"."""
    line = grid.cells[row]
    for column in range(label_column + 1, len(line)):
        value = line[column]
        if column == value_column or not isinstance(value, str):
            continue
        if is_unit(text_of(value)) and not _STARTS_WITH_AMOUNT.match(value):
            return stated(text_of(value), grid.cell(row, column))
    return Stated()


def _cell_after(grid: Grid, row: int, column: int) -> Cell:
    """The next cell on the sheet. The grid has no place for it, since it leaves out empty columns."""
    line = int(grid.row_at[row])
    place = int(grid.column_at[column]) + 1
    if grid.across:
        return Cell(grid.name, address(place, line))
    return Cell(grid.name, address(line, place))


def _find_labels(grid: Grid) -> tuple[Grid, int]:
    """The sheet turned so that the labels run down, and their column."""
    best_view = grid
    best_column = 0
    best_score = -1.0
    for view in (grid, grid.turned()):
        width = view.cells.shape[1]
        for column in range(min(width, MAX_COLUMNS_SEARCHED)):
            score = _score_as_labels(view, column)
            if score > best_score:
                best_view = view
                best_column = column
                best_score = score
    return best_view, best_column


def _score_as_labels(grid: Grid, column: int) -> float:
    """How much a column looks like the one that names the settings."""
    texts = [text_of(value) for value in grid.cells[:MAX_ROWS_SEARCHED, column]]
    setting_rows = [row for row, text in enumerate(texts) if is_setting(text)]
    # Two names for one setting count once. A part of the fixed costs has no key, and counts by its text.
    distinct_settings = {GLOSSARY.key(texts[row]) or texts[row] for row in setting_rows}
    score = float(len(distinct_settings))

    beside_settings = grid.cells[setting_rows, column + 1 :]
    if any(is_number(value) for value in beside_settings.flat):
        score += SCORE_FOR_NUMBERS
    if any(HEADINGS.key(text) == "setting" for text in texts):
        score += SCORE_FOR_HEADING
    return score
