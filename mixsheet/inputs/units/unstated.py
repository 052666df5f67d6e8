"""Columns that state no unit, beside one that states an unusual one: is Min sales in thousands, like Max sales?"""

from collections.abc import Iterable
from typing import NamedTuple

from mixsheet.i18n import _, listed
from mixsheet.inputs.units.amount import Amount
from mixsheet.inputs.units.aspects import NumberRole
from mixsheet.inputs.units.conversion import Conversion
from mixsheet.messages import Cell, Code, Log

MONEY_ROLES = frozenset(role for role in NumberRole if role.is_money)
# The roles whose numbers depend on what one unit of a product is.
PRODUCT_ROLES = frozenset((NumberRole.UNIT_MONEY, NumberRole.QUANTITY, NumberRole.USAGE))


class Heading(NamedTuple):
    """The name of a column or a setting, as it was typed, and where."""

    text: str
    cell: Cell


class _Doubts:
    """For money, or for the product's unit: the columns that state none, and those that state an unusual one."""

    def __init__(self) -> None:
        self._unstated: dict[Heading, NumberRole] = {}
        self._unusual: dict[NumberRole, Heading] = {}  # the first that puts each role in doubt

    def add_unstated(self, heading: Heading, role: NumberRole) -> None:
        """Record a column that states no unit."""
        self._unstated[heading] = role

    def add_unusual(self, heading: Heading, doubted_roles: Iterable[NumberRole]) -> None:
        """Record a column whose unit may also be meant for the unstated columns with these roles."""
        for role in doubted_roles:
            self._unusual.setdefault(role, heading)

    def by_cause(self) -> dict[Heading, list[Heading]]:
        """Each heading with an unusual unit, and the headings without a unit that it may be meant for too."""
        doubts: dict[Heading, list[Heading]] = {}
        for heading, role in self._unstated.items():
            unusual = self._unusual.get(role)
            if unusual is not None and unusual != heading:
                doubts.setdefault(unusual, []).append(heading)
        return doubts


class UnstatedUnits:
    """Is shown every column as it is converted, and in the end warns of those whose unit is in doubt."""

    def __init__(self) -> None:
        self._money = _Doubts()
        self._product = _Doubts()
        self.product_units: set[Amount] = set()  # every unit of product that some column states

    def notice(self, heading: Heading, role: NumberRole, conversion: Conversion, is_price: bool) -> None:
        """Record what a column states. An unusual unit on Price puts more columns in doubt than one elsewhere."""
        product = conversion.aspects.product
        if product.measure:
            self.product_units.add(product.unscaled)
        self._notice_money(heading, role, conversion, is_price)
        self._notice_product(heading, role, conversion, is_price)

    def _notice_money(self, heading: Heading, role: NumberRole, conversion: Conversion, is_price: bool) -> None:
        if role.is_money and not conversion.aspects.money:
            self._money.add_unstated(heading, role)
        elif is_price and conversion.money > 1:
            # Whoever gives prices in thousands may give all money so.
            self._money.add_unusual(heading, MONEY_ROLES)
        elif conversion.money != 1:
            self._money.add_unusual(heading, [role])

    def _notice_product(self, heading: Heading, role: NumberRole, conversion: Conversion, is_price: bool) -> None:
        product = conversion.aspects.product
        if role in PRODUCT_ROLES and not product:
            self._product.add_unstated(heading, role)
            return
        if role not in (NumberRole.UNIT_MONEY, NumberRole.QUANTITY):
            return
        is_converted = conversion.product != 1
        # More than the scale was converted: the column is in grams, say, and the plan in kilograms.
        is_other_measure = product.measure is not None and conversion.product != product.scale
        if product.is_multiple or is_other_measure or (is_price and is_converted):
            self._product.add_unusual(heading, PRODUCT_ROLES)
        elif is_converted:
            self._product.add_unusual(heading, [role])

    def heading_that_may_apply(self, cell: Cell) -> Heading | None:
        """The heading whose unit may also be meant for the column headed here."""
        for doubts in (self._money, self._product):
            for unusual, unstated in doubts.by_cause().items():
                if any(heading.cell == cell for heading in unstated):
                    return unusual
        return None

    def warn(self, log: Log, product_unit: str) -> None:
        """Give one warning for each unusual unit. `product_unit` is what the columns without one were read in."""
        for unusual, unstated in self._money.by_cause().items():
            text = _(
                "“{heading}” ({cell}) has a scale, but plain money was assumed for {other_headings}. State the unit "
                "of each in its heading.",
                heading=unusual.text,
                cell=unusual.cell,
                other_headings=_quoted(unstated),
            )
            log.warning(Code.UNIT_ASSUMED, unstated[0].cell, text)
        for unusual, unstated in self._product.by_cause().items():
            text = _(
                "No unit of product is stated for {headings}, so one {unit} was assumed. Beside “{other_heading}” "
                "({cell}) that may be wrong: state it in each heading.",
                headings=_quoted(unstated),
                unit=product_unit,
                other_heading=unusual.text,
                cell=unusual.cell,
            )
            log.warning(Code.UNIT_ASSUMED, unstated[0].cell, text)


def _quoted(headings: list[Heading]) -> str:
    return listed([f"“{heading.text}”" for heading in headings])
