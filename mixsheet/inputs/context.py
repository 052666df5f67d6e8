"""What the readers of all sheets share: the log, the names met so far, and opening a sheet's table.

The reader of a sheet takes these steps:

    table = reading.table(sheet, "name")      # find the headers
    table = reading.entries(table, "name")    # drop the totals and notes
    ...                                       # read its columns through reading.values and reading.quantities
    reading.other_columns(table, sheet)       # account for the columns that are left
"""

from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.i18n import _, listed
from mixsheet.inputs.cells import Fault, Grid, is_filled
from mixsheet.inputs.layout import header_conflicts, surroundings
from mixsheet.inputs.layout.headers import Header, Meaning, Recogniser
from mixsheet.inputs.layout.own_columns import OwnColumns
from mixsheet.inputs.layout.rows import RowSorter, SumDetection
from mixsheet.inputs.layout.tables import Table, find_header
from mixsheet.inputs.layout.unit_columns import UNIT_KEY
from mixsheet.inputs.quantities import QuantityReader
from mixsheet.inputs.references import ResourceFinder, ResourceMatch, is_all
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import NameIndex
from mixsheet.inputs.values import Numbers, ValueReader
from mixsheet.inputs.workbook_format import Origin
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import Markets, Routes, schema
from mixsheet.problem.record import ColumnRead, Inputs
from mixsheet.problem.roles import Roles
from mixsheet.problem.schema import Column, Sheet
from mixsheet.problem.supply_tables import NO_MARKETS, NO_ROUTES

NOT_FOUND = -1  # in place of the index of a name


def recogniser(sheet: Sheet) -> Recogniser:
    """A function that gives the meaning of a heading among this sheet's columns."""
    glossary = Glossary(sheet.columns)

    def recognise(text: str) -> Meaning | None:
        match = glossary.match(text)
        if match is None:
            return None
        return Meaning(match.term.key, match.rank, match.unit)

    return recognise


def _advice_on_suppliers(table: Table, rows: list[int]) -> str:
    """For rows of one name that each have a Buy-in price; "" for any others."""
    prices = table.known.get("buy_price")
    if prices is None or any(table.value(prices, row) is None for row in rows):
        return ""
    return _("For several suppliers, give it a route for each, with the price as Variable cost.")


