"""The Settings sheet: each name with its value beside it, or under it."""

import math
from collections.abc import Iterator
from typing import Any

from mixsheet import schema
from mixsheet.i18n import _
from mixsheet.messages import Cell, address
from mixsheet.problem import Settings
from mixsheet.workbook.cells import Grid
from mixsheet.workbook.names import Glossary, contains, near_miss, text_of
from mixsheet.workbook.reading import Reading
from mixsheet.workbook.tables import is_number

GLOSSARY = Glossary(schema.SETTING_ROWS)


def entries(grid: Grid) -> Iterator[tuple[str, Cell, object, Cell]]:
    """Each label with its cell, and its value with its cell."""
    if not grid.cells.size:
        return
    headings, best = Glossary(schema.SETTINGS.columns), (-1.0, grid, 0)
    for view in (grid, grid.turned()):
        for column in range(min(view.cells.shape[1], 30)):
            texts = [text_of(value) for value in view.cells[:200, column]]
            has_values = any(
                GLOSSARY.key(t) and any(map(is_number, row)) for t, row in zip(texts, view.cells[:, column + 1 :])
            )
            score = len({GLOSSARY.key(text) for text in texts} - {None}) + 0.6 * has_values
            score += 0.3 * any(headings.key(text) == "setting" for text in texts)
            if score > best[0]:
                best = score, view, column
    _score, grid, names = best
    values = names + 1
    for row, line in enumerate(grid.cells):
        keys = [headings.key(text_of(value)) for value in line]
        if "value" in keys[names + 1 :] and not GLOSSARY.key(text_of(line[names])):
            values = keys.index("value", names + 1)
        elif line[names] is not None and values < len(line):
            yield text_of(line[names]), grid.cell(row, names), line[values], grid.cell(row, values)
        elif line[names] is not None:
            at = int(grid.row_at[row]), int(grid.column_at[names]) + 1
            yield (
                text_of(line[names]),
                grid.cell(row, names),
                None,
                Cell(grid.name, address(*(at[::-1] if grid.across else at))),
            )


def read_settings(reading: Reading, title: str, language: str) -> Settings:
    grid, log, values = reading.grid(schema.SETTINGS), reading.log, reading.values
    found: dict[str, Any] = {}
    cells: dict[str, Cell] = {}
    strays = []
    for label, label_cell, value, cell in entries(grid) if grid else ():
        match = GLOSSARY.match(label)
        if value is None:
            continue
        if match is None:
            strays.append((label, label_cell, value))
            continue
        column = schema.SETTING[match[0].key]
        if column.key in cells:
            log.error(
                "duplicate",
                label_cell,
                _("{} is already set in {}. Remove one of them.", column.label, cells[column.key].address),
            )
        cells[column.key] = cell
        if column.numeric:
            values.check_unit(match[2], column, label_cell)
            read = values.number(value, column, cell)
            found[column.key] = None if math.isnan(read) else float(read)
        else:
            found[column.key] = values.choice(value, column, cell) if column.choices else values.text(value, cell)
    absent = {
        name: c.label
        for c in schema.SETTING_ROWS
        if c.key not in cells
        for name in (c.en, c.pt, *c.synonyms)
        if len(name) > 4
    }
    for label, cell, value in strays:
        meant = near_miss(label, absent) or next(
            (name for name in absent if is_number(value) and contains(label, name)), None
        )
        if meant:
            log.error(
                "near_miss", cell, _("“{}” is not a setting.", label) + " " + _("Did you mean “{}”?", absent[meant])
            )
        elif is_number(value):
            log.warning("own_setting", cell, _("“{}” is not a setting, so its value is not used.", label))
        else:
            log.note("own_setting", cell, _("“{}” is not a setting, so its value is not used.", label))
    given = {key: value for key, value in found.items() if value is not None}
    return Settings(**{"title": title, **given, "language": language, "cells": cells})
