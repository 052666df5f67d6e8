"""What the readers of all sheets share: the log, the names met so far, and opening a sheet's table."""

import re
from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.i18n import _, listed
from mixsheet.inputs.cells import Fault, Grid, is_filled
from mixsheet.inputs.layout import surroundings
from mixsheet.inputs.layout.own_columns import OwnColumns
from mixsheet.inputs.layout.rows import RowSorter, Sums
from mixsheet.inputs.layout.tables import Header, Meaning, Recogniser, Table, find_header
from mixsheet.inputs.quantities import Quantities
from mixsheet.inputs.text.glossary import UNBRACKETED, Glossary, with_loose_unit
from mixsheet.inputs.text.names import NameIndex, contains, is_marked_own, near_miss, normalise, readings
from mixsheet.inputs.units.unit import is_unit, unit_of
from mixsheet.inputs.values import Numbers, Values
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import schema
from mixsheet.problem.record import ColumnRead, Inputs
from mixsheet.problem.schema import Column, Sheet


def recogniser(sheet: Sheet) -> Recogniser:
    glossary = Glossary(sheet.columns)

    def recognise(text: str) -> Meaning | None:
        found = glossary.match(text)
        return Meaning(found.term.key, found.rank, found.unit) if found else None

    return recognise


def unit_in_name(name: str) -> str:
    """The unit in "Oven (h)". "Oven (small)" and "Press (200 t)" have none."""
    unit = readings(name)[-1][1]
    is_a_size = bool(re.match(r"(?!1[.,]?000\b)[1-9]", unit))
    return unit if is_unit(unit) and not is_a_size else ""