class Reading:
    """One pass over a workbook. Faults go to the log and the pass goes on, so that the user hears of them all."""

    def __init__(self, grids: dict[str, Grid], log: Log, values: ValueReader, origin: Origin) -> None:
        self.grids = grids  # by the key of the sheet
        self.log = log
        self.values = values
        self.origin = origin
        self.inputs = Inputs()
        self.quantities = QuantityReader(values, self.inputs)
        self.own_columns = OwnColumns(log, self.inputs, self.quantities)

        # The readers of Resources and Products set these, before anything refers to them.
        self.resources = NameIndex(())
        self.products = NameIndex(())
        self.groups: tuple[str, ...] = ()  # by product
        self.has_margin_in_percent: Flags = np.zeros(0, dtype=bool)  # by product
        self.named_elsewhere: list[int] = []  # the products that Routes, Components or Markets names
        self.own_price_columns: set[int] = set()  # of Products: headed like those of a demand line, but left out

        # These are set once those three sheets have been read too.
        self.routes: Routes = NO_ROUTES
        self.markets: Markets = NO_MARKETS
        self.roles: Roles
        self.has_typed_cost: Flags = np.zeros(0, dtype=bool)  # by product; a blank that counts as 0 is not typed

    # Opening a table

    def grid(self, sheet: Sheet) -> Grid | None:
        """The sheet's cells; None if the sheet is absent or empty."""
        grid = self.grids.get(sheet.key)
        if grid is None or not grid.cells.size:
            return None
        return grid

    def table(
        self,
        sheet: Sheet,
        anchor: str,
        needs: tuple[str, ...] = (),
        recognise: Recogniser | None = None,
        locate: Recogniser | None = None,
    ) -> Table | None:
        """The sheet's table, totals and notes included; None if there is no such sheet, or after an error.

        `anchor` is the key of the column that names the entries, and `needs` are the other keys that must be there.
        `recognise` and `locate` are those of `find_header`.
        """
        grid = self.grid(sheet)
        if grid is None:
            return None
        self.values.marks.notice_separator(grid)

        table = find_header(grid, recognise or recogniser(sheet), anchor, nameless=anchor == "name", locate=locate)
        if table is None:
            required = [sheet[key] for key in (anchor, *needs)]
            self._refuse_missing_headings(required, grid.cell(0, 0))
            return None

        absent = [sheet[key] for key in needs if key not in table.known]
        if not absent:
            return table
        misspelt = self.refuse_near_misses(table, absent)
        if misspelt:
            return None
        cell = table.known[anchor].cell
        if len(table) == 0:  # a row with nothing under it may not be the header at all
            cell = grid.cell(0, 0)
        self._refuse_missing_headings(absent, cell)
        return None

    def _refuse_missing_headings(self, columns: list[Column], cell: Cell) -> None:
        text = _(
            "No heading was found for {columns}. Put the headings in one row, above the entries.",
            columns=listed([column.label for column in columns]),
        )
        self.log.error(Code.NO_HEADER, cell, text)

    def entries(
        self,
        table: Table,
        anchor: str,
        used: list[Header] | None = None,
        is_known: Callable[[str], bool] = lambda name: False,
        sums: SumDetection = SumDetection.PLAIN_NAME,
        label: str | None = None,
    ) -> Table:
        """The table without its totals and notes. What stands around it is checked too.

        The rows are judged by the headers in `used`, or else by the known ones. A name that `is_known` from another
        sheet is taken for an entry. `label` is the key of a second column of names, as Market is on Markets.
        """
        used = used or list(table.known.values())
        sorter = RowSorter(table, anchor, used, is_known, self.log, self.inputs)
        table = sorter.entries(sums, label)
        name_header = table.known[anchor]

        surroundings.read_titles(table, self.log, self.inputs)
        remarks = self.quantities.remarks
        title_rows = range(table.top)
        surroundings.read_remarks(table, [*title_rows, *sorter.note_rows], remarks)
        remarks.read(name_header.text, name_header.cell)

        surroundings.warn_of_table_beside(table, self.log)
        surroundings.warn_of_hidden(table, used, self.log)
        surroundings.warn_of_struck(table, name_header, used, self.log)
        self._refuse_bad_headers(table)
        return table

    def _refuse_bad_headers(self, table: Table) -> None:
        """A heading that is an error value, or a second heading for a known column."""
        for header in table.others:
            if isinstance(header.value, Fault) and table.is_used(header):
                self.values.text(header.value, header.cell)  # reading it logs the error
            else:
                header_conflicts.refuse_if_rival(table, header, self.log)

    # The columns that are left

    def refuse_near_misses(self, table: Table, absent: list[Column], resources: tuple[str, ...] = ()) -> list[Header]:
        """Refuse and return the headers that look like a slip for something absent: ignoring them changes the plan."""
        return header_conflicts.refuse_near_misses(table, absent, resources, self.log)

    def other_columns(
        self,
        table: Table,
        sheet: Sheet,
        resources: tuple[str, ...] = (),
        spare: tuple[str, ...] = (),
        derived: Mapping[str, Floats] | None = None,
    ) -> None:
        """Account for the columns that were not read as numbers.

        A slip for an absent column, or for one of `resources`, is refused. One for a `spare` column does no harm.
        `derived` are columns that were worked out from those read, as margin is from price and cost.
        """
        absent = [column for column in sheet.columns if column.key not in table.known and column.key not in spare]
        refused = self.refuse_near_misses(table, absent, resources)
        own = [header for header in table.others if header not in refused and table.is_used(header)]
        with_heading = []
        for header in own:
            if header.text:
                with_heading.append(header)
            else:
                self._check_headless(table, sheet, header)
        self.own_columns.report(table, sheet, with_heading, self.products, derived)
        self.record_columns(table, sheet)

    def _check_headless(self, table: Table, sheet: Sheet, header: Header) -> None:
        """Numbers under no heading are a warning. They are an error where they were surely meant to count."""
        if not table.has_numbers(header):
            self.own_columns.text_columns.check_units(table, sheet, header)
            return
        # In a CSV file, a stray separator pushes a value past the last heading.
        is_last_column = header.column == table.grid.cells.shape[1] - 1
        has_spilled = table.grid.marks.is_text and is_last_column
        is_under_placeholder = header.value is not None
        self.refuse_headless(table, header, fatal=has_spilled or is_under_placeholder)

    def refuse_headless(self, table: Table, header: Header, fatal: bool = True) -> None:
        """Report the first value in a column without a heading: as an error if `fatal`, or else as a warning."""
        first_filled = int(is_filled(table.values(header)).argmax())
        cell = table.cell(header, first_filled)
        text = _("This value stands under no heading, so it cannot be used. Give its column a heading, or move it.")
        if fatal:
            self.log.error(Code.NO_HEADER, cell, text)
        else:
            self.log.warning(Code.NO_HEADER, cell, text)
        self.inputs.leave_out(cell, "", _("Numbers under no heading"))

    def record_columns(self, table: Table, sheet: Sheet) -> None:
        """Columns of numbers are recorded as they are converted. This records the others, and notes synonyms."""
        units = table.known.get(UNIT_KEY)
        if units is not None and sheet is schema.PRODUCTS:
            self.inputs.read.append(ColumnRead(units.cell, units.text, _("The unit of its Amount on Components")))
        elif units is not None and sheet is not schema.RESOURCES:  # there, Unit is one of the sheet's own columns
            self.inputs.read.append(ColumnRead(units.cell, units.text, _("The unit of each amount")))
        for column in sheet.columns:
            header = table.known.get(column.key)
            if header is None or not table.is_used(header):
                continue
            if not column.numeric:
                self.inputs.read.append(ColumnRead(header.cell, header.text, column.label))
            elif header.rank > 0:
                text = _("“{heading}” was read as {column}.", heading=header.text, column=column.label)
                self.log.note(Code.SYNONYM, header.cell, text)

    # Blanks and duplicates

    def unique_names(self, table: Table, key: str, column: Column) -> tuple[str, ...]:
        """The names under `key`. A blank is refused, and so is a name that comes twice, whatever its case."""
        names = self.values.texts(table, key)
        caseless_names = [name.casefold() for name in names]
        has_repeats = len(set(caseless_names)) < len(names)
        if not has_repeats and "" not in caseless_names:
            return tuple(names)

        first_row_of: dict[str, int] = {}
        for row, caseless in enumerate(caseless_names):
            if not caseless:
                self.missing(table, column, row, key)
            elif caseless in first_row_of:
                first = first_row_of[caseless]
                advice = _advice_on_suppliers(table, [first, row])
                self.duplicate(names[row], table.cell(key, row), table.cell(key, first), advice)
            else:
                first_row_of[caseless] = row
        return tuple(names)

    def duplicate(self, name: str, cell: Cell, first: Cell, advice: str = "") -> None:
        """Refuse the name in `cell`, since `first` has it too."""
        text = _("“{name}” already stands in {cell}. Rename or remove one of them.", name=name, cell=first.address)
        self.log.error(Code.DUPLICATE, cell, f"{text} {advice}".strip())

    def missing(self, table: Table, column: Column, row: int, key: str | None = None) -> None:
        """Refuse a blank cell. `key` is for a table that has the column under another key than its own."""
        text = _("{column} is missing here. Fill it in, or clear the whole entry.", column=column.label)
        self.log.error(Code.MISSING, table.cell(key or column.key, row), text)

    def refuse_blanks(self, table: Table, column: Column, read: Numbers) -> None:
        """Refuse each row that has no number, unless its cell was refused already."""
        is_blank = np.isnan(read.values) & ~read.is_refused
        for row in np.flatnonzero(is_blank):
            self.missing(table, column, int(row))

    # Names from other sheets

    def unknown(self, name: str, cell: Cell, name_index: NameIndex, sheet: Sheet) -> None:
        """Refuse a name that is not among those of `sheet`, and suggest the nearest that is."""
        fault = _("“{name}” is not on the {sheet} sheet.", name=name, sheet=sheet.label)
        suggestion = name_index.suggestion(name)
        is_on_supply_sheet = any(grid and grid.name == cell.sheet for grid in map(self.grid, schema.SUPPLY_SHEETS))
        if suggestion:
            advice = _("Did you mean “{suggestion}”?", suggestion=suggestion)
        elif is_on_supply_sheet and self.resource(name):
            advice = _("It is a resource: type its usage in a column of that name on Products or Routes.")
        elif is_on_supply_sheet and is_all(name):
            advice = _("Give each product a line of its own.")
        else:
            advice = _("Correct the name, or add it there.")
        self.log.error(Code.UNKNOWN_NAME, cell, f"{fault} {advice}")

    def indexes(
        self, table: Table, column: Column, find: Callable[[str], int | None], name_index: NameIndex, sheet: Sheet
    ) -> Ints:
        """For each name in a column, its index among the names of `sheet`; NOT_FOUND after an error.

        `find` is slow, so it is asked only about a name that is not spelt exactly as there, and only once.
        """
        names = self.values.texts(table, column.key)
        index_of = name_index.exact | {"": NOT_FOUND}
        for name in set(names).difference(index_of):
            index = find(name)
            index_of[name] = NOT_FOUND if index is None else index
        # A list may have millions of rows, and this looks them up without a Python loop.
        indexes = np.fromiter(map(index_of.__getitem__, names), dtype=np.intp, count=len(names))

        for row in np.flatnonzero(indexes == NOT_FOUND).tolist():
            if not names[row]:
                self.missing(table, column, row)
                continue
            value = table.value(table.known[column.key], row)
            if not isinstance(value, Fault):  # an error value was refused as it was read
                self.unknown(names[row], table.cell(column.key, row), name_index, sheet)
        return indexes

    def product_indexes(self, table: Table) -> Ints:
        """The index of the product that each row names; NOT_FOUND after an error."""
        return self.indexes(table, schema.USAGE["name"], self.products.find, self.products, schema.PRODUCTS)

    def resource(self, text: str) -> ResourceMatch | None:
        """The resource that a heading such as "Oven (min)" names, with the unit that it states."""
        return self._resource_finder.find(text)

    @cached_property
    def _resource_finder(self) -> ResourceFinder:
        return ResourceFinder(self.resources)
