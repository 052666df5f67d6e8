"""The Settings sheet: each name with its value beside it, or under it."""

import math
import re
from typing import Any

from mixsheet.i18n import _
from mixsheet.inputs.cells import Grid
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout import surroundings
from mixsheet.inputs.layout.figures import is_number
from mixsheet.inputs.layout.sum_rows import is_total
from mixsheet.inputs.sheets.cost_names import PartName, fixed_part_name, names_depreciation
from mixsheet.inputs.sheets.fixed_costs import FixedCostParts
from mixsheet.inputs.sheets.setting_entries import GLOSSARY, SettingEntry, entries, gives_setting, is_setting
from mixsheet.inputs.sheets.stray_settings import report_strays, warn_of_other_numbers
from mixsheet.inputs.text.names import fold
from mixsheet.inputs.units.amount import Amount
from mixsheet.inputs.units.conversion import Base
from mixsheet.inputs.units.unit import Stated, combined, stated
from mixsheet.inputs.units.unstated import Heading
from mixsheet.messages import Cell, Code
from mixsheet.problem import Settings, schema
from mixsheet.problem.choices import Objective, Unsold
from mixsheet.problem.record import ColumnRead
from mixsheet.problem.schema import Column, Kind

FIXED_COSTS = schema.SETTING["fixed_costs"]
# In the brackets of "Fixed costs (excl. depreciation)" or "Custos fixos (sem depreciação)".
_WITHOUT_DEPRECIATION = re.compile(r"\b(?:ex|exc|excl\w*|before|without|sem|antes da|s/)\W*(?:deprec|non-? ?cash)")
# In the brackets of "Tax rate (on sales)" or "Imposto (ICMS)".
_SALES_TAX = re.compile(r"\b(?:sales|revenue|turnover|vat|gst|faturamento|vendas?|receita|icms|iss|iva|pis|simples)\b")


def read_settings(reading: Reading, title: str, language: str) -> Settings:
    """The settings, with defaults for those not given.

    `title` serves if the sheet gives none. `language` was settled before reading began, and overrides the sheet's.
    """
    reader = _SettingsReader(reading)
    grid = reading.grid(schema.SETTINGS)
    if grid is not None:
        reader.read(grid)
    given = {key: value for key, value in reader.values.items() if value is not None}
    given.setdefault("title", title)
    given["language"] = language
    given["objective"] = Objective(given.get("objective", Objective.PROFIT))
    given["unsold_units"] = Unsold(given.get("unsold_units", Unsold.LOST))
    return Settings(**given, cells=reader.cells)


