"""The Settings sheet: each name with its value beside it, or under it."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.cells import Grid, Percent, is_filled
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout import surroundings
from mixsheet.inputs.layout.figures import figures_of
from mixsheet.inputs.layout.sum_rows import is_total
from mixsheet.inputs.layout.tables import is_number
from mixsheet.inputs.sheets.cost_parts import fixed_part, names_a_total
from mixsheet.inputs.sheets.fixed_costs import FixedCostParts, names_depreciation
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import contains, fold, is_marked_own, near_miss, normalise, text_of
from mixsheet.inputs.units.conversion import Base
from mixsheet.inputs.units.silence import Heading
from mixsheet.inputs.units.unit import Amount, Stated, combined, is_unit, stated
from mixsheet.messages import Cell, Code, address
from mixsheet.problem import Settings, schema
from mixsheet.problem.record import ColumnRead
from mixsheet.problem.schema import Column, Kind

GLOSSARY = Glossary(schema.SETTING_ROWS)
HEADINGS = Glossary(schema.SETTINGS.columns)
FIXED_COSTS = schema.SETTING["fixed_costs"]
MAX_STRAY_CELLS = 2000
_WITHOUT_DEPRECIATION = re.compile(r"\b(?:ex|exc|excl\w*|before|without|sem|antes da|s/)\W*(?:deprec|non-? ?cash)")
_SALES_TAX = re.compile(r"\b(?:sales|revenue|turnover|vat|gst|faturamento|vendas?|receita|icms|iss|iva|pis|simples)\b")


class Entry(NamedTuple):
    label: str
    label_cell: Cell
    value: object
    cell: Cell
    unit: Stated = Stated()  # from the heading of the values, or a cell beside this one


def entries(grid: Grid) -> Iterator[Entry]:
    if not grid.cells.size:
        return
    grid, names = _column_of_names(grid)
    values = names + 1
    heading = Stated()
    for row, line in enumerate(grid.cells):
        label = text_of(line[names])
        headed = [(at, HEADINGS.match(text_of(line[at]))) for at in range(names + 1, len(line))]
        value_headings = [(at, found.unit) for at, found in headed if found and found.term.key == "value"]
        if value_headings and not _is_setting(label):
            values, unit = value_headings[0]
            heading = stated(unit, grid.cell(row, values))
        elif label and values < len(line):
            unit_cells = (at for at in range(names + 1, len(line)) if at != values and _is_unit_cell(line[at]))
            beside = next((stated(text_of(line[at]), grid.cell(row, at)) for at in unit_cells), Stated())
            yield Entry(label, grid.cell(row, names), line[values], grid.cell(row, values), combined(beside, heading))
        elif label:
            at = int(grid.row_at[row]), int(grid.column_at[names]) + 1
            yield Entry(label, grid.cell(row, names), None, Cell(grid.name, address(*at[:: -1 if grid.across else 1])))


def _is_setting(label: str) -> bool:
    return bool(GLOSSARY.key(label) or fixed_part(label))


def _is_unit_cell(value: object) -> bool:
    return isinstance(value, str) and is_unit(text_of(value)) and not re.match(r"\W*(?:[1-9]|0\b)", value)


def _column_of_names(grid: Grid) -> tuple[Grid, int]:
    """The sheet turned so that the names run down, and their column."""
    best_score = -1.0
    best = grid, 0
    for view in (grid, grid.turned()):
        for column in range(min(view.cells.shape[1], 30)):
            texts = [text_of(value) for value in view.cells[:200, column]]
            beside = view.cells[:, column + 1 :]
            has_values = any(_is_setting(text) and any(map(is_number, row)) for text, row in zip(texts, beside))
            score = len({GLOSSARY.key(text) or text for text in texts if _is_setting(text)}) + 0.6 * has_values
            score += 0.3 * any(HEADINGS.key(text) == "setting" for text in texts)
            if score > best_score:
                best_score = score
                best = view, column
    return best


def read_settings(reading: Reading, title: str, language: str) -> Settings:
    reader = _Reader(reading)
    if grid := reading.grid(schema.SETTINGS):
        reader.read(grid)
    given = {key: value for key, value in reader.found.items() if value is not None}
    return Settings(**{"title": title, **given, "language": language, "cells": reader.cells})


class _Reader:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.log = reading.log
        self.found: dict[str, Any] = {}
        self.cells: dict[str, Cell] = {}
        self.parts = FixedCostParts(reading)
        self.remarks = reading.quantities.remarks
        self.is_before_depreciation = False

    def read(self, grid: Grid) -> None:
        self.reading.values.marks.notice_separator(grid)
        listed = list(entries(grid))
        filled = [entry for entry in listed if entry.value is not None]
        struck = grid.struck_cells()
        strays = []
        # The currency comes first, since it may be a scale such as "R$ mil".
        for entry in sorted(filled, key=lambda entry: GLOSSARY.key(entry.label) != "currency"):
            if not self._take(entry):
                strays.append(entry)
            elif struck.intersection((entry.label_cell, entry.cell)):
                surroundings.warn_struck(entry.label, entry.label_cell, self.log)
            elif grid.hides(entry.cell) and is_number(entry.value):
                self.log.warning(Code.HIDDEN, entry.cell, _("Hidden, but read like the rest: {}.", entry.label))
        self.parts.settle(self.found, self.cells)
        self._add_depreciation()
        figures = figures_of(np.array([entry.value for entry in strays], dtype=object))
        fixed = self.found.get("fixed_costs") or math.nan
        are_its_parts = len(strays) > 1 and math.isclose(np.nansum(figures), fixed)
        for entry, figure in zip(strays, figures):
            self._report_stray(entry, are_its_parts or (names_a_total(entry.label) and math.isclose(figure, fixed)))
        for entry in listed:
            if entry.value is None and not _is_setting(entry.label):
                self.remarks.read(entry.label, entry.label_cell)
        self._warn_of_other_numbers(grid, listed)

    def _take(self, entry: Entry) -> bool:
        """Whether the entry is a setting."""
        if part := fixed_part(entry.label):
            name, unit = part
            if is_total(name):
                self._set(FIXED_COSTS, entry, unit)
            else:
                amount = self._number(FIXED_COSTS, entry, unit, _("Part of the fixed costs"))
                self.parts.add(name, amount, entry.label_cell, entry.cell)
        elif match := GLOSSARY.match(entry.label):
            self._set(schema.SETTING[match.term.key], entry, match.unit)
        return bool(part or match)

    def _set(self, column: Column, entry: Entry, unit: str) -> None:
        if column.key in self.cells:
            self._refuse_again(column.label, entry, self.cells[column.key])
        self.cells[column.key] = entry.cell
        if column is FIXED_COSTS and _WITHOUT_DEPRECIATION.search(fold(unit)):
            self.is_before_depreciation = True
        if column.key == "tax_rate" and _SALES_TAX.search(fold(unit)):
            text = _(
                "“{}” was read as a tax on profit. A tax on sales belongs in Cost % of price, on Products.", entry.label
            )
            self.log.warning(Code.UNIT_ASSUMED, entry.label_cell, text)
        if column.numeric:
            amount = self._number(column, entry, unit, column.label)
            self.found[column.key] = None if math.isnan(amount) else amount
            return
        values = self.reading.values
        if column.choices:
            self.found[column.key] = values.choice(entry.value, column, entry.cell)
        else:
            self.found[column.key] = values.text(entry.value, entry.cell)
        self.reading.inputs.read.append(ColumnRead(entry.label_cell, entry.label, column.label))
        if column.key == "currency":
            currency = stated(self.found[column.key], entry.cell).unit
            money = currency.counted if currency.currency else Amount()
            self.reading.quantities.converter.money = Base(money, currency.text, entry.cell)
            if money.scale != 1:
                text = _("All money that states no unit, prices too, was taken to be in “{}”.", currency.text)
                self.log.warning(Code.UNIT_ASSUMED, entry.cell, text)

    def _add_depreciation(self) -> None:
        """Non-cash costs are a share of Fixed costs, unless the name of those says that they are not in them."""
        fixed = self.found.get("fixed_costs")
        non_cash = self.found.get("non_cash_costs")
        is_a_part = any(names_depreciation(part.name) for part in self.reading.inputs.fixed_cost_parts)
        if self.is_before_depreciation and fixed and non_cash and not is_a_part:
            self.found["fixed_costs"] = fixed + non_cash
            text = _("The non-cash costs in {} were added to these fixed costs.", self.cells["non_cash_costs"])
            self.log.note(Code.COST_PARTS, self.cells["fixed_costs"], text)

    def _number(self, column: Column, entry: Entry, unit: str, label: str) -> float:
        around = entry.unit if (column.kind == Kind.MONEY) != ("%" in entry.unit.unit.text) else Stated()
        given = combined(stated(unit, entry.label_cell), around)
        name = Heading(entry.label, entry.label_cell)
        return self.reading.quantities.setting(entry.value, column, entry.cell, name, given, label)

    def _refuse_again(self, label: str, entry: Entry, first: Cell) -> None:
        text = _("{} is already set in {}. Remove one of them.", label, first.address)
        if label == FIXED_COSTS.label:
            text += " " + _("If both count, name each like “Fixed costs: Rent”.")
        self.log.error(Code.DUPLICATE, entry.label_cell, text)

    def _report_stray(self, entry: Entry, is_explained: bool) -> None:
        """An explained figure is a part of Fixed costs, or their total."""
        label = entry.label
        is_figure = is_number(entry.value) and not is_marked_own(label)
        is_year = normalise(label) in ("year", "ano", "exercicio") and not surroundings.is_amount(entry.value)
        text = _("“{}” is not a setting, so its value is not used.", label)
        self.reading.inputs.leave_out(entry.label_cell, label, _("Not a setting"))
        if meant := self._meant(label, is_figure):
            doubt = _("“{}” is not a setting.", label) + " " + _("Did you mean “{}”?", meant)
            if meant == schema.SETTING["tax_rate"].label:
                doubt += " " + _("That is the tax on profit. A tax on sales belongs in Cost % of price, on Products.")
            self.log.error(Code.NEAR_MISS, entry.label_cell, doubt)
        elif is_figure and not (is_explained or is_year):
            name = label.rpartition(":")[2].strip() or label
            advice = _(
                "If it is a fixed cost, name it “Fixed costs: {}”; if it is only for you, “Note: {}”.", name, label
            )
            if isinstance(entry.value, Percent) or "%" in text_of(entry.value):
                advice = _("If it is the tax on profit, name it Tax rate; if it is only for you, “Note: {}”.", label)
            self.log.warning(Code.OWN_SETTING, entry.label_cell, f"{text} {advice}")
        else:
            self.log.note(Code.OWN_SETTING, entry.label_cell, text)
            if not is_marked_own(label):
                self.remarks.read(text_of(entry.value), entry.cell)

    def _meant(self, label: str, is_figure: bool) -> str | None:
        """The absent setting that a label may be a slip for."""
        absent = {
            name: column.label
            for column in schema.SETTING_ROWS
            if column.key not in self.cells
            for name in (column.en, column.pt, *column.synonyms)
            if len(name) > 4
        }
        meant = near_miss(label, absent) or next((name for name in absent if is_figure and contains(label, name)), None)
        return absent[meant] if meant else None

    def _warn_of_other_numbers(self, grid: Grid, listed: list[Entry]) -> None:
        """A second column of values, or a value with no name."""
        taken = {entry.cell for entry in listed}
        for row, column in np.argwhere(is_filled(grid.cells))[:MAX_STRAY_CELLS].tolist():
            cell = grid.cell(row, column)
            value = grid.cells[row, column]
            is_marked = any(is_marked_own(text_of(other)) for other in (*grid.cells[row, :3], *grid.cells[:3, column]))
            if cell not in taken and surroundings.is_amount(value) and not is_marked:
                text = _(
                    "The number {} was left out: only the one value beside each setting's name is read. Move it "
                    "there if it should count, or head its column “Note:”.",
                    text_of(value),
                )
                self.log.warning(Code.LEFT_OUT, cell, text)
                self.reading.inputs.leave_out(cell, text_of(value), _("Numbers that are not used"))