class Reading:
    def __init__(self, grids: dict[str, Grid], log: Log, values: Values) -> None:
        self.grids = grids
        self.log = log
        self.values = values
        self.inputs = Inputs()
        self.quantities = Quantities(values, self.inputs)
        self.own_columns = OwnColumns(log, self.inputs, self.quantities)
        self.products = NameIndex(())
        self.resources = NameIndex(())
        self.groups: tuple[str, ...] = ()
        self.has_margin_in_percent: Flags = np.zeros(0, dtype=bool)  # by product

    def grid(self, sheet: Sheet) -> Grid | None:
        grid = self.grids.get(sheet.key)
        return grid if grid is not None and grid.cells.size else None

    def table(
        self, sheet: Sheet, anchor: str, needs: tuple[str, ...] = (), recognise: Recogniser | None = None
    ) -> Table | None:
        """The sheet's table, untrimmed; None if there is no such sheet, or after an error."""
        if (grid := self.grid(sheet)) is None:
            return None
        self.values.marks.notice_separator(grid)
        table = find_header(grid, recognise or recogniser(sheet), anchor, nameless=anchor == "name")
        missing = [key for key in (anchor, *needs) if table is None or key not in table.known]
        if table is None or missing:
            labels = listed([sheet[key].label for key in missing])
            if table is None or not self.refuse_near_misses(table, [sheet[key] for key in missing]):
                cell = table.known[anchor].cell if table else grid.cell(0, 0)
                self.log.error(
                    Code.NO_HEADER,
                    cell,
                    _("No heading was found for {}. Put the headings in one row, above the entries.", labels),
                )
            return None
        return table

    def entries(
        self,
        table: Table,
        anchor: str,
        used: list[Header] | None = None,
        is_known: Callable[[str], bool] = lambda name: False,
        sums: Sums = Sums.PLAIN_NAME,
    ) -> Table:
        """The table without its totals and notes, judged by the headers in `used`."""
        used = used or list(table.known.values())
        remarks = self.quantities.remarks
        sorter = RowSorter(table, anchor, used, is_known, self.log, self.inputs)
        table = sorter.entries(sums)
        surroundings.read_titles(table, self.log, self.inputs)
        surroundings.read_remarks(table, [*range(table.top), *sorter.notes], remarks)
        remarks.read(table.known[anchor].text, table.known[anchor].cell)
        surroundings.warn_of_table_beside(table, self.log)
        surroundings.warn_of_hidden(table, used, self.log)
        surroundings.warn_of_struck(table, table.known[anchor], used, self.log)
        self._refuse_rival_headers(table)
        return table

    def _refuse_rival_headers(self, table: Table) -> None:
        for header in table.others:
            first = table.known.get(header.meaning.key) if header.meaning else None
            if isinstance(header.value, Fault) and table.is_used(header):
                self.values.text(header.value, header.cell)
            elif first and first.meaning and header.meaning and table.is_used(header):
                if header.meaning.rank >= UNBRACKETED > first.meaning.rank:
                    continue
                # Two synonyms of a number column leave no way to tell which is meant.
                same_rank = header.meaning.rank == first.meaning.rank
                if same_rank or (first.meaning.rank and header.meaning.key not in ("name", "group")):
                    text = _(
                        "“{}” and “{}” ({}) head the same thing. Rename or remove one.",
                        header.text,
                        first.text,
                        first.cell.address,
                    )
                    self.log.error(Code.DUPLICATE, header.cell, text)

    def refuse_near_misses(self, table: Table, absent: list[Column], resources: tuple[str, ...] = ()) -> list[Header]:
        """Headers that look like a slip for something absent: to ignore them would change the plan."""
        spellings = {name: c.label for c in absent for name in (c.en, c.pt, *(s for s in c.synonyms if len(s) > 5))}
        spellings |= {name: name for name in resources}
        counted = [name for column in absent if column.numeric for name in (column.en, column.pt)] + list(resources)
        counted += [name for name in ("demand", "demanda") if name in spellings]
        refused = []
        for header in table.others:
            if not header.text or header.meaning or is_marked_own(header.text) or not table.is_used(header):
                continue
            meant = near_miss(header.text, spellings)
            if meant is None and table.has_numbers(header):
                meant = next(
                    (n for n in counted if contains(header.text, n) or (n in resources and contains(n, header.text))),
                    None,
                )
            if meant is not None:
                text = _(
                    "Is “{}” meant to be “{}”? Then head it so, with any unit in brackets. If it is your own column, "
                    "start its heading with “Note:”.",
                    header.text,
                    spellings[meant],
                )
                self.log.error(Code.NEAR_MISS, header.cell, text)
                refused.append(header)
        return refused

    def other_columns(
        self,
        table: Table,
        sheet: Sheet,
        resources: tuple[str, ...] = (),
        spare: tuple[str, ...] = (),
        derived: Mapping[str, Floats] | None = None,
    ) -> None:
        """Account for the columns that were not read as numbers. A slip for a `spare` column does no harm."""
        absent = [column for column in sheet.columns if column.key not in table.known and column.key not in spare]
        refused = self.refuse_near_misses(table, absent, resources)
        own = [header for header in table.others if header not in refused and table.is_used(header)]
        for header in own:
            if not header.text and table.has_numbers(header):
                spilled = table.grid.marks.is_text and header.column == table.grid.cells.shape[1] - 1
                self.refuse_headless(table, header, fatal=spilled or header.value is not None)
            elif not header.text:
                self.own_columns.heed_units(table, sheet, header)
        self.own_columns.report(table, sheet, [header for header in own if header.text], derived)
        self.record_columns(table, sheet)

    def record_columns(self, table: Table, sheet: Sheet) -> None:
        """Columns of numbers are recorded as they are converted. This records the others, and notes synonyms."""
        if (units := table.known.get("unit")) and sheet is not schema.RESOURCES:
            self.inputs.read.append(ColumnRead(units.cell, units.text, _("The unit of each amount")))
        for column in sheet.columns:
            header = table.known.get(column.key)
            if header is None or header.meaning is None or not table.is_used(header):
                continue
            if not column.numeric:
                self.inputs.read.append(ColumnRead(header.cell, header.text, column.label))
            elif header.meaning.rank:
                self.log.note(Code.SYNONYM, header.cell, _("“{}” was read as {}.", header.text, column.label))

    def refuse_headless(self, table: Table, header: Header, fatal: bool = True) -> None:
        cell = table.cell(header, int(is_filled(table.values(header)).argmax()))
        text = _("This value stands under no heading, so it cannot be used. Give its column a heading, or move it.")
        (self.log.error if fatal else self.log.warning)(Code.NO_HEADER, cell, text)
        self.inputs.leave_out(cell, "", _("Numbers under no heading"))

    def unique_names(self, table: Table, key: str, column: Column) -> tuple[str, ...]:
        names = self.values.texts(table, key)
        keys = [name.casefold() for name in names]
        if "" in keys or len(set(keys)) < len(keys):
            first: dict[str, int] = {}
            for row, name in enumerate(keys):
                if not name:
                    self.missing(table, column, row, key)
                elif first.setdefault(name, row) != row:
                    self.duplicate(names[row], table.cell(key, row), table.cell(key, first[name]))
        return tuple(names)

    def duplicate(self, name: str, cell: Cell, first: Cell) -> None:
        text = _("“{}” already stands in {}. Rename or remove one of them.", name, first.address)
        self.log.error(Code.DUPLICATE, cell, text)

    def missing(self, table: Table, column: Column, row: int, key: str | None = None) -> None:
        text = _("{} is missing here. Fill it in, or clear the whole entry.", column.label)
        self.log.error(Code.MISSING, table.cell(key or column.key, row), text)

    def refuse_blanks(self, table: Table, column: Column, read: Numbers) -> None:
        for row in np.flatnonzero(np.isnan(read.values) & ~read.is_refused):
            self.missing(table, column, int(row))

    def unknown(self, name: str, cell: Cell, roster: NameIndex, sheet: Sheet) -> None:
        meant = roster.suggestion(name)
        fix = _("Did you mean “{}”?", meant) if meant else _("Correct the name, or add it there.")
        self.log.error(Code.UNKNOWN_NAME, cell, _("“{}” is not on the {} sheet.", name, sheet.label) + " " + fix)

    def indexes(
        self, table: Table, column: Column, find: Callable[[str], int | None], roster: NameIndex, sheet: Sheet
    ) -> Ints:
        """The place on its roster of each name in a column; -1 after an error."""
        names = self.values.texts(table, column.key)
        found = roster.exact | {"": -1}
        for name in set(names).difference(found):
            index = find(name)
            found[name] = -1 if index is None else index
        indexes = np.fromiter(map(found.__getitem__, names), np.intp, len(names))
        for row in np.flatnonzero(indexes < 0).tolist():
            if not names[row]:
                self.missing(table, column, row)
            elif not isinstance(table.grid.cells[table.rows[row], table.known[column.key].column], Fault):
                self.unknown(names[row], table.cell(column.key, row), roster, sheet)
        return indexes

    def product_indexes(self, table: Table) -> Ints:
        return self.indexes(table, schema.USAGE["name"], self.products.find, self.products, schema.PRODUCTS)

    @cached_property
    def _bare_resources(self) -> NameIndex:
        bare = [normalise(readings(name)[-1][0]) for name in self.resources.names]
        return NameIndex([name if bare.count(name) == 1 else "" for name in bare] if len(bare) < 2000 else ())

    def resource(self, text: str) -> tuple[int, str, int] | None:
        """The resource that a heading names, the unit that it states, and its rank as a `Meaning`."""
        for name, unit in readings(text):
            if (index := self.resources.find(name)) is not None:
                own = unit_in_name(name)
                is_a_size = len(own) == 1 and own.isupper()  # "Mould (L)"
                return index, unit or ("" if is_a_size else own), 0
        name, unit = readings(text)[-1]
        if name and (index := self._bare_resources.find(normalise(name))) is not None:
            own = readings(self.resources.names[index])[-1][1]
            if not (own and unit) or (is_unit(own) and is_unit(unit)):  # "Oven (small)" is not "Oven (large)"
                return index, unit, 0
        for name, unit in with_loose_unit(text, lambda name: self._loosely(name) is not None):
            index = self._loosely(name)
            if index is not None and not unit_of(unit).currency:
                return index, unit, UNBRACKETED
        return None

    def _loosely(self, name: str) -> int | None:
        index = self.resources.find(name)
        return self._bare_resources.find(normalise(name)) if index is None else index

    @cached_property
    def _groups(self) -> tuple[NameIndex, Ints]:
        names = {name: at for at, name in enumerate(dict.fromkeys(self.groups))}
        return NameIndex(list(names)), np.array([names[name] for name in self.groups], dtype=np.intp)

    def selection(self, text: str, cell: Cell) -> Flags | None:
        """The products that "Bread; Cakes" or "All" stands for."""
        groups, group_of = self._groups
        chosen, errors = np.zeros(len(self.products.names), dtype=bool), self.log.errors
        whole = self.products.find(text) is not None or groups.find(text) is not None
        for name in [text] if whole else [part.strip() for part in text.split(";") if part.strip()] or [text]:
            product, group = self.products.find(name), groups.find(name)
            meanings = [np.arange(len(chosen)) == product] if product is not None else []
            meanings += [group_of == group] if group is not None else []
            meanings += [np.ones(len(chosen), dtype=bool)] if is_all(name) else []
            if not meanings:
                meant = groups.suggestion(name) or self.products.suggestion(name)
                fix = _("Did you mean “{}”?", meant) if meant else _("Put ; between several names.")
                self.log.error(Code.UNKNOWN_NAME, cell, _("“{}” is neither a product nor a group.", name) + " " + fix)
            elif any((meaning != meanings[0]).any() for meaning in meanings):
                self.log.error(
                    Code.AMBIGUOUS_NAME, cell, _("“{}” could be a product, a group or all products. Rename one.", name)
                )
            else:
                chosen |= meanings[0]
        return chosen if errors == self.log.errors else None


def is_all(text: str) -> bool:
    return Glossary((schema.ALL,)).key(text) is not None and readings(text)[-1][1] == ""