class _SettingsReader:
    """Gathers each setting's value and cell, by the key that it has in the schema and in Settings."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.log = reading.log
        self.values: dict[str, Any] = {}  # None for a value that was refused
        self.cells: dict[str, Cell] = {}
        self._parts = FixedCostParts(reading)
        self._fixed_costs_exclude_depreciation = False

    def read(self, grid: Grid) -> None:
        """Take every setting on the sheet, and report whatever else stands there."""
        self.reading.values.marks.notice_separator(grid)
        all_entries = list(entries(grid))
        filled = [entry for entry in all_entries if entry.value is not None]
        struck_cells = grid.struck_cells()
        strays = []
        for entry in _currency_first(filled):
            if gives_setting(entry):
                self._take(entry)
                self._warn_if_struck_or_hidden(entry, grid, struck_cells)
            else:
                strays.append(entry)
        self._parts.settle(self.values, self.cells)
        self._add_depreciation()

        fixed_costs = self.values.get("fixed_costs") or math.nan
        report_strays(self.reading, strays, fixed_costs, given_keys=self.cells.keys())
        for entry in all_entries:
            # A line of text with no value may be a remark such as "All amounts in thousands".
            if entry.value is None and not is_setting(entry.label):
                self.reading.quantities.remarks.read(entry.label, entry.label_cell)
        warn_of_other_numbers(self.reading, grid, all_entries)

    def _warn_if_struck_or_hidden(self, entry: SettingEntry, grid: Grid, struck_cells: set[Cell]) -> None:
        if entry.label_cell in struck_cells or entry.cell in struck_cells:
            surroundings.warn_struck(entry.label, entry.label_cell, self.log)
        elif grid.hides(entry.cell) and is_number(entry.value):
            text = _("Hidden, but read like the rest: {names}.", names=entry.label)
            self.log.warning(Code.HIDDEN, entry.cell, text)

    def _take(self, entry: SettingEntry) -> None:
        """Read an entry that is a setting, or a part of the fixed costs."""
        part = fixed_part_name(entry.label)
        if part is not None:
            self._take_fixed_part(entry, part)
            return
        match = GLOSSARY.match(entry.label)
        assert match is not None
        self._set(schema.SETTING[match.term.key], entry, match.unit)

    def _take_fixed_part(self, entry: SettingEntry, part: PartName) -> None:
        if is_total(part.name):
            self._set(FIXED_COSTS, entry, part.unit)
            return
        amount = self._number(FIXED_COSTS, entry, part.unit, read_as=_("Part of the fixed costs"))
        self._parts.add(part.name, amount, entry.label_cell, entry.cell)

    def _set(self, setting: Column, entry: SettingEntry, unit: str) -> None:
        """Store a setting. `unit` is what follows its name in the label, such as "per month"."""
        if setting.key in self.cells:
            self._refuse_repeat(setting, entry)
        self.cells[setting.key] = entry.cell
        if setting is FIXED_COSTS and _WITHOUT_DEPRECIATION.search(fold(unit)):
            self._fixed_costs_exclude_depreciation = True
        if setting.key == "tax_rate" and _SALES_TAX.search(fold(unit)):
            text = _(
                "“{label}” was read as a tax on profit. A tax on sales belongs in Cost % of price, on Products.",
                label=entry.label,
            )
            self.log.warning(Code.UNIT_ASSUMED, entry.label_cell, text)

        if setting.numeric:
            amount = self._number(setting, entry, unit, read_as=setting.label)
            self.values[setting.key] = None if math.isnan(amount) else amount
        else:
            self.values[setting.key] = self._text_or_choice(setting, entry)
        if setting.key == "currency":
            self._set_unit_of_money(self.values["currency"], entry.cell)

    def _refuse_repeat(self, setting: Column, entry: SettingEntry) -> None:
        text = _(
            "{setting} is already set in {cell}. Remove one of them.",
            setting=setting.label,
            cell=self.cells[setting.key].address,
        )
        if setting is FIXED_COSTS:
            text += " " + _("If both count, name each like “Fixed costs: Rent”.")
        self.log.error(Code.DUPLICATE, entry.label_cell, text)

    def _number(self, setting: Column, entry: SettingEntry, unit: str, read_as: str) -> float:
        """The entry's value in the units of the problem; NaN if it is refused."""
        given = combined(stated(unit, entry.label_cell), _unit_around(setting, entry))
        heading = Heading(entry.label, entry.label_cell)
        return self.reading.quantities.setting(entry.value, setting, entry.cell, heading, given, read_as)

    def _text_or_choice(self, setting: Column, entry: SettingEntry) -> str | None:
        self.reading.inputs.read.append(ColumnRead(entry.label_cell, entry.label, setting.label))
        if setting.choices:
            return self.reading.values.choice(entry.value, setting, entry.cell)
        return self.reading.values.text(entry.value, entry.cell)

    def _set_unit_of_money(self, currency: str, cell: Cell) -> None:
        """The Currency setting is the unit of all money that states none. It may have a scale, as in "R$ mil"."""
        unit = stated(currency, cell).unit
        money = unit.counted if unit.currency else Amount()
        self.reading.quantities.converter.money = Base(money, unit.text, cell)
        if money.scale != 1:
            text = _("All money that states no unit, prices too, was taken to be in “{unit}”.", unit=unit.text)
            self.log.warning(Code.UNIT_ASSUMED, cell, text)

    def _add_depreciation(self) -> None:
        """Non-cash costs are a share of Fixed costs, unless the name of those says that they are not in them."""
        if not self._fixed_costs_exclude_depreciation:
            return
        fixed_costs = self.values.get("fixed_costs")
        non_cash_costs = self.values.get("non_cash_costs")
        is_among_parts = any(names_depreciation(part.name) for part in self.reading.inputs.fixed_cost_parts)
        if fixed_costs and non_cash_costs and not is_among_parts:
            self.values["fixed_costs"] = fixed_costs + non_cash_costs
            text = _("The non-cash costs in {cell} were added to these fixed costs.", cell=self.cells["non_cash_costs"])
            self.log.note(Code.COST_PARTS, self.cells["fixed_costs"], text)


def _unit_around(setting: Column, entry: SettingEntry) -> Stated:
    """One heading stands over both money and rates. A "%" there is for the rates, and any other unit for the money."""
    is_percent = "%" in entry.unit.unit.text
    if setting.kind == Kind.MONEY and is_percent:
        return Stated()
    if setting.kind != Kind.MONEY and not is_percent:
        return Stated()
    return entry.unit


def _currency_first(filled: list[SettingEntry]) -> list[SettingEntry]:
    """The currency must be read before any money, since it may be a scale such as "R$ mil"."""
    currencies = []
    others = []
    for entry in filled:
        if GLOSSARY.key(entry.label) == "currency":
            currencies.append(entry)
        else:
            others.append(entry)
    return currencies + others
