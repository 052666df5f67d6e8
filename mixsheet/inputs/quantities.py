"""Reads numbers together with their units, and gives them in the units of the problem."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _, listed
from mixsheet.inputs.cells import Measured, Percent, Unreadable
from mixsheet.inputs.layout.tables import Header, Table
from mixsheet.inputs.text.names import text_of
from mixsheet.inputs.units.aspects import Role
from mixsheet.inputs.units.basis import product_base
from mixsheet.inputs.units.conversion import Base, Conversion, Converter, Subject
from mixsheet.inputs.units.remarks import Remarks
from mixsheet.inputs.units.silence import Heading, Silence
from mixsheet.inputs.units.unit import Stated, combined, ratio, stated
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.inputs.values import CLOCK, Numbers, Values
from mixsheet.messages import Cell, Code
from mixsheet.problem.record import ColumnRead, Inputs
from mixsheet.problem.schema import Column, Kind

_ROLES = {
    "amount": Role.USAGE,
    "extra_cost": Role.EXTRA_PRICE,
    **dict.fromkeys(("price", "cost", "margin", "holding_cost"), Role.UNIT_MONEY),
    **dict.fromkeys(("capacity", "extra_capacity", "extra_block"), Role.CAPACITY),
}
_ROLES_BY_KIND = {Kind.MONEY: Role.TOTAL_MONEY, Kind.UNITS: Role.QUANTITY}
MAX_UNITS_SHOWN = 4


def role_of(column: Column) -> Role:
    key = column.key.partition(":")[0]  # a part, such as cost:timber, has the role of its whole
    return _ROLES.get(key) or _ROLES_BY_KIND.get(column.kind, Role.PLAIN)


@dataclass(frozen=True, eq=False)
class Rows:
    """What each row of a column is about: a product, a resource or both, by index. -1 is none."""

    products: Ints | int = -1
    resources: Ints | int = -1
    units: Sequence[Stated] = ()  # from a column of units beside the numbers
    unit_at: Ints | int = -1


@dataclass
class _Tally:
    """The distinct units and conversions of one column."""

    units: dict[str, None] = field(default_factory=dict)
    conversions: dict[str, None] = field(default_factory=dict)


class Quantities:
    def __init__(self, values: Values, inputs: Inputs) -> None:
        self.values = values
        self.log = values.log
        self.inputs = inputs
        self.converter = Converter(self.log)
        self.silence = Silence()
        self.remarks = Remarks(self.log, self.converter.spans)
        # The converted columns, by key and resource. Other sheets may speak of them in the same unit.
        self.typed_in: dict[tuple[str, int], tuple[Stated, Conversion]] = {}
        self.bare_usage: dict[int, Cell] = {}  # by resource: where its usage states no unit
        self._bases = [Base()]
        self._base_at: Ints = np.zeros(1, dtype=np.intp)  # by product, and last for no product

    def settle_products(self, table: Table, typed: dict[str, Numbers], quantity_keys: Sequence[str]) -> None:
        """Work out what one unit of each product is, from the columns of Products as they were typed."""
        price_keys = ["price", "margin"] if "price" in table.known else ["margin", "cost"]
        codes = {key: np.where(np.isnan(read.values), -1, read.unit_at) for key, read in typed.items()}
        varying = [codes[key] for key, read in typed.items() if len(read.units) > 1]

        def units_of(keys: Sequence[str], row: int) -> list[Stated]:
            filled = [key for key in keys if key in table.known and (codes[key] >= 0).any()]
            return [_given(table, table.known[key], typed[key], row) for key in filled]

        base_at = np.zeros(len(table) + 1, dtype=np.intp)
        for rows in _alike(np.arange(len(table)), varying):
            row = int(rows[0])
            base_at[rows] = len(self._bases)
            self._bases.append(
                product_base(units_of(price_keys, row), units_of(quantity_keys, row), units_of(["cost"], row))
            )
        self._base_at = base_at

    def common_base(self, products: Ints) -> Base:
        """The unit of these products, if they share one."""
        bases = [self._bases[at] for at in np.unique(self._base_at[products])]
        return bases[0] if len({base.amount for base in bases}) == 1 else Base()

    def column(
        self, table: Table, column: Column, rows: Rows = Rows(), header: Header | None = None, label: str = ""
    ) -> Numbers:
        typed = self.values.numbers(table, column, header)
        return self.converted(typed, table, column, rows, header, label)

    def converted(
        self, typed: Numbers, table: Table, column: Column, rows: Rows, header: Header | None = None, label: str = ""
    ) -> Numbers:
        """A column as it was typed, brought to the units of the problem. Its conversions make one message."""
        header = header or table.known.get(column.key)
        if header is None:
            return typed
        read = replace(typed, values=typed.values.copy(), is_refused=typed.is_refused.copy())
        tally = _Tally()
        is_share = typed.is_percent & (role_of(column) not in (Role.USAGE, Role.CAPACITY))
        filled = np.flatnonzero(np.isfinite(typed.values) & ~is_share)
        traits = [typed.unit_at, self._base_at[rows.products], rows.resources, rows.unit_at]
        for alike in _alike(filled, traits):
            try:
                self._convert(read, alike, table, header, column, rows, tally)
            except Unreadable as fault:
                self.log.error(fault.code, fault.cell or header.cell, fault.text)
                read.values[alike] = np.nan
                read.is_refused[alike] = True
        if is_share.any():
            tally.units["%"] = None
        if not np.isnan(typed.values).all():
            self._record(Heading(header.text, header.cell), label or column.label, tally)
        return read

    def _convert(
        self, read: Numbers, alike: Ints, table: Table, header: Header, column: Column, rows: Rows, tally: _Tally
    ) -> None:
        """Convert rows that have the same unit and subject."""
        row = int(alike[0])
        beside = _at(rows.unit_at, row)
        given = _given(table, header, read, row, rows.units[beside] if beside >= 0 else Stated())
        base = self._bases[self._base_at[_at(rows.products, row)]]
        may_adopt = not (read.unit_at[row] and read.has_bare_numbers)
        subject = Subject(role_of(column), base, _at(rows.resources, row), may_adopt, is_from_heading=beside < 0)
        conversion = self._conversion(given, read.units[read.unit_at[row]], subject)

        if read.units[read.unit_at[row]] == CLOCK:
            self._warn_of_long_times(read, alike, table, header, subject)
        elif given.unit.is_clock:
            self._warn_of_decimal_times(read, alike, table, header)
        if not conversion:
            read.values[alike[read.is_percent[alike]]] *= self._whole(subject)
        if conversion.aspects.is_run_rate:
            alike = self._without_standstills(read, alike, table, header)
        read.values[alike] = conversion.of(read.values[alike])
        if column.key != "units":  # a mix gives only proportions
            self.silence.notice(Heading(header.text, header.cell), subject, conversion, column.key == "price")
        if subject.role == Role.USAGE and subject.resource >= 0 and not conversion.aspects.resource:
            self.bare_usage.setdefault(subject.resource, header.cell)
        if conversion and not read.unit_at[row]:
            self.typed_in.setdefault((column.key, subject.resource), (given, conversion))
        self._tally(tally, given, subject, conversion)

    def _whole(self, subject: Subject) -> float:
        """What 100% of usage comes to: in a recipe, the whole weight or volume of the product."""
        resource = self.converter.resource_base(subject.resource).amount
        if resource.dimension == Dimension.PERCENT:
            return 100.0
        is_recipe = subject.role == Role.USAGE and resource.dimension == subject.product.amount.dimension
        return (ratio(subject.product.amount, resource) or 1.0) if is_recipe else 1.0

    def _conversion(self, given: Stated, own_unit: str, subject: Subject) -> Conversion:
        """`own_unit` is what the cell itself shows, apart from its heading."""
        try:
            self._check_own_unit(own_unit, given, subject)
            return self.converter.conversion(given, subject)
        except Unreadable as fault:
            fault.cell = given.cell
            raise

    def _check_own_unit(self, own_unit: str, given: Stated, subject: Subject) -> None:
        resource = self.converter.resource_base(subject.resource).amount
        is_of_time = resource.dimension == Dimension.TIME or subject.product.amount.dimension == Dimension.TIME
        if own_unit == CLOCK and (subject.role.is_money or not is_of_time):
            text = _("This cell holds a time. Type a plain number, or give the resource the Unit h or min.")
            raise Unreadable(Code.DATE, text)
        own = stated(own_unit, given.cell).unit
        is_measure = own.amount.dimension not in (None, Dimension.COUNT, Dimension.UNKNOWN)
        if subject.role.is_money and is_measure and not own.currency:
            text = _("Money belongs here, but the cell shows “{}”. Correct the value, or its number format.", own_unit)
            raise Unreadable(Code.UNITS, text)

    def _warn_of_long_times(self, read: Numbers, alike: Ints, table: Table, header: Header, subject: Subject) -> None:
        """Excel takes 4:30 for hours and minutes, even where the resource is counted in minutes."""
        long = alike[read.values[alike] >= 1]
        is_short_unit = self.converter.resource_base(subject.resource).amount.name in ("min", "s")
        if len(long) and is_short_unit and subject.role == Role.USAGE:
            shown = text_of(table.values(header)[long[0]])
            text = _("{} and the times like it were read as hours and minutes, not minutes and seconds.", shown)
            self.log.warning(Code.UNIT_ASSUMED, table.cell(header, int(long[0])), text)

    def _warn_of_decimal_times(self, read: Numbers, alike: Ints, table: Table, header: Header) -> None:
        """Under h:mm, the plain number 4.30 may be meant as 4:30."""
        broken = alike[read.values[alike] % 1 != 0]
        if len(broken):
            shown = text_of(table.values(header)[broken[0]])
            text = _("{} and the numbers like it were read as decimals. Type a time with a colon, as in 4:30.", shown)
            self.log.warning(Code.UNIT_ASSUMED, table.cell(header, int(broken[0])), text)

    def _without_standstills(self, read: Numbers, alike: Ints, table: Table, header: Header) -> Ints:
        still = alike[read.values[alike] == 0]
        if len(still):
            text = _(
                "A run rate of 0 was read as not using the resource. Leave the cell blank for that; for a product "
                "that cannot be made, set its Max sales to 0."
            )
            self.log.warning(Code.UNIT_ASSUMED, table.cell(header, int(still[0])), text)
        return alike[read.values[alike] != 0]

    def single(self, typed: float, cell: Cell, heading: Stated, subject: Subject, name: Heading | None = None) -> float:
        """One number, as `Values.number` gave it; NaN if its unit is refused. With a `name`, it may be in doubt."""
        given, conversion = self._single_conversion(typed, cell, heading, subject)
        if conversion is None:
            return math.nan
        if name and typed:
            self.silence.notice(name, subject, conversion, is_price=False)
        if not conversion:
            return typed
        tally = _Tally()
        self._tally(tally, given, subject, conversion)
        self._note_conversions(Heading(given.unit.text, given.cell), tally)
        return 0.0 if typed == 0 else conversion.of(float(typed))

    def _single_conversion(
        self, typed: float, cell: Cell, heading: Stated, subject: Subject
    ) -> tuple[Stated, Conversion | None]:
        own_unit = typed.unit if isinstance(typed, Measured) else ""
        given = combined(stated(own_unit, cell), heading)
        if isinstance(typed, Percent) or not math.isfinite(typed):
            return given, Conversion()
        try:
            return given, self._conversion(given, own_unit, subject)
        except Unreadable as fault:
            self.log.error(fault.code, given.cell, fault.text)
            return given, None

    def setting(self, value: object, column: Column, cell: Cell, name: Heading, unit: Stated, label: str) -> float:
        subject = Subject(role_of(column))
        typed = self.values.number(value, column, cell, unit)
        given, conversion = self._single_conversion(typed, cell, unit, subject)
        if conversion is None or math.isnan(typed):
            return math.nan
        tally = _Tally()
        self._tally(tally, given, subject, conversion)
        self._record(name, label, tally)
        if typed:
            self.silence.notice(name, subject, conversion, is_price=False)
        if conversion:
            self.typed_in.setdefault((column.key, -1), (given, conversion))
        return conversion.of(float(typed))

    def warn_of_borrowed_unit(self, cell: Cell, unit: str, stated_in: Cell) -> None:
        text = _("This states no unit, and was read in “{}”, like {}. State the unit here too.", unit, stated_in)
        self.log.warning(Code.UNIT_ASSUMED, cell, text)

    def _tally(self, tally: _Tally, given: Stated, subject: Subject, conversion: Conversion) -> None:
        wanted = self.converter.unit_text(subject)
        tally.units[wanted] = None
        if conversion:
            arrow = f"{given.unit.text} → {wanted}" if wanted else given.unit.text
            tally.conversions[f"{arrow} ({conversion.formula})"] = None

    def _record(self, heading: Heading, label: str, tally: _Tally) -> None:
        units = listed([unit for unit in tally.units if unit], MAX_UNITS_SHOWN)
        conversions = listed(list(tally.conversions), MAX_UNITS_SHOWN)
        self.inputs.read.append(ColumnRead(heading.cell, heading.text, label, units, conversions))
        self._note_conversions(heading, tally)

    def _note_conversions(self, heading: Heading, tally: _Tally) -> None:
        if tally.conversions:
            conversions = listed(list(tally.conversions), MAX_UNITS_SHOWN)
            self.log.note(Code.CONVERTED, heading.cell, _("“{}” was converted: {}.", heading.text, conversions))

    def warn_of_doubts(self) -> None:
        """Once every sheet is read."""
        self.converter.spans.warn_of_differences(self.log)
        base = self._bases[-1]
        self.silence.warn(self.log, _("piece") if base.amount.is_single else base.text)
        resources = enumerate(self.converter.resources)
        self.remarks.warn_of_conflicts([base for at, base in resources if at in self.bare_usage or base.is_adopted])


def _given(table: Table, header: Header, read: Numbers, row: int, beside: Stated = Stated()) -> Stated:
    """The unit of one cell: its own, then the one beside it, then its heading's."""
    own = stated(read.units[read.unit_at[row]], table.cell(header, row))
    return combined(own, combined(beside, stated(header.unit, header.cell)))


def _at(values: Ints | int, row: int) -> int:
    return int(values[row]) if isinstance(values, np.ndarray) else int(values)


def _alike(rows: Ints, traits: Sequence[Ints | int]) -> Iterator[Ints]:
    """The rows in groups that share every trait, in the order in which the groups first appear."""
    if not len(rows):
        return
    columns = [trait[rows] for trait in traits if isinstance(trait, np.ndarray)]
    varying = [column for column in columns if column.min() != column.max()]
    if not varying:
        yield rows
        return
    order = np.lexsort(varying)
    is_new = np.any([np.diff(column[order]) != 0 for column in varying], axis=0)
    groups = np.split(rows[order], np.flatnonzero(is_new) + 1)
    yield from sorted(groups, key=lambda group: int(group[0]))
